package chronological

import (
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/native/internal/plain/lagrangian"
	plain "example.com/f2rp/native/internal/plain/transition"
)

// relaxation bounds a state by the Lagrangian tables of [constrained.Model.Relaxation]. A schedule that goes on from
// the state goes on from it in the relaxation too, which has no less supply and no longer operations.
type relaxation struct {
	lagrangian.Reader
	model *plain.Model
	jobs  []plain.JobIndex // by job of the search

	unstarted []plain.JobIndex // of the state that is being expanded

	// Of the state that is being bounded:
	started  plain.JobIndex // by the last transition, if any
	waiting  []int          // in the permutation mode, in their order
	onM1     int            // the job that leaves M1 at free1
	free1    int64
	limit    int64
	least    lagrangian.Estimate
	machines plain.MachineState
	work     int64
}

// longestQueue is the most waiting jobs for which M2's choices are listed.
const longestQueue = 4

func newRelaxation(model *constrained.Model) relaxation {
	in, _ := model.Relaxation(constraint.Never)
	r := relaxation{model: plain.NewModel(in, model.Mode), jobs: make([]plain.JobIndex, len(in.Jobs))}
	for j, original := range r.model.Original {
		r.jobs[original] = plain.JobIndex(j)
	}
	return r
}

// enter prepares for the children of a state.
func (r *relaxation) enter(unstarted set) {
	r.unstarted = r.unstarted[:0]
	for ; unstarted != 0; unstarted &= unstarted - 1 {
		r.unstarted = append(r.unstarted, r.jobs[unstarted.first()])
	}
	r.Enter(r.unstarted)
}

// estimate bounds the makespan of such a child, which must have an unstarted job, and returns its work.
// A bound that reaches the limit may be lower than it could be.
func (r *relaxation) estimate(at *state, limit int64) (e lagrangian.Estimate, work int64) {
	r.started, r.limit, r.work = lagrangian.NoJob, limit, 0
	if at.transition.machine == constraint.M1 {
		r.started = r.jobs[at.transition.job]
	}
	r.waiting = r.waiting[:0]
	for rest, queue := at.waiting(), at.queue; rest != 0; rest, queue = rest&(rest-1), queue>>jobBits {
		if r.model.Permutation {
			r.waiting = append(r.waiting, int(queue%MaxJobs))
		} else {
			r.waiting = append(r.waiting, rest.first())
		}
	}
	r.onM1, r.free1 = int(at.last[constraint.M1]), at.free[constraint.M1]
	r.least = lagrangian.Estimate{Bound: constraint.Never, Exact: float64(constraint.Never)}
	switch free2 := at.free[constraint.M2]; {
	case free2 > r.free1:
		r.consider(0, int(at.last[constraint.M2]), free2)
	case free2 == r.free1 || len(r.waiting) <= longestQueue:
		r.fill(0, free2)
	default:
		return lagrangian.Estimate{}, 0
	}
	return r.least, r.work
}

// fill considers all that M2 may do from free2 until free1, once it has ended some of the waiting jobs.
// It may stay idle, or begin another, and beginning that at once is no worse than later.
func (r *relaxation) fill(ended set, free2 int64) {
	r.consider(ended, none, r.free1)
	for _, job := range r.waiting {
		if job == r.onM1 || ended.has(job) || free2 == r.free1 {
			continue
		}
		if end := free2 + r.jobOf(job).Q; end > r.free1 {
			r.consider(ended|1<<job, job, end)
		} else {
			r.fill(ended|1<<job, end)
		}
		if r.model.Permutation {
			return
		}
	}
}

// consider lowers the estimate to that of one machine state at free1.
func (r *relaxation) consider(begun set, running int, free2 int64) {
	ms := &r.machines
	ms.Free1, ms.Free2, ms.Running, ms.Waiting = r.free1, r.free1, plain.Idle, ms.Waiting[:0]
	// An operation that began before now is shorter in the relaxation.
	if running != none && r.jobOf(running).Q > 0 {
		ms.Running, ms.Free2 = r.jobOf(running).Class, min(free2, r.free1+r.jobOf(running).Q)
	}
	for _, job := range r.waiting {
		if !begun.has(job) {
			ms.Waiting = append(ms.Waiting, r.jobOf(job).Class)
		}
	}
	if !r.model.Permutation {
		slices.Sort(ms.Waiting)
	}
	e, work := r.Child(r.started, ms, r.limit)
	r.least = lagrangian.Estimate{Bound: min(r.least.Bound, e.Bound), Exact: min(r.least.Exact, e.Exact)}
	r.work += 30 + work
}

func (r *relaxation) jobOf(job int) *plain.Job { return &r.model.Jobs[r.jobs[job]] }
