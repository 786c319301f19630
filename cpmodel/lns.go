package cpmodel

import (
	"context"
	"math/rand/v2"
	"sync"

	"example.com/f2rp/cpmodel/internal/child"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

const (
	// The size of a neighbourhood, in jobs, is multiplied by growth after CP-SAT has
	// solved it to optimality, and else by shrinkage.
	growth, shrinkage = 1.05, 0.85
	// processMemory is what a child needs for a neighbourhood, with room to spare.
	processMemory = 128 << 20
)

// lns is adaptive large neighbourhood search. Each iteration frees time windows of the
// schedule, lets CP-SAT solve them, and accepts the result unless it is longer.
type lns struct {
	*search
	solvers    []*child.Process // one for each worker
	random     *rand.Rand
	windowSize float64 // jobs that start in a window
	stall      int     // iterations since the makespan last fell
	position   int     // of the last window, where they go in order of time
}

// runLNS runs until ctx ends, a child fails, or stallLimit iterations in a row gain nothing.
func (s *search) runLNS(ctx context.Context, stallLimit int) error {
	random := rand.New(rand.NewPCG(uint64(s.options.Seed), 0))
	l := lns{search: s, random: random, windowSize: firstWindowSize}
	count := min(int64(s.options.Workers), max(1, s.options.MemoryLimit/processMemory))
	for range count {
		solver, err := child.Start(ctx, s.library, s.options.MemoryLimit/count)
		if err != nil {
			return err
		}
		defer solver.Close()
		l.solvers = append(l.solvers, solver)
	}
	var schedule shop.Schedule
	for shortest := constraint.Never; ctx.Err() == nil && !s.best.Proved(); l.stall++ {
		if s.best.Upper() < shortest { // by the last iteration, or by another engine
			schedule = s.best.Schedule()
			shortest, l.stall = schedule.Makespan(), 0
		}
		if l.stall >= stallLimit || shortest <= s.problem.now {
			return nil
		}
		var err error
		if schedule, err = l.solveWindows(ctx, schedule); err != nil {
			return err
		}
	}
	return nil
}

// solveEach solves windows in parallel, at most one for each solver.
func (l *lns) solveEach(ctx context.Context, windows []window) ([]answer, []error) {
	answers, errs := make([]answer, len(windows)), make([]error, len(windows))
	var group sync.WaitGroup
	for i, w := range windows {
		f, seed := w.safeFormulation(l.options.Encoding), l.random.Int64()
		if f != formulation(l.options.Encoding) {
			l.best.Note(substitutionNote(l.options.Encoding, f))
		}
		if w.overflows(f) {
			errs[i] = errOverflow
			continue
		}
		group.Go(func() {
			m := buildAs(w.problem, f)
			answers[i], errs[i] = m.solve(ctx, l.solvers[i], m.lnsParameters(seed, windowTime), nil)
			answers[i].addTo(l.best.Counter(windowSource))
		})
	}
	group.Wait()
	return answers, errs
}

// adapt sets the size of the next windows, from what became of the last.
func (l *lns) adapt(last answer) {
	if last.optimal {
		l.windowSize = min(l.windowSize*growth, float64(len(l.in.Jobs)))
	} else {
		l.windowSize = max(l.windowSize*shrinkage, leastWindowSize)
	}
}
