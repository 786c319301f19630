package beam

import (
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/native/internal/plain/bound"
	"example.com/f2rp/native/internal/plain/lagrangian"
	"example.com/f2rp/native/internal/plain/transition"
)

// These are lower bounds on the makespan of any schedule that goes on from a transition
// that starts job j. Each holds in both modes. The first two need only the transition,
// and the others the machine state after it.

// johnsonBound is Free1 + Johnson's makespan of the other unstarted jobs. They cannot
// begin before M1 is free, and take that long even with an unlimited pool.
func (e *expander) johnsonBound(j transition.JobIndex, tr *transition.Transition) lowerBound {
	return lowerBound(tr.Free1 + e.remaining.johnson[j])
}

// loadBound is the greater, over the machines, of
//
//	when it is free + the work that it has left + its tail bound.
//
// Like the tail bounds, it holds for the schedules that beat the incumbent.
func (e *expander) loadBound(j transition.JobIndex, tr *transition.Transition) lowerBound {
	job := &e.Jobs[j]
	onM1 := tr.Free1 + e.remaining.work[constraint.M1] - job.P + e.tailIdle[constraint.M1]
	onM2 := tr.Free2 + tr.Backlog + e.remaining.work[constraint.M2] - job.Q + e.tailIdle[constraint.M2]
	return lowerBound(max(onM1, onM2))
}

// findTailIdle sets the tail bounds of the present state's children.
func (e *expander) findTailIdle() {
	for _, machine := range constraint.Machines {
		e.tailIdle[machine] = e.tails[machine].idleWith(len(e.remaining.unstarted) - 1)
	}
}

// overlapBound is Free1 + [bound.LongestClique] on the work that is left. The
// capacity is the settled pool plus the gains to come, and a job under way holds its beta
// of that. With no job, ms is that of the present state, before any transition.
func (e *expander) overlapBound(j transition.JobIndex, ms *transition.MachineState) lowerBound {
	loads := e.loads[:0]
	for _, k := range e.remaining.bySize {
		if job := &e.Jobs[k]; k != j {
			loads = append(loads, bound.Load{Size: job.Size(), P: job.P, Q: job.Q})
		}
	}
	if ms.Running != transition.Idle {
		loads = bound.Insert(loads, bound.Load{Size: e.Classes[ms.Running].Beta, Q: ms.Free2 - ms.Free1})
	}
	for _, class := range ms.Waiting {
		loads = bound.Insert(loads, bound.Load{Size: e.Classes[class].Beta, Q: e.Classes[class].Q})
	}
	e.loads = loads
	e.work += int64(8 * len(loads))
	capacity := e.remaining.capacity
	if j != lagrangian.NoJob {
		capacity += min(0, e.Jobs[j].Gain())
	}
	return lowerBound(ms.Free1 + bound.LongestClique(loads, capacity))
}
