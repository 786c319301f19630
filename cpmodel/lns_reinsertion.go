package cpmodel

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"time"

	"example.com/f2rp/shop"
)

// The reinsertion neighbourhood is the full model, in which all but a few jobs keep their
// relative order. It can move a job across the schedule, which a window cannot. It is a
// restriction, so its bound is of no use.

const (
	reinsertionSource                          = "CP-SAT, on reinsertions"
	reinsertionTime                            = 100 * time.Millisecond
	firstReinsertionSize, leastReinsertionSize = 4.0, 2.0
	maxReinsertionJobs                         = 25 // beyond that the model is too slow, and windows gain more
	maxBlock                                   = 3  // consecutive jobs that are freed together
)

// reinsertionHelps reports whether it was measured to gain on windows alone. With side
// constraints it does not, since they keep most jobs near their positions.
func (s *search) reinsertionHelps() bool {
	jobs := len(s.in.Jobs)
	return !s.options.Cold && !s.options.PlainModel && !s.problem.constrained && s.options.Mode != shop.Preemptive &&
		quickJobs < jobs && jobs <= maxReinsertionJobs
}

// solveReinsertions is an iteration that gives each solver other free jobs, and returns
// the shortest answer, or else schedule.
func (l *lns) solveReinsertions(ctx context.Context, schedule shop.Schedule) (shop.Schedule, error) {
	problems := make([]problem, len(l.solvers))
	for i := range problems {
		problems[i] = l.problemUntil(schedule.Makespan())
		problems[i].fixedOrder = orderOfTheRest(schedule, chooseFree(l.random, schedule, int(l.reinsertionSize)))
	}
	answers, errs := l.solveEach(ctx, problems, reinsertionTime, reinsertionSource)
	for i, found := range answers {
		if errors.Is(errs[i], errInfeasible) {
			errs[i] = nil // jobs without work, at one time, were fixed in an order that the pool cannot follow
		}
		l.reinsertionSize = adapt(l.reinsertionSize, found, leastReinsertionSize, len(schedule))
		if found.schedule != nil && found.schedule.Makespan() <= schedule.Makespan() {
			schedule = found.schedule
		}
	}
	l.best.Offer(schedule, reinsertionSource)
	return schedule, errors.Join(errs...)
}

// chooseFree frees count <= len(schedule) jobs, in short blocks.
func chooseFree(random *rand.Rand, schedule shop.Schedule, count int) []bool {
	order := schedule.ByStart()
	free := make([]bool, len(order))
	for count > 0 {
		block := order[random.IntN(len(order)):]
		block = block[:min(len(block), 1+random.IntN(min(count, maxBlock)))]
		for _, j := range block {
			if !free[j] {
				free[j] = true
				count--
			}
		}
	}
	return free
}

// orderOfTheRest returns the order, on each machine, of the jobs that are not free. The
// schedule has no preemptions.
func orderOfTheRest(schedule shop.Schedule, free []bool) [2][]int {
	first := slices.DeleteFunc(schedule.ByStart(), func(j int) bool { return free[j] })
	second := slices.Clone(first)
	slices.SortStableFunc(second, func(a, b int) int {
		x, y := schedule[a].M2[0], schedule[b].M2[0]
		return cmp.Or(cmp.Compare(x.Start, y.Start), cmp.Compare(x.End, y.End))
	})
	return [2][]int{first, second}
}

// fixedOrderHolds needs the literals of each pair, which the implied constraints bring.
func (m *model) fixedOrderHolds() {
	for machine, order := range m.fixedOrder {
		for i, later := range order {
			for _, earlier := range order[:i] {
				m.require(m.precedes[machine][pair{earlier, later}])
			}
		}
	}
}
