package chronological

import (
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/native/internal/plain/bound"
	"example.com/f2rp/native/internal/plain/lagrangian"
	"example.com/f2rp/shop"
)

// expander is one worker's means of branching.
type expander struct {
	*beam
	relaxation relaxation

	// Of its latest states:
	children []state
	overflow int64 // the least bound of a state whose child had a queue that is too long for a key
	work     int64

	left  [2]int64 // the work on each machine that the state being expanded has not begun
	loads []bound.Load
	_     [64]byte // keeps workers off each other's cache lines
}

// expandEach lists the children of the states from first up to end.
func (e *expander) expandEach(states []state, first, end int) {
	e.children, e.overflow, e.work = e.children[:0], constraint.Never, transitionWork*int64(end-first)
	for i := first; i < end; i++ {
		if states[i].bound < e.limit() {
			e.expand(&states[i], int32(i))
		}
	}
}

// expand lists each state that one more operation leads to.
//
// Dominance rule: no operation begins at or after the earliest time by which M2 could have
// ended a waiting job, except on M2 at that job's own start. Running that job first delays
// nothing, and gives its beta back sooner. In the permutation mode M2's next job is known,
// so no operation on M1 that would start no sooner need be added before it.
func (e *expander) expand(from *state, index int32) {
	e.work += boundWork * int64(len(e.Jobs))
	for _, machine := range constraint.Machines {
		e.left[machine] = 0
		for rest := e.all &^ from.begun[machine]; rest != 0; rest &= rest - 1 {
			e.left[machine] += e.Jobs[rest.first()].Length[machine]
		}
	}
	if e.relaxation.HasTable() {
		e.relaxation.enter(e.all &^ from.begun[constraint.M1])
	}
	candidates := from.waiting()
	if e.permutation && candidates != 0 {
		candidates = 1 << (from.queue % MaxJobs)
	}
	var starts [MaxJobs]int64
	gapEnd := constraint.Never // the earliest end of a waiting job
	gapStart := int64(0)       // and its start
	for rest := candidates; rest != 0; rest &= rest - 1 {
		k := rest.first()
		start := e.startOnM2(from, k)
		if start == constraint.Never {
			return // it can only get later
		}
		starts[k] = start
		if end := start + e.Jobs[k].Length[constraint.M2]; end < gapEnd {
			gapEnd, gapStart = end, start
		}
	}
	for rest := candidates; rest != 0; rest &= rest - 1 {
		if k := rest.first(); starts[k] < gapEnd || starts[k] == gapStart {
			e.branch(from, transition{parent: index, job: uint8(k), machine: constraint.M2}, starts[k])
		}
	}
	if e.permutation && candidates != 0 {
		gapEnd = gapStart
	}
	for rest := e.all &^ from.begun[constraint.M1]; rest != 0; rest &= rest - 1 {
		j := rest.first()
		start := e.startOnM1(from, j)
		if end := start + e.Jobs[j].Length[constraint.M1]; start < gapEnd && (start < gapStart || e.idleUntil(from, start, end) < gapEnd) {
			e.branch(from, transition{parent: index, job: uint8(j), machine: constraint.M1}, start)
		}
	}
}

// startOnM1 returns the earliest start of a job as the next operation, or Never.
func (b *beam) startOnM1(from *state, j int) int64 {
	if b.predecessors[j]&^from.begun[constraint.M2] != 0 {
		return constraint.Never
	}
	job := &b.Jobs[j]
	// The job waits for the one on M2, unless it needs neither its end nor its beta.
	start := b.Supply.Reaches(job.Alpha - from.gained)
	if last := int(from.last[constraint.M2]); from.begun[constraint.M2] != 0 {
		start = max(start, from.free[constraint.M2])
		if !b.predecessors[j].has(last) {
			start = min(start, b.Supply.Reaches(job.Alpha-from.gained+b.Jobs[last].Beta))
		}
	}
	start = b.Downtime[constraint.M1].Fit(max(start, from.free[constraint.M1], job.Head[constraint.M1]), job.Length[constraint.M1])
	if start > job.LatestStart {
		return constraint.Never
	}
	return start
}

// startOnM2 returns the earliest start of a waiting job as the next operation, or Never.
func (b *beam) startOnM2(from *state, k int) int64 {
	job := &b.Jobs[k]
	start := max(from.free[constraint.M2], job.Head[constraint.M2])
	if k == int(from.last[constraint.M1]) {
		start = max(start, from.free[constraint.M1])
	}
	start = b.Downtime[constraint.M2].Fit(start, job.Length[constraint.M2])
	if start > job.Fixed[constraint.M2] || start+job.Length[constraint.M2] > job.LatestEnd {
		return constraint.Never
	}
	return start
}

// after returns the state once an operation has begun at a time.
func (b *beam) after(from *state, t transition, start int64) state {
	job := &b.Jobs[t.job]
	to := state{key: from.key, free: from.free, gained: from.gained, last: from.last, transition: t}
	to.begun[t.machine] |= 1 << t.job
	to.last[t.machine] = t.job
	to.free[t.machine] = start + job.Length[t.machine]
	to.free[t.machine.Other()] = max(to.free[t.machine.Other()], start)
	if t.machine == constraint.M2 {
		to.gained += job.Beta
		to.queue >>= jobBits
		return to
	}
	to.gained -= job.Alpha
	to.free[constraint.M2] = max(to.free[constraint.M2], b.idleUntil(from, start, to.free[constraint.M1]))
	if b.permutation {
		to.queue |= uint64(t.job) << (jobBits * from.waiting().size())
	}
	return to
}

// idleUntil returns when M2 may go on, if an operation on M1 from start to end is added first.
// A waiting job that could begin by that start need not begin during it: it can be added before, and no later.
func (b *beam) idleUntil(from *state, start, end int64) int64 {
	for rest := from.waiting(); rest != 0; rest &= rest - 1 {
		if begin := b.startOnM2(from, rest.first()); begin > start {
			end = min(end, begin)
		}
	}
	return end
}

// branch lists the state after an operation, unless it is of no use.
func (e *expander) branch(from *state, t transition, start int64) {
	// A quick bound prunes most transitions: makespan >= start + the work left on either machine.
	limit := e.limit()
	if start+max(e.left[constraint.M1], e.left[constraint.M2]) >= limit {
		return
	}
	e.work += transitionWork
	to := e.after(from, t, start)
	if e.permutation && to.waiting().size() > maxQueue {
		e.overflow = min(e.overflow, from.bound)
		return
	}
	var estimate lagrangian.Estimate
	if e.relaxation.HasTable() && to.begun[constraint.M1] != e.all {
		var work int64
		estimate, work = e.relaxation.estimate(&to, limit)
		if e.work += work; estimate.Bound >= limit {
			return
		}
	}
	if e.next.dominated(e.next.bucket(to.key), &to) {
		return
	}
	if e.evaluate(&to, limit); to.bound >= limit {
		return
	}
	if e.goal == goodSchedule {
		to.score += max(0, estimate.Exact-float64(to.bound))
	}
	to.bound = max(to.bound, estimate.Bound, from.bound)
	if e.goal == highBound {
		to.score = float64(to.bound)
	}
	e.children = append(e.children, to)
}

// replay returns the schedule of the transitions that lead to a state of the last layer.
func (b *beam) replay(index int32) shop.Schedule {
	path := make([]transition, len(b.transitions))
	for depth := len(path) - 1; depth >= 0; depth-- {
		path[depth] = b.transitions[depth][index]
		index = path[depth].parent
	}
	schedule := make(shop.Schedule, len(b.Jobs))
	var at state
	for _, t := range path {
		earliest := b.startOnM1
		if t.machine == constraint.M2 {
			earliest = b.startOnM2
		}
		start := earliest(&at, int(t.job))
		at = b.after(&at, t, start)
		*t.machine.Pieces(&schedule[t.job]) = []shop.Piece{{Start: start, End: at.free[t.machine]}}
	}
	return schedule
}
