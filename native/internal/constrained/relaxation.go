package constrained

import (
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/shop"
)

// Relaxation returns the work that is left at the time from, as an instance without constraints
// and with the useful supply there at once. The model must be that of a [Residual]. In each
// mode, a schedule with makespan < toBeat has
//
//	makespan >= from + the optimum of the relaxation.
//
// From is now, or the least head if that is later. What began before now ran
// unbroken until then, and has taken its alpha, so only its remainder is left.
func (m *Model) Relaxation(toBeat int64) (left paper.Instance, from int64) {
	left = paper.Instance{InitialResource: m.UsefulSupply(toBeat), Jobs: make([]shop.Job, len(m.Jobs))}
	from = m.Horizon
	for j := range m.Jobs {
		job := &m.Jobs[j]
		remainder := func(machine constraint.Machine) int64 {
			done := max(0, m.Now-job.Fixed[machine])
			return max(0, job.Length[machine]-done)
		}
		left.Jobs[j] = shop.Job{P: remainder(constraint.M1), Q: remainder(constraint.M2), Alpha: job.Alpha, Beta: job.Beta}
		from = min(from, max(m.Now, job.Head[constraint.M1]))
	}
	return left, from
}

// SupplyFrom returns the steps of the useful supply, with their times counted from a time on.
func (m *Model) SupplyFrom(from, toBeat int64) constraint.Supply {
	useful := m.UsefulSupply(toBeat)
	supply := constraint.Supply{{Units: min(useful, m.Supply.At(from))}}
	for _, step := range m.Supply {
		if step.Time > from && step.Units <= useful {
			supply = append(supply, shop.Level{Time: step.Time - from, Units: step.Units})
		}
	}
	return supply
}

// Core returns a relaxation to a subset of the jobs, with their time windows. The gain of each
// other job is a delivery at its earliest end, and the losses are left out. So each schedule that
// ends by the horizon, as an optimal one does, is one of the core once the other jobs are taken
// out. A bound for the core therefore holds, and if it has no schedule, neither has the model.
func (m *Model) Core(jobs []int) shop.Instance {
	index := make(map[int32]int, len(jobs))
	for i, j := range jobs {
		index[int32(j)] = i
	}
	core := shop.Instance{InitialResource: m.In.InitialResource}
	c := &core.Constraints
	c.Now, c.Downtime = m.Now, m.In.Constraints.Downtime
	c.Deliveries = append(c.Deliveries, m.In.Constraints.Deliveries...)
	for j := range m.Jobs {
		if _, isIn := index[int32(j)]; !isIn && m.Jobs[j].Gain() > 0 {
			c.Deliveries = append(c.Deliveries, shop.Delivery{Time: m.Jobs[j].EarliestEnd, Amount: m.Jobs[j].Gain()})
		}
	}
	for _, j := range jobs {
		job, limits := &m.Jobs[j], m.In.Constraints.Of(j)
		limits.Release, limits.After = job.Head[constraint.M1], nil
		limits.Deadline = new(min(job.LatestEnd, m.Horizon))
		for _, other := range job.Predecessors {
			if i, isIn := index[other]; isIn {
				limits.After = append(limits.After, i)
			}
		}
		core.Jobs, c.Jobs = append(core.Jobs, m.In.Jobs[j]), append(c.Jobs, limits)
	}
	return core
}

// Mirror returns an instance that has a schedule if the model has one that ends
// by a given time: that schedule, read backwards from then.
//
// It is the mirror of Lemma 2, with the useful supply there from the start. A head
// becomes a deadline, a latest end a release, and precedences and downtime are reversed.
func (m *Model) Mirror(by int64) shop.Instance {
	relaxed := paper.Instance{InitialResource: m.UsefulSupply(by + 1), Jobs: m.In.Jobs}
	mirror := relaxed.Mirror().Shop()
	mirror.InitialResource = max(0, mirror.InitialResource)
	c := &mirror.Constraints
	for j := range m.Jobs {
		job := &m.Jobs[j]
		limits := shop.JobConstraints{Release: max(0, by-job.LatestEnd), Deadline: new(max(0, by-job.Head[constraint.M1]))}
		for _, other := range job.Successors {
			limits.After = append(limits.After, int(other))
		}
		c.Jobs = append(c.Jobs, limits)
	}
	for _, machine := range constraint.Machines {
		for _, stop := range m.Downtime[machine] {
			if stop.Start < by {
				reversed := shop.Downtime{Machine: machine.Other().Number(), Start: max(0, by-stop.End), End: by - stop.Start}
				c.Downtime = append(c.Downtime, reversed)
			}
		}
	}
	return mirror
}
