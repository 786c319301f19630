package annealing

import (
	"slices"

	"example.com/f2rp/native/internal/anneal"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

const (
	// The temperature falls from hot to cold, in typical lengths of an operation.
	hot, cold = 0.11, 0.006
	// A cooling needs this much work for each pair of jobs, to win back what the heat destroys.
	coolingWork = 1000
	// patience is the most work that a cooling counts on, even without a time limit.
	patience = 10_000_000_000
)

// Chain is one worker's local search. It cools again and again, each time
// from the best schedule of the race and for twice as long.
type Chain struct {
	*chain
	problem  *subsolver.Problem
	random   *anneal.Random
	restarts anneal.Restarts
	likeness [likenesses]likeness
	// warmth is the share of a full cooling that there is time for. It scales the
	// temperature, and is the chance that a move need not gain. So with very many
	// jobs the search only descends, and keeps what the construction has built.
	warmth float64
	// oneOrder keeps this cooling from changing one order alone.
	oneOrder bool
	coolings int // counted from the worker's number, so that workers take different turns

	best         [2][]int32
	bestMakespan int64
}

// New returns an annealer. No cooling takes more work than longest.
func New(r *subsolver.Problem, random *anneal.Random, worker int, longest int64) *Chain {
	n := float64(len(r.Instance.Jobs))
	warmth := min(1, float64(1+min(longest, patience))/(coolingWork*n*n))
	return &Chain{
		problem:      r,
		random:       random,
		restarts:     anneal.NewRestarts(r.Instance, warmth*hot, warmth*cold, longest),
		warmth:       warmth,
		coolings:     worker,
		bestMakespan: rejected,
	}
}

// Offer hands over the best schedule. With very many jobs, checking it takes
// seconds and much memory, so it must close a hundredth of the gap.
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
	if a.chain == nil { // not in New, so that the workers do this side by side
		a.chain, a.likeness = newChain(a.problem.Plain()), newLikenesses(a.problem.Instance.Jobs)
		a.best = [2][]int32{slices.Clone(a.orders[0]), slices.Clone(a.orders[1])}
	}
	a.Offer()
	orders := a.problem.Orders()
	// Where passing does not pay, it only adds schedules to get lost in. So while
	// the best schedule is a permutation, every other cooling keeps to permutations.
	a.coolings++
	a.oneOrder = a.problem.Mode == shop.Permutation || a.coolings%2 == 0 && slices.Equal(orders.First, orders.Second)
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
		copy(a.best[0], a.orders[0])
		copy(a.best[1], a.orders[1])
	}
	return perMove + perStep*a.steps
}

// EndBatch implements [anneal.Chain].
func (a *Chain) EndBatch() {}

// limit draws the longest makespan that the next move may have.
func (a *Chain) limit(threshold float64) int64 {
	const fine = 1 << 30
	if a.warmth < 1 && float64(a.random.Below(fine)) >= a.warmth*fine {
		return a.makespan - 1
	}
	return a.makespan + int64(threshold)
}
