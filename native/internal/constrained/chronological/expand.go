package chronological

import (
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// expand adds to the next layer each state that one more operation leads to.
//
// Dominance rule: no operation begins at or after the earliest time by which M2 could have
// ended a waiting job, except on M2 at that job's own start. Running that job first delays
// nothing, and gives its beta back sooner. In the permutation mode M2's next job is known,
// so no operation on M1 that would start no sooner need be added before it.
func (b *beam) expand(from *state, index int32) {
	b.work += boundWork * int64(len(b.Jobs))
	for _, machine := range constraint.Machines {
		b.left[machine] = 0
		for rest := b.all &^ from.begun[machine]; rest != 0; rest &= rest - 1 {
			b.left[machine] += b.Jobs[rest.first()].Length[machine]
		}
	}
	candidates := from.waiting()
	if b.permutation && candidates != 0 {
		candidates = 1 << (from.queue % MaxJobs)
	}
	var starts [MaxJobs]int64
	gapEnd := constraint.Never // the earliest end of a waiting job
	gapStart := int64(0)       // and its start
	for rest := candidates; rest != 0; rest &= rest - 1 {
		k := rest.first()
		start := b.startOnM2(from, k)
		if start == constraint.Never {
			return // it can only get later
		}
		starts[k] = start
		if end := start + b.Jobs[k].Length[constraint.M2]; end < gapEnd {
			gapEnd, gapStart = end, start
		}
	}
	for rest := candidates; rest != 0; rest &= rest - 1 {
		if k := rest.first(); starts[k] < gapEnd || starts[k] == gapStart {
			b.branch(from, transition{parent: index, job: uint8(k), machine: constraint.M2}, starts[k])
		}
	}
	if b.permutation && candidates != 0 {
		gapEnd = gapStart
	}
	for rest := b.all &^ from.begun[constraint.M1]; rest != 0; rest &= rest - 1 {
		j := rest.first()
		if start := b.startOnM1(from, j); start < gapEnd {
			b.branch(from, transition{parent: index, job: uint8(j), machine: constraint.M1}, start)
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
	if b.permutation {
		to.queue |= uint64(t.job) << (jobBits * from.waiting().size())
	}
	return to
}

// branch adds the state after an operation to the next layer, unless it is of no use.
func (b *beam) branch(from *state, t transition, start int64) {
	// A quick bound prunes most transitions: makespan >= start + the work left on either machine.
	limit := b.limit()
	if start+max(b.left[constraint.M1], b.left[constraint.M2]) >= limit {
		return
	}
	b.work += transitionWork
	to := b.after(from, t, start)
	if b.permutation && to.waiting().size() > maxQueue {
		b.next.discarded = min(b.next.discarded, from.bound)
		b.overflowed = true
		return
	}
	bucket := b.next.bucket(to.key)
	if b.next.dominated(bucket, &to) {
		return
	}
	if b.evaluate(&to, limit); to.bound >= limit {
		return
	}
	to.bound = max(to.bound, from.bound)
	if b.goal == highBound {
		to.score = float64(to.bound)
	}
	b.next.add(bucket, &to)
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
