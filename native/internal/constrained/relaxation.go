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

// Core returns a relaxation to a subset of the jobs, with their time windows. The gain of each
// other job is a delivery at its earliest end, and the losses are left out. So each schedule of
// the model, without the other jobs, is one of the core: a bound for the core holds, and if it
// has no schedule, neither has the model.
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
