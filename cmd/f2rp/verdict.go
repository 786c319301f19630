package main

import (
	"encoding/json"
	"fmt"
	"io"

	"example.com/f2rp/internal/chart"
	"example.com/f2rp/internal/plain"
	"example.com/f2rp/internal/settings"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

// verdict is a schedule and its faults.
type verdict struct {
	in       shop.Instance
	mode     shop.Mode
	schedule shop.Schedule // nil for a claim of infeasibility, or for orders that run short
	orders   [2][]int      // if they were given
	notes    []string      // on how the files were read
	faults   []shop.Fault
}

func (a *app) verdictWriter(v verdict) writer {
	v.notes = a.inputNotes
	return func(w io.Writer, format shopio.Format) error {
		switch format {
		case shopio.JSON:
			return writeJSON(w, v.json())
		case formatSVG:
			return chart.VerdictSVG(w, v.in, v.picture())
		case formatHTML:
			return chart.VerdictPage(w, v.in, v.picture())
		}
		if v.writeText(w); len(v.faults) == 0 {
			a.drawInTerminal(w, v.in, v.schedule)
		}
		return nil
	}
}

// picture returns what to draw. Orders that run short have no schedule, so they
// are timed with the least pool that lets them run, and shown against the real one.
func (v verdict) picture() chart.Verdict {
	picture := chart.Verdict{Headline: v.headline(), Schedule: v.schedule, Faults: v.faults, Notes: v.notes}
	if v.schedule != nil || v.orders[0] == nil {
		return picture
	}
	ample := v.in
	for _, job := range ample.Jobs {
		ample.InitialResource += job.Alpha
	}
	if schedule, err := native.Simulate(ample, v.orders[0], v.orders[1]); err == nil {
		_, picture.Schedule = native.Economise(ample, schedule, shop.MaxTotal)
		picture.Faults = native.Check(v.in, v.mode, picture.Schedule)
		picture.Headline = "the pool is too small for this order"
	}
	return picture
}

func (v verdict) headline() string {
	switch {
	case len(v.faults) > 0:
		return fmt.Sprintf("not a valid %s schedule: %s", v.mode, plain.Count(len(v.faults), "fault"))
	case v.schedule == nil:
		return "valid: there is no such schedule, as the result says"
	default:
		return fmt.Sprintf("valid %s schedule, makespan %s", v.mode, v.in.TimeScale.Format(v.schedule.Makespan()))
	}
}

func (v verdict) writeText(w io.Writer) {
	const shown = 50
	fmt.Fprintln(w, v.headline())
	for _, fault := range v.faults[:min(len(v.faults), shown)] {
		fmt.Fprintln(w, "  "+plain.Text(fault.Message))
	}
	if more := len(v.faults) - shown; more > 0 {
		fmt.Fprintf(w, "  ... and %d more; --json lists them all\n", more)
	}
}

type verdictJSON struct {
	Format   int          `json:"format"`
	Instance string       `json:"instance"`
	Mode     shop.Mode    `json:"mode"`
	Valid    bool         `json:"valid"`
	Makespan *json.Number `json:"makespan"`
	Faults   []faultJSON  `json:"faults"`
	Notes    []string     `json:"notes,omitempty"`
}

type faultJSON struct {
	Rule    shop.Rule   `json:"rule"`
	Job     string      `json:"job,omitempty"`
	Machine int         `json:"machine,omitempty"`
	Time    json.Number `json:"time"`
	Amount  json.Number `json:"amount"`
	Message string      `json:"message"`
}

func (v verdict) json() verdictJSON {
	out := verdictJSON{Format: settings.Format, Instance: v.in.Name, Mode: v.mode, Valid: len(v.faults) == 0, Faults: []faultJSON{}}
	out.Notes = v.notes
	if v.schedule != nil {
		out.Makespan = new(number(v.in.TimeScale, v.schedule.Makespan()))
	}
	for _, f := range v.faults {
		scale := v.in.TimeScale
		override(f.Rule == shop.RulePool, &scale, v.in.ResourceScale)
		out.Faults = append(out.Faults, faultJSON{f.Rule, f.JobID, f.Machine, number(v.in.TimeScale, f.Time), number(scale, f.Amount), f.Message})
	}
	return out
}

func number(scale shop.Scale, value int64) json.Number { return json.Number(scale.Format(value)) }
