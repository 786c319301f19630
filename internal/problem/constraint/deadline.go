package constraint

import (
	"fmt"

	"example.com/f2rp/shop"
)

// A job ends on M2 no later than its deadline, unless it has a late cost.
var deadline = jobTime(Absent, Kind{
	Key: shop.RuleDeadline, Set: Deadline, field: "Deadline",
	Time:    func(job *shop.JobConstraints) *int64 { return job.Deadline },
	SetTime: func(job *shop.JobConstraints, time int64) { job.Deadline = &time },
	checkJob: func(c *checker, j int) {
		if end, deadline := c.schedule[j].End(), HardDeadline(c.Jobs[j]); deadline != nil && end > *deadline {
			c.report(Fault{Rule: shop.RuleDeadline, Job: j, Machine: M2, Time: end, Amount: end - *deadline})
		}
	},
	Breach: func(w *Words, f Fault) string {
		return fmt.Sprintf("ends %s, %s past its deadline of %s", w.AtEnd(f.Time), w.Span(f.Amount), w.End(f.Time-f.Amount))
	},
	Demand: func(w *Words, e shop.Constraint) string {
		return w.Job(e.Job) + " ends by " + w.End(*w.Constraints.Of(e.Job).Deadline)
	},
	Clause: func(w *Words, e shop.Constraint) string {
		return "must end by " + w.Time(w.End(*w.Constraints.Of(e.Job).Deadline))
	},
	Remedy: func(w *Words, e shop.Constraint) string { return "give " + w.Job(e.Job) + " a later deadline" },
})
