package beam

import (
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native/internal/plain/bound"
	"example.com/f2rp/native/internal/plain/transition"
	"example.com/f2rp/shop"
)

// side is the instance or its mirror, ready for searching. It never changes.
type side struct {
	*transition.Model
	mirrored bool
	words    int // in a set of jobs

	final   int64 // the pool after the last job
	loads   byMachine
	bySpeed []transition.JobIndex // in the order of Johnson's rule
	bySize  []transition.JobIndex // nil if the overlap bound is not worth its time
}

// byMachine is a time for each machine.
type byMachine struct {
	m1, m2 int64
}

// overlapJobs is the most jobs for which each state gets the overlap bound, in O(n).
const overlapJobs = 256

func newSide(in paper.Instance, mode shop.Mode, mirrored bool) *side {
	if mirrored {
		in = in.Mirror()
	}
	s := &side{
		Model:    transition.NewModel(in, mode),
		mirrored: mirrored,
		words:    wordsFor(len(in.Jobs)),
		final:    in.FinalResource(),
	}
	s.loads.m1, s.loads.m2 = in.Loads()
	s.bySpeed = s.sortedBy(in, sim.Speed)

	var largest int64
	for _, job := range in.Jobs {
		largest = max(largest, bound.Size(job))
	}
	if len(in.Jobs) <= overlapJobs && 2*largest > min(in.InitialResource, s.final) {
		s.bySize = s.sortedBy(in, bound.Size)
	}
	return s
}

// sortedBy returns the jobs of the model by rising key.
func (s *side) sortedBy(in paper.Instance, key func(shop.Job) int64) []transition.JobIndex {
	jobs := make([]shop.Job, len(in.Jobs))
	for j, original := range s.Original {
		jobs[j] = in.Jobs[original]
	}
	order := make([]transition.JobIndex, len(jobs))
	for i, j := range sim.Order(jobs, key) {
		order[i] = transition.JobIndex(j)
	}
	return order
}
