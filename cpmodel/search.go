package cpmodel

import (
	"context"
	"errors"
	"math"
	"runtime"
	"sync/atomic"
	"time"

	"example.com/f2rp/cpmodel/internal/child"
	"example.com/f2rp/cpmodel/internal/library"
	"example.com/f2rp/internal/constraint"
	"example.com/f2rp/internal/incumbent"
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
	// firstRestart is the least time for which a solve of the whole model runs.
	firstRestart = 100 * time.Millisecond
	// fullPortfolio is the fewest threads with which CP-SAT runs all its main strategies.
	fullPortfolio = 8
	// strongPortfolio is the number of strategies that the implied rules run with.
	strongPortfolio = 3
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

// sparesAWorker reports whether one worker goes on with the schedule while the others look for a proof.
func (s *search) sparesAWorker() bool { return s.options.Workers > 1 && s.reinsertionHelps() }

// proveWhileImproving has one worker solve the relaxation, and then windows and reinsertions.
// The whole model improves a schedule only in small steps, and proves far sooner from a good one.
func (s *search) proveWhileImproving(ctx context.Context) error {
	improver, prover := s.share(1), s.share(s.options.Workers-1)
	improve := func(ctx context.Context) error {
		if err := improver.relax(ctx); err != nil {
			return err
		}
		return improver.improveWindows(ctx, math.MaxInt)
	}
	var proverIsDone atomic.Bool
	improverErr := make(chan error)
	go func() { improverErr <- stage(ctx, 1, proverIsDone.Load, improve) }()
	err := prover.prove(ctx)
	proverIsDone.Store(true)
	if other := <-improverErr; !isFailure(err) {
		return other
	}
	return err
}

// share returns a search with some of the workers, and their part of the memory.
func (s *search) share(workers int) *search {
	options := s.options
	options.Workers = workers
	options.MemoryLimit = max(1, s.options.MemoryLimit/int64(s.options.Workers)*int64(workers))
	return &search{in: s.in, options: options, best: s.best, library: s.library, problem: s.problem}
}

// relax raises the bound to that of the linear relaxation, where that is worth a solve of its own.
func (s *search) relax(ctx context.Context) error {
	p := s.remaining()
	if len(p.tasks) <= quickJobs || !p.relaxationHelps() {
		return nil
	}
	return stage(ctx, 2, s.best.Proved, func(ctx context.Context) error { return s.solveWhole(ctx, p, relaxedBound) })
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
	p.lower = min(s.best.Bound(), upper)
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

// prove solves the whole model. A running solve can be told nothing, so it begins
// again when another engine has passed it, but each time after twice as long.
// It is stopped too if its own schedule has met another engine's bound.
func (s *search) prove(ctx context.Context) error {
	for wait := firstRestart; ctx.Err() == nil && !s.best.Proved(); wait *= 2 {
		p, began := s.remaining(), time.Now()
		s.announced.Store(min(p.upper, s.best.Makespan()))
		isOutdated := func() bool {
			own := s.announced.Load()
			return own <= s.best.Bound() || s.best.Makespan() < own && time.Since(began) > wait
		}
		finished := false
		err := stage(ctx, 1, isOutdated, func(ctx context.Context) error {
			defer func() { finished = ctx.Err() == nil }()
			return s.solveWhole(ctx, p, optimum)
		})
		if err != nil || finished {
			return err
		}
	}
	return nil
}

// solveWhole gives best all that one solve of the whole model finds.
func (s *search) solveWhole(ctx context.Context, p problem, goal goal) error {
	solver, err := child.Start(ctx, s.library, s.options.MemoryLimit)
	if err != nil {
		return err
	}
	defer solver.Close()
	attempt := wholeSolve{
		solver:   solver,
		goal:     goal,
		encoding: s.options.Encoding,
		workers:  threads(s.options.Workers, p),
		seed:     s.options.Seed,
		log:      s.announce,
		note:     s.best.Note,
	}
	found, err := attempt.solve(ctx, p)
	if errors.Is(err, errNoSchedule) && p.constrained && p.hint == nil {
		found.bound, err = p.upper+1, nil
		if p.upper == s.problem.upper {
			found.bound = incumbent.None
		}
	}
	if found.schedule != nil {
		s.best.Offer(found.schedule, source)
	}
	s.best.Raise(found.bound, source)
	return err
}

// threads returns the size of CP-SAT's portfolio. A full one proves more even on
// two cores, but would take more cores than it was given if there were any.
func threads(workers int, p problem) int {
	switch {
	case workers == 1 || workers < runtime.NumCPU():
		return workers
	case !p.strong:
		return max(workers, fullPortfolio)
	case p.constrained:
		return workers // the third strategy finds schedules, but slows down the proof
	}
	return max(workers, strongPortfolio)
}
