package cpmodel

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"example.com/f2rp/cpmodel/internal/child"
	"example.com/f2rp/shop"
)

// A reinsertion is the whole model, in which all but a few jobs keep their order.
// It can move a job across the schedule, which a window cannot. Its bound is of no use.

const reinsertionSource = "CP-SAT, on reinsertions"

const (
	// Beyond reinsertedJobs, the model is too slow for it, and windows gain more.
	reinsertedJobs  = 25
	reinsertionTime = 100 * time.Millisecond
	firstFree       = 4.0 // jobs that may move, before their number adapts
	fewestFree      = 2.0
	longestRun      = 3 // of free jobs that are chosen as neighbours
)

// reinsertionHelps reports whether it was measured to gain on windows alone. With
// constraints it does not, since they keep most jobs near their places.
func (s *search) reinsertionHelps() bool {
	jobs := len(s.in.Jobs)
	isSeededAndStrong := !s.options.Cold && !s.options.PlainModel
	return isSeededAndStrong && !s.problem.constrained && s.options.Mode != shop.Preemptive &&
		quickJobs < jobs && jobs <= reinsertedJobs
}

// reinsert gives each solver other free jobs, and returns the shortest answer, or else schedule.
func (w *sweep) reinsert(ctx context.Context, solvers []*child.Process, schedule shop.Schedule) (shop.Schedule, error) {
	answers, errs := make([]answer, len(solvers)), make([]error, len(solvers))
	var group sync.WaitGroup
	for i, solver := range solvers {
		p := w.ending(schedule.Makespan())
		p.kept = keptOrders(schedule, chooseFree(w.random, schedule, int(w.free)))
		seed := w.random.Int64()
		group.Go(func() {
			m := build(p, w.options.Encoding)
			answers[i], errs[i] = m.solve(ctx, solver, m.windowParameters(seed, reinsertionTime), nil)
		})
	}
	group.Wait()
	for i, found := range answers {
		if errors.Is(errs[i], errNoSchedule) {
			errs[i] = nil // jobs without work, at one time, were kept in an order that the pool cannot follow
		}
		w.free = adapt(w.free, found, fewestFree, len(schedule))
		if found.schedule != nil && found.schedule.Makespan() <= schedule.Makespan() {
			schedule = found.schedule
		}
	}
	w.best.Offer(schedule, reinsertionSource)
	return schedule, errors.Join(errs...)
}

// chooseFree marks count jobs, in short runs of neighbours. There must be as many.
func chooseFree(random *rand.Rand, schedule shop.Schedule, count int) []bool {
	order := schedule.ByStart()
	free := make([]bool, len(order))
	for count > 0 {
		run := order[random.IntN(len(order)):]
		run = run[:min(len(run), 1+random.IntN(min(count, longestRun)))]
		for _, j := range run {
			if !free[j] {
				free[j] = true
				count--
			}
		}
	}
	return free
}

// keptOrders returns the order, on each machine, of the jobs that are not free. The schedule has no pauses.
func keptOrders(schedule shop.Schedule, free []bool) [2][]int {
	first := slices.DeleteFunc(schedule.ByStart(), func(j int) bool { return free[j] })
	second := slices.Clone(first)
	slices.SortStableFunc(second, func(a, b int) int {
		x, y := schedule[a].M2[0], schedule[b].M2[0]
		return cmp.Or(cmp.Compare(x.Start, y.Start), cmp.Compare(x.End, y.End))
	})
	return [2][]int{first, second}
}

// keptTasksStayInOrder needs the literals of each pair, which the implied rules bring.
func (m *model) keptTasksStayInOrder() {
	for machine, order := range m.kept {
		for i, later := range order {
			for _, earlier := range order[:i] {
				m.nonNegative(times(-1, not(m.precedes[machine][pair{earlier, later}])))
			}
		}
	}
}
