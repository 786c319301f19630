package constraint

import (
	"fmt"
	"slices"

	"example.com/f2rp/shop"
)

// A job starts on M1 no sooner than each of its predecessors ends on M2.
var after = &Kind{
	Key: shop.RuleAfter, Set: After, field: "After", OfJob: true, HasOther: true,
	has: func(c shop.Constraints) bool {
		return slices.ContainsFunc(c.Jobs, func(job shop.JobConstraints) bool { return len(job.After) > 0 })
	},
	entries: func(list []shop.Constraint, in *shop.Instance, j int) []shop.Constraint {
		for _, other := range predecessors(&in.Constraints, j) {
			list = append(list, shop.Constraint{Key: shop.RuleAfter, Job: j, Other: other})
		}
		return list
	},
	keep: func(kept, _ *shop.Instance, e shop.Constraint) {
		job := &kept.Constraints.Jobs[e.Job]
		job.After = append(job.After, e.Other)
	},
	scale: func(*shop.Constraints, func(int64) int64, func(int64) int64) {}, // it has no time and no amount
	Hash: func(numbers []int64, c *shop.Constraints, j int) []int64 {
		for _, other := range predecessors(c, j) {
			numbers = append(numbers, int64(other))
		}
		return append(numbers, Absent)
	},
	checkJob: func(c *checker, j int) {
		for _, other := range c.Jobs[j].After {
			if len(c.schedule[other].M2) == 0 {
				continue // which is a fault of the other job
			}
			if start, end := c.schedule[j].Start(), c.schedule[other].End(); start < end {
				c.report(Fault{Rule: shop.RuleAfter, Job: j, Machine: M1, Time: start, Amount: end - start, Other: other})
			}
		}
	},
	Breach: func(w *Words, f Fault) string {
		if f.Amount == 0 { // a fault of orders, which give the other job no end
			return fmt.Sprintf("comes after %s, which cannot end before it starts in this order", w.Job(f.Other))
		}
		return fmt.Sprintf("starts %s, but comes after %s, which ends %s",
			w.AtStart(f.Time), w.Job(f.Other), w.AtEnd(f.Time+f.Amount))
	},
	Demand: func(w *Words, e shop.Constraint) string { return w.Job(e.Job) + " comes after " + w.Job(e.Other) },
	Clause: func(w *Words, e shop.Constraint) string { return "comes after " + w.Job(e.Other) },
	Remedy: func(w *Words, e shop.Constraint) string {
		return fmt.Sprintf("let %s start before %s ends", w.Job(e.Job), w.Job(e.Other))
	},
}

// predecessors returns the jobs that job j comes after, each once, by rising index.
func predecessors(c *shop.Constraints, j int) []int {
	return slices.Compact(slices.Sorted(slices.Values(c.Of(j).After)))
}
