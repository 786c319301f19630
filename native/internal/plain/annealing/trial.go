package annealing

// unstarted is the time at which a job that is not yet on M1 leaves it.
const unstarted = -1

// run is a trial under way.
type run struct {
	mark
	from  int32 // the place on M1 at which it began
	place int   // on M1, in the new order
}

// ready returns when a job that has not ended leaves M1 in the trial.
func (c *chain) ready(r *run, s *slot) int64 {
	switch {
	case s.trial == c.trial:
		return s.trialReady
	case s.place[0] < r.from:
		return s.ready
	default:
		return unstarted
	}
}

// try applies a move to the orders, and returns their makespan, or rejected if it
// is above limit or is forecast to be. The caller must then commit from the place
// returned, or undo.
func (c *chain) try(mv move, limit int64) (makespan int64, from int) {
	n := len(c.slots)
	c.begin(mv)
	from = c.before(mv[0].low, mv[1].low)
	r := run{mark: c.marks[from], from: int32(from), place: from}
	on1, on2 := mv.stretches(n)
	var expected forecast
	expected.prepare(c, &on1)
	for k := 0; r.place < n; {
		if !c.advance(&r) {
			return rejected, from
		}
		for k < lastStretch && r.place >= on1[k].end {
			k++
		}
		ends := r.ends()
		if !c.thorough {
			ends = ends.plus(c.idleAhead(&on1[k], r.place)).plus(expected.after[k])
		}
		if max(ends.m1, ends.m2) > limit {
			return rejected, from
		}
		if !r.within(&on1[k], &on2[k]) {
			continue
		}
		if shift, same := c.rejoins(&r, on1[k].offset); same {
			if k == lastStretch {
				return c.makespan + shift, from
			}
			c.leap(&r, shift, on1[k].offset, on1[k].end, on2[k].end)
		}
	}
	c.steps += int64(n - r.finished)
	for _, j := range c.orders[1][r.finished:] {
		r.free2 = max(r.free2, c.ready(&r, &c.slots[j])) + c.slots[j].q
	}
	return r.free2, from
}

// begin gives the next trial its number, and applies its move.
func (c *chain) begin(mv move) {
	c.trial++
	if c.trial == 0 { // the numbers have wrapped round
		for j := range c.slots {
			c.slots[j].trial = 0
		}
		c.trial = 1
	}
	mv[0].apply(c.orders[0], c.spare)
	mv[1].apply(c.orders[1], c.spare)
	if mv[0].rotation > 0 {
		const copiedPerStep = 32
		c.steps += int64(mv[0].high-mv[0].low) / copiedPerStep
	}
}

// advance starts the next job on M1, and reports whether its alpha ever comes.
func (c *chain) advance(r *run) bool {
	s := &c.slots[c.orders[0][r.place]]
	for r.level < s.alpha {
		next := &c.slots[c.orders[1][r.finished]]
		ready := c.ready(r, next)
		if ready == unstarted {
			return false
		}
		r.finish(next, ready)
	}
	r.start(s)
	s.trial, s.trialReady = c.trial, r.free1
	r.place++
	c.steps++
	return true
}

// within reports whether both machines are in stretches that have moved alike.
func (r *run) within(on1, on2 *stretch) bool {
	return on1.offset == on2.offset && r.place >= on1.first && r.finished >= on2.first && r.finished < on2.end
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
// before the ends of its stretches.
func (c *chain) leap(r *run, shift int64, offset, end1, end2 int) {
	to := c.before(end1+offset, end2+offset)
	if to <= r.place+offset {
		return
	}
	old, far := &c.marks[r.place+offset], &c.marks[to]
	// Jobs that the leap starts and does not finish leave M1 as they did, shifted.
	for i, open := to-offset-1, to-far.finished; open > 0 && i >= r.place; i-- {
		if s := &c.slots[c.orders[0][i]]; int(s.place[1]) >= far.finished {
			s.trial, s.trialReady = c.trial, s.ready+shift
			open--
		}
	}
	r.left1, r.left2 = r.left1+far.left1-old.left1, r.left2+far.left2-old.left2
	r.free1, r.free2, r.level, r.finished = far.free1+shift, far.free2+shift, far.level, far.finished-offset
	r.place = to - offset
}

func (c *chain) undo(mv move) {
	mv[0].inverse().apply(c.orders[0], c.spare)
	mv[1].inverse().apply(c.orders[1], c.spare)
}
