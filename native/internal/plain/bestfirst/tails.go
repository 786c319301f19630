package bestfirst

import "example.com/f2rp/native/internal/subsolver"

// tails holds, for each k, the least idle time of each machine from the moment at which the
// k-th job from the end begins on M2. It holds for any schedule that beats the incumbent.
//
// Read backwards, that interval is the start of a schedule of the mirror, up to
// the moment when k jobs have left M1, with the machines exchanged.
type tails []perMachine

// tailBound is, for the worse of the two machines,
//
//	makespan >= now + its work left + its idle time in tails[k],
//
// where k jobs have not left M1. None of those has begun on M2, so that idle time is still to come.
func (b *bounder) tailBound() lowerBound {
	left := b.workLeft()
	var idle perMachine
	if b.tails != nil {
		idle = b.tails[len(b.jobs)-b.layer]
	}
	return lowerBound(b.now + max(left.m1+idle.m1, left.m2+idle.m2))
}

// findTails returns the tails of a direction, by a search of its mirror for each machine.
func findTails(problem *subsolver.Problem, task *subsolver.Task, mirror *direction, l limits) tails {
	mirrorM1 := leastIdleTimes(problem, task, mirror, l, idleOnM1)
	mirrorM2 := leastIdleTimes(problem, task, mirror, l, idleOnM2)
	idle := make(tails, len(mirror.jobs)+1)
	for k := range idle {
		idle[k] = perMachine{m1: mirrorM2[k], m2: mirrorM1[k]}
	}
	return idle
}

func idleOnM1(s *state) int64 { return s.now - (s.load.m1 - s.workLeft().m1) }
func idleOnM2(s *state) int64 { return s.now - (s.load.m2 - s.workLeft().m2) }

// leastIdleTimes is the backward search. It returns, for each layer, an idle time that every
// schedule that beats the incumbent has reached by then.
//
// It is Dijkstra's algorithm on the idle time, which never falls along a path. The branching
// rules and dominance leave no machine with less work done, so they lose no least idle time.
// Hence the first node taken from a layer has the least of that layer. If work or memory runs
// out, the key of the last node taken holds for all layers that it has not reached.
func leastIdleTimes(problem *subsolver.Problem, task *subsolver.Task, direction *direction, l limits, idle func(*state) int64) []int64 {
	if !task.Spend(0) { // it has been closed
		return make([]int64, len(direction.jobs)+1)
	}
	f := newFrontier(problem, task, direction, l)
	f.workLimit = l.backwardWork
	f.arrive = func() {
		_, open := f.assess()
		switch {
		case f.store.full():
			f.stopped = true
		case open:
			f.keep(lowerBound(idle(f.state)))
		}
	}

	least := make([]int64, 0, len(direction.jobs)+1)
	var reached int64
	for !f.stopped {
		if len(f.queue) == 0 {
			reached = problem.Upper() // no schedule beats the best one, so any claim holds
			break
		}
		next := f.queue.pop()
		reached = int64(next.key)
		if int(next.layer) == len(least) {
			least = append(least, reached)
		}
		if len(least) >= len(direction.jobs) {
			break // the last layer is for the search
		}
		f.expandNode(next)
	}
	for len(least) <= len(direction.jobs) {
		least = append(least, reached)
	}
	return least
}
