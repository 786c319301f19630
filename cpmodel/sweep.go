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
	"example.com/f2rp/shop"
)

const windowSource = "CP-SAT, on windows"

const (
	windowTime   = 50 * time.Millisecond
	firstWindow  = 6.0 // jobs that start in a window, before the size adapts
	fewestJobs   = 3.0
	windowGrowth = 1.05 // after a window is solved to the end
	windowShrink = 0.85 // after it runs out of time
	windowEvents = 500  // see crowdedAt
	// processMemory is what a child needs for windows, with room to spare.
	processMemory = 128 << 20
)

// sweep improves the incumbent by windows and reinsertions, with a child process for each
// worker. The size of the windows follows what CP-SAT can finish.
type sweep struct {
	*search
	random    *rand.Rand
	size      float64
	free      float64 // jobs in a reinsertion
	fruitless int     // rounds since the makespan last fell
	place     int     // of the last window, where they go in order of time
}

// improveWindows runs until ctx ends, a child fails, or patience rounds in a row gain nothing.
func (s *search) improveWindows(ctx context.Context, patience int) error {
	count := min(int64(s.options.Workers), max(1, s.options.MemoryLimit/processMemory))
	solvers := make([]*child.Process, count)
	for i := range solvers {
		solver, err := child.Start(ctx, s.library, s.options.MemoryLimit/count)
		if err != nil {
			return err
		}
		defer solver.Close()
		solvers[i] = solver
	}
	w := sweep{search: s, random: rand.New(rand.NewPCG(uint64(s.options.Seed), 0)), size: firstWindow, free: firstFree}
	var schedule shop.Schedule
	for shortest := constraint.Never; ctx.Err() == nil && !s.best.Proved(); w.fruitless++ {
		if s.best.Upper() < shortest { // by the last round, or by another engine
			schedule = s.best.Schedule()
			shortest, w.fruitless = schedule.Makespan(), 0
		}
		if w.fruitless >= patience || shortest <= s.problem.now {
			return nil
		}
		round := w.round
		if s.reinsertionHelps() && w.random.IntN(2) == 0 {
			round = w.reinsert
		}
		var err error
		if schedule, err = round(ctx, solvers, schedule); err != nil {
			return err
		}
	}
	return nil
}

// round gives each solver a window, and returns the schedule with all of their answers.
func (w *sweep) round(ctx context.Context, solvers []*child.Process, schedule shop.Schedule) (shop.Schedule, error) {
	windows := w.choose(schedule, len(solvers))
	answers, errs := make([]answer, len(windows)), make([]error, len(windows))
	var group sync.WaitGroup
	for i, window := range windows {
		f := window.safeForm(w.options.Encoding)
		if f != formOf(w.options.Encoding) {
			w.best.Note(substitution(w.options.Encoding, f))
		}
		if window.overflows(f) {
			errs[i] = errOverflow
			continue
		}
		seed := w.random.Int64()
		group.Go(func() {
			m := build(window.problem, w.options.Encoding)
			answers[i], errs[i] = m.solve(ctx, solvers[i], m.windowParameters(seed, windowTime), nil)
		})
	}
	group.Wait()
	// The last window goes first, since a splice moves all that comes after it.
	for i, found := range slices.Backward(answers) {
		w.size = adapt(w.size, found, fewestJobs, len(schedule))
		if found.schedule != nil {
			schedule = windows[i].splice(schedule, found)
		}
	}
	if w.problem.constrained {
		schedule = w.best.Tidy(schedule, windowSource)
	}
	if !w.problem.constrained || schedule.Makespan() < w.best.Upper() {
		w.best.Offer(schedule, windowSource)
	}
	return schedule, errors.Join(errs...)
}

// adapt returns the number of jobs for the next solve, from what became of the last.
func adapt(jobs float64, last answer, fewest float64, most int) float64 {
	if last.optimal {
		return min(jobs*windowGrowth, float64(most))
	}
	return max(jobs*windowShrink, fewest)
}

// choose cuts up to count windows, in order of time and apart. The schedule must end after now.
func (w *sweep) choose(schedule shop.Schedule, count int) []window {
	p := w.problem
	p.mode = w.modeFor(schedule)
	marks := cuttingPoints(schedule, p.now)
	ahead := 0 // jobs that are not in the past
	for _, timing := range schedule {
		if timing.End() >= p.now {
			ahead++
		}
	}
	width := max(1, int(w.size*float64(len(marks))/float64(ahead)))
	// Windows may hang over either end, so that the ends get their share.
	places := len(marks) - 1 + width/2
	firsts := make([]int, count)
	for i := range firsts {
		firsts[i] = w.random.IntN(places) - width/2
	}
	if p.constrained && p.mode == shop.Preemptive {
		// Nothing else closes the gap behind such a window, so the next one carries it on.
		w.place = (w.place + 1 + w.random.IntN(max(1, width/2))) % places
		for i := range firsts {
			firsts[i] = (w.place+i*places/count)%places - width/2
		}
	}
	slices.Sort(firsts)
	var windows []window
	for _, first := range firsts {
		from, to := marks[max(0, first)], marks[min(first+width, len(marks)-1)]
		if len(windows) == 0 || from > windows[len(windows)-1].to {
			window := cutWindow(p, schedule, from, p.crowdedAt(from, to))
			if !w.options.PlainModel {
				window.strengthen()
			}
			windows = append(windows, window)
		}
	}
	return windows
}

// modeFor returns the mode of the next windows. With constraints, the simulator
// closes gaps only in a schedule without pauses, so those wait until nothing else helps.
func (w *sweep) modeFor(schedule shop.Schedule) shop.Mode {
	paused := func(t shop.Timing) bool { return len(t.M1) > 1 || len(t.M2) > 1 }
	if w.problem.mode != shop.Preemptive || !w.problem.constrained {
		return w.problem.mode
	}
	if w.fruitless < len(schedule)/4 && !slices.ContainsFunc(schedule, paused) {
		return shop.NonPermutation
	}
	return shop.Preemptive
}

// crowdedAt returns the end of a window, which is sooner than to if that keeps
// it to about windowEvents stops on each machine, and as many deliveries.
func (p problem) crowdedAt(from, to int64) int64 {
	for _, stops := range p.stops {
		if ahead := stops.From(from); len(ahead) > windowEvents {
			to = min(to, ahead[windowEvents].End)
		}
	}
	if last := p.deliveredBy(from) + windowEvents; last < len(p.deliveries) {
		to = min(to, p.deliveries[last].Time)
	}
	return to
}

// cuttingPoints returns the times from now on at which a window may begin or end, in order.
func cuttingPoints(schedule shop.Schedule, now int64) []int64 {
	marks := []int64{now, schedule.Makespan()}
	for _, timing := range schedule {
		marks = append(marks, max(now, timing.Start()), max(now, timing.End()))
	}
	slices.Sort(marks)
	return slices.Compact(marks)
}
