package summary

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/text/calendar"
	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/shop"
)

// IsBeaten reports whether the search found a better plan than the one that is explained.
func IsBeaten(in shop.Instance, e shop.Explanation) bool {
	return e.Result.LateCost < e.Schedule.LateCost(in) || e.Result.Makespan < e.Schedule.Makespan()
}

// Explained is the [Headline] of an explanation that has a schedule.
func Explained(in shop.Instance, e shop.Explanation) string {
	if !IsBeaten(in, e) {
		return Headline(in, e.Result)
	}
	return "This plan takes " + Makespan(in, e.Schedule.Makespan()) + ". There is a better one with nothing changed, " +
		"and the gains below are counted from that. " + Headline(in, e.Result)
}

// WaitedFor says what an operation waited for, as it follows those words: "flats from Alder".
func WaitedFor(in shop.Instance, wait shop.Wait) string {
	w := WordsOf(in, NameWidth)
	machine := w.Machine(constraint.Numbered(wait.Machine))
	switch wait.For {
	case shop.CauseCrew:
		if in.Constraints.Crews.On(wait.Machine) > 1 {
			return fmt.Sprintf("a %s crew, from %s", machine, w.Job(wait.Other))
		}
		return fmt.Sprintf("%s, busy with %s", machine, w.Job(wait.Other))
	case shop.CauseOwnM1:
		return "its own " + w.Machine(constraint.M1)
	case shop.CausePool:
		return Resource(in) + " from " + w.Job(wait.Other)
	case shop.CauseAfter:
		return w.Job(wait.Other) + ", which must end first"
	case shop.CauseRelease:
		return "its earliest start"
	case shop.CauseDelivery:
		return "a delivery of " + Resource(in)
	case shop.CauseDowntime:
		return "the end of a stop of " + machine
	case shop.CauseFixed:
		if wait.Start < in.Constraints.Now {
			return "nothing: it has begun"
		}
		return "its fixed start"
	case shop.CauseNow:
		return "today"
	}
	return "nothing"
}

// Resource returns the user's name for what the pool holds, or "units".
func Resource(in shop.Instance) string {
	return plain.Fit(cmp.Or(in.Labels.Resource, "units"), NameWidth)
}

// More writes an addition to the pool: "20 more flats".
func More(in shop.Instance, units int64) string {
	if number := in.ResourceScale.Format(units); number != "1" {
		return number + " more " + Resource(in)
	}
	return "1 more unit" // a label is a plural
}

// Chain returns a header and a row for each of the first limit links of a chain, and how many it hides.
func Chain(in shop.Instance, chain []shop.Wait, limit int) (rows [][]string, hidden int) {
	w := WordsOf(in, NameWidth)
	rows = [][]string{{"job", "stage", "when", "waited for"}}
	for _, link := range chain[:min(len(chain), limit)] {
		rows = append(rows, []string{w.Job(link.Job), w.Machine(constraint.Numbered(link.Machine)), w.Period(link.Piece), WaitedFor(in, link)})
	}
	return rows, max(0, len(chain)-limit)
}

// ChainInBrief counts what the links of a chain waited for. It must have one.
func ChainInBrief(in shop.Instance, chain []shop.Wait) string {
	counts := map[string]int{}
	for _, link := range chain {
		switch link.For {
		case shop.CausePool, shop.CauseDelivery:
			counts[Resource(in)]++
		case shop.CauseCrew:
			counts["a "+plain.Fit(in.Labels.Machine(link.Machine), NameWidth)+" crew"]++
		case shop.CauseAfter:
			counts["a job that must end first"]++
		default:
		}
	}
	var parts []string
	for _, what := range slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) }) {
		parts = append(parts, strings.Replace(fmt.Sprintf(" %d times", counts[what]), " 1 times", " once", 1)[1:]+" for "+what)
	}
	text := "A chain of " + plain.Count(len(chain), "step") + " holds up the end: if a step slips, so does the end."
	if parts == nil {
		return text
	}
	return text + " It waits " + strings.Join(parts, ", ") + "."
}

// Gain says what a change gives, beside the best plan without it: "done 8 months sooner, ...".
func Gain(in shop.Instance, base shop.Result, change shop.WhatIf) string {
	var gain string
	switch clock := calendar.Of(in); {
	case change.LateCost < base.LateCost:
		cost := in.LateCostScale().Format
		gain = fmt.Sprintf("the late cost falls from %s to %s, and the work takes %s", cost(base.LateCost), cost(change.LateCost), Makespan(in, change.Makespan))
	case change.Makespan < base.Makespan && clock.EndDate(base.Makespan) != "":
		gain = fmt.Sprintf("done %s sooner, %s", Between(in, change.Makespan, base.Makespan), At(clock.EndText(change.Makespan)))
	case change.Makespan < base.Makespan:
		gain = "done " + Span(in, base.Makespan-change.Makespan) + " sooner"
	case change.LowerBound >= base.Makespan && change.LateCostLowerBound >= base.LateCost:
		return "no gain"
	default:
		return "no gain found"
	}
	if change.Certain {
		return gain + " (certain)"
	}
	return gain + " (not certain)"
}

// Certainty says what the two words of [Gain] mean.
const Certainty = "A gain is certain if no plan without the change could be as good."

// Between writes the time from one end to a later one: in months if their dates are far enough apart, and else as a [Span].
func Between(in shop.Instance, from, to int64) string {
	const hoursInAMonth, fewestMonths = 730.5, 3
	clock := calendar.Of(in)
	first, _ := clock.Ends(from)
	last, isDated := clock.Ends(to)
	if months := math.Round(float64(last.Unix()-first.Unix()) / 3600 / hoursInAMonth); isDated && months >= fewestMonths {
		return fmt.Sprintf("%.0f months", months)
	}
	return Span(in, to-from)
}
