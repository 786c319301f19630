// Package subsolver is what the parts of the native engine share while they take
// turns: the figures to beat, and a budget of work.
package subsolver

import (
	"context"
	"fmt"
	"sync/atomic"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/shop"
)

// Race is the search of one mode. If that is stricter than the mode that was
// asked for, its schedules count but its bounds stay its own.
type Race struct {
	In   paper.Instance
	Mode shop.Mode

	best  *incumbent.Incumbent
	final bool
	bound atomic.Int64
}

// New returns a race in mode. It is final if its bounds hold for best too.
func New(in paper.Instance, mode shop.Mode, best *incumbent.Incumbent, final bool) *Race {
	return &Race{In: in, Mode: mode, best: best, final: final}
}

// Final reports whether the bounds of this race hold for the mode that was asked for.
func (r *Race) Final() bool { return r.final }

// Upper returns the makespan to beat.
func (r *Race) Upper() int64 { return r.best.Makespan() }

// Lower returns a makespan that no schedule of this mode beats.
func (r *Race) Lower() int64 { return max(r.best.Bound(), r.bound.Load()) }

// Over reports whether this mode has nothing better to give.
func (r *Race) Over() bool { return r.Lower() >= r.Upper() }

// Schedule returns the best schedule so far, which may be of a freer mode.
func (r *Race) Schedule() shop.Schedule { return r.best.Schedule() }

// Orders returns feasible orders, valid in this mode, that are close to the best schedule.
func (r *Race) Orders() sim.Orders {
	schedule := r.Schedule()
	orders := sim.OrdersOf(r.In.Shop(), schedule)
	if r.Mode == shop.Permutation || sim.Interrupted(schedule) {
		orders.Second = orders.First
	}
	return orders
}

// Offer proposes a schedule.
func (r *Race) Offer(schedule shop.Schedule, source string) { r.best.Offer(schedule, source) }

// OfferOrders proposes the earliest schedule of two orders, which the caller
// has found to take no longer than makespan.
func (r *Race) OfferOrders(orders sim.Orders, makespan int64, source string) {
	schedule, err := sim.Earliest(r.In, orders)
	switch {
	case err != nil:
		r.best.Contradict(fmt.Errorf("%s gave orders that are infeasible: %w", source, err))
	case schedule.Makespan() > makespan:
		r.best.Contradict(fmt.Errorf("%s claimed %d for orders that take %d", source, makespan, schedule.Makespan()))
	default:
		r.best.Offer(schedule, source)
	}
}

// Contradict records that a part of the engine is wrong, and stops the search.
func (r *Race) Contradict(err error) { r.best.Contradict(err) }

// Raise records a lower bound for this mode.
func (r *Race) Raise(bound int64, source string) {
	if r.final {
		r.best.Raise(bound, source)
		return
	}
	for old := r.bound.Load(); bound > old && !r.bound.CompareAndSwap(old, bound); {
		old = r.bound.Load()
	}
}

// Budget is work that several goroutines draw on. A unit of work is about a
// nanosecond of one core. It is counted, not timed, so that a run with one
// worker takes the same turns on any machine.
type Budget struct {
	over func() bool
	done <-chan struct{}
	left atomic.Int64
}

// Budget returns an amount of work, which also runs out when ctx or the race ends.
func (r *Race) Budget(ctx context.Context, work int64) *Budget { return NewBudget(ctx, work, r.Over) }

// NewBudget returns an amount of work, which also runs out when ctx ends or over says so.
func NewBudget(ctx context.Context, work int64, over func() bool) *Budget {
	b := &Budget{over: over, done: ctx.Done()}
	b.left.Store(work)
	return b
}

// Cancelled reports whether the search has been told to stop for good.
func (b *Budget) Cancelled() bool {
	select {
	case <-b.done:
		return true
	default:
		return false
	}
}

// Spend counts work that was done, and reports whether there is more to spend.
func (b *Budget) Spend(work int64) bool {
	return !b.Cancelled() && b.left.Add(-work) > 0 && !b.over()
}
