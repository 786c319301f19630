package shop

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
)

// MaxLateCost bounds the total late cost, after scaling, of a plan in which every
// job ends as late as any must: after the last time that it may wait for, and all the work.
const MaxLateCost int64 = 1 << 59

// HasLateCosts reports whether some job may end after its deadline.
func (in Instance) HasLateCosts() bool {
	return slices.ContainsFunc(in.Constraints.Jobs, func(job JobConstraints) bool { return job.LateCost != 0 })
}

// LateCostScale returns the scale of a total late cost, which is a cost times a time.
func (in Instance) LateCostScale() Scale { return in.Constraints.CostScale + in.TimeScale }

// AllowLate returns the instance with a late cost of 1 for each deadline that has none.
func (in Instance) AllowLate() Instance {
	one := int64(1)
	for range in.Constraints.CostScale {
		one *= 10
	}
	in.Constraints.Jobs = slices.Clone(in.Constraints.Jobs)
	for j, job := range in.Constraints.Jobs {
		if job.Deadline != nil && job.LateCost == 0 {
			in.Constraints.Jobs[j].LateCost = one
		}
	}
	return in
}

// LateCost returns the sum of LateCost * max(0, end - Deadline) over the jobs, or
// [MaxLateCost] + 1 if it is more than that. A job with no end counts for nothing.
func (s Schedule) LateCost(in Instance) (total int64) {
	for j, job := range in.Constraints.Jobs {
		if job.LateCost > 0 && j < len(s) && len(s[j].M2) > 0 {
			total = job.addLateCost(total, s[j].End())
		}
	}
	return total
}

func (job JobConstraints) addLateCost(total, end int64) int64 {
	high, cost := bits.Mul64(uint64(job.LateCost), uint64(max(0, end-*job.Deadline)))
	if high > 0 || cost > uint64(MaxLateCost) {
		return MaxLateCost + 1
	}
	return min(total+int64(cost), MaxLateCost+1)
}

// validateLateCosts takes the sum of all p and q.
func (in Instance) validateLateCosts(work int64) error {
	if !in.HasLateCosts() {
		return nil
	}
	c := in.Constraints
	latest := c.Now
	for _, delivery := range c.Deliveries {
		latest = max(latest, delivery.Time)
	}
	for _, stop := range c.Downtime {
		latest = max(latest, stop.End)
	}
	for _, job := range c.Jobs {
		for _, time := range []*int64{&job.Release, job.M1Start, job.M2Start} {
			if time != nil {
				latest = max(latest, *time)
			}
		}
	}
	var worst int64
	for j, job := range c.Jobs {
		switch {
		case job.LateCost < 0:
			return fmt.Errorf("job %q: late_cost is negative; give one above 0, or none", in.JobID(j))
		case job.LateCost > 0 && job.Deadline == nil:
			return fmt.Errorf("job %q has a late_cost and no deadline; give it one, or leave the cost out", in.JobID(j))
		case job.LateCost > 0:
			worst = job.addLateCost(worst, latest+work)
		}
	}
	if worst > MaxLateCost || c.CostScale > MaxScale {
		return errors.New("the late costs could add up to more than the limit of 2^59; use smaller costs, or a larger unit of time")
	}
	return nil
}
