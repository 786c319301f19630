package bestfirst

import (
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native/internal/plain/bound"
	"example.com/f2rp/shop"
)

// lowerBound is a time that no schedule through a state goes below.
type lowerBound int64

// beats reports whether the bound leaves room for a schedule shorter than makespan.
func (b lowerBound) beats(makespan int64) bool { return int64(b) < makespan }

// bounder bounds a state, which others change between its calls.
//
// The rest of a state is an instance of its own. Its V is the level, and its jobs
// under way have the work that they have left and an alpha of zero.
type bounder struct {
	*state
	closing closing // nil if none is known

	bySpeed []jobIndex // in the order of Johnson's rule
	bySize  []jobIndex // by rising size before they start
	cuts    cuts

	// The rest, as describeRest last saw it.
	capacity int64
	rest     []jobIndex   // the jobs that are not done, by rising size
	loads    []bound.Load // of the same jobs
}

func newBounder(s *state, c closing) *bounder {
	return &bounder{
		state:   s,
		closing: c,
		bySpeed: order(s.jobs, sim.Speed),
		bySize:  order(s.jobs, bound.Size),
		cuts:    newCuts(s.jobs),
	}
}

func order(jobs []shop.Job, key func(shop.Job) int64) []jobIndex {
	indices := make([]jobIndex, len(jobs))
	for i, j := range sim.Order(jobs, key) {
		indices[i] = jobIndex(j)
	}
	return indices
}

// best returns the highest of the bounds, or the first that cannot beat upper.
func (b *bounder) best(upper int64) lowerBound {
	best := max(b.johnsonBound(), b.closingBound())
	if !best.beats(upper) {
		return best
	}
	b.describeRest()
	best = max(best, b.overlapBound())
	if !best.beats(upper) {
		return best
	}
	return max(best, b.cutBound())
}

// johnsonBound ignores the pool, so that Johnson's rule is optimal even with
// preemption. It also lets M2 begin at once on every job under way, as if M1 had
// nothing left to do for them.
func (b *bounder) johnsonBound() lowerBound {
	free := perMachine{m1: b.now, m2: b.now}
	for j, p := range b.progress {
		if p.stage != ahead {
			free.m2 += b.remaining(jobIndex(j)).m2
		}
	}
	for _, j := range b.bySpeed {
		if b.progress[j].stage == ahead {
			free.m1 += b.jobs[j].P
			free.m2 = max(free.m2, free.m1) + b.jobs[j].Q
		}
	}
	return lowerBound(free.m2)
}

// describeRest works out the capacity and the sizes of the rest. With an alpha of
// zero, a job under way has its beta for a size, and all of that is gain.
func (b *bounder) describeRest() {
	b.capacity = b.settled
	b.rest = b.rest[:0]
	b.loads = b.loads[:0]
	for _, j := range b.bySize {
		job := &b.jobs[j]
		size := job.Beta
		switch b.progress[j].stage {
		case done:
			continue
		case ahead:
			size = max(job.Alpha, job.Beta)
			b.capacity += size - job.Alpha
		}
		left := b.remaining(j)
		b.insert(j, bound.Load{Size: size, P: left.m1, Q: left.m2})
	}
}

// insert adds a job to the rest. It goes last, unless it has shrunk by starting.
func (b *bounder) insert(j jobIndex, load bound.Load) {
	i := len(b.rest)
	b.rest = append(b.rest, j)
	b.loads = append(b.loads, load)
	for ; i > 0 && b.loads[i-1].Size > load.Size; i-- {
		b.rest[i], b.rest[i-1] = b.rest[i-1], b.rest[i]
		b.loads[i], b.loads[i-1] = b.loads[i-1], b.loads[i]
	}
}

// overlapBound is the overlap bound of the rest.
func (b *bounder) overlapBound() lowerBound {
	return lowerBound(b.now + bound.LongestClique(b.loads, b.capacity))
}
