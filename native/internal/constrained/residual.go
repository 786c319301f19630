package constrained

import (
	"slices"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/shop"
)

// Residual is an instance without the jobs that have ended before now. If the past
// keeps the rules, the two have the same schedules, apart from those jobs.
type Residual struct {
	shop.Instance
	kept  []int         // each job's index in the whole instance; nil if all are kept
	past  shop.Schedule // of the whole instance; right for the jobs that have ended
	ended int64
	cost  int64 // of the jobs that have ended
}

// ResidualOf returns what is left of an instance, or false if its past breaks a rule.
func ResidualOf(in shop.Instance, mode shop.Mode) (Residual, bool) {
	c := in.Constraints
	if !slices.ContainsFunc(c.Jobs, func(job shop.JobConstraints) bool { return began(job.M1Start, c.Now) }) {
		return Residual{Instance: in}, true
	}
	r := Residual{Instance: in, past: withFixedPast(in), kept: []int{}}
	// Every schedule agrees with that one until now, so it has the same faults until then.
	if faults := sim.Check(in, mode, r.past); len(faults) > 0 && faults[0].Time < c.Now {
		return Residual{}, false
	}
	r.InitialResource = constraint.SupplyOf(in).At(c.Now)
	r.Jobs, r.Constraints.Jobs = nil, nil
	hasCome := func(d shop.Delivery) bool { return d.Time <= c.Now }
	r.Constraints.Deliveries = slices.DeleteFunc(slices.Clone(c.Deliveries), hasCome)
	index := make([]int, len(in.Jobs)) // in the residual, from 1
	for j, job := range in.Jobs {
		limits := c.Jobs[j]
		if began(limits.M1Start, c.Now) {
			r.InitialResource -= job.Alpha
			job.Alpha, limits.After = 0, nil
		}
		if end := r.past[j].End(); began(limits.M2Start, c.Now) && end <= c.Now {
			if limits.Deadline != nil && end > *limits.Deadline {
				if r.cost += limits.LateCost * (end - *limits.Deadline); limits.LateCost == 0 {
					return Residual{}, false
				}
			}
			r.InitialResource += job.Beta
			r.ended = max(r.ended, end)
			continue
		}
		job.ID = in.JobID(j)
		r.Jobs, r.Constraints.Jobs = append(r.Jobs, job), append(r.Constraints.Jobs, limits)
		r.kept = append(r.kept, j)
		index[j] = len(r.kept)
	}
	for j, limits := range r.Constraints.Jobs {
		var after []int
		for _, other := range limits.After {
			if index[other] > 0 {
				after = append(after, index[other]-1)
			}
		}
		r.Constraints.Jobs[j].After = after
	}
	return r, true
}

func began(fixed *int64, now int64) bool { return fixed != nil && *fixed < now }

// withFixedPast returns a schedule that has each operation that began before now
// where it was. All others start at now, with no regard for the rules.
func withFixedPast(in shop.Instance) shop.Schedule {
	now := in.Constraints.Now
	schedule := make(shop.Schedule, len(in.Jobs))
	piece := func(fixed *int64, length int64) []shop.Piece {
		if began(fixed, now) {
			return []shop.Piece{{Start: *fixed, End: *fixed + length}}
		}
		return []shop.Piece{{Start: now, End: now + length}}
	}
	for j, job := range in.Jobs {
		limits := in.Constraints.Of(j)
		schedule[j] = shop.Timing{M1: piece(limits.M1Start, job.P), M2: piece(limits.M2Start, job.Q)}
	}
	return schedule
}

// Ended returns when the last of the jobs that are left out has ended.
func (r Residual) Ended() int64 { return r.ended }

// SunkCost returns their late cost.
func (r Residual) SunkCost() int64 { return r.cost }

// Derived returns the residual instance as a problem that is equivalent to the whole. It must have a job.
// That ends at now or later, and each job that is left out by now, so the makespans are equal.
func (r Residual) Derived(mode shop.Mode) incumbent.Derived {
	return incumbent.Derived{Instance: r.Instance, Mode: mode, Bound: incumbent.Same[int64], Lift: r.Lift, Project: r.project, SunkCost: r.cost}
}

// Lift returns the schedule of the whole instance for one of the residual instance.
func (r Residual) Lift(schedule shop.Schedule) shop.Schedule {
	if r.kept == nil {
		return schedule
	}
	whole := slices.Clone(r.past)
	for j, index := range r.kept {
		whole[index] = schedule[j]
	}
	return whole
}

// project is the reverse of Lift.
func (r Residual) project(whole shop.Schedule) shop.Schedule {
	if r.kept == nil {
		return whole
	}
	schedule := make(shop.Schedule, len(r.kept))
	for j, index := range r.kept {
		schedule[j] = whole[index]
	}
	return schedule
}
