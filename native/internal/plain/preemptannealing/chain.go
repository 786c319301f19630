package preemptannealing

import (
	"math"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/native/internal/anneal"
	"example.com/f2rp/native/internal/subsolver"
)

// hot is the temperature at the start of a cooling, in mean lengths of an operation. A long list
// gets a milder one, since there is no time to rebuild all that a higher one would undo.
func hot(jobs int) float64 { return min(max(0.45/math.Sqrt(float64(jobs)), 0.015), 0.08) }

// cold is the temperature at its end.
func cold(jobs int) float64 { return max(hot(jobs)/4, 0.005) }

// Chain is one worker's [anneal.Chain]. Each restart begins from the incumbent.
type Chain struct {
	evaluator
	problem  *subsolver.Problem
	random   *anneal.Random
	restarts anneal.Restarts

	best         []entry
	bestMakespan int64

	focus       int     // the position that a batch keeps near, so that its checkpoints stay in the cache
	focusWork   int64   // spent there
	breakpoints []int   // of the last move
	spare       []entry // for an exchange
}

// New returns a chain. No cooling takes more work than longest.
func New(problem *subsolver.Problem, random *anneal.Random, longest int64) *Chain {
	return &Chain{
		evaluator:    newEvaluator(problem.Plain()),
		problem:      problem,
		random:       random,
		restarts:     anneal.NewRestarts(problem.Instance, hot(len(problem.Instance.Jobs)), cold(len(problem.Instance.Jobs)), longest),
		bestMakespan: constraint.Never,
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
	const shortList = 500            // a longer one takes too long to copy after every move
	a.steps = 0
	a.step(int64(threshold))
	if len(a.jobs) <= shortList {
		a.noteBest()
	}
	work = perMove + perStep*a.steps
	a.focusWork += work
	return work
}

// EndBatch moves the focus, once the work there has paid for a copy of the list.
func (a *Chain) EndBatch() {
	if a.focusWork > 10*int64(len(a.jobs)) {
		a.noteBest()
		a.refocus()
	}
}

func (a *Chain) refocus() { a.focus, a.focusWork = a.drawWithCheckpoint(0, len(a.jobs)), 0 }

// step tries one move, and keeps it if it delays the end by no more than allowed.
func (a *Chain) step(allowed int64) {
	m, breakpoints := a.makeMove()
	if a.try(breakpoints, allowed, false) > allowed {
		a.undo(m)
		return
	}
	a.makespan += a.try(breakpoints, allowed, true)
}

func (a *Chain) noteBest() {
	if a.makespan < min(a.bestMakespan, a.problem.Upper()) {
		a.best = append(a.best[:0], a.list...)
		a.bestMakespan = a.makespan
	}
}
