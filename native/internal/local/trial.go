package local

// change is a swap of two places, or the move of a job from one to the other,
// in one order. It is nothing if the places are equal.
type change struct {
	from, to int
	swap     bool
}

func (ch change) apply(order []int32) {
	switch j := order[ch.from]; {
	case ch.swap:
		order[ch.from], order[ch.to] = order[ch.to], j
	case ch.from < ch.to:
		copy(order[ch.from:], order[ch.from+1:ch.to+1])
		order[ch.to] = j
	default:
		copy(order[ch.to+1:], order[ch.to:ch.from])
		order[ch.to] = j
	}
}

func (ch change) inverse() change { return change{from: ch.to, to: ch.from, swap: ch.swap} }

// span returns the first and the last place that differ, in an order of n jobs.
func (ch change) span(n int) (low, high int) {
	if ch.from == ch.to {
		return n, -1
	}
	return min(ch.from, ch.to), max(ch.from, ch.to)
}

// offset is the old place less the new place of the jobs strictly inside the span.
func (ch change) offset() int {
	switch {
	case ch.swap:
		return 0
	case ch.from < ch.to:
		return 1
	default:
		return -1
	}
}

// move is a change to each order.
type move [2]change

// unstarted is the time at which a job that is not yet on M1 leaves it.
const unstarted = -1

// run is a trial under way.
type run struct {
	mark
	place int   // on M1, in the new order
	known int32 // jobs with an old place before this one have started, unless the trial has touched them,
	shift int64 // and this much later than they used to
}

// ready returns when a job leaves M1 in the trial.
func (c *chain) ready(r *run, s *slot) int64 {
	switch {
	case s.trial == c.trial:
		return s.trialReady
	case s.place[0] < r.known:
		return s.ready + r.shift
	default:
		return unstarted
	}
}

// try applies a move to the orders, and returns their makespan, or rejected if
// it is above limit. The caller must then commit from the place returned, or undo.
func (c *chain) try(mv move, limit int64) (makespan int64, from int) {
	n := len(c.slots)
	if c.trial++; c.trial == 0 {
		for j := range c.slots {
			c.slots[j].trial = 0
		}
		c.trial = 1
	}
	low1, high1 := mv[0].span(n)
	low2, high2 := mv[1].span(n)
	mv[0].apply(c.orders[0])
	mv[1].apply(c.orders[1])
	first, second := c.orders[0], c.orders[1]
	if high1 >= 0 {
		s := &c.slots[first[high1]]
		s.trial, s.trialReady = c.trial, unstarted
	}
	from = c.before(low1, low2)
	r := run{mark: c.marks[from], place: from, known: int32(from)}
	offset, mayLeap := mv[0].offset(), high1-low1 > 8 && high2-low2 > 8 && mv[0].offset() == mv[1].offset()
	for r.place < n {
		s := &c.slots[first[r.place]]
		for r.level < s.alpha {
			next := &c.slots[second[r.finished]]
			ready := c.ready(&r, next)
			if ready == unstarted {
				return rejected, from
			}
			r.finish(next, ready)
		}
		r.start(s)
		s.trial, s.trialReady = c.trial, r.free1
		r.place++
		c.steps++
		switch {
		case max(r.free1+r.left1, r.free2+r.left2) > limit:
			return rejected, from
		case r.place > high1 && r.finished > high2:
			if shift, same := c.rejoins(&r, 0); same {
				return c.makespan + shift, from
			}
		case mayLeap && r.place > low1 && r.finished > low2 && r.place < high1 && r.finished < high2:
			if shift, same := c.rejoins(&r, offset); same {
				c.leap(&r, shift, offset, high1, high2)
				mayLeap = false
			}
		}
	}
	c.steps += int64(n - r.finished)
	for _, j := range second[r.finished:] {
		r.free2 = max(r.free2, c.ready(&r, &c.slots[j])) + c.slots[j].q
	}
	return r.free2, from
}

// rejoins reports whether a trial is in a state of the current schedule, offset
// places away, and by how much time it is shifted from it.
func (c *chain) rejoins(r *run, offset int) (shift int64, same bool) {
	old := &c.marks[r.place+offset]
	shift = r.free1 - old.free1
	if r.level != old.level || r.finished+offset != old.finished || r.free2-old.free2 != shift {
		return 0, false
	}
	// The same jobs must be under way, and must have left M1 as long ago.
	for k, open := r.finished, r.place-r.finished; open > 0; k++ {
		s := &c.slots[c.orders[1][k]]
		if ready := c.ready(r, s); ready != unstarted {
			if ready != s.ready+shift || int(s.place[0]) >= r.place+offset || int(s.place[1]) != k+offset {
				return 0, false
			}
			open--
		}
	}
	return shift, true
}

// leap takes a trial that has rejoined the current schedule to the last mark
// before the far end of the move.
func (c *chain) leap(r *run, shift int64, offset, high1, high2 int) {
	to := c.before(high1+offset, high2+offset)
	if to <= r.place+offset {
		return
	}
	old, far := &c.marks[r.place+offset], &c.marks[to]
	r.left1, r.left2 = r.left1+far.left1-old.left1, r.left2+far.left2-old.left2
	r.free1, r.free2, r.level, r.finished = far.free1+shift, far.free2+shift, far.level, far.finished-offset
	r.place, r.known, r.shift = to-offset, int32(to), shift
}

func (c *chain) undo(mv move) {
	mv[0].inverse().apply(c.orders[0])
	mv[1].inverse().apply(c.orders[1])
}
