// Package objective is simulated annealing on the two orders, for any objective in place
// of the makespan. It times each neighbour from scratch, so it knows nothing of the
// objective or of the constraints, and is far slower than the annealers for the makespan.
package objective

import (
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native/internal/anneal"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

// Objective is what a search minimises, if that is not the makespan.
type Objective struct {
	// Value is 0 or more, and less is better. It also takes a schedule that is late.
	Value func(shop.Schedule) int64

	// PerTick is about how much the value changes if one operation moves by one tick.
	PerTick float64

	// Time returns a good schedule with the given orders, or nil if there is none. With the
	// earliest one a job never waits, which is best for the makespan but not for every objective.
	// Late is the most by which the orders miss a limit on time. At 0 the schedule is valid.
	Time func(sim.Orders) (schedule shop.Schedule, late int64)

	// Guide is orders that are worth starting from, beside those of the best schedule.
	Guide sim.Orders
}

const (
	// The search cools twice for each of its lengths: from the guide, and from the best schedule.
	// The first length is a step for each pair of jobs that can move, but at most firstSteps
	// for each job. Each later one is twice the last.
	lengths, firstSteps = 7, 25

	// A cooling falls from hot to cold, both in mean lengths of an operation.
	hot, cold = 1.5, 0.03

	// reach is how many positions a job mostly moves in one step.
	reach = 4
)

// solution is orders with what they cost. They may be late, which lets the search
// pass from the guide, or between good orders, where few keep every limit.
type solution struct {
	orders      sim.Orders
	value, late float64 // both in ticks
}

// Chain is the [anneal.Chain] of an objective. Its schedules have no interruptions.
type Chain struct {
	Objective
	problem *subsolver.Problem
	random  *anneal.Random

	movable  []int   // the jobs that have not begun on both machines
	unit     float64 // the mean length of an operation
	stepWork int64

	current  solution
	penalty  anneal.Penalty // for each tick of lateness
	coolings int
}

// New returns a chain for a problem that has a schedule.
func New(problem *subsolver.Problem, objective Objective, random *anneal.Random) *Chain {
	in := problem.Instance
	load1, load2 := in.Loads()
	a := &Chain{Objective: objective, problem: problem, random: random}
	a.unit = max(1, float64(load1+load2)/float64(2*len(in.Jobs)))
	a.stepWork = 1000 + 300*int64(len(in.Jobs))
	for j := range in.Jobs {
		if constraint.FixedOrNow(in, j, constraint.M2) >= in.Constraints.Now {
			a.movable = append(a.movable, j)
		}
	}
	return a
}

// Restart implements [anneal.Chain].
func (a *Chain) Restart() anneal.Cooling {
	jobs := len(a.movable)
	for jobs > 1 && a.coolings < 2*lengths {
		doublings, orders := a.coolings/2, a.Guide
		if a.coolings++; a.coolings%2 == 0 {
			orders = sim.OrdersOf(a.problem.Instance, a.problem.Schedule())
		}
		if a.problem.Mode == shop.Permutation {
			orders.Second = orders.First
		}
		start, works := a.visit(orders)
		if !works {
			continue
		}
		a.current = start
		a.penalty = anneal.Penalty{Weight: float64(jobs), Least: 1, Most: 1000 * float64(jobs), Factor: 1.01}
		steps := int64(min(firstSteps, jobs)*jobs) << doublings
		cooling := anneal.Cooling{Hot: hot * a.unit, Cold: cold * a.unit, Work: steps * a.stepWork}
		if doublings == 0 {
			cooling.Hot = cooling.Cold // on a large instance there is time for no more than a descent
		}
		return cooling
	}
	return anneal.Cooling{}
}

// Step implements [anneal.Chain].
func (a *Chain) Step(threshold, _ float64) (work int64) {
	a.penalty.Adapt(a.current.late > 0)
	next, works := a.visit(a.neighbour(a.current.orders))
	if rise := next.value - a.current.value + a.penalty.Weight*(next.late-a.current.late); works && rise <= threshold {
		a.current = next
	}
	return a.stepWork
}

// EndBatch implements [anneal.Chain].
func (a *Chain) EndBatch() {}

// Offer does nothing, since each better schedule is offered when it is found.
func (a *Chain) Offer() {}

// visit times orders, and offers their schedule if it is the best. It reports false if they have none.
func (a *Chain) visit(orders sim.Orders) (solution, bool) {
	schedule, late := a.Time(orders)
	if schedule == nil {
		return solution{}, false
	}
	value := a.Value(schedule)
	if late == 0 && value < a.problem.Upper() {
		a.problem.Offer(schedule)
	}
	return solution{orders: orders, value: float64(value) / a.PerTick, late: float64(late)}, true
}

// neighbour returns the orders with one job moved to another's place, or the two swapped.
func (a *Chain) neighbour(orders sim.Orders) sim.Orders {
	n := len(orders.First)
	job := a.movable[a.random.Below(len(a.movable))]
	changed := []*[]int{&orders.First, &orders.Second}
	if a.problem.Mode != shop.Permutation {
		if alone := a.random.Below(6); alone < 2 {
			changed = changed[alone : alone+1]
		}
	}
	span := reach
	if a.random.Below(4) == 0 {
		span = len(a.movable)
	}
	leading := *changed[0]
	other := leading[a.random.Near(n, slices.Index(leading, job), span)]
	swap := a.random.Below(3) == 0
	for _, order := range changed {
		*order = slices.Clone(*order)
		from, to := slices.Index(*order, job), slices.Index(*order, other)
		if swap {
			(*order)[from], (*order)[to] = other, job
		} else {
			*order = slices.Insert(slices.Delete(*order, from, from+1), to, job)
		}
	}
	return orders
}
