package constraint

import (
	"slices"

	"example.com/f2rp/shop"
)

// A job with a late cost may end after its deadline, so no schedule breaks this kind.
var lateCost = &Kind{
	Key: shop.RuleLateCost, Set: LateCost, field: "LateCost", OfJob: true,
	has: func(c shop.Constraints) bool { return shop.Instance{Constraints: c}.HasLateCosts() },
	Demand: func(w *Words, e shop.Constraint) string {
		job := w.Constraints.Of(e.Job)
		return w.Job(e.Job) + " is due by " + w.End(*job.Deadline) + ", and may be late at a cost of " + w.Constraints.CostScale.Format(job.LateCost)
	},
	Hash: func(numbers []int64, c *shop.Constraints, j int) []int64 {
		return append(numbers, c.Of(j).LateCost, int64(c.CostScale))
	},
}

// HardDeadline returns a job's deadline if it must be met, and else nil.
func HardDeadline(job shop.JobConstraints) *int64 {
	if job.LateCost > 0 {
		return nil
	}
	return job.Deadline
}

// Tardiness returns how long after its deadline job j ends, or 0.
func Tardiness(in shop.Instance, schedule shop.Schedule, j int) int64 {
	if deadline := in.Constraints.Of(j).Deadline; deadline != nil {
		return max(0, schedule[j].End()-*deadline)
	}
	return 0
}

// CostingAtMost returns the instance with each late cost w turned into the deadline d + cost / w,
// which must be met. Every schedule that costs no more is one of the result. At cost 0 the two have
// the same such schedules, and at [Never] those deadlines are gone.
func CostingAtMost(in shop.Instance, cost int64) shop.Instance {
	in.Constraints.Jobs = slices.Clone(in.Constraints.Jobs)
	for j, job := range in.Constraints.Jobs {
		if job.LateCost == 0 {
			continue
		}
		deadline := *job.Deadline + cost/job.LateCost
		if job.Deadline, job.LateCost = &deadline, 0; cost == Never || deadline > shop.MaxTotal {
			job.Deadline = nil
		}
		in.Constraints.Jobs[j] = job
	}
	return in
}
