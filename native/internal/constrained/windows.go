package constrained

import (
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
)

// topologicalOrder returns the jobs with each behind its predecessors.
func (m *Model) topologicalOrder() []int32 {
	order := make([]int32, 0, len(m.Jobs))
	unplaced := make([]int, len(m.Jobs))
	for j := range m.Jobs {
		if unplaced[j] = len(m.Jobs[j].Predecessors); unplaced[j] == 0 {
			order = append(order, int32(j))
		}
	}
	for i := 0; i < len(order); i++ {
		for _, next := range m.Jobs[order[i]].Successors {
			if unplaced[next]--; unplaced[next] == 0 {
				order = append(order, next)
			}
		}
	}
	return order
}

// propagateHeads is the forward pass of the critical path method. It times each job as if
// it had the machines and the pool to itself.
func (m *Model) propagateHeads(order []int32) {
	for _, j := range order {
		job := &m.Jobs[j]
		from := job.Head[constraint.M1]
		for _, other := range job.Predecessors {
			from = max(from, m.Jobs[other].EarliestEnd)
		}
		m.startAt(job, from)
	}
}

// startAt sets the heads of a job that starts no sooner than a time.
func (m *Model) startAt(job *Job, from int64) {
	var ready int64
	job.Head[constraint.M1], ready = m.EarliestFit(constraint.M1, from, job.Length[constraint.M1])
	job.Head[constraint.M2], job.EarliestEnd = m.EarliestFit(constraint.M2, max(ready, job.Head[constraint.M2]), job.Length[constraint.M2])
}

// raiseHeadsForPool delays each job until the first time t with
//
//	alpha <= supply(t) + the sum of max(0, gain) over the other jobs that could have ended by t.
//
// The pool never holds more than that.
func (m *Model) raiseHeadsForPool() {
	var unreleased, unaffordable, gaining sim.Queue // by head, by alpha, and by end
	for j := range m.Jobs {
		if job := &m.Jobs[j]; job.Alpha > m.Supply[0].Units {
			unreleased.Push(job.Head[constraint.M1], int32(j))
		} else if job.Gain() > 0 {
			gaining.Push(job.EarliestEnd, int32(j))
		}
	}
	var time, gains int64
	for len(unreleased)+len(unaffordable) > 0 {
		affordableAt := constraint.Never // when the least of those alphas could be there without another gain
		if len(unaffordable) > 0 {
			affordableAt = m.Supply.Reaches(unaffordable.First() - gains)
		}
		next := min(unreleased.First(), gaining.First(), affordableAt)
		time = max(time, next)
		switch {
		case len(unreleased) > 0 && unreleased.First() <= time:
			j := unreleased.Pop()
			unaffordable.Push(m.Jobs[j].Alpha, j)
		case len(gaining) > 0 && gaining.First() <= time:
			gains += m.Jobs[gaining.Pop()].Gain()
		default:
			j := unaffordable.Pop()
			if m.startAt(&m.Jobs[j], time); m.Jobs[j].Gain() > 0 {
				gaining.Push(m.Jobs[j].EarliestEnd, j)
			}
		}
	}
}

// propagateDeadlines is the backward pass. It hands each deadline, fixed start and tail
// back to the work that must come first.
func (m *Model) propagateDeadlines(order []int32) {
	for _, j := range slices.Backward(order) {
		job := &m.Jobs[j]
		for _, other := range job.Successors {
			next := &m.Jobs[other]
			job.LatestEnd = min(job.LatestEnd, next.LatestStart)
			job.Tail = max(job.Tail, next.Length[constraint.M1]+next.Length[constraint.M2]+next.Tail)
		}
		if !m.Preemptive() {
			job.LatestEnd = min(job.LatestEnd, job.Fixed[constraint.M2]+job.Length[constraint.M2])
		}
		job.LatestStart = min(job.Fixed[constraint.M1], m.LatestEndOn(constraint.M1, job)-job.Length[constraint.M1])
	}
}

// LatestEndOn returns the latest time at which a job may end on a machine.
func (m *Model) LatestEndOn(machine constraint.Machine, job *Job) int64 {
	if machine == constraint.M2 {
		return job.LatestEnd
	}
	due := min(job.LatestEnd-job.Length[constraint.M2], job.Fixed[constraint.M2])
	if !m.Preemptive() {
		due = min(due, job.Fixed[constraint.M1]+job.Length[constraint.M1])
	}
	return due
}

// HasLatestStart reports whether a deadline or a fixed start limits how late the job may be.
func (j *Job) HasLatestStart() bool { return j.LatestStart < constraint.Never/2 }
