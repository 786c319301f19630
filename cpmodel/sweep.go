package cpmodel

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"example.com/f2rp/cpmodel/internal/child"
	"example.com/f2rp/shop"
)

const (
	windowTime   = 50 * time.Millisecond
	firstWindow  = 6.0 // jobs that start in a window, before the size adapts
	fewestJobs   = 3.0
	windowGrowth = 1.05 // after a window is solved to the end
	windowShrink = 0.85 // after it runs out of time
	// processMemory is what a child needs for windows, with room to spare.
	processMemory = 128 << 20
)

// sweep improves the incumbent window by window, with a child process for each
// worker. The size of the windows follows what CP-SAT can finish.
type sweep struct {
	*search
	random *rand.Rand
	size   float64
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
	w := sweep{search: s, random: rand.New(rand.NewPCG(uint64(s.options.Seed), 0)), size: firstWindow}
	schedule := s.best.Schedule()
	for fruitless := 0; ctx.Err() == nil && fruitless < patience; fruitless++ {
		before := s.best.Makespan()
		var err error
		if schedule, err = w.round(ctx, solvers, schedule); err != nil {
			return err
		}
		if s.best.Makespan() < before {
			schedule, fruitless = s.best.Schedule(), -1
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
		if found.optimal {
			w.size = min(w.size*windowGrowth, float64(len(schedule)))
		} else {
			w.size = max(w.size*windowShrink, fewestJobs)
		}
		if found.schedule != nil {
			schedule = windows[i].splice(schedule, found)
		}
	}
	w.best.Offer(schedule, "CP-SAT, on windows")
	return schedule, errors.Join(errs...)
}

// choose cuts up to count windows at random, in order of time and apart.
func (w *sweep) choose(schedule shop.Schedule, count int) []window {
	marks := cuttingPoints(schedule)
	width := max(1, int(w.size*float64(len(marks))/float64(len(schedule))))
	// Windows may hang over either end, so that the ends get their share.
	firsts := make([]int, count)
	for i := range firsts {
		firsts[i] = w.random.IntN(len(marks)-1+width/2) - width/2
	}
	slices.Sort(firsts)
	var windows []window
	for _, first := range firsts {
		from, to := marks[max(0, first)], marks[min(first+width, len(marks)-1)]
		if len(windows) == 0 || from > windows[len(windows)-1].to {
			windows = append(windows, cutWindow(w.in, w.options.Mode, schedule, from, to))
		}
	}
	return windows
}

// cuttingPoints returns the times at which a window may begin or end, in order.
func cuttingPoints(schedule shop.Schedule) []int64 {
	marks := []int64{0, schedule.Makespan()}
	for _, timing := range schedule {
		marks = append(marks, timing.Start(), timing.End())
	}
	slices.Sort(marks)
	return slices.Compact(marks)
}
