package constraint

import (
	"fmt"

	"example.com/f2rp/shop"
)

// A job starts on M1 no sooner than its release.
var release = jobTime(0, Kind{
	Key: shop.RuleRelease, Set: Release, field: "Release",
	Time: func(job *shop.JobConstraints) *int64 {
		if job.Release == 0 {
			return nil
		}
		return &job.Release
	},
	SetTime: func(job *shop.JobConstraints, time int64) { job.Release = time },
	checkJob: func(c *checker, j int) {
		if start, release := c.schedule[j].Start(), c.Jobs[j].Release; start < release {
			c.report(Fault{Rule: shop.RuleRelease, Job: j, Machine: M1, Time: start, Amount: release - start})
		}
	},
	Breach: func(w *Words, f Fault) string {
		return fmt.Sprintf("starts %s, %s before its release %s", w.AtStart(f.Time), w.Span(f.Amount), w.AtStart(f.Time+f.Amount))
	},
	Demand: func(w *Words, e shop.Constraint) string {
		return w.Job(e.Job) + " starts no sooner than " + w.Start(w.Constraints.Of(e.Job).Release)
	},
	Clause: func(w *Words, e shop.Constraint) string {
		return "is released " + w.AtStart(w.Constraints.Of(e.Job).Release)
	},
	Remedy: func(w *Words, e shop.Constraint) string { return "release " + w.Job(e.Job) + " sooner" },
})
