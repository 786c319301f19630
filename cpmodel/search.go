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
	// fewJobs go straight to the full model.
	fewJobs = 10
	// With the implied constraints, so do quickJobs. Above that, large neighbourhood search
	// comes first, until stallLimitPerJob * (n - quickJobs) iterations in a row gain nothing.
	quickJobs        = 12
	stallLimitPerJob = 4
	// Up to helpfulJobs and helpfulLiterals, the full model may give a proof.
	// Beyond either, large neighbourhood search gives better schedules and it gives nothing.
	helpfulJobs     = 60
	helpfulLiterals = 8000
	// maxLiterals is the size up to which the full model is built regardless: in a
	// cold run, which is there to measure it, and while there is no schedule to improve.
	maxLiterals = 200_000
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
	problem problem // of the full instance, with no hint and no bound
	// announced is the best makespan that the running solve is known to have.
	announced atomic.Int64
}

// Search lets CP-SAT improve best until it has a proof or ctx ends. It is the
// engine behind f2rp.Solve, which alone can make its last argument and fills in
// the defaults of options. Best may have no schedule yet, and another engine may
// improve it at any time. Search returns a reason if it gave up before either, and
// then a note in best has the cause. The error wraps [ErrNoLibrary], or refuses
// a kind of constraint that the model lacks.
func Search(ctx context.Context, in shop.Instance, options shop.Options, best *incumbent.Incumbent) (shop.StopReason, error) {
	if err := checkSupported(in, options.Mode); err != nil {
		return "", err
	}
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
	case errors.Is(err, errInfeasible):
		best.Contradict(errInfeasible)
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
	s.problem = fullProblem(s.in, s.options.Mode)
	if !s.best.Found() && !s.best.Proved() {
		if err := s.findFeasible(ctx); err != nil {
			return err
		}
	}
	if !s.best.Found() || s.best.Proved() {
		return nil
	}
	if !s.fullModelHelps() {
		return s.runLNS(ctx, math.MaxInt)
	}
	if err := s.improveHint(ctx); err != nil {
		return err
	}
	for !s.isLateCostProved() && ctx.Err() == nil {
		const shareForTheCost = 0.7 // the rest gives the makespan a bound, even without a proof
		if err := runPhase(ctx, shareForTheCost, s.isLateCostProved, s.proveLateCost); err != nil {
			return err
		}
		if err := s.prove(ctx); err != nil || timeLeft(ctx) > 0 && timeLeft(ctx) < firstRestart {
			return err
		}
	}
	if s.options.Workers == 1 { // more would solve the relaxation beside the search
		if err := s.solveLP(ctx); err != nil {
			return err
		}
	}
	return s.prove(ctx)
}

// improveHint runs large neighbourhood search until it stalls, as the quicker way to a good
// schedule. It gets a third of the time at most, unless a proof is far off anyway.
func (s *search) improveHint(ctx context.Context) error {
	jobs := len(s.in.Jobs)
	stallLimit, fraction := stallLimitPerJob*(jobs-quickJobs), 1.0/3
	switch {
	case s.options.Cold:
		return nil
	case s.options.PlainModel && jobs > fewJobs:
		stallLimit = jobs / 2
	case stallLimit <= 0:
		return nil
	case jobs > maxImpliedJobs:
		fraction = 1
	}
	return runPhase(ctx, fraction, s.best.Proved, func(ctx context.Context) error { return s.runLNS(ctx, stallLimit) })
}

func (s *search) fullModelHelps() bool {
	p := s.remaining()
	if f := p.safeFormulation(s.options.Encoding); s.options.Cold {
		return p.literals(f) <= maxLiterals && !p.overflows(f)
	}
	return p.isSmall(s.options.Encoding)
}

// isSmall reports whether the full model may give a proof.
func (p problem) isSmall(encoding shop.Encoding) bool {
	f := p.safeFormulation(encoding)
	if len(p.tasks) > helpfulJobs || p.literals(f) > maxLiterals/4 || p.overflows(f) {
		return false
	}
	p.downtime, p.deliveries = [2]constraint.Downtimes{}, nil // which windows would not make much fewer
	return p.literals(f) <= helpfulLiterals
}

// problemUntil returns the problem with best.Lower() <= makespan <= upper.
func (s *search) problemUntil(upper int64) problem {
	p := s.problem.until(upper)
	p.lower = min(s.best.Lower(), upper)
	if s.options.PlainModel {
		return p
	}
	return p.withImplied()
}

// remaining returns the problem that the best schedule and bound leave. A cold run
// ignores them, unless there are side constraints: they are then CP-SAT's own.
func (s *search) remaining() problem {
	if s.options.Cold && !s.problem.constrained {
		p := s.problemUntil(s.problem.upper)
		p.lower = 0
		return p
	}
	hint := s.best.Schedule()
	p := s.problemUntil(hint.Makespan())
	if p.hint = hint; s.best.HasLateCosts() {
		p.costLimit = hint.LateCost(s.in)
	}
	return p
}
