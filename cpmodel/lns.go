package cpmodel

import (
	"context"
	"math/rand/v2"
	"sync"
	"time"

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

// lns is adaptive large neighbourhood search. Each iteration frees a part of the schedule,
// lets CP-SAT solve that part, and accepts the result unless it is longer. There are two
// neighbourhoods: time windows (lns_window.go) and reinsertions (lns_reinsertion.go).
type lns struct {
	*search
	solvers         []*child.Process // one for each worker
	random          *rand.Rand
	windowSize      float64 // jobs that start in a window
	reinsertionSize float64 // jobs that are free in a reinsertion
	stall           int     // iterations since the makespan last fell
	position        int     // of the last window, where they go in order of time
}

// runLNS runs until ctx ends, a child fails, or stallLimit iterations in a row gain nothing.
func (s *search) runLNS(ctx context.Context, stallLimit int) error {
	random := rand.New(rand.NewPCG(uint64(s.options.Seed), 0))
	l := lns{search: s, random: random, windowSize: firstWindowSize, reinsertionSize: firstReinsertionSize}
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
		iterate := l.solveWindows
		if s.reinsertionHelps() && random.IntN(2) == 0 {
			iterate = l.solveReinsertions
		}
		var err error
		if schedule, err = iterate(ctx, schedule); err != nil {
			return err
		}
	}
	return nil
}

// solveEach solves neighbourhoods in parallel, at most one for each solver, and counts them for source.
func (l *lns) solveEach(ctx context.Context, problems []problem, limit time.Duration, source string) ([]answer, []error) {
	answers, errs := make([]answer, len(problems)), make([]error, len(problems))
	var group sync.WaitGroup
	for i, p := range problems {
		f, seed := p.safeFormulation(l.options.Encoding), l.random.Int64()
		if p.overflows(f) {
			errs[i] = errOverflow
			continue
		}
		group.Go(func() {
			m := buildAs(p, f)
			answers[i], errs[i] = m.solve(ctx, l.solvers[i], m.lnsParameters(seed, limit), nil)
			answers[i].addTo(l.best.Counter(source))
		})
	}
	group.Wait()
	return answers, errs
}

// adapt returns the size of the next neighbourhood, from what became of the last.
func adapt(size float64, last answer, least float64, most int) float64 {
	if last.optimal {
		return min(size*growth, float64(most))
	}
	return max(size*shrinkage, least)
}
