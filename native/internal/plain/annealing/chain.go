// Package annealing is simulated annealing on the orders of the two machines.
package annealing

import (
	"math"
	"slices"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
)

// rejected is the makespan of orders that are infeasible, or longer than was asked.
const rejected = math.MaxInt64

type job struct {
	p, q, alpha, beta int64
}

// mark is the simulator's state just before a start on M1. M2 is lazy: it has
// finished only the jobs whose beta was needed.
type mark struct {
	free1, free2 int64
	level        int64
	left1, left2 int64 // the work that each machine has yet to do
	finished     int
}

// outlook is a time for each machine.
type outlook struct {
	m1, m2 int64
}

// ends returns when each machine would end if it never idled again. From one
// mark to a later one, that grows by the machine's idle time between them.
func (m *mark) ends() outlook { return outlook{m.free1 + m.left1, m.free2 + m.left2} }

func (o outlook) plus(other outlook) outlook  { return outlook{o.m1 + other.m1, o.m2 + other.m2} }
func (o outlook) minus(other outlook) outlook { return outlook{o.m1 - other.m1, o.m2 - other.m2} }

// slot is where a job stands in the current orders and in the trial.
type slot struct {
	job
	ready, trialReady int64 // when it leaves M1
	trial             uint32
	place             [2]int32
}

// chain is a pair of orders that can price a change without simulating all of it.
//
// A trial starts from the last mark before the change. As soon as it is in the
// same state as the current schedule, only later or earlier by some time, it
// leaps to the next changed place or to the end.
type chain struct {
	slots    []slot
	orders   [2][]int32
	marks    []mark  // by place on M1, and one for the end
	spare    []int32 // room for making a change
	makespan int64
	trial    uint32
	steps    int64 // simulated, as a measure of work
	// thorough keeps a trial from giving up on a forecast, so that its answer is exact.
	thorough bool
}

func newChain(in paper.Instance) *chain {
	n := len(in.Jobs)
	c := &chain{
		slots:  make([]slot, n),
		orders: [2][]int32{make([]int32, n), make([]int32, n)},
		marks:  make([]mark, n+1),
		spare:  make([]int32, n/2),
	}
	for j, source := range in.Jobs {
		c.slots[j].job = job{source.P, source.Q, source.Alpha, source.Beta}
	}
	c.marks[0].level = in.InitialResource
	c.marks[0].left1, c.marks[0].left2 = in.Loads()
	return c
}

// load makes feasible orders the current ones.
func (c *chain) load(orders sim.Orders) {
	for i := range c.slots {
		c.orders[0][i], c.orders[1][i] = int32(orders.First[i]), int32(orders.Second[i])
	}
	c.commit(0)
}

// export returns orders in the simulator's form.
func export(orders [2][]int32) sim.Orders {
	out := sim.Orders{First: make([]int, len(orders[0])), Second: make([]int, len(orders[0]))}
	for i := range out.First {
		out.First[i], out.Second[i] = int(orders[0][i]), int(orders[1][i])
	}
	return out
}

// commit simulates the orders from a place on M1 to the end, and records the marks.
func (c *chain) commit(from int) {
	first, second, m := c.orders[0], c.orders[1], c.marks[from]
	for i := from; i < len(first); i++ {
		c.marks[i] = m
		s := &c.slots[first[i]]
		for m.level < s.alpha {
			m.finish(&c.slots[second[m.finished]], c.slots[second[m.finished]].ready)
		}
		m.start(s)
		s.ready, s.place[0] = m.free1, int32(i)
	}
	c.marks[len(first)] = m
	for k := c.marks[from].finished; k < len(second); k++ {
		s := &c.slots[second[k]]
		if s.place[1] = int32(k); k >= m.finished {
			m.free2 = max(m.free2, s.ready) + s.q
		}
	}
	c.makespan = m.free2
	c.steps += int64(len(first) - from)
}

func (m *mark) start(s *slot) {
	m.free1, m.level, m.left1 = m.free1+s.p, m.level-s.alpha, m.left1-s.p
}

func (m *mark) finish(s *slot, ready int64) {
	m.free2 = max(m.free2, ready) + s.q
	m.free1, m.level, m.left2 = max(m.free1, m.free2), m.level+s.beta, m.left2-s.q
	m.finished++
}

// before returns the last place on M1, up to i, whose mark owes nothing to M2's order from k on.
func (c *chain) before(i, k int) int {
	if c.marks[i].finished > k {
		i, _ = slices.BinarySearchFunc(c.marks[:i], k+1, func(m mark, k int) int { return m.finished - k })
		i--
	}
	return i
}
