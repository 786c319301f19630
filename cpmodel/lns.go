package cpmodel

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"example.com/f2rp/cpmodel/internal/child"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/shop"
)

const (
	windowSource    = "CP-SAT, on windows"
	windowTime      = 50 * time.Millisecond
	maxWindowEvents = 500 // periods of downtime on each machine, and deliveries
	// The size of a window, in jobs, is multiplied by growth after CP-SAT has
	// solved it to optimality, and else by shrinkage.
	firstWindowSize, leastWindowSize = 6.0, 3.0
	growth, shrinkage                = 1.05, 0.85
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
	stall      int     // iterations since the best schedule last improved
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
	iterate := l.solveWindows
	if constraint.Of(s.in)&constraint.Loosening != 0 {
		iterate = l.solveBlocks
	}
	var schedule shop.Schedule
	for cheapest, shortest := constraint.Never, constraint.Never; ctx.Err() == nil && !s.best.Proved(); l.stall++ {
		if s.best.UpperCost() < cheapest || s.best.Upper() < shortest { // by the last iteration, or by another engine
			schedule = s.best.Schedule()
			cheapest, shortest, l.stall = schedule.LateCost(s.in), schedule.Makespan(), 0
		}
		if l.stall >= stallLimit || shortest <= s.problem.now {
			return nil
		}
		var err error
		if schedule, err = iterate(ctx, schedule); err != nil {
			return err
		}
	}
	return nil
}

// solveEach solves windows in parallel, at most one for each solver.
func (l *lns) solveEach(ctx context.Context, windows []problem) ([]answer, []error) {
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
			m := buildAs(w, f)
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

// solveWindows is an iteration that gives each solver a time window, and returns the
// schedule with all of their answers.
func (l *lns) solveWindows(ctx context.Context, schedule shop.Schedule) (shop.Schedule, error) {
	windows := l.chooseWindows(schedule)
	problems := make([]problem, len(windows))
	for i, w := range windows {
		problems[i] = w.problem
	}
	answers, errs := l.solveEach(ctx, problems)
	// The last window goes first, since a splice moves all that comes after it.
	for i, found := range slices.Backward(answers) {
		l.adapt(found)
		if found.schedule != nil {
			schedule = windows[i].splice(schedule, found)
		}
	}
	if l.problem.constrained {
		schedule = l.best.Tidy(schedule, windowSource)
	}
	if !l.problem.constrained || schedule.Makespan() < l.best.Upper() {
		l.best.Offer(schedule, windowSource)
	}
	return schedule, errors.Join(errs...)
}

// chooseWindows cuts disjoint windows in order of time, at most one for each solver.
// The schedule must end after now.
func (l *lns) chooseWindows(schedule shop.Schedule) (windows []window) {
	p := l.problem
	p.mode = l.windowMode(schedule)
	events := eventTimes(schedule, p.now)
	unfinished := 0
	for _, timing := range schedule {
		if timing.End() >= p.now {
			unfinished++
		}
	}
	width := max(1, int(l.windowSize*float64(len(events))/float64(unfinished)))
	// Windows may hang over either end, so that the ends are not neglected.
	positions := len(events) - 1 + width/2
	firsts := make([]int, len(l.solvers))
	for i := range firsts {
		firsts[i] = l.random.IntN(positions) - width/2
	}
	if p.constrained && p.mode == shop.Preemptive {
		// Nothing else closes the idle time after such a window, so the next one carries it on.
		l.position = (l.position + 1 + l.random.IntN(max(1, width/2))) % positions
		for i := range firsts {
			firsts[i] = (l.position+i*positions/len(firsts))%positions - width/2
		}
	}
	slices.Sort(firsts)
	for _, first := range firsts {
		from, to := events[max(0, first)], events[min(first+width, len(events)-1)]
		if len(windows) == 0 || from > windows[len(windows)-1].to {
			w := cutWindow(p, schedule, from, min(to, p.latestWindowEnd(from)))
			if !l.options.PlainModel {
				w.strengthen()
			}
			windows = append(windows, w)
		}
	}
	return windows
}

// windowMode returns the mode of the next windows. With side constraints, the simulator
// left-shifts only a schedule without preemptions, so those wait until the search stalls.
func (l *lns) windowMode(schedule shop.Schedule) shop.Mode {
	if l.problem.mode == shop.Preemptive && l.problem.constrained && l.stall < len(schedule)/4 && !sim.Interrupted(schedule) {
		return shop.NonPermutation
	}
	return l.problem.mode
}

// latestWindowEnd returns the time that keeps a window to about maxWindowEvents.
func (p problem) latestWindowEnd(from int64) int64 {
	end := constraint.Never
	for _, downtime := range p.downtime {
		if later := downtime.From(from); len(later) > maxWindowEvents {
			end = min(end, later[maxWindowEvents].End)
		}
	}
	if last := p.deliveriesBy(from) + maxWindowEvents; last < len(p.deliveries) {
		end = min(end, p.deliveries[last].Time)
	}
	return end
}

// eventTimes returns the times from now on at which a window may begin or end, in order.
func eventTimes(schedule shop.Schedule, now int64) []int64 {
	events := []int64{now, schedule.Makespan()}
	for _, timing := range schedule {
		events = append(events, max(now, timing.Start()), max(now, timing.End()))
	}
	slices.Sort(events)
	return slices.Compact(events)
}
