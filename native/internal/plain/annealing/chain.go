package annealing

import (
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/native/internal/anneal"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

const (
	// The temperature falls from hot to cold, in mean lengths of an operation.
	hot, cold = 0.11, 0.006
	// A cooling needs coolingWork * n^2, to win back what the high temperature destroys.
	coolingWork = 1000
	// maxCoolingWork is the most work that a cooling counts on, even without a time limit.
	maxCoolingWork = 10_000_000_000
)

// Chain is one worker's [anneal.Chain]. Each restart begins from the incumbent.
type Chain struct {
	*evaluator
	problem    *subsolver.Problem
	random     *anneal.Random
	restarts   anneal.Restarts
	similarity [similarities]similarity
	// coolingFraction is the fraction of a full cooling that there is time for. It scales the
	// temperature, and is the chance that a move need not improve. So with very many
	// jobs the search only descends, and keeps what the construction has built.
	coolingFraction float64
	// permutationsOnly keeps this cooling from changing one order alone.
	permutationsOnly bool
	coolings         int // counted from the worker's number, so that the workers are out of phase

	best         [2][]int32
	bestMakespan int64
}

// New returns a chain. No cooling takes more work than longest.
func New(problem *subsolver.Problem, random *anneal.Random, worker int, longest int64) *Chain {
	n := float64(len(problem.Instance.Jobs))
	coolingFraction := min(1, float64(1+min(longest, maxCoolingWork))/(coolingWork*n*n))
	return &Chain{
		problem:         problem,
		random:          random,
		restarts:        anneal.NewRestarts(problem.Instance, coolingFraction*hot, coolingFraction*cold, longest),
		coolingFraction: coolingFraction,
		coolings:        worker,
		bestMakespan:    rejected,
	}
}

// Offer hands over the best schedule. With very many jobs, checking it takes
// seconds and much memory, so it must improve by (upper - lower) / 100.
func (a *Chain) Offer() {
	const veryMany = 250_000
	toBeat := a.problem.Upper()
	if len(a.problem.Instance.Jobs) > veryMany {
		toBeat -= (toBeat - a.problem.Lower()) / 100
	}
	if a.bestMakespan < toBeat {
		a.problem.OfferOrders(export(a.best), a.bestMakespan)
	}
}

// Restart implements [anneal.Chain].
func (a *Chain) Restart() anneal.Cooling {
	if a.evaluator == nil { // not in New, so that the workers do this side by side
		a.evaluator, a.similarity = newEvaluator(a.problem.Plain()), newSimilarities(a.problem.Instance.Jobs)
		a.best = [2][]int32{slices.Clone(a.orders[constraint.M1]), slices.Clone(a.orders[constraint.M2])}
	}
	a.Offer()
	orders := a.problem.Orders()
	// Where overtaking does not pay, it only enlarges the search space. So while the
	// incumbent is a permutation, every other cooling keeps to permutations.
	a.coolings++
	a.permutationsOnly = a.problem.Mode == shop.Permutation || a.coolings%2 == 0 && slices.Equal(orders.First, orders.Second)
	a.load(orders)
	return a.restarts.Next()
}

// Step implements [anneal.Chain].
func (a *Chain) Step(threshold, _ float64) (work int64) {
	const perMove, perStep = 100, 11
	a.steps = 0
	mv, limit := a.propose(), a.limit(threshold)
	if makespan, from := a.try(mv, limit); makespan > limit {
		a.undo(mv)
	} else if a.commit(from); a.makespan < min(a.bestMakespan, a.problem.Upper()) {
		a.bestMakespan = a.makespan
		copy(a.best[constraint.M1], a.orders[constraint.M1])
		copy(a.best[constraint.M2], a.orders[constraint.M2])
	}
	return perMove + perStep*a.steps
}

// EndBatch implements [anneal.Chain].
func (a *Chain) EndBatch() {}

// limit draws the longest makespan that the next move may have.
func (a *Chain) limit(threshold float64) int64 {
	const fine = 1 << 30
	if a.coolingFraction < 1 && float64(a.random.Below(fine)) >= a.coolingFraction*fine {
		return a.makespan - 1
	}
	return a.makespan + int64(threshold)
}
