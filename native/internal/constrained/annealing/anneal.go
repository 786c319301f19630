// Package annealing finds schedules under side constraints: a first order by a
// construction, and better ones by simulated annealing.
//
// An order is timed as early as it can be. Lateness, and units that the pool
// lacks, draw a penalty, whose weight rises while there is any and falls while
// there is none. In the preemptive mode an operation pauses for stops, but not
// for other jobs.
package annealing

import (
	"cmp"
	"slices"

	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native/internal/anneal"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

const (
	// A job lets another pass only if that gains about so many times the temperature.
	// Where passing does not pay, it only adds orders to get lost in.
	delayCharge = 8
)

// Chain is one worker's local search.
type Chain struct {
	*chain
	cooling
	problem *subsolver.Problem
	random  *anneal.Random

	bySize   []int32 // the jobs by rising alpha
	sizeRank []int32 // each job's place in bySize

	life    life
	kept    []slot  // the order that each cooling starts from, and goes back to if it fails
	keptAt  outcome // its outcome
	penalty anneal.Penalty
	saved   []slot // what the last move has overwritten
	steps   int64  // places simulated since the last step
}

// New returns an annealer that has no order yet. To be annealed, the model must have two jobs.
// No life takes more work than longest.
func New(problem *subsolver.Problem, model *constrained.Model, random *anneal.Random, worker int, longest int64) *Chain {
	a := &Chain{
		chain:    newChain(model),
		problem:  problem,
		random:   random,
		life:     life{count: worker, longest: longest},
		keptAt:   worst,
		penalty:  anneal.Penalty{Weight: 1, Least: 0.2, Most: 1000, Factor: 1.03},
		sizeRank: make([]int32, len(model.Jobs)),
	}
	for j := range a.Jobs {
		a.bySize = append(a.bySize, int32(j))
	}
	slices.SortFunc(a.bySize, func(j, k int32) int { return cmp.Compare(a.Jobs[j].Alpha, a.Jobs[k].Alpha) })
	for rank, j := range a.bySize {
		a.sizeRank[j] = int32(rank)
	}
	return a
}

// Follow constructs an order from a guide, which is any order of the jobs, and
// keeps it if it is the best so far. Caution is how much time it leaves for the
// jobs that are pressed: at 0 it counts on the machines to overlap fully, and at 1 not at all.
// It must not be called after Restart.
func (a *Chain) Follow(guide []int, caution float64) {
	a.keepIfBetter(a.construct(guide, caution))
}

// Repair is Follow for a schedule of the jobs without their constraints, whose own orders it
// tries too. It returns the result if that beats the problem's best schedule, or else nil.
func (a *Chain) Repair(guide shop.Schedule) shop.Schedule {
	orders := sim.OrdersOf(a.In, guide)
	if a.Mode == shop.Permutation {
		orders.Second = orders.First
	}
	a.setOrders(orders)
	a.keepIfBetter(a.retimeAll())
	a.Follow(orders.First, 0.5)
	return a.improvement(a.kept, a.keptAt)
}

// HasOrder reports whether the annealer has an order to go on from.
func (a *Chain) HasOrder() bool { return a.keptAt != worst }

// keepIfBetter keeps the chain's order if its outcome is no worse, and reports whether it did.
func (a *Chain) keepIfBetter(reached outcome) bool {
	if reached == worst || a.keptAt.beats(reached) {
		return false
	}
	a.kept, a.keptAt = append(a.kept[:0], a.order...), reached
	return true
}

// keepContestsBest is keepIfBetter for the orders of the contest's schedule, if it has one.
func (a *Chain) keepContestsBest() bool {
	if !a.problem.Found() {
		return false
	}
	a.setOrders(sim.OrdersOf(a.In, a.problem.Schedule()))
	return a.keepIfBetter(a.retimeAll())
}

// improvement returns the schedule of an order if that would be a new best, or nil. The chain stays as it is.
func (a *Chain) improvement(order []slot, at outcome) shop.Schedule {
	if at.penalty > 0 || at.makespan >= a.problem.Upper() {
		return nil
	}
	own := slices.Clone(a.order)
	a.setOrder(order)
	schedule := a.schedule()
	a.setOrder(own)
	a.retimeAll()
	return schedule
}

// Offer offers the kept order, and the best one of a cooling whose window is the whole order.
func (a *Chain) Offer() {
	offer := func(order []slot, at outcome) {
		if len(order) < len(a.order) {
			return
		}
		if schedule := a.improvement(order, at); schedule != nil {
			a.problem.Offer(schedule)
		}
	}
	offer(a.best, a.bestAt)
	offer(a.kept, a.keptAt)
}

// Step implements [anneal.Chain].
func (a *Chain) Step(threshold, temperature float64) (work int64) {
	const perMove, perStep = 150, 28
	changed := a.move()
	a.notePlaces(changed.from, changed.to)
	if a.addsDelay(changed) {
		threshold -= delayCharge * temperature
	}
	if a.try(changed, threshold) {
		a.noteBest()
	} else {
		copy(a.order[changed.from:], a.saved)
		a.notePlaces(changed.from, changed.to)
	}
	work, a.steps = perMove+perStep*a.steps, 0
	a.life.spent += work
	return work
}

// EndBatch adapts the penalty. The first schedule of all is offered at once.
func (a *Chain) EndBatch() {
	a.penalty.Adapt(a.windowPenalty() > 0)
	if !a.problem.Found() {
		a.Offer()
	}
}

func (a *Chain) windowPenalty() float64 {
	return a.current.marks[a.window.to].penalty - a.current.marks[a.window.from].penalty
}
