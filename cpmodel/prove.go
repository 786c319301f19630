package cpmodel

import (
	"context"
	"errors"
	"math"
	"regexp"
	"runtime"
	"strconv"
	"time"

	"example.com/f2rp/cpmodel/internal/child"
	"example.com/f2rp/internal/problem/constraint"
)

const (
	// firstRestart is the least time for which a solve of the full model runs.
	firstRestart = 100 * time.Millisecond
	// fullPortfolio is the fewest threads with which CP-SAT runs all its main subsolvers.
	fullPortfolio = 8
	// impliedPortfolio is the number of subsolvers that the implied constraints run with.
	impliedPortfolio = 3
)

// prove solves the full model for the makespan. A running solve can be told nothing, so it restarts when
// the incumbent is better than its own, after a wait that doubles each time. It is
// stopped too if its own schedule has met another engine's bound.
func (s *search) prove(ctx context.Context) error {
	for wait := firstRestart; ctx.Err() == nil && s.best.Lower() < s.best.Upper(); wait *= 2 {
		p, began := s.remaining(), time.Now()
		s.announced.Store(min(p.upper, s.best.Upper()))
		isOutdated := func() bool {
			own := s.announced.Load()
			return own <= s.best.Lower() || s.best.Upper() < own && time.Since(began) > wait
		}
		finished := false
		err := runPhase(ctx, 1, isOutdated, func(ctx context.Context) error {
			defer func() { finished = ctx.Err() == nil }()
			return s.solveFull(ctx, p, optimum)
		})
		if err != nil || finished {
			return err
		}
	}
	return nil
}

// solveFull gives best all that one solve of the full model finds.
func (s *search) solveFull(ctx context.Context, p problem, goal goal) error {
	solver, err := child.Start(ctx, s.library, s.options.MemoryLimit)
	if err != nil {
		return err
	}
	defer solver.Close()
	attempt := fullSolve{
		solver:   solver,
		goal:     goal,
		encoding: s.options.Encoding,
		workers:  threads(s.options.Workers, p),
		seed:     s.options.Seed,
		log:      s.announce,
		note:     s.best.Note,
	}
	raise := s.best.Raise
	if p.objective == leastLateCost {
		attempt.log, raise = nil, s.best.RaiseCost
	}
	found, err := attempt.solve(ctx, p)
	if errors.Is(err, errInfeasible) && p.constrained && p.hint == nil {
		found.bound, err = p.upper+1, nil
		if p.upper == s.problem.upper {
			found.bound = constraint.Never
		}
	}
	found.addTo(s.best.Counter(source))
	if found.schedule != nil {
		s.best.Offer(found.schedule, source)
	}
	raise(found.bound, source)
	return err
}

// threads returns the size of CP-SAT's portfolio. A full one proves more even on
// two cores, but would take more cores than it was given if there were any.
func threads(workers int, p problem) int {
	switch {
	case workers == 1 || workers < runtime.NumCPU():
		return workers
	case !p.implied:
		return max(workers, fullPortfolio)
	case p.constrained:
		return workers // the third subsolver finds schedules, but slows down the proof
	}
	return max(workers, impliedPortfolio)
}

// solveLP raises the bound to that of the linear relaxation, where that is worth a solve of its own.
func (s *search) solveLP(ctx context.Context) error {
	p := s.remaining()
	if len(p.tasks) <= quickJobs || !p.lpHelps() {
		return nil
	}
	return runPhase(ctx, 0.5, s.best.Proved, func(ctx context.Context) error { return s.solveFull(ctx, p, lpBound) })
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
	own := exact(match[1], math.MaxInt64)
	s.announced.Store(min(own, s.announced.Load()))
	s.best.Announce(own, exact(match[2], 0), source)

	const margin = 1e-8
	makespan, err := strconv.ParseFloat(match[1], 64)
	bound, _ := strconv.ParseFloat(match[2], 64) // zero if there is none
	if err == nil && !math.IsInf(makespan, 0) {
		s.best.Expect(int64(math.Ceil(makespan*(1+margin))), int64(max(0, bound)*(1-margin)))
	}
}
