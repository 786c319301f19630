package annealing

import "example.com/f2rp/internal/problem/constraint"

// unstarted is the time at which a job that is not yet on M1 leaves it.
const unstarted = -1

// trialState is a trial under way.
type trialState struct {
	checkpoint
	from     int32 // the position on M1 at which it began
	position int   // on M1, in the new order
}

// ready returns when a job that has not ended leaves M1 in the trial.
func (e *evaluator) ready(r *trialState, s *jobState) int64 {
	switch {
	case s.trial == e.trial:
		return s.trialReady
	case s.position[constraint.M1] < r.from:
		return s.ready
	default:
		return unstarted
	}
}

// try applies a move to the orders, and returns their makespan, or rejected if it
// is above limit or is forecast to be. The caller must then commit from the position
// returned, or undo.
func (e *evaluator) try(mv move, limit int64) (makespan int64, from int) {
	n := len(e.jobs)
	e.begin(mv)
	from = e.before(mv[constraint.M1].low, mv[constraint.M2].low)
	r := trialState{checkpoint: e.checkpoints[from], from: int32(from), position: from}
	on1, on2 := mv.blocks(n)
	var expected forecast
	expected.prepare(e, &on1)
	for k := 0; r.position < n; {
		if !e.advance(&r) {
			return rejected, from
		}
		for k < lastBlock && r.position >= on1[k].end {
			k++
		}
		ends := r.ends()
		if !e.exact {
			ends = ends.plus(e.idleAhead(&on1[k], r.position)).plus(expected.after[k])
		}
		if max(ends.m1, ends.m2) > limit {
			return rejected, from
		}
		if !r.within(&on1[k], &on2[k]) {
			continue
		}
		if shift, same := e.rejoins(&r, on1[k].offset); same {
			if k == lastBlock {
				return e.makespan + shift, from
			}
			e.skip(&r, shift, on1[k].offset, on1[k].end, on2[k].end)
		}
	}
	e.steps += int64(n - r.finished)
	for _, j := range e.orders[constraint.M2][r.finished:] {
		r.free2 = max(r.free2, e.ready(&r, &e.jobs[j])) + e.jobs[j].q
	}
	return r.free2, from
}

// begin gives the next trial its number, and applies its move.
func (e *evaluator) begin(mv move) {
	e.trial++
	mv[constraint.M1].apply(e.orders[constraint.M1], e.spare)
	mv[constraint.M2].apply(e.orders[constraint.M2], e.spare)
	if mv[constraint.M1].rotation > 0 {
		const copiedPerStep = 32
		e.steps += int64(mv[constraint.M1].high-mv[constraint.M1].low) / copiedPerStep
	}
}

// advance starts the next job on M1, and reports whether its alpha ever comes.
func (e *evaluator) advance(r *trialState) bool {
	s := &e.jobs[e.orders[constraint.M1][r.position]]
	for r.level < s.alpha {
		next := &e.jobs[e.orders[constraint.M2][r.finished]]
		ready := e.ready(r, next)
		if ready == unstarted {
			return false
		}
		r.finish(next, ready)
	}
	r.start(s)
	s.trial, s.trialReady = e.trial, r.free1
	r.position++
	e.steps++
	return true
}

// within reports whether both machines are in blocks that have moved alike.
func (r *trialState) within(on1, on2 *block) bool {
	return on1.offset == on2.offset && r.position >= on1.first && r.finished >= on2.first && r.finished < on2.end
}

// rejoins reports whether a trial is in a state of the current schedule, offset
// positions away, and by how much time it is shifted from it.
func (e *evaluator) rejoins(r *trialState, offset int) (shift int64, same bool) {
	old := &e.checkpoints[r.position+offset]
	shift = r.free1 - old.free1
	if r.level != old.level || r.finished+offset != old.finished || r.free2-old.free2 != shift {
		return 0, false
	}
	// The same jobs must be under way, and must have left M1 as long ago.
	for k, open := r.finished, r.position-r.finished; open > 0; k++ {
		s := &e.jobs[e.orders[constraint.M2][k]]
		if ready := e.ready(r, s); ready != unstarted {
			if ready != s.ready+shift || int(s.position[constraint.M1]) >= r.position+offset || int(s.position[constraint.M2]) != k+offset {
				return 0, false
			}
			open--
		}
	}
	return shift, true
}

// skip takes a trial that has rejoined the current schedule to the last checkpoint
// before the ends of its blocks.
func (e *evaluator) skip(r *trialState, shift int64, offset, end1, end2 int) {
	to := e.before(end1+offset, end2+offset)
	if to <= r.position+offset {
		return
	}
	old, far := &e.checkpoints[r.position+offset], &e.checkpoints[to]
	// Jobs that start and do not end in the skipped part leave M1 as they did, shifted.
	for i, open := to-offset-1, to-far.finished; open > 0 && i >= r.position; i-- {
		if s := &e.jobs[e.orders[constraint.M1][i]]; int(s.position[constraint.M2]) >= far.finished {
			s.trial, s.trialReady = e.trial, s.ready+shift
			open--
		}
	}
	r.left1, r.left2 = r.left1+far.left1-old.left1, r.left2+far.left2-old.left2
	r.free1, r.free2, r.level, r.finished = far.free1+shift, far.free2+shift, far.level, far.finished-offset
	r.position = to - offset
}

func (e *evaluator) undo(mv move) {
	mv[constraint.M1].inverse().apply(e.orders[constraint.M1], e.spare)
	mv[constraint.M2].inverse().apply(e.orders[constraint.M2], e.spare)
}

// Most moves are bad, and show it within a few jobs. So a trial gives up when
// its idle time so far, plus the idle time that the current schedule has in the
// blocks ahead, is already too long. That is a heuristic: it may miss a good move,
// but it can never accept a bad one.
//
// It leaves out the idle time that the move may well remove: that of the first
// jobs after each breakpoint between blocks, and that of the next jobs of the trial.
const (
	breakpointJobs = 6
	nextJobs       = 4
)

// forecast is the idle time that a trial expects after each of its blocks on M1.
type forecast struct {
	after [lastBlock + 1]perMachine
}

func (f *forecast) prepare(e *evaluator, on1 *blocks) {
	n := len(e.jobs)
	if on1[lastBlock].first+breakpointJobs < n {
		// What the machines idle once M1 has started its last job.
		f.after[lastBlock] = perMachine{e.makespan, e.makespan}.minus(e.checkpoints[n].ends())
	}
	for k := lastBlock; k > 0; k-- {
		f.after[k-1] = f.after[k].plus(e.idleAhead(&on1[k], 0))
	}
}

// idleAhead returns the idle time that a trial at a position expects in the rest of a block.
func (e *evaluator) idleAhead(s *block, position int) perMachine {
	first := max(position+nextJobs, s.first+breakpointJobs)
	if first >= s.end {
		return perMachine{}
	}
	return e.checkpoints[s.end+s.offset].ends().minus(e.checkpoints[first+s.offset].ends())
}
