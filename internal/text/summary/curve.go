package summary

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/f2rp/internal/text/calendar"
	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/shop"
)

var curveStatuses = map[shop.Status]string{
	shop.Optimal:    "proved at every size of pool",
	shop.Feasible:   "proved in part",
	shop.Infeasible: "infeasible at every size of pool",
	shop.Unknown:    "unknown: no schedule was found at any size of pool",
}

// CurveRows returns the headline facts of a curve, each a label and a value.
func CurveRows(in shop.Instance, c shop.Curve) [][]string {
	status := curveStatuses[c.Status]
	if stop, early := stops[c.StoppedBy]; early {
		status += ", " + stop
	}
	rows := [][]string{instanceRow(in, c.Mode), {"status", status}}
	if len(c.Points) > 0 {
		rows = append(rows, endsOfCurve(in, c)...)
	} else if len(c.Bounds) > 0 {
		rows = append(rows, []string{"lower bound", Makespan(in, c.Bounds[len(c.Bounds)-1].LowerBound)})
	}
	return append(rows, engineRow(c.Engine, c.Elapsed))
}

// endsOfCurve calls a pool the least, or the largest that is useful, only if that is proved. Today's pool is in between.
func endsOfCurve(in shop.Instance, c shop.Curve) [][]string {
	units := in.ResourceScale.Format
	describe := func(pool int64, p shop.Point) string {
		return fmt.Sprintf("%s, for a makespan of %s", Amount(in, pool), Makespan(in, p.Makespan))
	}
	first, last := c.Points[0], c.Points[len(c.Points)-1]
	least := []string{"least pool", describe(first.InitialResource, first)}
	largest := []string{"largest useful pool", describe(last.InitialResource, last)}
	switch {
	case len(c.Bounds) == 0:
	case c.Bounds[len(c.Bounds)-1].LowerBound < last.Makespan:
		largest = []string{"shortest found", largest[1] + "; no pool gives less than " + Span(in, c.Bounds[len(c.Bounds)-1].LowerBound)}
	case last.ResourceLowerBound < last.InitialResource:
		largest = []string{"enough", largest[1] + "; no pool gives less, and as few as " + units(last.ResourceLowerBound) + " might do"}
	}
	if len(c.Bounds) > 0 && c.Bounds[0].InitialResource < first.InitialResource {
		least = []string{"least pool found", least[1] + "; " + units(c.Bounds[0].InitialResource) + " might do"}
	}
	for _, p := range slices.Backward(c.Points) {
		if today := in.InitialResource; today > 0 && p.InitialResource <= today {
			return [][]string{least, {"today's pool", describe(today, p)}, largest}
		}
	}
	return [][]string{least, largest}
}

// CurveOutcome returns a result that has a curve's outcome, for all that treats the two alike.
func CurveOutcome(c shop.Curve) shop.Result {
	return shop.Result{Status: c.Status, StoppedBy: c.StoppedBy, Conflict: c.Conflict, Notes: c.Notes}
}

// Points returns a header, and a row for each point that says what is proved of it.
func Points(in shop.Instance, c shop.Curve) [][]string {
	clock := calendar.Of(in)
	rows := [][]string{{plain.Fit(cmp.Or(in.Labels.Resource, "pool"), NameWidth), "makespan", "lower bound", "proved"}}
	for _, p := range c.Points {
		proved := "yes"
		switch {
		case p.Status != shop.Optimal:
			proved = "no, gap " + plain.Percent(shop.Progress{Makespan: p.Makespan, LowerBound: p.LowerBound}.Gap())
		case p.ResourceLowerBound < p.InitialResource:
			proved = "makespan only; a pool of " + in.ResourceScale.Format(p.ResourceLowerBound) + " might do"
		}
		makespan := in.TimeScale.Format(p.Makespan)
		if _, dated := clock.Ends(p.Makespan); dated {
			makespan += ", to " + clock.EndText(p.Makespan)
		}
		pool, bound := in.ResourceScale.Format(p.InitialResource), in.TimeScale.Format(p.LowerBound)
		rows = append(rows, []string{pool, makespan, bound, proved})
	}
	return rows
}

// deadlineRows answers "how few units for this deadline?".
func deadlineRows(in shop.Instance, r shop.Result) [][]string {
	d := r.Deadline
	deadline := Makespan(in, d.Time)
	switch {
	case r.Status == shop.Unknown:
		return [][]string{{"deadline", deadline + ", for which no pool was found or ruled out"}}
	case r.Status == shop.Infeasible && d.Shortest <= d.Time: // constraints leave no shortest makespan
		return [][]string{{"deadline", deadline + ", which no pool can meet"}}
	case r.Status == shop.Infeasible:
		shortest := Makespan(in, d.Shortest) + ", even with an unlimited pool"
		if d.ShortestUnknown {
			shortest = "at least " + shortest
		}
		return [][]string{{"deadline", deadline + ", which no pool can meet"}, {"shortest", shortest}}
	}
	proof := "proved to be the least"
	if r.ResourceStatus() != shop.Optimal {
		proof = "the least found; below " + in.ResourceScale.Format(d.ResourceLowerBound) + " is proved too few"
	}
	return [][]string{{"deadline", deadline}, {"pool needed", fmt.Sprintf("%s (%s)", Amount(in, r.InitialResource), proof)}}
}
