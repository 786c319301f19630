package preemptannealing

import (
	"math"

	"example.com/f2rp/native/internal/anneal"
	"example.com/f2rp/native/internal/subsolver"
)

// cold is the temperature at the end of a cooling, in typical lengths of an operation.
const cold = 0.005

// hot is the temperature at its start. A long agenda gets a milder one, since there
// is no time to rebuild all that more heat would undo.
func hot(jobs int) float64 { return min(max(0.45/math.Sqrt(float64(jobs)), 0.015), 0.08) }

// Chain is one worker's local search. It cools again and again, each time from
// the best schedule of the race and for twice as long.
type Chain struct {
	chain
	problem  *subsolver.Problem
	random   *anneal.Random
	restarts anneal.Restarts

	best         []entry
	bestMakespan int64

	focus     int     // the place that a batch keeps near, so that its marks stay in the cache
	focusWork int64   // spent there
	seams     []int   // of the last move
	spare     []entry // for an exchange
}

// New returns a chain. No cooling takes more work than longest.
func New(r *subsolver.Problem, random *anneal.Random, longest int64) *Chain {
	return &Chain{
		chain:        newChain(r.Plain()),
		problem:      r,
		random:       random,
		restarts:     anneal.NewRestarts(r.Instance, hot(len(r.Instance.Jobs)), cold, longest),
		bestMakespan: never,
		spare:        make([]entry, 0, farReach),
	}
}

// Restart implements [anneal.Chain].
func (a *Chain) Restart() anneal.Cooling {
	a.Offer()
	a.load(a.problem.Plain(), a.problem.Schedule())
	a.refocus()
	return a.restarts.Next()
}

// Offer implements [anneal.Chain].
func (a *Chain) Offer() {
	if a.bestMakespan < a.problem.Upper() {
		a.problem.Offer(a.schedule(a.best))
	}
}

// Step implements [anneal.Chain].
func (a *Chain) Step(threshold, _ float64) (work int64) {
	const perMove, perStep = 140, 18 // work
	const shortAgenda = 500          // a longer one takes too long to copy after every move
	a.steps = 0
	a.step(int64(threshold))
	if len(a.jobs) <= shortAgenda {
		a.noteBest()
	}
	work = perMove + perStep*a.steps
	a.focusWork += work
	return work
}

// EndBatch moves the focus, once the work there has paid for a copy of the agenda.
func (a *Chain) EndBatch() {
	if a.focusWork > 10*int64(len(a.jobs)) {
		a.noteBest()
		a.refocus()
	}
}

func (a *Chain) refocus() { a.focus, a.focusWork = a.drawMarked(0, len(a.jobs)), 0 }

// step tries one move, and keeps it if it delays the end by no more than allowed.
func (a *Chain) step(allowed int64) {
	m, seams := a.makeMove()
	if a.try(seams, allowed, false) > allowed {
		a.undo(m)
		return
	}
	a.makespan += a.try(seams, allowed, true)
}

func (a *Chain) noteBest() {
	if a.makespan < min(a.bestMakespan, a.problem.Upper()) {
		a.best = append(a.best[:0], a.agenda...)
		a.bestMakespan = a.makespan
	}
}
