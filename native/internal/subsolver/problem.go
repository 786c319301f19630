// Package subsolver is what the portfolio gives each of its subsolvers: a [Problem]
// with the bounds that all of them share, and a [Budget] of deterministic time.
// [Task] lets a long computation pause between budgets.
package subsolver

import (
	"fmt"
	"sync/atomic"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/shop"
)

// Problem is an instance in one mode, as one subsolver sees it. It is safe for concurrent use.
type Problem struct {
	Instance shop.Instance
	Mode     shop.Mode
	horizon  int64

	best    *incumbent.Incumbent
	name    string       // of the subsolver
	reached atomic.Int64 // its own highest bound
}

// NewProblem returns the problem for the subsolver of that name. If there is any
// schedule, one must end by the horizon, which may be [constraint.Never].
func NewProblem(in shop.Instance, mode shop.Mode, horizon int64, best *incumbent.Incumbent, name string) *Problem {
	return &Problem{Instance: in, Mode: mode, horizon: horizon, best: best, name: name}
}

// Plain returns the instance as the paper's problem. It panics if there are constraints,
// which can only be if the table of subsolvers declares support that is not there.
func (p *Problem) Plain() paper.Instance {
	plain, isPlain := paper.Of(p.Instance)
	if !isPlain {
		panic(p.name + " was given an instance with constraints")
	}
	return plain
}

// Found reports whether there is a schedule.
func (p *Problem) Found() bool { return p.best.Found() }

// Upper returns the value to beat: that of the best schedule, or else horizon + 1.
func (p *Problem) Upper() int64 { return min(p.best.Upper(), p.horizon+1) }

// IsBeatenBy reports whether a schedule with this late cost and this makespan is worth finding.
func (p *Problem) IsBeatenBy(cost, makespan int64) bool {
	return makespan <= p.horizon && p.best.IsBeatenBy(cost, makespan)
}

// IsCostProved reports whether no schedule has a lower late cost than the best.
func (p *Problem) IsCostProved() bool { return p.best.LowerCost() >= p.best.UpperCost() }

// RaiseCost records that no schedule which beats the best has a late cost below a bound.
func (p *Problem) RaiseCost(bound int64) {
	if p.Found() {
		p.best.RaiseCost(min(bound, p.best.UpperCost()), p.name)
	}
}

// Exhaust records that no schedule beats the best, or that there is none.
func (p *Problem) Exhaust() {
	p.RaiseCost(constraint.Never)
	p.Raise(p.Upper())
}

// Lower returns a value that no schedule beats.
func (p *Problem) Lower() int64 { return p.best.Lower() }

// Solved reports whether nothing is left to find.
func (p *Problem) Solved() bool { return p.best.Proved() }

// Reached returns the highest bound that this subsolver has proved by itself.
func (p *Problem) Reached() int64 { return p.reached.Load() }

// Schedule returns the best schedule, of which there must be one. In a restriction it
// may be of a freer mode.
func (p *Problem) Schedule() shop.Schedule { return p.best.Schedule() }

// Orders returns the orders of the best schedule, made valid for a mode without preemption.
func (p *Problem) Orders() sim.Orders { return OrdersIn(p.Instance, p.Mode, p.Schedule()) }

// OrdersIn is [Problem.Orders] for any schedule.
func OrdersIn(in shop.Instance, mode shop.Mode, schedule shop.Schedule) sim.Orders {
	orders := sim.OrdersOf(in, schedule)
	if mode == shop.Permutation || sim.Interrupted(schedule) {
		orders.Second = orders.First
	}
	return orders
}

// Offer proposes a schedule, which must be valid.
func (p *Problem) Offer(schedule shop.Schedule) { p.best.Offer(schedule, p.name) }

// OfferOrders proposes the earliest schedule of two orders, which
// the caller has found to take no longer than makespan.
func (p *Problem) OfferOrders(orders sim.Orders, makespan int64) {
	schedule, err := sim.Earliest(p.Instance, orders)
	switch {
	case err != nil:
		p.best.Contradict(fmt.Errorf("%s gave orders that are infeasible: %w", p.name, err))
	case schedule.Makespan() > makespan:
		p.best.Contradict(fmt.Errorf("%s claimed %d for orders that take %d", p.name, makespan, schedule.Makespan()))
	default:
		p.Offer(schedule)
	}
}

// Raise records a lower bound. One past the horizon proves that there is no schedule.
// A subsolver calls it from one goroutine at a time.
func (p *Problem) Raise(bound int64) {
	if bound > p.horizon {
		bound = constraint.Never
	}
	p.reached.Store(max(p.Reached(), bound))
	p.best.Raise(bound, p.name)
}
