package cpmodel

import (
	"context"
	"fmt"
	"time"

	"example.com/f2rp/cpmodel/internal/child"
	"example.com/f2rp/cpmodel/internal/satpb"
	"example.com/f2rp/shop"
)

const (
	// Up to tinyJobs, the pairwise formulation gives a proof at once. An
	// encoding that has none after stallConflicts may be trying the times one by one.
	tinyJobs       = 7
	stallConflicts = 1000
	stallNote      = "CP-SAT stalled with the %s encoding, so the pairwise model, which orders each pair of jobs, took over"
)

// goal is what a solve of the full model ends with, unless time runs out first.
type goal int

const (
	optimum       goal = iota
	firstSchedule      // or the proof that there is none
	lpBound            // the bound of the linear relaxation at the root
)

// The goal lpBound gets lpWork * n^2 of CP-SAT's deterministic seconds for n jobs.
const lpWork = 0.002

// fullSolve says how to solve the model of an entire instance.
type fullSolve struct {
	solver   *child.Process
	goal     goal
	encoding shop.Encoding
	workers  int
	seed     int64
	log      func(line string) // may be nil
	note     func(string)      // is told if the encoding gives way to another formulation
}

// solve runs until a proof or the end of ctx. With an error, the answer holds what was saved.
func (f fullSolve) solve(ctx context.Context, p problem) (answer, error) {
	m := build(p, f.encoding)
	if m.formulation != formulation(f.encoding) {
		f.note(substitutionNote(f.encoding, m.formulation))
	}
	if m.formulation == pairwise || len(p.tasks) > tinyJobs {
		return m.solve(ctx, f.solver, f.parameters(ctx, m, f.workers), f.log)
	}

	// One worker, since a portfolio does not stop at a count of conflicts.
	params := f.parameters(ctx, m, 1)
	params.MaxNumberOfConflicts = new(int64(stallConflicts))
	first, err := m.solve(ctx, f.solver, params, f.log)
	if err != nil || first.optimal || ctx.Err() != nil || first.conflicts < stallConflicts {
		return first, err
	}
	f.note(fmt.Sprintf(stallNote, f.encoding))
	m = buildAs(p, pairwise)
	second, err := m.solve(ctx, f.solver, f.parameters(ctx, m, f.workers), f.log)
	if second.schedule == nil || first.schedule != nil && first.value < second.value {
		second.schedule, second.makespan, second.value = first.schedule, first.makespan, first.value
	}
	second.bound = max(second.bound, first.bound)
	second.branches += first.branches
	second.work += first.work
	return second, err
}

func (f fullSolve) parameters(ctx context.Context, m *model, workers int) *satpb.Parameters {
	params := m.parameters(workers, f.seed, timeLeft(ctx))
	switch f.goal {
	case firstSchedule:
		params.StopAfterFirstSolution = new(true)
	case lpBound:
		useFullLP(params)
		params.MaxDeterministicTime = new(lpWork * float64(len(m.tasks)*len(m.tasks)))
	case optimum:
	}
	return params
}

// timeLeft returns the time until the deadline of ctx, or zero if it has none.
func timeLeft(ctx context.Context) time.Duration {
	if deadline, limited := ctx.Deadline(); limited {
		return max(time.Until(deadline), time.Millisecond)
	}
	return 0
}
