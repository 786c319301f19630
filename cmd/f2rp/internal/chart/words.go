package chart

import (
	"cmp"
	"fmt"
	"strings"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/text/calendar"
	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/internal/text/summary"
	"example.com/f2rp/shop"
)

// The most letters of a user's text.
const (
	nameWidth  = 32 // a job in a tip
	labelWidth = 24 // a machine, the resource, or a job in the gutter
)

// releaseName is what a planner calls a release date.
const releaseName = "earliest start"

// words are the texts of a chart, in the user's names and dates.
type words struct {
	in    shop.Instance
	clock calendar.Clock
}

func wordsFor(in shop.Instance) words { return words{in, calendar.Of(in)} }

func (w words) name(j int) string { return plain.Fit(w.in.JobID(j), nameWidth) }

// colour follows from a job's id alone, so that it stays from one plan to the next. J1 to J8 all differ.
func (w words) colour(j int) (colour int) {
	for _, b := range []byte(w.in.JobID(j)) {
		colour = (3*colour + int(b)) % colours
	}
	return colour
}

// waitedFor has a line for each machine.
func (w words) waitedFor(causes *sim.Waits, j int) (lines []string) {
	for _, m := range constraint.Machines {
		lines = append(lines, w.machine(m)+" waited for "+summary.WaitedFor(w.in, causes.Of(sim.Place{Job: j, Machine: m})))
	}
	return lines
}

func (w words) machine(m constraint.Machine) string {
	return plain.Fit(w.in.Labels.Machine(m.Number()), labelWidth)
}

// poolName heads the graph of the pool.
func poolName(labels shop.Labels) string {
	return plain.Fit(cmp.Or(labels.Resource, "Pool"), labelWidth)
}

// resource stands before an amount, as in "homes 20".
func (w words) resource() string { return plain.Fit(cmp.Or(w.in.Labels.Resource, "pool"), labelWidth) }

// thePool stands in a sentence, as in "waits for homes".
func (w words) thePool() string {
	return plain.Fit(cmp.Or(w.in.Labels.Resource, "the pool"), labelWidth)
}

// amount writes an amount of resource, as in "20 homes".
func (w words) amount(units int64) string {
	return plain.Fit(summary.Amount(w.in, units), nameWidth+labelWidth)
}

func (w words) span(pieces ...shop.Piece) string {
	return summary.Pieces(pieces, w.clock)
}

// jobTip says when a job runs, and what binds it. A page's script takes the first line for its name.
func (w words) jobTip(j int, timing shop.Timing) string {
	job := w.in.Jobs[j]
	return strings.Join(append([]string{
		w.name(j),
		w.machine(constraint.M1) + " " + w.span(timing.M1...) + summary.Crew(timing.M1Crew),
		w.machine(constraint.M2) + " " + w.span(timing.M2...) + summary.Crew(timing.M2Crew),
		fmt.Sprintf("takes %s, gives back %s", w.amount(job.Alpha), w.in.ResourceScale.Format(job.Beta)),
	}, w.constraintsOn(j, timing)...), "\n")
}

func (w words) constraintsOn(j int, timing shop.Timing) []string {
	job := w.in.Constraints.Of(j)
	var lines []string
	if job.Release > 0 {
		lines = append(lines, releaseName+" "+w.clock.StartText(job.Release))
	}
	if job.Deadline != nil {
		lines = append(lines, "deadline "+w.clock.EndText(*job.Deadline)+", "+w.slack(*job.Deadline-timing.End()))
	}
	if job.LateCost > 0 {
		lines = append(lines, "late cost "+w.in.Constraints.CostScale.Format(job.LateCost))
	}
	if len(job.After) > 0 {
		lines = append(lines, "after "+w.names(job.After))
	}
	for _, m := range constraint.Machines {
		if start := *m.FixedStart(&job); start != nil {
			lines = append(lines, fmt.Sprintf("%s fixed at %s", w.machine(m), w.clock.StartText(*start)))
		}
	}
	return lines
}

func (w words) slack(time int64) string {
	switch {
	case time < 0:
		return "missed by " + summary.Span(w.in, -time)
	case time == 0:
		return "just met"
	}
	return summary.Span(w.in, time) + " to spare"
}

// names lists the first few of some jobs.
func (w words) names(jobs []int) string {
	const most = 3
	var names []string
	for _, j := range jobs[:min(len(jobs), most)] {
		names = append(names, w.name(j))
	}
	if len(jobs) > most {
		names[most-1] = fmt.Sprintf("and %d more", len(jobs)-most+1)
	}
	return strings.Join(names, ", ")
}
