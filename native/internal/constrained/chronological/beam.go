package chronological

import (
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/native/internal/plain/bound"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

const (
	// A layer may fill to overfill * width states before it is trimmed.
	overfill = 3
	// The work of a transition, and of a bound for each job.
	transitionWork, boundWork = 100, 14
)

// goal is what a beam search is for.
type goal uint8

const (
	// goodSchedule keeps the states that look best, to the last layer.
	goodSchedule goal = iota
	// highBound keeps the states with the least bounds. Once it has discarded one, those
	// with no lower a bound cannot change its result, so it mostly ends early.
	highBound
	// leastIdle keeps the states with the least idleScore.
	leastIdle
)

// beam makes the beam searches of one problem.
type beam struct {
	*constrained.Model
	orders
	problem      *subsolver.Problem
	all          set
	predecessors []set // by job
	permutation  bool
	goal         goal

	next        *layer
	transitions [][]transition // by layer and state
	upper       int64          // the makespan to beat, as it was last seen
	supply      int64          // that is useful for it
	work        int64          // not yet spent
	overflowed  bool           // a queue was too long for a key
	left        [2]int64       // the work on each machine that the state being expanded has not begun
	loads       []bound.Load
}

func newBeam(problem *subsolver.Problem, model *constrained.Model) *beam {
	n := len(model.Jobs)
	b := &beam{
		Model:        model,
		orders:       ordersOf(model),
		problem:      problem,
		goal:         goodSchedule,
		all:          1<<n - 1,
		predecessors: make([]set, n),
		permutation:  model.Mode == shop.Permutation,
	}
	for j := range model.Jobs {
		for _, other := range model.Jobs[j].Predecessors {
			b.predecessors[j] |= 1 << other
		}
	}
	return b
}

// search makes one beam search. It returns a lower bound for the schedules without
// preemption, or false if it was told to stop.
func (b *beam) search(task *subsolver.Task, width int) (lower int64, completed bool) {
	current := &layer{states: []state{{}}}
	b.next, b.transitions = &layer{}, b.transitions[:0]
	discarded := constraint.Never
	defer func() { b.next, b.transitions = nil, nil }()
	for range 2 * len(b.Jobs) {
		b.next.reset(discarded)
		if !b.expandAll(task, current, width) {
			return 0, false
		}
		b.next.trim(width)
		discarded = b.next.discarded
		transitions := make([]transition, len(b.next.states))
		for i := range transitions {
			transitions[i] = b.next.states[i].transition
		}
		b.transitions = append(b.transitions, transitions)
		current, b.next = b.next, current
	}
	for i := range current.states {
		if current.states[i].free[constraint.M2] < b.problem.Upper() {
			b.problem.Offer(b.replay(int32(i)))
		}
	}
	return min(discarded, b.problem.Upper()), true
}

func (b *beam) expandAll(task *subsolver.Task, current *layer, width int) bool {
	const batch = 50_000
	for i := range current.states {
		b.upper = b.problem.Upper()
		b.supply = b.UsefulSupply(b.upper)
		if from := &current.states[i]; from.bound < b.limit() {
			b.expand(from, int32(i))
			task.Count(1)
		}
		if len(b.next.states) > overfill*width {
			b.next.trim(width)
			b.next.index(len(b.next.buckets))
		}
		if b.work += transitionWork; b.work > batch {
			if !task.Spend(b.work) {
				return false
			}
			b.work = 0
		}
	}
	return true
}

// limit returns the bound from which a state cannot change the result of the beam search.
func (b *beam) limit() int64 {
	if b.goal == highBound {
		return min(b.upper, b.next.discarded)
	}
	return b.upper
}
