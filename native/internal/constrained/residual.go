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
}

// ResidualOf returns what is left of an instance, or false if its past breaks a rule.
func ResidualOf(in shop.Instance, mode shop.Mode) (Residual, bool) {
	c := in.Constraints
	if !slices.ContainsFunc(c.Jobs, func(job shop.JobConstraints) bool { return began(job.M1Start, c.Now) }) {
		return Residual{Instance: in}, true
	}
	f := Residual{Instance: in, past: withFixedPast(in), kept: []int{}}
	// Every schedule agrees with that one until now, so it has the same faults until then.
	if faults := sim.Check(in, mode, f.past); len(faults) > 0 && faults[0].Time < c.Now {
		return Residual{}, false
	}
	f.InitialResource = constraint.SupplyOf(in).At(c.Now)
	f.Jobs, f.Constraints.Jobs = nil, nil
	hasCome := func(d shop.Delivery) bool { return d.Time <= c.Now }
	f.Constraints.Deliveries = slices.DeleteFunc(slices.Clone(c.Deliveries), hasCome)
	index := make([]int, len(in.Jobs)) // in the residual, from 1
	for j, job := range in.Jobs {
		limits := c.Jobs[j]
		if began(limits.M1Start, c.Now) {
			f.InitialResource -= job.Alpha
			job.Alpha, limits.After = 0, nil
		}
		if end := f.past[j].End(); began(limits.M2Start, c.Now) && end <= c.Now {
			if limits.Deadline != nil && end > *limits.Deadline {
				return Residual{}, false
			}
			f.InitialResource += job.Beta
			f.ended = max(f.ended, end)
			continue
		}
		job.ID = in.JobID(j)
		f.Jobs, f.Constraints.Jobs = append(f.Jobs, job), append(f.Constraints.Jobs, limits)
		f.kept = append(f.kept, j)
		index[j] = len(f.kept)
	}
	for j, limits := range f.Constraints.Jobs {
		var after []int
		for _, other := range limits.After {
			if index[other] > 0 {
				after = append(after, index[other]-1)
			}
		}
		f.Constraints.Jobs[j].After = after
	}
	return f, true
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
func (f Residual) Ended() int64 { return f.ended }

// Derived returns the residual instance as a problem that is equivalent to the whole. It must have a job.
func (f Residual) Derived(mode shop.Mode) incumbent.Derived {
	return incumbent.Derived{Instance: f.Instance, Mode: mode, Bound: incumbent.Same[int64], Lift: f.Lift, Project: f.project}
}

// Lift returns the schedule of the whole instance for one of the residual instance.
func (f Residual) Lift(schedule shop.Schedule) shop.Schedule {
	if f.kept == nil {
		return schedule
	}
	whole := slices.Clone(f.past)
	for j, index := range f.kept {
		whole[index] = schedule[j]
	}
	return whole
}

// project is the reverse of Lift.
func (f Residual) project(whole shop.Schedule) shop.Schedule {
	if f.kept == nil {
		return whole
	}
	schedule := make(shop.Schedule, len(f.kept))
	for j, index := range f.kept {
		schedule[j] = whole[index]
	}
	return schedule
}
