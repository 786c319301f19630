package steady

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

const (
	// The search cools coolings times. The first takes a step for each pair of jobs
	// that can move, but at most firstSteps for each job. Each later one takes twice as many.
	coolings, firstSteps = 7, 25
	// A cooling falls from hot to cold, both in mean lengths of an operation.
	hot, cold = 1.5, 0.03
	// reach is how many places a job mostly moves in one step.
	reach = 4
	// The price of a tick of lateness changes by this factor in each step. It rises
	// while the orders are late, and falls while they are not.
	priceStep = 1.01
)

// state is orders with what they cost. They may be late, which lets the search
// pass from the old orders, or between good ones, where few are short enough.
type state struct {
	orders   sim.Orders
	movement float64
	late     float64
}

// annealer searches the orders of schedules without interruptions.
type annealer struct {
	best    *nearest
	waiter  *waiter
	dice    *rand.PCG
	random  *rand.Rand
	movable []int // the jobs that have not begun on both machines
	unit    float64
}

// anneal times the old orders and those of the nearest schedule, and searches from both in turn until ctx ends.
func (b *nearest) anneal(ctx context.Context, seed int64, old sim.Orders) {
	dice := rand.NewPCG(uint64(seed), 0)
	a := annealer{best: b, waiter: newWaiter(b.Old, b.makespan), dice: dice, random: rand.New(dice)}
	a.visit(b.ordersOf(b.schedule))
	a.visit(old)
	for j := range b.in.Jobs {
		if constraint.Opens(b.in, j, constraint.M2) >= b.in.Constraints.Now {
			a.movable = append(a.movable, j)
		}
	}
	if len(a.movable) < 2 {
		return
	}
	load1, load2 := b.in.Loads()
	a.unit = max(1, float64(load1+load2)/float64(2*len(b.in.Jobs)))
	for cooling := 0; cooling < coolings && ctx.Err() == nil; cooling++ {
		steps := min(firstSteps, len(a.movable)) * len(a.movable) << cooling
		heat := hot
		if cooling == 0 {
			heat = cold // on a large instance there is time for no more than a descent
		}
		for _, orders := range []sim.Orders{old, b.ordersOf(b.schedule)} {
			if start, works := a.visit(orders); works {
				a.cool(ctx, start, heat, steps)
			}
		}
	}
}

// visit times orders and offers their schedule. It reports false if they do not work at all.
func (a *annealer) visit(orders sim.Orders) (state, bool) {
	schedule, late := a.waiter.time(orders)
	if schedule == nil {
		return state{}, false
	}
	if late == 0 {
		a.best.offer(schedule)
	}
	return state{orders: orders, movement: a.best.Old.movement(schedule), late: float64(late)}, true
}

func (a *annealer) cool(ctx context.Context, current state, heat float64, steps int) {
	jobs := float64(len(a.movable))
	price := jobs
	for step := 0; step < steps && a.best.movement > 0 && ctx.Err() == nil; step++ {
		if current.late > 0 {
			price = min(price*priceStep, 1000*jobs)
		} else {
			price = max(price/priceStep, 1)
		}
		next, works := a.visit(a.neighbour(current.orders))
		temperature := a.unit * heat * math.Pow(cold/heat, float64(step)/float64(steps))
		rise := next.movement - current.movement + price*(next.late-current.late)
		if works && rise <= temperature*a.random.ExpFloat64() {
			current = next
		}
	}
}

// neighbour returns the orders with one job moved to another's place, or the two swapped.
func (a *annealer) neighbour(orders sim.Orders) sim.Orders {
	n := len(orders.First)
	job := a.movable[subsolver.Below(a.dice, len(a.movable))]
	changed := []*[]int{&orders.First, &orders.Second}
	if a.best.mode != shop.Permutation {
		if alone := subsolver.Below(a.dice, 6); alone < 2 {
			changed = changed[alone : alone+1]
		}
	}
	span := reach
	if subsolver.Below(a.dice, 4) == 0 {
		span = len(a.movable)
	}
	leading := *changed[0]
	other := leading[subsolver.Near(a.dice, n, slices.Index(leading, job), span)]
	swap := subsolver.Below(a.dice, 3) == 0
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
