package constrained

import (
	"slices"

	"example.com/f2rp/internal/problem/constraint"
)

// afterOrder returns the jobs in an order in which each follows those that it comes after.
func (m *Model) afterOrder() []int32 {
	order := make([]int32, 0, len(m.Jobs))
	waits := make([]int, len(m.Jobs))
	for j := range m.Jobs {
		if waits[j] = len(m.Jobs[j].Before); waits[j] == 0 {
			order = append(order, int32(j))
		}
	}
	for i := 0; i < len(order); i++ {
		for _, next := range m.Jobs[order[i]].Behind {
			if waits[next]--; waits[next] == 0 {
				order = append(order, next)
			}
		}
	}
	return order
}

// pushHeads times each job as if it had the machines and the pool to itself.
func (m *Model) pushHeads(order []int32) {
	for _, j := range order {
		job := &m.Jobs[j]
		from := job.Head[constraint.M1]
		for _, other := range job.Before {
			from = max(from, m.Jobs[other].Done)
		}
		m.startAt(job, from)
	}
}

// startAt sets the heads of a job that starts no sooner than a time.
func (m *Model) startAt(job *Job, from int64) {
	var ready int64
	job.Head[constraint.M1], ready = m.Place(constraint.M1, from, job.Length[constraint.M1])
	job.Head[constraint.M2], job.Done = m.Place(constraint.M2, max(ready, job.Head[constraint.M2]), job.Length[constraint.M2])
}

// awaitPool delays each job until the pool could hold its alpha. It goes forwards
// in time, and counts the gain of each job as soon as that could have ended.
func (m *Model) awaitPool() {
	var unreleased, poor, gaining Queue // by head, by alpha, and by end
	for j := range m.Jobs {
		if job := &m.Jobs[j]; job.Alpha > m.Supply[0].Units {
			unreleased.Push(job.Head[constraint.M1], int32(j))
		} else if job.Gain() > 0 {
			gaining.Push(job.Done, int32(j))
		}
	}
	var time, gains int64
	for len(unreleased)+len(poor) > 0 {
		paid := constraint.Never // when the smallest poor job could start without another gain
		if len(poor) > 0 {
			paid = m.Supply.Reaches(poor.First() - gains)
		}
		next := min(unreleased.First(), gaining.First(), paid)
		time = max(time, next)
		switch {
		case len(unreleased) > 0 && unreleased.First() <= time:
			j := unreleased.Pop()
			poor.Push(m.Jobs[j].Alpha, j)
		case len(gaining) > 0 && gaining.First() <= time:
			gains += m.Jobs[gaining.Pop()].Gain()
		default:
			j := poor.Pop()
			if m.startAt(&m.Jobs[j], time); m.Jobs[j].Gain() > 0 {
				gaining.Push(m.Jobs[j].Done, j)
			}
		}
	}
}

// pullDues hands each deadline and fixed start back to the work that must come first.
func (m *Model) pullDues(order []int32) {
	for _, j := range slices.Backward(order) {
		job := &m.Jobs[j]
		for _, other := range job.Behind {
			next := &m.Jobs[other]
			job.Due = min(job.Due, next.Latest)
			job.Tail = max(job.Tail, next.Length[constraint.M1]+next.Length[constraint.M2]+next.Tail)
		}
		if !m.Pauses() {
			job.Due = min(job.Due, job.Fixed[constraint.M2]+job.Length[constraint.M2])
		}
		job.Latest = min(job.Fixed[constraint.M1], m.DueOn(constraint.M1, job)-job.Length[constraint.M1])
	}
}

// DueOn returns the latest time at which a job may end on a machine.
func (m *Model) DueOn(machine constraint.Machine, job *Job) int64 {
	if machine == constraint.M2 {
		return job.Due
	}
	due := min(job.Due-job.Length[constraint.M2], job.Fixed[constraint.M2])
	if !m.Pauses() {
		due = min(due, job.Fixed[constraint.M1]+job.Length[constraint.M1])
	}
	return due
}

// Pressed reports whether a deadline or a fixed start limits how late the job may be.
func (j *Job) Pressed() bool { return j.Latest < constraint.Never/2 }
