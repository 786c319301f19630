package main

import (
	"encoding/json"
	"fmt"
	"io"

	"example.com/f2rp/cmd/f2rp/internal/chart"
	"example.com/f2rp/internal/input/settings"
	"example.com/f2rp/internal/text/calendar"
	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/internal/text/summary"
	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

// verdict is a schedule and its faults.
type verdict struct {
	in       shop.Instance
	mode     shop.Mode
	schedule shop.Schedule // nil for a result without one, or for orders in which a job waits for ever
	orders   [2][]int      // if they were given
	notes    []string      // on how the files were read, and the doubts
	faults   []shop.Fault
	claimed  shop.Status // of a result with no schedule
	doubts   []string    // what could not be checked of it
}

func (a *app) verdictWriter(v verdict) writer {
	v.notes = a.withInputNotes(v.doubts)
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

// picture returns what to draw.
func (v verdict) picture() chart.Verdict {
	picture := chart.Verdict{Headline: v.headline(), Schedule: v.schedule, Faults: v.faults, Notes: v.notes}
	if v.schedule == nil && v.orders[0] != nil {
		return v.pictureOrders(picture)
	}
	return picture
}

// isOpen reports whether the answer is neither "valid" nor "not valid".
func (v verdict) isOpen() bool {
	return len(v.faults) == 0 && (len(v.doubts) > 0 || v.claimed == shop.Unknown)
}

func (v verdict) headline() string {
	switch {
	case len(v.faults) > 0 && v.claimed != "" && v.in.Constrained():
		return fmt.Sprintf("not a true result in the %s mode: %s", v.mode, plain.Count(len(v.faults), "fault"))
	case len(v.faults) > 0:
		return fmt.Sprintf("not a valid %s schedule: %s", v.mode, plain.Count(len(v.faults), "fault"))
	case v.claimed == shop.Unknown && len(v.doubts) == 0:
		return "no schedule to check: the result is unknown, and its lower bound holds"
	case v.claimed == shop.Unknown:
		return "no schedule to check: the result is unknown"
	case len(v.doubts) > 0:
		return "not confirmed: the result says that there is no schedule, and could not be checked in full"
	case v.schedule == nil:
		return "valid: there is no such schedule, as the result says"
	case v.schedule.LateCost(v.in) > 0:
		return fmt.Sprintf("valid %s schedule, makespan %s, late cost %s; %s", v.mode, summary.Makespan(v.in, v.schedule.Makespan()),
			v.in.LateCostScale().Format(v.schedule.LateCost(v.in)), summary.Late(v.in, v.schedule))
	default:
		return fmt.Sprintf("valid %s schedule, makespan %s", v.mode, summary.Makespan(v.in, v.schedule.Makespan()))
	}
}

func (v verdict) writeText(w io.Writer) {
	const shown = 50
	fmt.Fprintln(w, v.headline())
	for _, doubt := range v.doubts {
		fmt.Fprintln(w, "  "+plain.Text(doubt))
	}
	for _, fault := range v.faults[:min(len(v.faults), shown)] {
		fmt.Fprintln(w, "  "+plain.Text(fault.Message))
	}
	if more := len(v.faults) - shown; more > 0 {
		fmt.Fprintf(w, "  ... and %d more; --json lists them all\n", more)
	}
}

type verdictJSON struct {
	Format       int          `json:"format"`
	Instance     string       `json:"instance"`
	Mode         shop.Mode    `json:"mode"`
	Valid        *bool        `json:"valid"` // null if it could not be checked
	Makespan     *json.Number `json:"makespan"`
	MakespanDate string       `json:"makespan_date,omitempty"`
	LateCost     json.Number  `json:"late_cost,omitempty"`
	Faults       []faultJSON  `json:"faults"`
	Notes        []string     `json:"notes,omitempty"`
}

type faultJSON struct {
	Rule    shop.Rule   `json:"rule"`
	Job     string      `json:"job,omitempty"`
	Machine int         `json:"machine,omitempty"`
	Time    json.Number `json:"time"`
	Date    string      `json:"time_date,omitempty"`
	Amount  json.Number `json:"amount"`
	Message string      `json:"message"`
}

func (v verdict) json() verdictJSON {
	out := verdictJSON{Format: settings.Format, Instance: v.in.Name, Mode: v.mode, Faults: []faultJSON{}, Notes: v.notes}
	clock := calendar.Of(v.in)
	if !v.isOpen() {
		out.Valid = new(len(v.faults) == 0)
	}
	if v.schedule != nil {
		out.Makespan = new(number(v.in.TimeScale, v.schedule.Makespan()))
		out.MakespanDate = clock.EndDate(v.schedule.Makespan())
		override(v.in.HasLateCosts(), &out.LateCost, number(v.in.LateCostScale(), v.schedule.LateCost(v.in)))
	}
	for _, f := range v.faults {
		scale := v.in.TimeScale
		override(f.Rule == shop.RulePool, &scale, v.in.ResourceScale)
		out.Faults = append(out.Faults, faultJSON{
			Rule: f.Rule, Job: f.JobID, Machine: f.Machine, Message: f.Message,
			Time: number(v.in.TimeScale, f.Time), Date: faultDate(clock, f), Amount: number(scale, f.Amount),
		})
	}
	return out
}

// faultDate returns the date of a fault, or "" if it has none.
func faultDate(clock calendar.Clock, f shop.Fault) string {
	switch f.Rule {
	case shop.RuleListed, shop.RuleClaim:
		return ""
	case shop.RuleDeadline:
		return clock.EndDate(f.Time)
	default:
		return clock.StartDate(f.Time)
	}
}

func number(scale shop.Scale, value int64) json.Number { return json.Number(scale.Format(value)) }
