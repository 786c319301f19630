package layers

import (
	"example.com/f2rp/native/internal/plan"
	"example.com/f2rp/shop"
)

// expand adds to the next layer each state that one more operation leads to.
//
// It leaves out a step that would have M2 idle over a gap that a waiting job fits.
// Running that job first delays nothing, and gives its beta back sooner. In the
// permutation mode M2's next job is known, so no start on M1 need come before it.
func (s *Search) expand(from *state, index int32) {
	candidates := from.waiting()
	if s.oneOrder && candidates != 0 {
		candidates = 1 << (from.queue % MaxJobs)
	}
	var starts [MaxJobs]int64
	fills := plan.Never   // the earliest end of a waiting job
	fillStart := int64(0) // and its start
	for rest := candidates; rest != 0; rest &= rest - 1 {
		k := rest.first()
		start := s.startOnSecond(from, k)
		if start == plan.Never {
			return // it can only get later
		}
		starts[k] = start
		if end := start + s.Jobs[k].Length[plan.M2]; end < fills {
			fills, fillStart = end, start
		}
	}
	for rest := candidates; rest != 0; rest &= rest - 1 {
		if k := rest.first(); starts[k] < fills || starts[k] == fillStart {
			s.step(from, link{parent: index, job: uint8(k), machine: plan.M2}, starts[k])
		}
	}
	if s.oneOrder && candidates != 0 {
		fills = fillStart
	}
	for rest := s.all &^ from.begun[plan.M1]; rest != 0; rest &= rest - 1 {
		j := rest.first()
		if start := s.startOnFirst(from, j); start < fills {
			s.step(from, link{parent: index, job: uint8(j), machine: plan.M1}, start)
		}
	}
}

// startOnFirst returns the earliest start of a job as the next operation, or Never.
func (s *Search) startOnFirst(from *state, j int) int64 {
	if s.before[j]&^from.begun[plan.M2] != 0 || s.lead[j]&^from.begun[plan.M1] != 0 {
		return plan.Never
	}
	job := &s.Jobs[j]
	// The job waits for the one on M2, unless it needs neither its end nor its beta.
	start := s.Supply.Reaches(job.Alpha - from.gained)
	if last := int(from.last[plan.M2]); from.begun[plan.M2] != 0 {
		start = max(start, from.free[plan.M2])
		if !s.before[j].has(last) {
			start = min(start, s.Supply.Reaches(job.Alpha-from.gained+s.Jobs[last].Beta))
		}
	}
	start = s.Stops[plan.M1].Fit(max(start, from.free[plan.M1], job.Head[plan.M1]), job.Length[plan.M1])
	if start > job.Latest {
		return plan.Never
	}
	return start
}

// startOnSecond returns the earliest start of a waiting job as the next operation, or Never.
func (s *Search) startOnSecond(from *state, k int) int64 {
	job := &s.Jobs[k]
	start := max(from.free[plan.M2], job.Head[plan.M2])
	if k == int(from.last[plan.M1]) {
		start = max(start, from.free[plan.M1])
	}
	start = s.Stops[plan.M2].Fit(start, job.Length[plan.M2])
	if start > job.Fixed[plan.M2] || start+job.Length[plan.M2] > job.Due {
		return plan.Never
	}
	return start
}

// after returns the state once an operation has begun at a time.
func (s *Search) after(from *state, l link, start int64) state {
	job := &s.Jobs[l.job]
	to := state{key: from.key, free: from.free, gained: from.gained, last: from.last, link: l}
	to.begun[l.machine] |= 1 << l.job
	to.last[l.machine] = l.job
	to.free[l.machine] = start + job.Length[l.machine]
	to.free[1-l.machine] = max(to.free[1-l.machine], start)
	if l.machine == plan.M2 {
		to.gained += job.Beta
		to.queue >>= jobBits
		return to
	}
	to.gained -= job.Alpha
	if s.oneOrder {
		to.queue |= uint64(l.job) << (jobBits * from.waiting().size())
	}
	return to
}

// step adds the state after an operation to the next layer, unless it is of no use.
func (s *Search) step(from *state, l link, start int64) {
	s.work += stepWork
	to := s.after(from, l, start)
	if s.oneOrder && to.waiting().size() > maxQueue {
		s.next.dropped = min(s.next.dropped, from.bound)
		s.overflowed = true
		return
	}
	head := s.next.head(to.key)
	if s.next.covered(head, &to) {
		return
	}
	s.work += boundWork * int64(len(s.Jobs))
	if s.weigh(&to); to.bound < s.upper {
		to.bound = max(to.bound, from.bound)
		s.next.add(head, &to)
	}
}

// replay returns the schedule of the steps that lead to a state of the last layer.
func (s *Search) replay(index int32) shop.Schedule {
	path := make([]link, len(s.links))
	for depth := len(path) - 1; depth >= 0; depth-- {
		path[depth] = s.links[depth][index]
		index = path[depth].parent
	}
	schedule := make(shop.Schedule, len(s.Jobs))
	var at state
	for _, l := range path {
		timing := &schedule[l.job]
		pieces, earliest := &timing.M1, s.startOnFirst
		if l.machine == plan.M2 {
			pieces, earliest = &timing.M2, s.startOnSecond
		}
		start := earliest(&at, int(l.job))
		at = s.after(&at, l, start)
		*pieces = []shop.Piece{{Start: start, End: at.free[l.machine]}}
	}
	return schedule
}
