package bestfirst

import (
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native/internal/plain/bound"
)

// lowerBound is a time that no schedule through a state goes below.
type lowerBound int64

const unreachable = lowerBound(constraint.Never)

// beats reports whether the bound leaves room for a schedule shorter than makespan.
func (b lowerBound) beats(makespan int64) bool { return int64(b) < makespan }

// bounder bounds a state, which others change between its calls.
//
// What a state has left is a residual instance. Its V is the level, and its jobs under
// way have the work that they have left and an alpha of zero. Each bound is now plus a
// bound for that instance.
type bounder struct {
	*state
	tails tails // nil if none are known

	byJohnson []int // in the order of Johnson's rule
	bySize    []int // by rising size before they start
	cuts      cuts

	// The residual instance, as buildResidual last saw it.
	capacity int64
	residual []jobIndex   // the jobs that are not done, by rising size
	loads    []bound.Load // of the same jobs
}

func newBounder(s *state, t tails) *bounder {
	return &bounder{
		state:     s,
		tails:     t,
		byJohnson: sim.Order(s.jobs, sim.JohnsonKey),
		bySize:    sim.Order(s.jobs, bound.Size),
		cuts:      newCuts(s.jobs),
	}
}

// best returns the highest of the bounds, or the first that cannot beat upper.
func (b *bounder) best(upper int64) lowerBound {
	best := max(b.johnsonBound(), b.tailBound())
	if !best.beats(upper) {
		return best
	}
	b.buildResidual()
	best = max(best, b.overlapBound())
	if !best.beats(upper) {
		return best
	}
	return max(best, b.cutBound())
}

// johnsonBound is the optimum of a relaxation: the two-machine flow shop without the pool,
// in which no job under way has work left on M1. Johnson's rule solves it, even with preemption.
func (b *bounder) johnsonBound() lowerBound {
	free := perMachine{m1: b.now, m2: b.now}
	for j, p := range b.progress {
		if p.status != unstarted {
			free.m2 += b.remaining(jobIndex(j)).m2
		}
	}
	for _, j := range b.byJohnson {
		if b.progress[j].status == unstarted {
			free.m1 += b.jobs[j].P
			free.m2 = max(free.m2, free.m1) + b.jobs[j].Q
		}
	}
	return lowerBound(free.m2)
}

// buildResidual works out the residual instance's capacity and sizes. With an alpha of
// zero, a job under way has its beta for a size, and all of that is gain.
func (b *bounder) buildResidual() {
	b.capacity = b.settled
	b.residual = b.residual[:0]
	b.loads = b.loads[:0]
	for _, j := range b.bySize {
		job := &b.jobs[j]
		size := job.Beta
		switch b.progress[j].status {
		case done:
			continue
		case unstarted:
			size = max(job.Alpha, job.Beta)
			b.capacity += size - job.Alpha
		}
		left := b.remaining(jobIndex(j))
		b.insert(jobIndex(j), bound.Load{Size: size, P: left.m1, Q: left.m2})
	}
}

// insert adds a job to the residual instance. It goes last, unless it has shrunk by starting.
func (b *bounder) insert(j jobIndex, load bound.Load) {
	i := len(b.residual)
	b.residual = append(b.residual, j)
	b.loads = append(b.loads, load)
	for ; i > 0 && b.loads[i-1].Size > load.Size; i-- {
		b.residual[i], b.residual[i-1] = b.residual[i-1], b.residual[i]
		b.loads[i], b.loads[i-1] = b.loads[i-1], b.loads[i]
	}
}

// overlapBound is now + [bound.LongestClique] of the residual instance.
func (b *bounder) overlapBound() lowerBound {
	return lowerBound(b.now + bound.LongestClique(b.loads, b.capacity))
}
