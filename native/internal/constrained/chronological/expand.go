package chronological

import (
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// expand adds to the next layer each state that one more operation leads to.
//
// It leaves out a step that would have M2 idle over a gap that a waiting job fits.
// Running that job first delays nothing, and gives its beta back sooner. In the
// permutation mode M2's next job is known, so no start on M1 need come before it.
func (p *passer) expand(from *state, index int32) {
	p.work += boundWork * int64(len(p.Jobs))
	for _, machine := range constraint.Machines {
		p.left[machine] = 0
		for rest := p.all &^ from.begun[machine]; rest != 0; rest &= rest - 1 {
			p.left[machine] += p.Jobs[rest.first()].Length[machine]
		}
	}
	candidates := from.waiting()
	if p.oneOrder && candidates != 0 {
		candidates = 1 << (from.queue % MaxJobs)
	}
	var starts [MaxJobs]int64
	fills := constraint.Never // the earliest end of a waiting job
	fillStart := int64(0)     // and its start
	for rest := candidates; rest != 0; rest &= rest - 1 {
		k := rest.first()
		start := p.startOnSecond(from, k)
		if start == constraint.Never {
			return // it can only get later
		}
		starts[k] = start
		if end := start + p.Jobs[k].Length[constraint.M2]; end < fills {
			fills, fillStart = end, start
		}
	}
	for rest := candidates; rest != 0; rest &= rest - 1 {
		if k := rest.first(); starts[k] < fills || starts[k] == fillStart {
			p.step(from, link{parent: index, job: uint8(k), machine: constraint.M2}, starts[k])
		}
	}
	if p.oneOrder && candidates != 0 {
		fills = fillStart
	}
	for rest := p.all &^ from.begun[constraint.M1]; rest != 0; rest &= rest - 1 {
		j := rest.first()
		if start := p.startOnFirst(from, j); start < fills {
			p.step(from, link{parent: index, job: uint8(j), machine: constraint.M1}, start)
		}
	}
}

// startOnFirst returns the earliest start of a job as the next operation, or Never.
func (p *passer) startOnFirst(from *state, j int) int64 {
	if p.before[j]&^from.begun[constraint.M2] != 0 || p.lead[j]&^from.begun[constraint.M1] != 0 {
		return constraint.Never
	}
	job := &p.Jobs[j]
	// The job waits for the one on M2, unless it needs neither its end nor its beta.
	start := p.Supply.Reaches(job.Alpha - from.gained)
	if last := int(from.last[constraint.M2]); from.begun[constraint.M2] != 0 {
		start = max(start, from.free[constraint.M2])
		if !p.before[j].has(last) {
			start = min(start, p.Supply.Reaches(job.Alpha-from.gained+p.Jobs[last].Beta))
		}
	}
	start = p.Stops[constraint.M1].Fit(max(start, from.free[constraint.M1], job.Head[constraint.M1]), job.Length[constraint.M1])
	if start > job.Latest {
		return constraint.Never
	}
	return start
}

// startOnSecond returns the earliest start of a waiting job as the next operation, or Never.
func (p *passer) startOnSecond(from *state, k int) int64 {
	job := &p.Jobs[k]
	start := max(from.free[constraint.M2], job.Head[constraint.M2])
	if k == int(from.last[constraint.M1]) {
		start = max(start, from.free[constraint.M1])
	}
	start = p.Stops[constraint.M2].Fit(start, job.Length[constraint.M2])
	if start > job.Fixed[constraint.M2] || start+job.Length[constraint.M2] > job.Due {
		return constraint.Never
	}
	return start
}

// after returns the state once an operation has begun at a time.
func (p *passer) after(from *state, l link, start int64) state {
	job := &p.Jobs[l.job]
	to := state{key: from.key, free: from.free, gained: from.gained, last: from.last, link: l}
	to.begun[l.machine] |= 1 << l.job
	to.last[l.machine] = l.job
	to.free[l.machine] = start + job.Length[l.machine]
	to.free[l.machine.Other()] = max(to.free[l.machine.Other()], start)
	if l.machine == constraint.M2 {
		to.gained += job.Beta
		to.queue >>= jobBits
		return to
	}
	to.gained -= job.Alpha
	if p.oneOrder {
		to.queue |= uint64(l.job) << (jobBits * from.waiting().size())
	}
	return to
}

// step adds the state after an operation to the next layer, unless it is of no use.
func (p *passer) step(from *state, l link, start int64) {
	// Most steps have a machine idle for too long, which its work alone shows.
	limit := p.limit()
	if start+max(p.left[constraint.M1], p.left[constraint.M2]) >= limit {
		return
	}
	p.work += stepWork
	to := p.after(from, l, start)
	if p.oneOrder && to.waiting().size() > maxQueue {
		p.next.dropped = min(p.next.dropped, from.bound)
		p.overflowed = true
		return
	}
	head := p.next.head(to.key)
	if p.next.covered(head, &to) {
		return
	}
	if p.weigh(&to, limit); to.bound >= limit {
		return
	}
	to.bound = max(to.bound, from.bound)
	if p.goal == highBound {
		to.rank = float64(to.bound)
	}
	p.next.add(head, &to)
}

// replay returns the schedule of the steps that lead to a state of the last layer.
func (p *passer) replay(index int32) shop.Schedule {
	path := make([]link, len(p.links))
	for depth := len(path) - 1; depth >= 0; depth-- {
		path[depth] = p.links[depth][index]
		index = path[depth].parent
	}
	schedule := make(shop.Schedule, len(p.Jobs))
	var at state
	for _, l := range path {
		timing := &schedule[l.job]
		pieces, earliest := &timing.M1, p.startOnFirst
		if l.machine == constraint.M2 {
			pieces, earliest = &timing.M2, p.startOnSecond
		}
		start := earliest(&at, int(l.job))
		at = p.after(&at, l, start)
		*pieces = []shop.Piece{{Start: start, End: at.free[l.machine]}}
	}
	return schedule
}
