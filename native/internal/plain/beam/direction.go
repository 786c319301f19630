package beam

import (
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native/internal/plain/bound"
	"example.com/f2rp/native/internal/plain/transition"
	"example.com/f2rp/shop"
)

// direction is the instance or its mirror, and what the search has learnt about it.
type direction struct {
	*transition.Model
	mirrored bool
	words    int // in a set of jobs

	final     int64                 // the pool after the last job
	loads     [2]int64              // by machine
	byJohnson []transition.JobIndex // in the order of Johnson's rule
	bySize    []transition.JobIndex // nil if the overlap bound is not worth its time

	tails   [2]tailBound // by machine
	reached int64        // the bound from its last run
}

// overlapJobs is the most jobs for which each state gets the overlap bound, in O(n).
const overlapJobs = 256

func newDirection(in paper.Instance, mode shop.Mode, mirrored bool) *direction {
	if mirrored {
		in = in.Mirror()
	}
	d := &direction{
		Model:    transition.NewModel(in, mode),
		mirrored: mirrored,
		words:    wordsFor(len(in.Jobs)),
		final:    in.FinalResource(),
	}
	d.loads[constraint.M1], d.loads[constraint.M2] = in.Loads()
	d.byJohnson = d.sortedBy(in, sim.JohnsonKey)

	var largest int64
	for _, job := range in.Jobs {
		largest = max(largest, bound.Size(job))
	}
	if len(in.Jobs) <= overlapJobs && 2*largest > min(in.InitialResource, d.final) {
		d.bySize = d.sortedBy(in, bound.Size)
	}
	return d
}

// sortedBy returns the jobs of the model by rising key.
func (d *direction) sortedBy(in paper.Instance, key func(shop.Job) int64) []transition.JobIndex {
	jobs := make([]shop.Job, len(in.Jobs))
	for j, original := range d.Original {
		jobs[j] = in.Jobs[original]
	}
	order := make([]transition.JobIndex, len(jobs))
	for i, j := range sim.Order(jobs, key) {
		order[i] = transition.JobIndex(j)
	}
	return order
}
