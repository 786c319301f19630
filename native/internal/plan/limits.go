package plan

import "slices"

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

// pushHeads times each job as if it had the machines to itself, and the gains of
// all other jobs were there from the start.
func (m *Model) pushHeads(order []int32) {
	var gains int64
	for j := range m.Jobs {
		gains += max(0, m.Jobs[j].Gain())
	}
	for _, j := range order {
		job := &m.Jobs[j]
		from := max(job.Head[M1], m.Supply.Reaches(job.Alpha-gains+max(0, job.Gain())))
		for _, other := range job.Before {
			from = max(from, m.Jobs[other].Done)
		}
		var ready int64
		job.Head[M1], ready = m.Place(M1, from, job.Length[M1])
		job.Head[M2], job.Done = m.Place(M2, max(ready, job.Head[M2]), job.Length[M2])
	}
}

// pullDues hands each deadline and fixed start back to the work that must come first.
func (m *Model) pullDues(order []int32) {
	for _, j := range slices.Backward(order) {
		job := &m.Jobs[j]
		for _, other := range job.Behind {
			next := &m.Jobs[other]
			job.Due = min(job.Due, next.Latest)
			job.Tail = max(job.Tail, next.Length[M1]+next.Length[M2]+next.Tail)
		}
		if !m.Pauses() {
			job.Due = min(job.Due, job.Fixed[M2]+job.Length[M2])
		}
		job.Latest = min(job.Fixed[M1], m.DueOn(M1, job)-job.Length[M1])
	}
}

// DueOn returns the latest time at which a job may end on a machine.
func (m *Model) DueOn(machine int, job *Job) int64 {
	if machine == M2 {
		return job.Due
	}
	due := min(job.Due-job.Length[M2], job.Fixed[M2])
	if !m.Pauses() {
		due = min(due, job.Fixed[M1]+job.Length[M1])
	}
	return due
}

// Pressed reports whether a deadline or a fixed start limits how late the job may be.
func (j *Job) Pressed() bool { return j.Latest < Never/2 }
