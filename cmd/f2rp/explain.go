package main

import (
	"context"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"example.com/f2rp"
	"example.com/f2rp/cmd/f2rp/internal/chart"
	"example.com/f2rp/shopio"
)

func (a *app) explainCommand() *cobra.Command {
	var request searchRequest
	command := &cobra.Command{
		Use:   "explain INPUT [SCHEDULE]",
		Short: "Say why a plan takes so long, and what would help most",
		Long: `Say why a plan takes so long, and what would help most.

It lists the chain of work that holds up the end, with what each step waited for.
Then it solves again with more in the pool, with one more crew at each machine, and
without a release or a link of that chain. A gain is certain if no plan without the
change could be as good. The time limit covers all of these searches.

Without a SCHEDULE it solves first. If the schedule was planned again from some
day on, its past stays as it is.`,
		Example: `  f2rp explain configs/estate.toml
  f2rp explain configs/estate.toml plan.json -o why.html`,
		Args: takes(1, 2),
		RunE: func(command *cobra.Command, args []string) error {
			if len(args) == 2 && request.search.start != "" {
				return errors.New("give the schedule once, either after INPUT or with --start")
			} else if len(args) == 2 {
				request.search.start = args[1]
			}
			return a.explain(command.Context(), args[0], &request)
		},
	}
	request.add(command, "json", "html")
	return command
}

func (a *app) explain(ctx context.Context, path string, request *searchRequest) error {
	request.followsStart = true
	in, options, err := a.prepare(ctx, path, request)
	if err == nil && options.Start != nil && in.Constraints.Now > 0 {
		in, err = withPast(request.search.start, in, options)
	}
	if err == nil {
		err = checkStart(request.search.start, in, options)
	}
	if err != nil {
		return err
	}
	stop := a.follow(in, &options)
	e, failure := f2rp.Explain(ctx, in, options)
	stop()
	outcome := e.Result
	e.Result.Notes = a.withInputNotes(e.Result.Notes)
	return a.finish(&request.outputs, outcome, failure, func(w io.Writer, format shopio.Format) error {
		if format == formatHTML {
			return chart.ExplanationPage(w, in, e)
		}
		return shopio.WriteExplanation(w, in, e, format)
	})
}
