// Package annealing is simulated annealing with an adaptive penalty, for side constraints.
// A priority rule constructs the first order. Coolings of the whole order alternate with
// a large neighbourhood search, which cools a few consecutive positions.
//
// An order is timed as early as it can be, and
//
//	cost = makespan + weight * (lateness + the units that the pool lacks, as time).
//
// The weight rises while there is any violation, and falls while there is none. In the
// preemptive mode an operation is interrupted by downtime, but not by other jobs.
//
// [Chain] is for one crew on each machine and the makespan. [ListChain] is slower, and takes crews and late costs.
package annealing

import (
	"slices"

	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native/internal/anneal"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

// A move that adds overtaking on M2 is charged delayCharge * temperature. Where
// overtaking does not pay, it only enlarges the search space.
const delayCharge = 8

// Chain is one worker's [anneal.Chain].
type Chain struct {
	*evaluator
	cooling
	problem *subsolver.Problem

	epoch   epoch
	kept    []entry // the order that each cooling starts from, and goes back to if it fails
	keptAt  outcome // its outcome
	penalty anneal.Penalty
	steps   int64 // positions simulated since the last step
}

// New returns a chain that has no order yet. To be annealed, the model must have two jobs.
// No epoch takes more work than longest.
func New(problem *subsolver.Problem, model *constrained.Model, random *anneal.Random, worker int, longest int64) *Chain {
	return &Chain{
		evaluator: newEvaluator(model, random),
		problem:   problem,
		epoch:     epoch{count: worker, longest: longest},
		keptAt:    worst,
		penalty:   anneal.Penalty{Weight: 1, Least: 0.2, Most: 1000, Factor: 1.03},
	}
}

// Construct builds an order from a guide, which is a priority list of the jobs, and keeps
// it if it is the best so far. Caution is how much time it leaves for the jobs that have a
// latest start: at 0 it counts on the machines to overlap fully, and at 1 not at all.
// It must not be called after Restart.
func (a *Chain) Construct(guide []int, caution float64) {
	a.keepIfBetter(a.construct(guide, caution))
}

// Follow is Construct for an order that is kept as it is.
func (a *Chain) Follow(order []int) {
	a.setOrders(sim.Permutation(order))
	a.keepIfBetter(a.retimeAll())
}

// Repair is Construct for a schedule of the jobs without their constraints, whose own orders it
// tries too. It returns the result if that beats the incumbent, or else nil.
func (a *Chain) Repair(guide shop.Schedule) shop.Schedule {
	orders := sim.OrdersOf(a.In, guide)
	if a.Mode == shop.Permutation {
		orders.Second = orders.First
	}
	a.setOrders(orders)
	a.keepIfBetter(a.retimeAll())
	a.Construct(orders.First, 0.5)
	return a.improvement(a.kept, a.keptAt)
}

// HasOrder reports whether the chain has an order to go on from.
func (a *Chain) HasOrder() bool { return a.keptAt != worst }

// keepIfBetter keeps the evaluator's order if its outcome is no worse, and reports whether it did.
func (a *Chain) keepIfBetter(reached outcome) bool {
	if reached == worst || a.keptAt.beats(reached) {
		return false
	}
	a.kept, a.keptAt = append(a.kept[:0], a.order...), reached
	return true
}

// keepIncumbent is keepIfBetter for the orders of the incumbent, if there is one.
func (a *Chain) keepIncumbent() bool {
	if !a.problem.Found() {
		return false
	}
	a.setOrders(sim.OrdersOf(a.In, a.problem.Schedule()))
	return a.keepIfBetter(a.retimeAll())
}

// improvement returns the schedule of an order if that would be a new best, or nil. The evaluator stays as it is.
func (a *Chain) improvement(order []entry, at outcome) shop.Schedule {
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
	offer := func(order []entry, at outcome) {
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
	a.notePositions(changed.from, changed.to)
	if a.addsDelay(changed) {
		threshold -= delayCharge * temperature
	}
	if a.try(changed, threshold) {
		a.noteBest()
	} else {
		a.undo(changed)
	}
	work, a.steps = perMove+perStep*a.steps, 0
	a.epoch.spent += work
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
	return a.current.checkpoints[a.window.to].penalty - a.current.checkpoints[a.window.from].penalty
}
