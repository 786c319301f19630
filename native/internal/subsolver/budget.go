package subsolver

import (
	"context"
	"math"
	"sync/atomic"

	"example.com/f2rp/internal/incumbent"
)

// Budget is a time slice, as one subsolver sees it. Those that run side by side draw on
// the same slice, and so stop together.
//
// It is measured in work, or deterministic time: a count of operations, weighted so that
// a unit is about a nanosecond of one core. A run on one worker thus repeats exactly.
type Budget struct {
	Workers int // the most goroutines that the subsolver may keep busy

	slice   *slice
	counter *incumbent.Counter
}

type slice struct {
	work  int64
	spent atomic.Int64
	over  func() bool
	done  <-chan struct{}
	outer *slice // that this one is a part of, or nil
}

// NewBudget returns an amount of work, which also runs out when ctx ends.
func NewBudget(ctx context.Context, work int64) *Budget {
	return &Budget{Workers: math.MaxInt, slice: &slice{work: work, over: func() bool { return false }, done: ctx.Done()}, counter: &incumbent.Counter{}}
}

// Slice returns a part of the budget, which also runs out when over says so.
func (b *Budget) Slice(work int64, over func() bool) *Budget {
	return &Budget{Workers: b.Workers, slice: &slice{work: work, over: over, done: b.slice.done, outer: b.slice}, counter: b.counter}
}

// For returns the same slice for one subsolver.
func (b *Budget) For(counter *incumbent.Counter, workers int) *Budget {
	return &Budget{Workers: workers, slice: b.slice, counter: counter}
}

// Spend counts work that was done, and reports whether there is more to spend.
func (b *Budget) Spend(work int64) bool {
	b.counter.Work.Add(work)
	more := !b.Cancelled()
	for s := b.slice; s != nil; s = s.outer {
		more = s.spent.Add(work) < s.work && more && !s.over()
	}
	return more
}

// Cancelled reports whether the search has been told to stop for good.
func (b *Budget) Cancelled() bool {
	select {
	case <-b.slice.done:
		return true
	default:
		return false
	}
}

// Spent returns the work that has been drawn from the slice.
func (b *Budget) Spent() int64 { return b.slice.spent.Load() }

// Count counts states that were expanded, or moves that were tried.
func (b *Budget) Count(states int64) { b.counter.States.Add(states) }
