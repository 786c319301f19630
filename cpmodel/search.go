package cpmodel

import (
	"cmp"
	"context"
	"errors"
	"math"
	"regexp"
	"runtime"
	"strconv"
	"time"

	"example.com/f2rp/cpmodel/internal/child"
	"example.com/f2rp/cpmodel/internal/library"
	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/shop"
)

const source = "CP-SAT"

const (
	// fewJobs are solved whole at once.
	fewJobs = 10
	// Up to helpfulJobs and helpfulLiterals, the whole model may give a proof.
	// Beyond either, windows give better schedules and it gives nothing.
	helpfulJobs     = 60
	helpfulLiterals = 8000
	// coldLiterals is the size up to which a cold run builds the whole model
	// regardless, since that is what it is there to measure.
	coldLiterals = 200_000
	// fullPortfolio is the fewest threads with which CP-SAT runs all its main strategies.
	fullPortfolio = 8
)

var errOverflow = errors.New("the times are too large for CP-SAT; use a larger unit of time, or the native engine")

type search struct {
	in      shop.Instance
	options shop.Options
	best    *incumbent.Incumbent
	library string
}

// Search lets CP-SAT improve best until it has a proof or ctx ends. It is the
// engine behind f2rp.Solve, which alone can make its last argument and fills in
// the defaults of options. It returns a reason if it gave up before either, and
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
	p := whole(s.in, s.options.Mode)
	if s.in.Constrained() {
		return s.solveWhole(ctx, p)
	}
	f := p.safeForm(s.options.Encoding)
	literals := p.literals(f)
	helpful := len(p.tasks) <= helpfulJobs && literals <= helpfulLiterals || s.options.Cold && literals <= coldLiterals
	if !helpful || p.overflows(f) {
		return s.improveWindows(ctx, math.MaxInt)
	}
	if !s.options.Cold && len(p.tasks) > fewJobs {
		if err := s.improveHint(ctx); err != nil {
			return err
		}
	}
	return s.solveWhole(ctx, p)
}

// improveHint gives windows up to a third of the time, as the quicker way to a good schedule.
func (s *search) improveHint(ctx context.Context) error {
	opening, cancel := ctx, func() {}
	if deadline, limited := ctx.Deadline(); limited {
		opening, cancel = context.WithTimeout(ctx, time.Until(deadline)/3)
	}
	defer cancel()
	if err := s.improveWindows(opening, len(s.in.Jobs)/2); !errors.Is(err, context.DeadlineExceeded) {
		return cmp.Or(err, ctx.Err())
	}
	return ctx.Err()
}

func (s *search) solveWhole(ctx context.Context, p problem) error {
	solver, err := child.Start(ctx, s.library, s.options.MemoryLimit)
	if err != nil {
		return err
	}
	defer solver.Close()
	if !s.options.Cold {
		if p.hint = s.best.Schedule(); p.hint != nil {
			p = p.until(p.hint.Makespan())
		}
		p.lower = min(s.best.Bound(), p.upper)
	}
	attempt := wholeSolve{
		solver:   solver,
		encoding: s.options.Encoding,
		workers:  threads(s.options.Workers),
		seed:     s.options.Seed,
		log:      s.announce,
		note:     s.best.Note,
	}
	found, err := attempt.solve(ctx, p)
	if errors.Is(err, errNoSchedule) && s.in.Constrained() {
		s.best.Raise(incumbent.None, source) // which is a contradiction if it has a schedule
		return nil
	}
	if found.schedule != nil {
		s.best.Offer(found.schedule, source)
	}
	s.best.Raise(found.bound, source)
	return err
}

// threads returns the size of CP-SAT's portfolio. A full one proves more even on
// two cores, but would take more cores than it was given if there were any.
func threads(workers int) int {
	if workers > 1 && workers >= runtime.NumCPU() {
		return max(workers, fullPortfolio)
	}
	return workers
}

var progressLine = regexp.MustCompile(`^#(?:\d+|Bound) .* best:(\S+) +next:\[([^,\]]*)`)

// announce passes on the figures in a line of CP-SAT's log. It has no callbacks,
// so this is the only news of a search until it ends. The log rounds a figure of
// more than nine digits and gives it an exponent. Such a figure is not shown, and
// counts towards the gap limit only with a margin.
func (s *search) announce(line string) {
	match := progressLine.FindStringSubmatch(line)
	if match == nil {
		return
	}
	exact := func(text string, otherwise int64) int64 {
		value, err := strconv.ParseInt(text, 10, 64)
		if err != nil {
			return otherwise
		}
		return value
	}
	s.best.Announce(exact(match[1], math.MaxInt64), exact(match[2], 0), source)

	const margin = 1e-8
	makespan, err := strconv.ParseFloat(match[1], 64)
	bound, _ := strconv.ParseFloat(match[2], 64) // zero if there is none
	if err == nil && !math.IsInf(makespan, 0) {
		s.best.Expect(int64(math.Ceil(makespan*(1+margin))), int64(max(0, bound)*(1-margin)))
	}
}
