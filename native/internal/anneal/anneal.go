// Package anneal is simulated annealing (Kirkpatrick, Gelatt and Vecchi), apart from
// the solution that is annealed: the Metropolis rule, geometric cooling, restarts, and
// an adaptive penalty. Each neighbourhood is a [Chain].
package anneal

import (
	"slices"

	"example.com/f2rp/native/internal/subsolver"
)

// Chain is a current solution with its moves. It remembers the best solution that it passes.
type Chain interface {
	// Restart sets the solution that the next cooling starts from. A cooling with no work ends the search.
	Restart() Cooling
	// Step tries one random move, keeps it if the cost rises by at most threshold, and returns its work.
	Step(threshold, temperature float64) (work int64)
	// EndBatch is for what need not be done in every step.
	EndBatch()
	// Offer hands the best solution to the problem.
	Offer()
}

// batchWork is how long the temperature stays the same.
const batchWork = 50_000

// Annealer drives one chain on one worker.
type Annealer struct {
	chain   Chain
	random  *Random
	cooling Cooling
	spent   int64 // on that cooling
	ended   bool
}

// New returns an annealer for a chain. The two may share their random numbers.
func New(chain Chain, random *Random) *Annealer { return &Annealer{chain: chain, random: random} }

// Run anneals until the budget runs out, and offers the best that it found.
func (a *Annealer) Run(budget *subsolver.Budget) {
	for work := int64(0); budget.Spend(work) && !a.ended; a.spent += work {
		if a.spent >= a.cooling.Work {
			a.cooling, a.spent = a.chain.Restart(), 0
			if a.ended = a.cooling.Work == 0; a.ended {
				break
			}
		}
		var moves int64
		work, moves = a.Batch(a.cooling.temperature(a.spent))
		budget.Count(moves)
	}
	a.chain.Offer()
}

// Batch tries moves at one temperature T. The Metropolis rule keeps a move that raises the
// cost by d with the chance exp(-d/T), which is the chance that d <= T * X for an exponential
// X. That threshold is drawn first, so that a chain can give a move up as soon as it is past it.
func (a *Annealer) Batch(temperature float64) (work, moves int64) {
	for ; work < batchWork; moves++ {
		work += a.chain.Step(temperature*a.random.exponential(), temperature)
	}
	a.chain.EndBatch()
	return work, moves
}

// Team is a subsolver of independent annealers, one for each worker.
type Team []*Annealer

// Run lets as many annealers work as the budget has workers.
func (t Team) Run(budget *subsolver.Budget) {
	subsolver.Together(min(len(t), budget.Workers), func(worker int) { t[worker].Run(budget) })
}

// Ready reports whether any annealer has a cooling to come.
func (t Team) Ready() bool { return slices.ContainsFunc(t, func(a *Annealer) bool { return !a.ended }) }

// Parallel reports whether the team can use more than one worker.
func (t Team) Parallel() bool { return len(t) > 1 }

// Close does nothing, since no goroutine outlives Run.
func (t Team) Close() {}
