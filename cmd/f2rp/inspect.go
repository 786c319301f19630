package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"example.com/f2rp/internal/plain"
	"example.com/f2rp/internal/settings"
	"example.com/f2rp/internal/summary"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

func (a *app) inspectCommand() *cobra.Command {
	var inputs inputFlags
	var outputs outputFlags
	command := &cobra.Command{
		Use:   "inspect INPUT",
		Short: "Describe an instance without solving it",
		Long: `Describe an instance without solving it: its size and loads, the least pool that
works, lower bounds on the makespan, and the paper's special cases that apply.`,
		Example: "  f2rp inspect configs/pipeline.toml",
		Args:    takes(1, 1),
		RunE: func(command *cobra.Command, args []string) error {
			return a.inspect(command.Context(), args[0], &inputs, &outputs)
		},
	}
	inputs.add(command)
	outputs.addJSON(command)
	return command
}

func (a *app) inspect(ctx context.Context, path string, inputs *inputFlags, outputs *outputFlags) error {
	config, err := a.readConfig(ctx, path, inputs)
	if err != nil {
		return err
	}
	analysis, err := native.Inspect(config.Instance)
	if err != nil {
		return err
	}
	return a.deliver(outputs, func(w io.Writer, format shopio.Format) error {
		if format == shopio.JSON {
			out := inspectionOf(config.Instance, analysis)
			out.Notes = a.inputNotes
			return writeJSON(w, out)
		}
		writeInspection(w, config.Instance, analysis)
		return nil
	})
}

func writeInspection(w io.Writer, in shop.Instance, analysis shop.Analysis) {
	time, units := in.TimeScale.Format, in.ResourceScale.Format
	load1, load2 := in.Loads()
	rows := [][]string{
		{"instance", fmt.Sprintf("%s (%s)", in.Name, plain.Count(len(in.Jobs), "job"))},
		{"loads", fmt.Sprintf("%s on M1, %s on M2", time(load1), time(load2))},
		{"pool", summary.Pool(in, in.InitialResource, analysis.MinimumResource)},
		{"unlimited pool", fmt.Sprintf("makespan %s (%s is enough for it; `f2rp tradeoff` finds the least)", time(analysis.AmpleMakespan), units(analysis.AmpleResource))},
	}
	if analysis.Shortage != nil {
		fmt.Fprint(w, plain.Table(rows, ""), "\n", plain.Text(summary.Shortage(in, analysis.MinimumResource, *analysis.Shortage)), "\n")
		return
	}
	var best int64
	var bounds []string
	for _, bound := range analysis.Bounds {
		best, bounds = max(best, bound.Value), append(bounds, bound.Name+" "+time(bound.Value))
	}
	rows = append(rows, []string{"final pool", units(in.FinalResource())}, []string{"lower bound", time(best) + " (" + strings.Join(bounds, ", ") + ")"})
	label := "special cases"
	for _, c := range analysis.Cases {
		rows, label = append(rows, []string{label, c.Name + ": " + c.Statement}), ""
	}
	if label != "" {
		rows = append(rows, []string{label, "none"})
	}
	fmt.Fprint(w, plain.Table(rows, ""))
}

type inspection struct {
	Format          int                    `json:"format"`
	Instance        string                 `json:"instance"`
	Jobs            int                    `json:"jobs"`
	M1Load          json.Number            `json:"m1_load"`
	M2Load          json.Number            `json:"m2_load"`
	Feasible        bool                   `json:"feasible"`
	InitialResource json.Number            `json:"initial_resource"`
	MinimumResource json.Number            `json:"minimum_resource"`
	AmpleResource   json.Number            `json:"ample_resource"`
	AmpleMakespan   json.Number            `json:"ample_makespan"`
	FinalResource   json.Number            `json:"final_resource"`
	LowerBound      *json.Number           `json:"lower_bound"`
	Bounds          map[string]json.Number `json:"bounds"`
	SpecialCases    []string               `json:"special_cases"`
	MinimumOrder    []string               `json:"minimum_order"`
	Notes           []string               `json:"notes,omitempty"`
}

func inspectionOf(in shop.Instance, analysis shop.Analysis) inspection {
	time, units := in.TimeScale, in.ResourceScale
	load1, load2 := in.Loads()
	out := inspection{
		Format: settings.Format, Instance: in.Name, Jobs: len(in.Jobs), M1Load: number(time, load1), M2Load: number(time, load2),
		Feasible: analysis.Shortage == nil, InitialResource: number(units, in.InitialResource), MinimumResource: number(units, analysis.MinimumResource),
		AmpleResource: number(units, analysis.AmpleResource), AmpleMakespan: number(time, analysis.AmpleMakespan), FinalResource: number(units, in.FinalResource()),
		Bounds: map[string]json.Number{}, SpecialCases: []string{}, MinimumOrder: make([]string, len(in.Jobs)),
	}
	var best int64
	for _, bound := range analysis.Bounds {
		best = max(best, bound.Value)
		out.Bounds[bound.Name], out.LowerBound = number(time, bound.Value), new(number(time, best))
	}
	for _, c := range analysis.Cases {
		out.SpecialCases = append(out.SpecialCases, c.Name)
	}
	for i, j := range analysis.MinimumOrder {
		out.MinimumOrder[i] = in.JobID(j)
	}
	return out
}
