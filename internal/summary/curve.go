package summary

import (
	"fmt"

	"example.com/f2rp/internal/plain"
	"example.com/f2rp/shop"
)

// CurveRows returns the headline facts of a curve, each a label and a value.
func CurveRows(in shop.Instance, c shop.Curve) [][]string {
	status := "proved at every size of pool"
	if c.Status != shop.Optimal {
		status = "proved in part"
	}
	if stop, early := stops[c.StoppedBy]; early {
		status += ", " + stop
	}
	rows := [][]string{instanceRow(in, c.Mode), {"status", status}}
	if len(c.Points) > 0 {
		describe := func(p shop.Point) string {
			return fmt.Sprintf("%s, for a makespan of %s", in.ResourceScale.Format(p.InitialResource), in.TimeScale.Format(p.Makespan))
		}
		rows = append(rows, []string{"least pool", describe(c.Points[0])}, []string{"largest useful pool", describe(c.Points[len(c.Points)-1])})
	}
	return append(rows, engineRow(c.Engine, c.Elapsed))
}

// Points returns a header, and a row for each point that says what is proved of it.
func Points(in shop.Instance, c shop.Curve) [][]string {
	rows := [][]string{{"pool", "makespan", "lower bound", "proved"}}
	for _, p := range c.Points {
		proved := "yes"
		switch {
		case p.Status != shop.Optimal:
			proved = "no, gap " + plain.Percent(shop.Progress{Makespan: p.Makespan, LowerBound: p.LowerBound}.Gap())
		case p.ResourceLowerBound < p.InitialResource:
			proved = "makespan only; a pool of " + in.ResourceScale.Format(p.ResourceLowerBound) + " might do"
		}
		rows = append(rows, []string{in.ResourceScale.Format(p.InitialResource), in.TimeScale.Format(p.Makespan), in.TimeScale.Format(p.LowerBound), proved})
	}
	return rows
}

// deadlineRows answers "how few units for this deadline?".
func deadlineRows(in shop.Instance, r shop.Result) [][]string {
	time, units, d := in.TimeScale.Format, in.ResourceScale.Format, r.Deadline
	if r.Status == shop.Infeasible {
		return [][]string{
			{"deadline", time(d.Time) + ", which no pool can meet"},
			{"shortest", time(d.Shortest) + ", even with an unlimited pool"},
		}
	}
	proof := "proved to be the least"
	if r.ResourceStatus() != shop.Optimal {
		proof = "the least found; below " + units(d.ResourceLowerBound) + " is proved too few"
	}
	return [][]string{{"deadline", time(d.Time)}, {"pool needed", fmt.Sprintf("%s (%s)", units(r.InitialResource), proof)}}
}
