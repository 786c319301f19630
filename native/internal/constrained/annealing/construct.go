package annealing

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/shop"
)

// builder makes an order in O(n log n). It follows a guide, which is a good order
// of the jobs without their constraints. It passes over a job that cannot start
// yet, and brings one forward when its time is running out.
type builder struct {
	*chain
	guide   []int
	inGuide []int32 // each job's place in the guide
	caution float64 // see Chain.Follow
	urgent  []int64 // by job, when it should start for all pressed jobs to be in time
	waits   []int   // by job, how many that it comes after are not placed
	placed  []bool

	unreleased constrained.Queue // by head, or by the end of a job that it comes after
	pressed    constrained.Queue // by urgent
	released   leastTree         // alpha, by place in the guide
	gained     int64             // by the jobs placed
}

// construct sets the chain to an order that follows a guide, and returns its outcome.
func (c *chain) construct(guide []int, caution float64) outcome {
	n := len(c.Jobs)
	b := builder{
		chain:    c,
		guide:    guide,
		inGuide:  make([]int32, n),
		caution:  caution,
		waits:    make([]int, n),
		placed:   make([]bool, n),
		released: newLeastTree(n),
	}
	b.setUrgency()
	for place, j := range guide {
		b.inGuide[j] = int32(place)
		if b.waits[j] = len(c.Jobs[j].Before); b.waits[j] == 0 {
			b.admit(int32(j))
		}
	}
	for place := range n {
		b.put(place, b.choose(&c.current.marks[place]))
	}
	return c.yieldToFixedStarts()
}

// pace is the time that a job is expected to add to the schedule.
func (b *builder) pace(job *constrained.Job) int64 {
	p, q := job.Length[constraint.M1], job.Length[constraint.M2]
	return max(p, q) + int64(b.caution*float64(min(p, q)))
}

// setUrgency lines the pressed jobs up backwards from their latest starts.
func (b *builder) setUrgency() {
	b.urgent = make([]int64, len(b.Jobs))
	var pressed []int
	for j := range b.Jobs {
		if b.Jobs[j].Pressed() {
			pressed = append(pressed, j)
		}
	}
	slices.SortFunc(pressed, func(j, k int) int { return cmp.Compare(b.Jobs[k].Latest, b.Jobs[j].Latest) })
	next := constraint.Never
	for _, j := range pressed {
		job := &b.Jobs[j]
		next = min(job.Latest, next-max(1, b.pace(job)))
		b.urgent[j] = max(next, job.Head[constraint.M1])
	}
}

// admit makes a job a candidate, once all that it comes after are placed.
func (b *builder) admit(j int32) {
	job := &b.Jobs[j]
	free := job.Head[constraint.M1]
	for _, other := range job.Before {
		free = max(free, b.end[other])
	}
	b.unreleased.Push(free, j)
	if job.Pressed() {
		b.pressed.Push(b.urgent[j], j)
	}
}

func (b *builder) put(place int, j int32) {
	b.order[place], b.place[j], b.placed[j] = slot{job: j}, int32(place), true
	b.retime(place, place+1)
	b.released.set(int(b.inGuide[j]), absent)
	b.gained += b.Jobs[j].Gain()
	for _, next := range b.Jobs[j].Behind {
		if b.waits[next]--; b.waits[next] == 0 {
			b.admit(next)
		}
	}
}

// choose returns the next job: the guide's, unless that would hold up a pressed one.
func (b *builder) choose(m *mark) int32 {
	j, start := b.firstOfGuide(m.free[constraint.M1])
	for len(b.pressed) > 0 && b.placed[b.pressed[0].Job] {
		b.pressed.Pop()
	}
	if len(b.pressed) == 0 {
		return j
	}
	job, most := &b.Jobs[j], b.pressed[0]
	// At worst the pressed job must wait until the guide's has ended.
	cleared := max(start+job.Length[constraint.M1], m.free[constraint.M2]) + job.Length[constraint.M2]
	cleared += int64(b.caution * (float64(job.Length[constraint.M1]) + 2*b.typical))
	affordable := b.Supply.At(max(m.free[constraint.M1], b.Jobs[most.Job].Latest))+b.gained >= b.Jobs[most.Job].Alpha
	if cleared > most.Key && affordable {
		return most.Job
	}
	return j
}

// firstOfGuide returns the guide's first job that is released and that the pool
// can pay for, at the first time from the given one at which there is any.
func (b *builder) firstOfGuide(time int64) (int32, int64) {
	for {
		for len(b.unreleased) > 0 && b.unreleased[0].Key <= time {
			if j := b.unreleased.Pop(); !b.placed[j] {
				b.released.set(int(b.inGuide[j]), b.Jobs[j].Alpha)
			}
		}
		units, least := b.Supply.At(time)+b.gained, b.released.least()
		if least <= units {
			return int32(b.guide[b.released.firstWithin(units)]), time
		}
		next := constraint.Never
		if least != absent {
			next = b.Supply.Reaches(least - b.gained)
		}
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
func (c *chain) yieldToFixedStarts() outcome {
	inOrder := c.outcome()
	isFixed := func(job constrained.Job) bool { return job.Fixed[constraint.M2] != constraint.Never }
	if c.Mode == shop.Permutation || inOrder.penalty == 0 || !slices.ContainsFunc(c.Jobs, isFixed) {
		return inOrder
	}
	first := make([]int, len(c.order))
	opens := make([]int64, len(c.order))
	for place, s := range c.order {
		first[place] = int(s.job)
		job := &c.Jobs[s.job]
		opens[s.job] = min(job.Fixed[constraint.M2], max(job.Head[constraint.M2], c.current.marks[place+1].free[constraint.M1]))
	}
	second := slices.Clone(first)
	slices.SortStableFunc(second, func(j, k int) int { return cmp.Compare(opens[j], opens[k]) })
	c.setOrders(sim.Orders{First: first, Second: second})
	if yielding := c.retimeAll(); yielding.beats(inOrder) {
		return yielding
	}
	c.setOrders(sim.Permutation(first))
	return c.retimeAll()
}

// absent is the value of an empty place in a leastTree.
const absent = math.MaxInt64

// leastTree holds a value for each place, under a binary tree of least values.
type leastTree []int64

func newLeastTree(places int) leastTree {
	return slices.Repeat(leastTree{absent}, 2<<bits.Len(uint(places)))
}

func (t leastTree) least() int64 { return t[1] }

func (t leastTree) set(place int, value int64) {
	node := len(t)/2 + place
	t[node] = value
	for node /= 2; node > 0; node /= 2 {
		t[node] = min(t[2*node], t[2*node+1])
	}
}

// firstWithin returns the first place whose value is at most limit. There must be one.
func (t leastTree) firstWithin(limit int64) int {
	node := 1
	for node < len(t)/2 {
		if node *= 2; t[node] > limit {
			node++
		}
	}
	return node - len(t)/2
}
