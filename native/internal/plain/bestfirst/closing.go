package bestfirst

import "example.com/f2rp/native/internal/subsolver"

// closing holds, for each k, the time for which each machine must idle once only
// k jobs have yet to begin on M2, the first of them now. That is so in any
// schedule that beats the best known one.
//
// Read backwards, that stretch is the start of a schedule of the mirror, up to
// the moment when k jobs have left M1, with the machines exchanged.
type closing []perMachine

// closingBound is a machine's work that is left, and its idle time at the close.
// The jobs that have not left M1 have not begun on M2, so their closing is still to come.
func (b *bounder) closingBound() lowerBound {
	left := b.workLeft()
	var idle perMachine
	if b.closing != nil {
		idle = b.closing[len(b.jobs)-b.layer]
	}
	return lowerBound(b.now + max(left.m1+idle.m1, left.m2+idle.m2))
}

// findClosing returns the closing of a side, by two probes of its mirror.
func findClosing(r *subsolver.Problem, task *subsolver.Task, mirror *side, l limits) closing {
	idleFirst := probe(r, task, mirror, l, idleOnM1)
	idleSecond := probe(r, task, mirror, l, idleOnM2)
	c := make(closing, len(mirror.jobs)+1)
	for k := range c {
		c[k] = perMachine{m1: idleSecond[k], m2: idleFirst[k]}
	}
	return c
}

func idleOnM1(s *state) int64 { return s.now - (s.load.m1 - s.workLeft().m1) }
func idleOnM2(s *state) int64 { return s.now - (s.load.m2 - s.workLeft().m2) }

// probe returns, for each layer, an idle time that every schedule that beats the
// best known one has reached by then.
//
// It takes nodes in the order of their idle time, which never falls on the way to
// a later layer. The walk's rules and dominance leave no machine with less work
// done, so they lose no least idle time. Hence the first node taken from a layer
// has the least of that layer. When the probe is given up, for lack of work or
// memory, the last node taken speaks for all layers that it has not reached.
func probe(r *subsolver.Problem, task *subsolver.Task, side *side, l limits, idle func(*state) int64) []int64 {
	if !task.Spend(0) { // it has been closed
		return make([]int64, len(side.jobs)+1)
	}
	f := newFrontier(r, task, side, l)
	f.workLimit = l.probeWork
	f.arrive = func() {
		_, open := f.assess()
		switch {
		case f.memo.full():
			f.stopped = true
		case open:
			f.keep(lowerBound(idle(f.state)))
		}
	}

	least := make([]int64, 0, len(side.jobs)+1)
	var reached int64
	for !f.stopped {
		if len(f.queue) == 0 {
			reached = r.Upper() // no schedule beats the best one, so any claim holds
			break
		}
		next := f.queue.pop()
		reached = int64(next.key)
		if int(next.layer) == len(least) {
			least = append(least, reached)
		}
		if len(least) >= len(side.jobs) {
			break // the last layer is for the search
		}
		f.expandNode(next)
	}
	for len(least) <= len(side.jobs) {
		least = append(least, reached)
	}
	return least
}
