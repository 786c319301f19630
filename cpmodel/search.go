package cpmodel

import (
	"context"
	"errors"
	"math"
	"sync/atomic"

	"example.com/f2rp/cpmodel/internal/child"
	"example.com/f2rp/cpmodel/internal/library"
	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

const source = "CP-SAT"

const (
	// fewJobs are solved whole at once.
	fewJobs = 10
	// With the implied rules, so are quickJobs. For each job more, windows go on for
	// patiencePerJob rounds without a gain.
	quickJobs      = 12
	patiencePerJob = 4
	// Up to helpfulJobs and helpfulLiterals, the whole model may give a proof.
	// Beyond either, windows give better schedules and it gives nothing.
	helpfulJobs     = 60
	helpfulLiterals = 8000
	// mostLiterals is the size up to which the whole model is built regardless: in a
	// cold run, which is there to measure it, and while there is no schedule to cut windows from.
	mostLiterals = 200_000
)

var (
	errOverflow = errors.New("the times are too large for CP-SAT; use a larger unit of time, or the native engine")
	errTooLarge = errors.New("the model has too many jobs, stops or deliveries for CP-SAT; use the native engine")
)

type search struct {
	in      shop.Instance
	options shop.Options
	best    *incumbent.Incumbent
	library string
	problem problem // of the whole instance, with no hint and no bound
	// announced is the best makespan that the running solve is known to have.
	announced atomic.Int64
}

// Search lets CP-SAT improve best until it has a proof or ctx ends. It is the
// engine behind f2rp.Solve, which alone can make its last argument and fills in
// the defaults of options. Best may have no schedule yet, and another engine may
// improve it at any time. Search returns a reason if it gave up before either, and
// then a note in best has the cause. The error wraps [ErrNoLibrary].
func Search(ctx context.Context, in shop.Instance, options shop.Options, best *incumbent.Incumbent) (shop.StopReason, error) {
	path, err := library.Locate()
	if err != nil {
		return "", err
	}
	s := search{in: in, options: options, best: best, library: path}
	switch err = s.run(ctx); {
	case !isFailure(err):
		return "", nil
	case errors.Is(err, ErrNoLibrary):
		return "", err
	case errors.Is(err, errNoSchedule):
		best.Contradict(errNoSchedule)
		return shop.StoppedByEngineFailure, nil
	case errors.Is(err, errTooLarge):
		best.Note(err.Error())
		return shop.StoppedByMemoryLimit, nil
	case errors.Is(err, child.ErrMemory):
		best.Note(child.ErrMemory.Error() + "; a higher limit may give a better result")
		return shop.StoppedByMemoryLimit, nil
	}
	best.Note(err.Error())
	if stopping := ctx.Err() != nil; stopping && errors.Is(err, child.ErrKilled) {
		return "", nil // it was time to stop anyway
	}
	return shop.StoppedByEngineFailure, nil
}

func isFailure(err error) bool {
	return err != nil && !errors.Is(err, context.Canceled) && !errors.Is(err, context.DeadlineExceeded)
}

func (s *search) run(ctx context.Context) error {
	s.problem = whole(s.in, s.options.Mode)
	if !s.best.Found() && !s.best.Proved() {
		if err := s.findFirst(ctx); err != nil {
			return err
		}
	}
	if !s.best.Found() || s.best.Proved() {
		return nil
	}
	if !s.wholeModelHelps() {
		return s.improveWindows(ctx, math.MaxInt)
	}
	if err := s.improveHint(ctx); err != nil {
		return err
	}
	if s.sparesAWorker() {
		return s.proveWhileImproving(ctx)
	}
	if s.options.Workers == 1 { // more would solve the relaxation beside the search
		if err := s.relax(ctx); err != nil {
			return err
		}
	}
	return s.prove(ctx)
}

// improveHint runs windows until they stall, as the quicker way to a good schedule.
// They get a third of the time at most, unless a proof is far off anyway.
func (s *search) improveHint(ctx context.Context) error {
	jobs := len(s.in.Jobs)
	patience, parts := patiencePerJob*(jobs-quickJobs), 3
	switch {
	case s.options.Cold:
		return nil
	case s.options.PlainModel && jobs > fewJobs:
		patience = jobs / 2
	case patience <= 0:
		return nil
	case jobs > pairedJobs:
		parts = 1
	case s.sparesAWorker():
		parts = 10
	}
	return stage(ctx, parts, s.best.Proved, func(ctx context.Context) error { return s.improveWindows(ctx, patience) })
}

func (s *search) wholeModelHelps() bool {
	p := s.remaining()
	if f := p.safeForm(s.options.Encoding); s.options.Cold {
		return p.literals(f) <= mostLiterals && !p.overflows(f)
	}
	return p.isSmall(s.options.Encoding)
}

// isSmall reports whether the whole model may give a proof.
func (p problem) isSmall(encoding shop.Encoding) bool {
	f := p.safeForm(encoding)
	if len(p.tasks) > helpfulJobs || p.literals(f) > mostLiterals/4 || p.overflows(f) {
		return false
	}
	p.stops, p.deliveries = [2]constraint.Stops{}, nil // which windows would not make much fewer
	return p.literals(f) <= helpfulLiterals
}

// ending returns the problem of ending by a time, from the best bound on.
func (s *search) ending(upper int64) problem {
	p := s.problem.until(upper)
	p.lower = min(s.best.Lower(), upper)
	if s.options.PlainModel {
		return p
	}
	return p.withImpliedRules()
}

// remaining returns the problem that the best schedule and bound leave. A cold run
// ignores them, unless there are constraints: they are then CP-SAT's own.
func (s *search) remaining() problem {
	if s.options.Cold && !s.problem.constrained {
		p := s.ending(s.problem.upper)
		p.lower = 0
		return p
	}
	hint := s.best.Schedule()
	p := s.ending(hint.Makespan())
	p.hint = hint
	return p
}
