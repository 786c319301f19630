package constraint

import (
	"fmt"

	"example.com/f2rp/shop"
)

// Nothing starts before now, except at a fixed start, and nothing was interrupted before now.
// It has no Remedy: the present is not for a planner to move.
var now = &Kind{
	Key: shop.RuleNow, Set: Now, field: "Now",
	has: func(c shop.Constraints) bool { return c.Now != 0 },
	entries: func(list []shop.Constraint, in *shop.Instance, _ int) []shop.Constraint {
		if in.Constraints.Now == 0 {
			return list
		}
		return append(list, shop.Constraint{Key: shop.RuleNow})
	},
	keep:  func(kept, given *shop.Instance, _ shop.Constraint) { kept.Constraints.Now = given.Constraints.Now },
	scale: func(c *shop.Constraints, time, _ func(int64) int64) { c.Now = time(c.Now) },
	Hash:  func(numbers []int64, c *shop.Constraints, _ int) []int64 { return append(numbers, c.Now) },
	checkOperation: func(c *checker, j int, m Machine) {
		pieces := c.pieces(j, m)
		if start := pieces[0].Start; start < c.Now && *m.FixedStart(new(c.Of(j))) == nil {
			c.report(Fault{Rule: shop.RuleNow, Job: j, Machine: m, Time: start, Amount: c.Now - start})
		}
		if end := pieces[0].End; len(pieces) > 1 && end < c.Now {
			c.report(Fault{Rule: shop.RuleNow, Job: j, Machine: m, Time: end, Amount: c.Now - end, Paused: true})
		}
	},
	Breach: func(w *Words, f Fault) string {
		when := fmt.Sprintf("on %s %s, before now, which is %s", w.Machine(f.Machine), w.AtStart(f.Time), w.Start(w.Constraints.Now))
		if f.Paused {
			return "is interrupted " + when
		}
		return "starts " + when + ", and has no fixed start"
	},
	Demand: func(w *Words, _ shop.Constraint) string {
		return "nothing new starts before " + w.Start(w.Constraints.Now)
	},
	Clause: func(w *Words, _ shop.Constraint) string {
		return fmt.Sprintf("nothing more starts before now (%s)", w.Time(w.Start(w.Constraints.Now)))
	},
}
