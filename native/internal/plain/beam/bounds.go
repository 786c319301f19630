package beam

import (
	"example.com/f2rp/native/internal/plain/bound"
	"example.com/f2rp/native/internal/plain/transition"
)

// These are the bounds on the makespan of any schedule that goes on from a step
// that starts job j. Each holds in both modes. The first two need only the step,
// and the others its settled floor.

// johnsonBound holds since the other unstarted jobs cannot begin before M1 is
// free, and even an unlimited pool leaves them Johnson's makespan.
func (e *expander) johnsonBound(j transition.JobIndex, step *transition.Step) lowerBound {
	return lowerBound(step.Free1 + e.survey.johnson[j])
}

// loadBound is, for each machine, when it is free, plus the work that it has left,
// plus the time that it must stand idle at the close.
func (e *expander) loadBound(j transition.JobIndex, step *transition.Step) lowerBound {
	job := &e.Jobs[j]
	onM1 := step.Free1 + e.survey.work.m1 - job.P + e.idleAtClose[j].m1
	onM2 := step.Free2 + step.Backlog + e.survey.work.m2 - job.Q + e.idleAtClose[j].m2
	return lowerBound(max(onM1, onM2))
}

// pricedBound is the bound of package priced on the rest, and that before rounding.
func (e *expander) pricedBound(j transition.JobIndex, f *transition.Floor) (lowerBound, float64) {
	e.work += 70
	rest, exact := e.priced.Rest(f, e.priced.Without(e.survey.priced, j), &e.scratch)
	return lowerBound(f.Free1 + rest), float64(f.Free1) + exact
}

// starsBound is the bound of package stars on the rest, and that before rounding.
func (e *expander) starsBound(j transition.JobIndex, f *transition.Floor) (lowerBound, float64) {
	e.work += 15
	rest, exact := e.stars.Rest(f, e.stars.Without(e.survey.stars, j))
	return lowerBound(f.Free1 + rest), float64(f.Free1) + exact
}

// overlapBound is the overlap bound on the work that is left. The capacity is the
// settled pool plus the gains to come, and a job under way holds its beta of that.
// With noJob, the floor is that of the present state.
func (e *expander) overlapBound(j transition.JobIndex, f *transition.Floor) lowerBound {
	loads := e.loads[:0]
	for _, k := range e.survey.bySize {
		if job := &e.Jobs[k]; k != j {
			loads = append(loads, bound.Load{Size: job.Size(), P: job.P, Q: job.Q})
		}
	}
	if f.Running != transition.Idle {
		loads = insertLoad(loads, bound.Load{Size: e.Classes[f.Running].Beta, Q: f.Free2 - f.Free1})
	}
	for _, class := range f.Waiting {
		loads = insertLoad(loads, bound.Load{Size: e.Classes[class].Beta, Q: e.Classes[class].Q})
	}
	e.loads = loads
	e.work += int64(8 * len(loads))
	capacity := e.survey.capacity
	if j != noJob {
		capacity += min(0, e.Jobs[j].Gain())
	}
	return lowerBound(f.Free1 + bound.LongestClique(loads, capacity))
}

// insertLoad keeps loads in order of rising size.
func insertLoad(loads []bound.Load, load bound.Load) []bound.Load {
	place := len(loads)
	loads = append(loads, load)
	for ; place > 0 && loads[place-1].Size > load.Size; place-- {
		loads[place] = loads[place-1]
	}
	loads[place] = load
	return loads
}
