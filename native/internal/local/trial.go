package local

// maxBlock is the most jobs that move together.
const maxBlock = 8

// change rearranges the places from low to high in one order. It is nothing if high is below low.
type change struct {
	low, high int
	// offset is the old place less the new place of the jobs in the middle. A
	// positive one moves that many jobs from the front to the back, a negative
	// one from the back to the front, and zero swaps the two ends.
	offset int
}

// unchanged is no change to an order of n jobs.
func unchanged(n int) change { return change{low: n, high: -1} }

// shifting moves the block of jobs at from so that it passes the job at to, outside it.
func shifting(from, length, to int) change {
	if to < from {
		return change{low: to, high: from + length - 1, offset: -length}
	}
	return change{low: from, high: to, offset: length}
}

func swapping(i, k int) change { return change{low: min(i, k), high: max(i, k)} }

func (ch change) apply(order []int32) {
	if ch.high < ch.low {
		return
	}
	var block [maxBlock]int32
	switch span := order[ch.low : ch.high+1]; {
	case ch.offset == 0:
		span[0], span[len(span)-1] = span[len(span)-1], span[0]
	case ch.offset > 0:
		copy(block[:], span[:ch.offset])
		copy(span[copy(span, span[ch.offset:]):], block[:])
	default:
		copy(block[:], span[len(span)+ch.offset:])
		copy(span[-ch.offset:], span)
		copy(span, block[:-ch.offset])
	}
}

func (ch change) inverse() change { return change{ch.low, ch.high, -ch.offset} }

// middle returns the new places, from first up to end, of the jobs that keep their order.
func (ch change) middle() (first, end int) {
	switch {
	case ch.offset == 0:
		return ch.low + 1, ch.high
	case ch.offset > 0:
		return ch.low, ch.high + 1 - ch.offset
	default:
		return ch.low - ch.offset, ch.high + 1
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
	mv[0].apply(c.orders[0])
	mv[1].apply(c.orders[1])
	first, second, offset := c.orders[0], c.orders[1], mv[0].offset
	first1, end1 := mv[0].middle()
	first2, end2 := mv[1].middle()
	for i := max(0, end1); i <= mv[0].high; i++ { // jobs that now start later than they did
		c.slots[first[i]].trial, c.slots[first[i]].trialReady = c.trial, unstarted
	}
	from = c.before(mv[0].low, mv[1].low)
	r := run{mark: c.marks[from], place: from, known: int32(from)}
	mayLeap := end1-first1 > 8 && end2-first2 > 8 && offset == mv[1].offset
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
		case r.place > mv[0].high && r.finished > mv[1].high:
			if shift, same := c.rejoins(&r, 0); same {
				return c.makespan + shift, from
			}
		case mayLeap && r.place >= first1 && r.finished >= first2 && r.place < end1 && r.finished < end2:
			if shift, same := c.rejoins(&r, offset); same {
				c.leap(&r, shift, offset, end1, end2)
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
func (c *chain) leap(r *run, shift int64, offset, end1, end2 int) {
	to := c.before(end1+offset, end2+offset)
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
