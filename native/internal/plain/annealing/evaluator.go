// Package annealing is simulated annealing on the orders of the two machines, without
// preemption. Its moves are swaps, block insertions and 3-opt, evaluated incrementally.
package annealing

import (
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
)

// rejected is the makespan of orders that are infeasible, or longer than was asked.
const rejected = constraint.Never

type job struct {
	p, q, alpha, beta int64
}

// checkpoint is the simulator's state just before a start on M1. M2 is lazy: it has
// finished only the jobs whose beta was needed.
type checkpoint struct {
	free1, free2 int64
	level        int64
	left1, left2 int64 // the work that each machine has yet to do
	finished     int
}

// perMachine is a time for each machine.
type perMachine struct {
	m1, m2 int64
}

// ends returns when each machine would end if it never idled again. From one
// checkpoint to a later one, that grows by the machine's idle time between them.
func (m *checkpoint) ends() perMachine { return perMachine{m.free1 + m.left1, m.free2 + m.left2} }

func (o perMachine) plus(other perMachine) perMachine {
	return perMachine{o.m1 + other.m1, o.m2 + other.m2}
}
func (o perMachine) minus(other perMachine) perMachine {
	return perMachine{o.m1 - other.m1, o.m2 - other.m2}
}

// jobState is a job, and where it stands in the current orders and in the trial.
type jobState struct {
	job
	ready, trialReady int64    // when it leaves M1
	trial             uint64   // the last trial that started it
	position          [2]int32 // by machine
}

// evaluator is a pair of orders that finds the makespan after a move without simulating all of it.
//
// A trial starts from the last checkpoint before the change. As soon as it is in the
// same state as the current schedule, only shifted in time, it skips to the next
// changed position or to the end.
type evaluator struct {
	jobs        []jobState
	orders      [2][]int32
	checkpoints []checkpoint // by position on M1, and one for the end
	spare       []int32      // room for making a change
	makespan    int64
	trial       uint64 // the number of the latest trial
	steps       int64  // simulated, as a measure of work
	// exact keeps a trial from giving up on a forecast, so that its answer is exact.
	exact bool
}

func newEvaluator(in paper.Instance) *evaluator {
	n := len(in.Jobs)
	e := &evaluator{
		jobs:        make([]jobState, n),
		orders:      [2][]int32{make([]int32, n), make([]int32, n)},
		checkpoints: make([]checkpoint, n+1),
		spare:       make([]int32, n/2),
	}
	for j, source := range in.Jobs {
		e.jobs[j].job = job{source.P, source.Q, source.Alpha, source.Beta}
	}
	e.checkpoints[0].level = in.InitialResource
	e.checkpoints[0].left1, e.checkpoints[0].left2 = in.Loads()
	return e
}

// load makes feasible orders the current ones.
func (e *evaluator) load(orders sim.Orders) {
	for i := range e.jobs {
		e.orders[constraint.M1][i], e.orders[constraint.M2][i] = int32(orders.First[i]), int32(orders.Second[i])
	}
	e.commit(0)
}

// export returns orders in the simulator's form.
func export(orders [2][]int32) sim.Orders {
	out := sim.Orders{First: make([]int, len(orders[constraint.M1])), Second: make([]int, len(orders[constraint.M1]))}
	for i := range out.First {
		out.First[i], out.Second[i] = int(orders[constraint.M1][i]), int(orders[constraint.M2][i])
	}
	return out
}

// commit simulates the orders from a position on M1 to the end, and records the checkpoints.
func (e *evaluator) commit(from int) {
	first, second, m := e.orders[constraint.M1], e.orders[constraint.M2], e.checkpoints[from]
	for i := from; i < len(first); i++ {
		e.checkpoints[i] = m
		s := &e.jobs[first[i]]
		for m.level < s.alpha {
			m.finish(&e.jobs[second[m.finished]], e.jobs[second[m.finished]].ready)
		}
		m.start(s)
		s.ready, s.position[constraint.M1] = m.free1, int32(i)
	}
	e.checkpoints[len(first)] = m
	for k := e.checkpoints[from].finished; k < len(second); k++ {
		s := &e.jobs[second[k]]
		if s.position[constraint.M2] = int32(k); k >= m.finished {
			m.free2 = max(m.free2, s.ready) + s.q
		}
	}
	e.makespan = m.free2
	e.steps += int64(len(first) - from)
}

func (m *checkpoint) start(s *jobState) {
	m.free1, m.level, m.left1 = m.free1+s.p, m.level-s.alpha, m.left1-s.p
}

func (m *checkpoint) finish(s *jobState, ready int64) {
	m.free2 = max(m.free2, ready) + s.q
	m.free1, m.level, m.left2 = max(m.free1, m.free2), m.level+s.beta, m.left2-s.q
	m.finished++
}

// before returns the last position on M1, up to i, whose checkpoint owes nothing to M2's order from k on.
func (e *evaluator) before(i, k int) int {
	if e.checkpoints[i].finished > k {
		i, _ = slices.BinarySearchFunc(e.checkpoints[:i], k+1, func(m checkpoint, k int) int { return m.finished - k })
		i--
	}
	return i
}
