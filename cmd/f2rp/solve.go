package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"example.com/f2rp"
	"example.com/f2rp/cmd/f2rp/internal/chart"
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/input/settings"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

var resultFormats = []string{"json", "csv", "xlsx", "svg", "html"}

// searchRequest is the flags of a command that searches.
type searchRequest struct {
	search  searchFlags
	inputs  inputFlags
	outputs outputFlags
	now     *literal.Time // nil without --now
	// followsStart takes the mode and the now from the file of --start, unless flags give them.
	followsStart bool
}

func (r *searchRequest) add(command *cobra.Command, formats ...string) {
	r.search.add(command)
	r.inputs.add(command)
	r.inputs.addForSchedule(command)
	r.outputs.addJSON(command)
	r.outputs.addFiles(command, formats...)
	setNow := func(text string) error {
		r.now = new(literal.Time)
		return parseInto(r.now, parseTimeFlag)(text)
	}
	command.Flags().Var(&parsed{kind: "time", parse: setNow}, "now",
		"the present, as a time or a date; with --start, what began before it stays")
}

func (a *app) solveCommand() *cobra.Command {
	var request searchRequest
	command := &cobra.Command{
		Use:   "solve INPUT",
		Short: "Find the shortest schedule",
		Long: `Find the shortest schedule, and a lower bound that says how good it is.

INPUT is an instance in TOML or JSON, a workbook from ` + "`f2rp init`" + `, a table of jobs in
CSV, TSV, xlsx or JSON, or - for standard input. A flag wins over the same key in
the file's [solve] table. Ctrl-C stops the search and writes the best result so far.

If the instance's constraints cannot all hold, the answer names a few that clash.

--start OLD --now T plans again. What began before T in OLD keeps its start, the
lengths come from INPUT, and the rest is planned from T, near its old times.
--stable 2% accepts a plan that is up to 2% longer, if it moves the jobs less.`,
		Example: `  f2rp solve configs/redevelopment.toml -o plan.html
  f2rp solve blocks.csv --initial-resource 120 --time-limit 1m --json
  f2rp solve configs/estate.toml --start plan.json --now 2027-08-30`,
		Args: takes(1, 1),
		RunE: func(command *cobra.Command, args []string) error {
			return a.solve(command.Context(), args[0], &request)
		},
	}
	request.add(command, resultFormats...)
	command.Flags().Var(&parsed{"percent", "", parseInto(&request.search.given.Stable, settings.ParseGap)}, "stable",
		"in planning again, accept a plan this much longer if it moves less, such as 2%")
	return command
}

func (a *app) solve(ctx context.Context, path string, request *searchRequest) error {
	if request.search.command.Flags().Changed("stable") && (request.now == nil || request.search.start == "") {
		return errors.New("--stable keeps near an old plan; give that with --start, and the present with --now")
	}
	in, options, err := a.prepare(ctx, path, request)
	if err != nil {
		return err
	}
	var old shop.Schedule
	if request.now != nil {
		old, options.Start = options.Start, nil
	}
	if err := checkStart(request.search.start, in, options); err != nil {
		return err
	}
	stop := a.follow(in, &options)
	var result shop.Result
	var failure error
	if old == nil {
		result, failure = f2rp.Solve(ctx, in, options)
	} else {
		in, result, failure = f2rp.Replan(ctx, in, old, options)
	}
	stop()
	return a.finish(&request.outputs, result, failure, a.resultWriter(in, result))
}

// checkStart refuses a schedule to start from that is not valid.
func checkStart(path string, in shop.Instance, options shop.Options) error {
	if options.Start == nil {
		return nil
	}
	if faults := native.Check(in, options.Mode, options.Start); len(faults) > 0 {
		return fmt.Errorf("%s: this is no valid %s schedule of the instance: %w; `f2rp validate` lists every fault, "+
			"and --now plans again from it", path, options.Mode, faults[0])
	}
	return nil
}

// prepare reads what a search needs, and checks that its result can be written.
func (a *app) prepare(ctx context.Context, path string, request *searchRequest) (shop.Instance, shop.Options, error) {
	request.inputs.schedulePath = request.search.start
	request.inputs.Keep = slices.ContainsFunc(request.outputs.files, func(path string) bool { return formatOf(path) == shopio.XLSX })
	config, err := a.readConfig(ctx, path, &request.inputs)
	a.extra = config.Extra
	if err != nil {
		return shop.Instance{}, shop.Options{}, err
	}
	options, err := request.search.over(config.Options)
	if err = errors.Join(err, constraint.CheckMode(config.Instance, options.Mode), request.outputs.check(path, config.JobsFile)); err != nil {
		return shop.Instance{}, options, err
	}
	if request.now != nil {
		if config.Instance, err = a.withNow(path, config.Instance, *request.now); err != nil {
			return shop.Instance{}, options, err
		}
	}
	in := config.Instance
	if request.search.start != "" {
		stored, err := a.readStart(ctx, config, request, options.Mode)
		if err != nil {
			return in, options, err
		}
		in, options.Start = stored.Instance, stored.Result.Schedule
		override(request.followsStart && request.now == nil, &in.Constraints.Now, stored.Now)
		override(request.followsStart && stored.HasMode && !request.search.command.Flags().Changed("mode"), &options.Mode, stored.Result.Mode)
	}
	a.log.Debug().Str("instance", plain.Text(in.Name)).Int("jobs", len(in.Jobs)).Stringer("mode", options.Mode).
		Stringer("engine", options.Engine).Stringer("time_limit", options.TimeLimit).Msg("solving")
	return in, options, nil
}

// finish delivers the answer of a search, if it has one, and returns the error that sets the exit code.
func (a *app) finish(outputs *outputFlags, result shop.Result, failure error, write writer) error {
	if result.Status == "" {
		return failure
	}
	a.logSubsolvers(result.Subsolvers)
	for _, note := range result.Notes {
		isTold := slices.Contains(a.inputNotes, note) || failure != nil && note == failure.Error()
		if !isTold {
			a.warn(note)
		}
	}
	switch err := errors.Join(failure, a.deliver(outputs, write)); {
	case err != nil:
		return err
	case result.StoppedBy == shop.StoppedByInterrupt:
		return context.Canceled
	case result.Status == shop.Infeasible:
		return errNo
	case result.Status == shop.Unknown:
		return errUnknown
	}
	return nil
}

func (a *app) resultWriter(in shop.Instance, result shop.Result) writer {
	result.Notes = a.withInputNotes(result.Notes)
	return func(w io.Writer, format shopio.Format) error {
		switch format {
		case formatSVG:
			return chart.ResultSVG(w, in, result)
		case formatHTML:
			return chart.ResultPage(w, in, result)
		}
		err := shopio.Config{Instance: in, Extra: a.extra}.WriteResult(w, result, format)
		if format == shopio.Text {
			a.drawInTerminal(w, in, result.Schedule)
		}
		return err
	}
}

// drawInTerminal adds a Gantt chart if standard output is a terminal with room for it.
func (a *app) drawInTerminal(w io.Writer, in shop.Instance, schedule shop.Schedule) {
	if gantt := chart.Terminal(in, schedule, terminalWidth(os.Stdout), colourful(os.Stdout)); gantt != "" {
		fmt.Fprint(w, "\n", gantt)
	}
}
