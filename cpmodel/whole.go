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
	// Up to tinyJobs, the pairwise form gives a proof at once. An
	// encoding that has none after patientConflicts may be trying the times one by one.
	tinyJobs         = 7
	patientConflicts = 1000
)

// goal is what a solve of the whole model ends with, unless time runs out first.
type goal int

const (
	optimum       goal = iota
	firstSchedule      // or the proof that there is none
	relaxedBound       // what the linear relaxation gives at once
)

// relaxationWork is what the goal relaxedBound gets for each pair of jobs, in CP-SAT's
// deterministic seconds.
const relaxationWork = 0.002

// wholeSolve says how to solve the model of an entire instance.
type wholeSolve struct {
	solver   *child.Process
	goal     goal
	encoding shop.Encoding
	workers  int
	seed     int64
	log      func(line string) // may be nil
	note     func(string)      // is told if the encoding gives way to another form
}

// solve runs until a proof or the end of ctx. With an error, the answer holds what was saved.
func (w wholeSolve) solve(ctx context.Context, p problem) (answer, error) {
	m := build(p, w.encoding)
	if m.form != formOf(w.encoding) {
		w.note(substitution(w.encoding, m.form))
	}
	if m.form == pairwise || len(p.tasks) > tinyJobs {
		return m.solve(ctx, w.solver, w.parameters(ctx, m, w.workers), w.log)
	}

	// One worker, since a portfolio does not stop at a count of conflicts.
	params := w.parameters(ctx, m, 1)
	params.MaxNumberOfConflicts = new(int64(patientConflicts))
	first, err := m.solve(ctx, w.solver, params, w.log)
	if err != nil || first.optimal || ctx.Err() != nil || first.conflicts < patientConflicts {
		return first, err
	}
	w.note(stallNote(w.encoding))
	m = buildIn(p, pairwise)
	second, err := m.solve(ctx, w.solver, w.parameters(ctx, m, w.workers), w.log)
	if second.schedule == nil || first.schedule != nil && first.makespan < second.makespan {
		second.schedule, second.makespan = first.schedule, first.makespan
	}
	second.bound = max(second.bound, first.bound)
	return second, err
}

func (w wholeSolve) parameters(ctx context.Context, m *model, workers int) *satpb.Parameters {
	params := m.parameters(workers, w.seed, timeLeft(ctx))
	switch w.goal {
	case firstSchedule:
		params.StopAfterFirstSolution = new(true)
	case relaxedBound:
		useWholeRelaxation(params)
		params.MaxDeterministicTime = new(relaxationWork * float64(len(m.tasks)*len(m.tasks)))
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

func stallNote(asked shop.Encoding) string {
	return fmt.Sprintf("CP-SAT stalled with the %s encoding, so the pairwise model, which orders each pair of jobs, "+
		"took over", asked)
}
