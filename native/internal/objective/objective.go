// Package objective is simulated annealing on the two orders, for any objective in place
// of the makespan. It times each neighbour from scratch, so it knows nothing of the
// objective or of the constraints, and is far slower than the annealers for the makespan.
package objective

import (
	"example.com/f2rp/internal/problem/sim"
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
