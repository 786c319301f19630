package preemptannealing

import (
	"math"
	"math/rand/v2"

	"example.com/f2rp/native/internal/subsolver"
)

// cold is the temperature at the end of a cooling, in typical lengths of an operation.
const cold = 0.005

// hot is the temperature at its start. A long agenda gets a milder one, since there
// is no time to rebuild all that more heat would undo.
func hot(jobs int) float64 { return min(max(0.45/math.Sqrt(float64(jobs)), 0.015), 0.08) }

// Annealer is one worker's local search. It cools again and again, each time from
// the best schedule of the race and for twice as long.
type Annealer struct {
	chain
	race    *subsolver.Race
	source  *rand.PCG
	random  *rand.Rand // draws from source
	cooling subsolver.Cooling

	best         []entry
	bestMakespan int64

	focus int     // the place that a batch keeps near, so that its marks stay in the cache
	seams []int   // of the last move
	spare []entry // for an exchange
}

// NewAnnealer returns an annealer. No cooling takes more work than longest.
func NewAnnealer(r *subsolver.Race, seed int64, worker int, longest int64) *Annealer {
	source := rand.NewPCG(uint64(seed), uint64(worker))
	return &Annealer{
		chain:        newChain(r.In),
		race:         r,
		source:       source,
		random:       rand.New(source),
		cooling:      subsolver.NewCooling(r.In, hot(len(r.In.Jobs)), cold, longest),
		bestMakespan: never,
		spare:        make([]entry, 0, farReach),
	}
}

// Run anneals until the budget runs out, and offers the best that it found.
func (a *Annealer) Run(budget *subsolver.Budget) {
	var work int64
	for len(a.jobs) > 1 && budget.Spend(work) {
		temperature, fresh := a.cooling.After(work)
		if fresh {
			a.offer()
			a.load(a.race.In, a.race.Schedule())
		}
		work = a.batch(temperature)
	}
	a.offer()
}

func (a *Annealer) offer() {
	if a.bestMakespan < a.race.Upper() {
		a.race.Offer(a.schedule(a.best), "preemptive local search")
	}
}

// batch tries moves at one temperature for a short while, and returns the work done.
func (a *Annealer) batch(temperature float64) int64 {
	const perMove, perStep = 140, 18 // work
	// Copying the best agenda takes time too. A long one is copied only once in a batch.
	const shortAgenda = 500
	enough := 50_000 + 10*int64(len(a.jobs))
	a.focus = a.drawMarked(0, len(a.jobs))
	var moves int64
	for a.steps = 0; perMove*moves+perStep*a.steps < enough; moves++ {
		a.step(int64(temperature * a.random.ExpFloat64()))
		if len(a.jobs) <= shortAgenda {
			a.noteBest()
		}
	}
	a.noteBest()
	return perMove*moves + perStep*a.steps
}

// step tries one move, and keeps it if it delays the end by no more than allowed.
func (a *Annealer) step(allowed int64) {
	m, seams := a.makeMove()
	if a.try(seams, allowed, false) > allowed {
		a.undo(m)
		return
	}
	a.makespan += a.try(seams, allowed, true)
}

func (a *Annealer) noteBest() {
	if a.makespan < min(a.bestMakespan, a.race.Upper()) {
		a.best = append(a.best[:0], a.agenda...)
		a.bestMakespan = a.makespan
	}
}
