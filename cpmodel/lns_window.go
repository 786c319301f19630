package cpmodel

import (
	"context"
	"errors"
	"slices"
	"time"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/shop"
)

const (
	windowSource                     = "CP-SAT, on windows"
	windowTime                       = 50 * time.Millisecond
	firstWindowSize, leastWindowSize = 6.0, 3.0
	maxWindowEvents                  = 500 // periods of downtime on each machine, and deliveries
)

// solveWindows is an iteration that gives each solver a time window, and returns the
// schedule with all of their answers.
func (l *lns) solveWindows(ctx context.Context, schedule shop.Schedule) (shop.Schedule, error) {
	windows := l.chooseWindows(schedule)
	answers, errs := l.solveEach(ctx, windows)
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
