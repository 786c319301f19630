package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"example.com/f2rp/internal/input/settings"
	"example.com/f2rp/internal/text/calendar"
	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/internal/text/summary"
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
works, lower bounds on the makespan, and the paper's special cases that apply.

With side constraints it lists them, and gives only what still holds: bounds on
the pool and on the makespan. Whether there is a schedule then takes a search.`,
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

const clashMessage = "No schedule exists: the constraints cannot all hold. `f2rp solve` says which of them clash."

func writeInspection(w io.Writer, in shop.Instance, analysis shop.Analysis) {
	load1, load2 := in.Loads()
	loads := fmt.Sprintf("%s on %s, %s on %s",
		summary.Span(in, load1), in.Labels.Machine(1), summary.Span(in, load2), in.Labels.Machine(2))
	rows := [][]string{
		{"instance", fmt.Sprintf("%s (%s)", in.Name, plain.Count(len(in.Jobs), "job"))},
		{"loads", loads},
		{"pool", summary.Pool(in, in.InitialResource, analysis.MinimumResource)},
	}
	constraints := inventoryOf(in)
	if in.Constraints.Crews.Several() {
		rows = append(rows, summary.CrewsRow(in))
	}
	if len(constraints) > 0 {
		rows = append(rows, []string{"constraints", constraints.headline()})
	} else if !in.Constrained() {
		ample := fmt.Sprintf("makespan %s (%s is enough for it; `f2rp tradeoff` finds the least)",
			summary.Makespan(in, analysis.AmpleMakespan), in.ResourceScale.Format(analysis.AmpleResource))
		rows = append(rows, []string{"unlimited pool", ample})
	}
	var verdict string
	switch {
	case analysis.Shortage != nil:
		verdict = summary.Shortage(in, analysis.MinimumResource, *analysis.Shortage)
	case analysis.Clash:
		verdict = clashMessage
	default:
		rows = append(rows, outlookRows(in, analysis)...)
	}
	fmt.Fprint(w, plain.Table(rows, ""))
	if verdict != "" {
		fmt.Fprint(w, "\n", plain.Text(verdict), "\n")
	}
	if len(constraints) > 0 {
		fmt.Fprint(w, "\n", plain.Table(constraints.rows(in), ""))
	}
}

// outlookRows say what is known of the schedules of an instance that may have some.
func outlookRows(in shop.Instance, analysis shop.Analysis) [][]string {
	var bounds []string
	for _, bound := range analysis.Bounds {
		bounds = append(bounds, bound.Name+" "+in.TimeScale.Format(bound.Value))
	}
	rows := [][]string{
		{"final pool", summary.Amount(in, in.FinalResource())},
		{"lower bound", summary.Makespan(in, bestBound(analysis)) + " (" + strings.Join(bounds, ", ") + ")"},
	}
	if in.HasLateCosts() {
		rows = append(rows, []string{"late cost", "at least " + in.LateCostScale().Format(analysis.LateCostBound)})
	}
	if in.Constrained() {
		return append(rows, []string{"feasible", "not known without a search; `f2rp solve` makes one"})
	}
	label := "special cases"
	for _, c := range analysis.Cases {
		rows, label = append(rows, []string{label, c.Name + ": " + c.Statement}), ""
	}
	if label != "" {
		rows = append(rows, []string{label, "none"})
	}
	return rows
}

func bestBound(analysis shop.Analysis) (best int64) {
	for _, bound := range analysis.Bounds {
		best = max(best, bound.Value)
	}
	return best
}

// inspection is an analysis as JSON. What is not known is null.
type inspection struct {
	Format          int                    `json:"format"`
	Instance        string                 `json:"instance"`
	Jobs            int                    `json:"jobs"`
	Constraints     map[shop.Rule]int      `json:"constraints,omitempty"`
	Crews           map[string]int         `json:"crews,omitempty"`
	M1Load          json.Number            `json:"m1_load"`
	M2Load          json.Number            `json:"m2_load"`
	Feasible        *bool                  `json:"feasible"`
	InitialResource json.Number            `json:"initial_resource"`
	MinimumResource *json.Number           `json:"minimum_resource"`
	ResourceBound   json.Number            `json:"resource_lower_bound,omitempty"`
	AmpleResource   *json.Number           `json:"ample_resource"`
	AmpleMakespan   *json.Number           `json:"ample_makespan"`
	AmpleDate       string                 `json:"ample_makespan_date,omitempty"`
	FinalResource   json.Number            `json:"final_resource"`
	LowerBound      *json.Number           `json:"lower_bound"`
	LowerBoundDate  string                 `json:"lower_bound_date,omitempty"`
	LateCostBound   json.Number            `json:"late_cost_lower_bound,omitempty"`
	Bounds          map[string]json.Number `json:"bounds"`
	SpecialCases    []string               `json:"special_cases"`
	MinimumOrder    []string               `json:"minimum_order"`
	Notes           []string               `json:"notes,omitempty"`
}

func inspectionOf(in shop.Instance, analysis shop.Analysis) inspection {
	time, units, clock := in.TimeScale, in.ResourceScale, calendar.Of(in)
	load1, load2 := in.Loads()
	out := inspection{
		Format:          settings.Format,
		Instance:        in.Name,
		Jobs:            len(in.Jobs),
		Constraints:     inventoryOf(in).counts(),
		M1Load:          number(time, load1),
		M2Load:          number(time, load2),
		InitialResource: number(units, in.InitialResource),
		FinalResource:   number(units, in.FinalResource()),
		Bounds:          map[string]json.Number{},
		SpecialCases:    []string{},
	}
	for _, bound := range analysis.Bounds {
		out.Bounds[bound.Name] = number(time, bound.Value)
	}
	if analysis.Shortage != nil || analysis.Clash {
		out.Feasible = new(false)
	} else {
		out.LowerBound, out.LowerBoundDate = new(number(time, bestBound(analysis))), clock.EndDate(bestBound(analysis))
	}
	if crews := in.Constraints.Crews; crews.Several() {
		out.Crews = map[string]int{"m1": crews.On(1), "m2": crews.On(2)}
	}
	override(in.HasLateCosts(), &out.LateCostBound, number(in.LateCostScale(), analysis.LateCostBound))
	if in.Constrained() {
		out.ResourceBound = number(units, analysis.MinimumResource)
		return out
	}
	out.Feasible = new(analysis.Shortage == nil)
	out.MinimumResource = new(number(units, analysis.MinimumResource))
	out.AmpleResource = new(number(units, analysis.AmpleResource))
	out.AmpleMakespan, out.AmpleDate = new(number(time, analysis.AmpleMakespan)), clock.EndDate(analysis.AmpleMakespan)
	for _, c := range analysis.Cases {
		out.SpecialCases = append(out.SpecialCases, c.Name)
	}
	out.MinimumOrder = make([]string, len(in.Jobs))
	for i, j := range analysis.MinimumOrder {
		out.MinimumOrder[i] = in.JobID(j)
	}
	return out
}
