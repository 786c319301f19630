package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"example.com/f2rp"
	"example.com/f2rp/cmd/f2rp/internal/chart"
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/input/timeline"
	"example.com/f2rp/internal/text/summary"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

func (a *app) tradeoffCommand() *cobra.Command {
	var request searchRequest
	var deadline literal.Time
	command := &cobra.Command{
		Use:   "tradeoff INPUT",
		Short: "Weigh the size of the pool against the makespan",
		Long: `Weigh the size of the pool against the makespan.

Without --deadline, list each size of pool at which the makespan drops, from the
least that works to where more stops helping. With it, find the least pool that
meets the deadline, and its schedule; the exit code is 1 if none can.

The instance's own initial resource is only marked, as today's pool. The time limit
covers the whole command, and the answer marks what is proved. With --start OLD
--now T, what began before T in OLD keeps its start at every size of pool.

Side constraints hold at every size of pool. The exit code is 1 if they leave no
schedule at any size, and 4 if none was found and none ruled out.`,
		Example: `  f2rp tradeoff configs/redevelopment.toml -o curve.html
  f2rp tradeoff configs/redevelopment.toml --deadline 180`,
		Args: takes(1, 1),
		RunE: func(command *cobra.Command, args []string) error {
			request.inputs.ResourceOptional = true
			in, options, err := a.prepare(command.Context(), args[0], &request)
			if err != nil {
				return err
			}
			if request.now != nil && options.Start != nil {
				if in, err = withPast(request.search.start, in, options); err != nil {
					return err
				}
				options.Start = native.Follow(in, options.Mode, options.Start).Retimed()
			}
			if !command.Flags().Changed("deadline") {
				return a.tradeoff(command.Context(), in, options, &request.outputs)
			}
			by, notes, err := timeline.ReadFlag(in, "--deadline", deadline, timeline.Deadline)
			if err != nil {
				return err
			}
			a.tell(args[0], "", notes)
			return a.meetDeadline(command.Context(), in, by, options, &request.outputs)
		},
	}
	command.Flags().Var(&parsed{kind: "time", parse: parseInto(&deadline, parseTimeFlag)}, "deadline",
		"find the least pool for this makespan, or to end by this date")
	request.add(command, resultFormats...)
	return command
}

func (a *app) tradeoff(ctx context.Context, in shop.Instance, options shop.Options, outputs *outputFlags) error {
	stop := a.follow(in, &options)
	curve, failure := f2rp.Tradeoff(ctx, in, options)
	stop()
	curve.Notes = a.withInputNotes(curve.Notes)
	return a.finish(outputs, summary.CurveOutcome(curve), failure, func(w io.Writer, format shopio.Format) error {
		switch format {
		case formatSVG:
			return chart.CurveSVG(w, in, curve)
		case formatHTML:
			return chart.CurvePage(w, in, curve)
		default:
			return shopio.WriteCurve(w, in, curve, format)
		}
	})
}

func (a *app) meetDeadline(ctx context.Context, in shop.Instance, deadline int64, options shop.Options, outputs *outputFlags) error {
	stop := a.follow(in, &options)
	result, failure := f2rp.MeetDeadline(ctx, in, deadline, options)
	stop()
	in.InitialResource = result.InitialResource
	return a.finish(outputs, result, failure, a.resultWriter(in, result))
}
