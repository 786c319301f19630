package incumbent

import (
	"fmt"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// This file is the late cost, which comes before the makespan. Without late costs it is 0, and so is its bound.

// CostOf returns the [Config.LateCost] of an instance.
func CostOf(in shop.Instance) func(shop.Schedule) int64 {
	if !in.HasLateCosts() {
		return nil
	}
	return func(schedule shop.Schedule) int64 { return schedule.LateCost(in) }
}

func (c Config) costOf(schedule shop.Schedule) int64 {
	switch {
	case c.LateCost == nil:
		return 0
	case schedule == nil:
		return constraint.Never
	}
	return c.LateCost(schedule)
}

// UpperCost returns the late cost of the best schedule, or with late costs about [constraint.Never] if there is none.
func (b *Incumbent) UpperCost() int64 {
	if b.sharesSchedule() {
		return b.parent.UpperCost() - b.derived.SunkCost
	}
	return b.cost.Load()
}

// HasLateCosts reports whether a longer schedule may be the better.
func (b *Incumbent) HasLateCosts() bool { return b.config.LateCost != nil }

// LowerCost returns a late cost that no schedule beats.
func (b *Incumbent) LowerCost() int64 {
	if b.sharesSchedule() {
		return max(0, b.parent.LowerCost()-b.derived.SunkCost)
	}
	return b.lowerCost.Load()
}

// IsBeatenBy reports whether a schedule with this late cost and this makespan would be the best.
func (b *Incumbent) IsBeatenBy(cost, makespan int64) bool {
	best := b.UpperCost()
	return cost < best || cost == best && makespan < b.Upper()
}

// RaiseCost is Raise for the late cost.
func (b *Incumbent) RaiseCost(bound int64, source string) {
	if b.sharesSchedule() {
		b.parent.RaiseCost(bound+b.derived.SunkCost, source)
		return
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	switch {
	case bound > b.UpperCost():
		b.contradict(fmt.Errorf("%s gave the bound %d, against a schedule with the late cost %d", source, bound, b.UpperCost()))
	case bound > b.LowerCost():
		b.lowerCost.Store(bound)
		b.improved(source)
	}
}

// IsWithin reports whether the relative gaps of the makespan and of the late cost are both at most limit.
func IsWithin(p shop.Progress, limit float64) bool {
	return p.Gap() <= limit && shop.Progress{Makespan: p.LateCost, LowerBound: p.LateCostLowerBound}.Gap() <= limit
}
