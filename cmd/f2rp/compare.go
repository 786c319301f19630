package main

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"example.com/f2rp/compare"
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/text/plain"
)

func (a *app) compareCommand() *cobra.Command {
	var options compare.Options
	var dir string
	command := &cobra.Command{
		Use:   "compare CAMPAIGN.toml --out DIR",
		Short: "Benchmark solvers against each other",
		Long: `Run a campaign of instances, modes, solvers and seeds, and report on it.

Each run has its own process, and is stored in DIR as it ends. The same command
resumes a campaign that was interrupted. The exit code is 1 if runs contradict each other.

--workers and --time-limit replace those of every solver. Runs that were made
with other limits stay in DIR, and out of the report.`,
		Example: "  f2rp compare configs/campaign-quick.toml --out out/quick",
		Args:    takes(1, 1),
		RunE: func(command *cobra.Command, args []string) error {
			switch {
			case dir == "":
				return errors.New("say where the runs go, with --out DIR")
			case options.Parallel < 1:
				return errors.New("--parallel is below 1; give the number of runs that go at once")
			case options.Workers < 1 && command.Flags().Changed("workers"):
				return errors.New("--workers is below 1; give the number of cores for each run")
			}
			return a.compare(command.Context(), args[0], dir, options)
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&dir, "out", "", "`folder` for the runs and the report")
	flags.Var(&parsed{kind: "I/N", parse: func(text string) error { return parseShard(text, &options) }}, "shard", "run part I, from 1, of N even parts")
	flags.IntVar(&options.Parallel, "parallel", 1, "`number` of runs at once")
	flags.IntVar(&options.Workers, "workers", 0, "`number` of cores for each run (default the campaign's)")
	flags.Var(&parsed{kind: "time", parse: parseInto(&options.TimeLimit, literal.ParseDuration)}, "time-limit",
		"stop each run after this long, such as 30 or 5m (default the campaign's)")
	return command
}

func parseShard(text string, options *compare.Options) error {
	part, parts, _ := strings.Cut(text, "/")
	options.Shard, _ = strconv.Atoi(part)
	options.Shards, _ = strconv.Atoi(parts)
	if options.Shard < 1 || options.Shard > options.Shards {
		return errors.New("expected I/N with I from 1 to N, such as 2/8")
	}
	return nil
}

func (a *app) compare(ctx context.Context, path, dir string, options compare.Options) error {
	const barWidth = 24
	type moment struct {
		compare.Progress
		at time.Time
	}
	var latest atomic.Pointer[moment]
	stop := a.animate(func() string {
		m := latest.Load()
		if m == nil || m.Total == 0 {
			return ""
		}
		filled := barWidth * m.Done / m.Total
		return fmt.Sprintf("[%s%s] %d/%d, about %s left  %s", strings.Repeat("#", filled), strings.Repeat("-", barWidth-filled),
			m.Done, m.Total, max(0, m.Left-time.Since(m.at)).Round(time.Second), m.Latest)
	})
	level := zerolog.InfoLevel
	override(a.live(), &level, zerolog.DebugLevel)
	options.OnWarning = a.warn
	options.OnProgress = func(p compare.Progress) {
		latest.Store(&moment{p, time.Now()})
		a.log.WithLevel(level).Int("done", p.Done).Int("total", p.Total).Stringer("left", p.Left.Round(time.Second)).Msg(plain.Text(p.Latest))
	}
	err := compare.Run(ctx, path, dir, options)
	if stop(); errors.Is(err, context.Canceled) {
		a.warn("interrupted; the runs so far are stored, and the same command resumes")
	}
	if err != nil {
		return err
	}
	return a.report(ctx, dir)
}
