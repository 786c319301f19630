package annealing

import (
	"math"
	"math/rand/v2"
	"slices"

	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

const source = "local search"

const (
	// The temperature falls from hot to cold, in typical lengths of an operation.
	hot, cold = 0.11, 0.006
	// A cooling needs this much work for each pair of jobs, to win back what the heat destroys.
	coolingWork = 1000
	// patience is the most work that a cooling counts on, even without a time limit.
	patience = 10_000_000_000
)

// Annealer is one worker's local search. It cools again and again, each time
// from the best schedule of the race and for twice as long.
type Annealer struct {
	*chain
	race     *subsolver.Race
	random   *rand.PCG
	cooling  subsolver.Cooling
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
func New(r *subsolver.Race, seed int64, worker int, longest int64) *Annealer {
	n := float64(len(r.In.Jobs))
	return &Annealer{
		race:         r,
		random:       rand.NewPCG(uint64(seed), uint64(worker)),
		cooling:      subsolver.NewCooling(r.In, hot, cold, longest),
		warmth:       min(1, float64(min(longest, patience))/(coolingWork*n*n)),
		coolings:     worker,
		bestMakespan: rejected,
	}
}

// Run anneals until the budget runs out, and offers the best that it found.
func (a *Annealer) Run(budget *subsolver.Budget) {
	for work := int64(0); len(a.race.In.Jobs) > 1 && budget.Spend(work); {
		temperature, fresh := a.cooling.After(work)
		if fresh {
			a.restart()
		}
		work = a.batch(a.warmth * temperature)
	}
	a.offer()
}

// offer hands over the best schedule. With very many jobs, checking it takes
// seconds and much memory, so it must close a hundredth of the gap.
func (a *Annealer) offer() {
	const veryMany = 250_000
	toBeat := a.race.Upper()
	if len(a.race.In.Jobs) > veryMany {
		toBeat -= (toBeat - a.race.Lower()) / 100
	}
	if a.bestMakespan < toBeat {
		a.race.OfferOrders(export(a.best), a.bestMakespan, source)
	}
}

func (a *Annealer) restart() {
	if a.chain == nil { // not in New, so that the workers do this side by side
		a.chain, a.likeness = newChain(a.race.In), newLikenesses(a.race.In.Jobs)
		a.best = [2][]int32{slices.Clone(a.orders[0]), slices.Clone(a.orders[1])}
	}
	a.offer()
	orders := a.race.Orders()
	// Where passing does not pay, it only adds schedules to get lost in. So while
	// the best schedule is a permutation, every other cooling keeps to permutations.
	a.coolings++
	a.oneOrder = a.race.Mode == shop.Permutation || a.coolings%2 == 0 && slices.Equal(orders.First, orders.Second)
	a.load(orders)
}

// batch tries moves at one temperature for a short while, and returns the work done.
func (a *Annealer) batch(temperature float64) int64 {
	const enough, perMove, perStep = 50_000, 100, 11
	moves := int64(0)
	for a.steps = 0; perMove*moves+perStep*a.steps < enough; moves++ {
		mv, limit := a.propose(), a.limit(temperature)
		makespan, from := a.try(mv, limit)
		if makespan > limit {
			a.undo(mv)
			continue
		}
		a.commit(from)
		if a.makespan < min(a.bestMakespan, a.race.Upper()) {
			a.bestMakespan = a.makespan
			copy(a.best[0], a.orders[0])
			copy(a.best[1], a.orders[1])
		}
	}
	return perMove*moves + perStep*a.steps
}

// limit draws the longest makespan that the next move may have. It is drawn
// first, so that the trial can stop as soon as it is past it.
func (a *Annealer) limit(temperature float64) int64 {
	const fine = 1 << 30
	if a.warmth < 1 && float64(a.below(fine)) >= a.warmth*fine {
		return a.makespan - 1
	}
	return a.makespan + int64(temperature*exponentials[a.below(len(exponentials))])
}

// exponentials are evenly spaced quantiles of the exponential distribution.
var exponentials = func() (table [1024]float64) {
	for i := range table {
		table[i] = -math.Log((float64(i) + 0.5) / float64(len(table)))
	}
	return table
}()
