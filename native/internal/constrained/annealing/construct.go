package annealing

import (
	"cmp"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/shop"
)

// builder is a serial schedule generation scheme, in O(n log n). Its priority list, the guide,
// is a good order of the jobs without their constraints. It passes over a job that cannot
// start yet, and brings one forward when its target start has come.
type builder struct {
	*evaluator
	guide                []int
	inGuide              []int32 // each job's position in the guide
	caution              float64 // see Chain.Construct
	targetStart          []int64 // by job, when it should start for all latest starts to be kept
	unplacedPredecessors []int   // by job
	placed               []bool

	unreleased   sim.Queue // by head, or by the end of a predecessor
	withDeadline sim.Queue // by targetStart
	released     minTree   // alpha, by position in the guide
	gained       int64     // by the jobs placed
}

// construct sets the evaluator to an order that follows a guide, and returns its outcome.
func (e *evaluator) construct(guide []int, caution float64) outcome {
	n := len(e.Jobs)
	b := builder{
		evaluator:            e,
		guide:                guide,
		inGuide:              make([]int32, n),
		caution:              caution,
		unplacedPredecessors: make([]int, n),
		placed:               make([]bool, n),
		released:             newMinTree(n),
	}
	b.setTargetStarts()
	for position, j := range guide {
		b.inGuide[j] = int32(position)
		if b.unplacedPredecessors[j] = len(e.Jobs[j].Predecessors); b.unplacedPredecessors[j] == 0 {
			b.admit(int32(j))
		}
	}
	for position := range n {
		b.put(position, b.choose(&e.current.checkpoints[position]))
	}
	return e.yieldToFixedStarts()
}

// pace is the time that a job is expected to add to the schedule.
func (b *builder) pace(job *constrained.Job) int64 {
	p, q := job.Length[constraint.M1], job.Length[constraint.M2]
	return max(p, q) + int64(b.caution*float64(min(p, q)))
}

// setTargetStarts schedules the jobs that have a latest start backwards from it, one at a time.
func (b *builder) setTargetStarts() {
	b.targetStart = make([]int64, len(b.Jobs))
	var withDeadline []int
	for j := range b.Jobs {
		if b.Jobs[j].HasLatestStart() {
			withDeadline = append(withDeadline, j)
		}
	}
	slices.SortFunc(withDeadline, func(j, k int) int { return cmp.Compare(b.Jobs[k].LatestStart, b.Jobs[j].LatestStart) })
	next := constraint.Never
	for _, j := range withDeadline {
		job := &b.Jobs[j]
		next = min(job.LatestStart, next-max(1, b.pace(job)))
		b.targetStart[j] = max(next, job.Head[constraint.M1])
	}
}

// admit makes a job a candidate, once its predecessors are placed.
func (b *builder) admit(j int32) {
	job := &b.Jobs[j]
	free := job.Head[constraint.M1]
	for _, other := range job.Predecessors {
		free = max(free, b.end[other])
	}
	b.unreleased.Push(free, j)
	if job.HasLatestStart() {
		b.withDeadline.Push(b.targetStart[j], j)
	}
}

func (b *builder) put(position int, j int32) {
	b.order[position], b.position[j], b.placed[j] = entry{job: j}, int32(position), true
	b.retime(position, position+1)
	b.released.set(int(b.inGuide[j]), absent)
	b.gained += b.Jobs[j].Gain()
	for _, next := range b.Jobs[j].Successors {
		if b.unplacedPredecessors[next]--; b.unplacedPredecessors[next] == 0 {
			b.admit(next)
		}
	}
}

// choose returns the next job: the guide's, unless that would make another miss its target start.
func (b *builder) choose(m *checkpoint) int32 {
	j, start := b.firstOfGuide(m.free[constraint.M1])
	for len(b.withDeadline) > 0 && b.placed[b.withDeadline[0].Job] {
		b.withDeadline.Pop()
	}
	if len(b.withDeadline) == 0 {
		return j
	}
	job, most := &b.Jobs[j], b.withDeadline[0]
	// At worst the most urgent job must wait until the guide's has ended.
	cleared := max(start+job.Length[constraint.M1], m.free[constraint.M2]) + job.Length[constraint.M2]
	cleared += int64(b.caution * (float64(job.Length[constraint.M1]) + 2*b.meanLength))
	affordable := b.Supply.At(max(m.free[constraint.M1], b.Jobs[most.Job].LatestStart))+b.gained >= b.Jobs[most.Job].Alpha
	if cleared > most.Key && affordable {
		return most.Job
	}
	return j
}

// firstOfGuide returns the guide's first job that is released and that the pool
// can pay for, at the first time from the given one at which there is any.
func (b *builder) firstOfGuide(time int64) (int32, int64) {
	for {
		for len(b.unreleased) > 0 && b.unreleased.First() <= time {
			if j := b.unreleased.Pop(); !b.placed[j] {
				b.released.set(int(b.inGuide[j]), b.Jobs[j].Alpha)
			}
		}
		units, least := b.Supply.At(time)+b.gained, b.released.least()
		if least <= units {
			return int32(b.guide[b.released.firstWithin(units)]), time
		}
		next := b.Supply.Reaches(least - b.gained)
		if len(b.unreleased) > 0 {
			next = min(next, b.unreleased[0].Key)
		} else if next == constraint.Never {
			return int32(b.guide[b.released.firstWithin(least)]), time // which overdraws the pool
		}
		time = next
	}
}

// yieldToFixedStarts orders M2 by when each job could start there, if that is
// better than the order on M1. It returns the outcome.
func (e *evaluator) yieldToFixedStarts() outcome {
	inOrder := e.outcome()
	isFixed := func(job constrained.Job) bool { return job.Fixed[constraint.M2] != constraint.Never }
	if e.Mode == shop.Permutation || inOrder.penalty == 0 || !slices.ContainsFunc(e.Jobs, isFixed) {
		return inOrder
	}
	first := make([]int, len(e.order))
	opens := make([]int64, len(e.order))
	for position, s := range e.order {
		first[position] = int(s.job)
		job := &e.Jobs[s.job]
		opens[s.job] = min(job.Fixed[constraint.M2], max(job.Head[constraint.M2], e.current.checkpoints[position+1].free[constraint.M1]))
	}
	second := slices.Clone(first)
	slices.SortStableFunc(second, func(j, k int) int { return cmp.Compare(opens[j], opens[k]) })
	e.setOrders(sim.Orders{First: first, Second: second})
	if yielding := e.retimeAll(); yielding.beats(inOrder) {
		return yielding
	}
	e.setOrders(sim.Permutation(first))
	return e.retimeAll()
}
