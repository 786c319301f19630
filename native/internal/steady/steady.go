// Package steady keeps a plan that is made again near the old one.
//
// The movement of a schedule is the sum, over the jobs of the old plan, of how far
// each start on M1 and on M2 lies from the old one, and of the change in the time
// for which M2's operation pauses. Of two equal sums, the one that moves fewer
// jobs is less. Lowering it is a heuristic: nothing here is a proof, and no
// schedule leaves the package unless the simulator has passed it.
package steady

import (
	"context"
	"math"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/shop"
)

// Old is an old plan beside today's instance, for which it need not be valid.
type Old struct {
	in    shop.Instance
	mode  shop.Mode
	plan  shop.Schedule
	stops [2]constraint.Stops // by machine
}

// New takes a plan with a timing for each job, which is empty for a new job.
func New(in shop.Instance, mode shop.Mode, plan shop.Schedule) Old {
	stops := [...]constraint.Stops{constraint.StopsOf(in, constraint.M1), constraint.StopsOf(in, constraint.M2)}
	return Old{in: in, mode: mode, plan: plan, stops: stops}
}

// Retimed returns the shortest valid schedule that it can make of the old orders,
// with the new jobs last, or nil.
func (o Old) Retimed() shop.Schedule {
	guide := o.guide(nil)
	earliest, _ := sim.EarliestUnderConstraints(o.in, o.ordersOf(guide)) // nil if the orders do not work
	var best shop.Schedule
	for _, schedule := range []shop.Schedule{o.plan, earliest, o.replay(guide, false)} {
		if o.valid(schedule) && (best == nil || schedule.Makespan() < best.Makespan()) {
			best = schedule
		}
	}
	return best
}

// Approach returns a schedule that is no longer than a valid one, and moves no
// more. Once ctx has ended it only lets jobs wait, which takes O(n log n).
func (o Old) Approach(ctx context.Context, schedule shop.Schedule, seed int64) shop.Schedule {
	b := &nearest{Old: o, makespan: schedule.Makespan(), schedule: schedule, movement: o.movement(schedule)}
	if o.valid(o.plan) && o.plan.Makespan() <= b.makespan {
		return o.plan
	}
	guide := o.guide(schedule)
	b.offer(o.replay(guide, true))
	b.anneal(ctx, seed, o.ordersOf(guide))
	if o.mode == shop.Preemptive {
		b.slide(ctx)
	}
	return b.schedule
}

// nearest is the schedule with the least movement so far.
type nearest struct {
	Old
	makespan int64 // which no schedule may pass
	schedule shop.Schedule
	movement float64
}

// offer keeps a schedule, which may be nil, if it is valid and the nearest so far.
func (b *nearest) offer(schedule shop.Schedule) bool {
	if schedule == nil || schedule.Makespan() > b.makespan {
		return false
	}
	movement := b.Old.movement(schedule)
	if movement >= b.movement || !b.valid(schedule) {
		return false
	}
	b.schedule, b.movement = schedule, movement
	return true
}

func (o Old) valid(schedule shop.Schedule) bool {
	return schedule != nil && len(sim.Check(o.in, o.mode, schedule)) == 0
}

// has reports whether job j is in the old plan.
func (o Old) has(j int) bool { return len(o.plan[j].M1) > 0 }

// movement is a float, since the sum may not fit an integer.
func (o Old) movement(schedule shop.Schedule) float64 {
	var sum, moved float64
	for j, timing := range schedule {
		if !o.has(j) {
			continue
		}
		was := o.plan[j]
		distance := math.Abs(float64(timing.Start()-was.Start())) +
			math.Abs(float64(timing.M2[0].Start-was.M2[0].Start)) +
			math.Abs(float64(pauses(timing.M2)-pauses(was.M2)))
		if sum += distance; distance > 0 {
			moved++
		}
	}
	return sum + moved/float64(len(schedule)+1)
}

// pauses returns the time between the pieces of an operation.
func pauses(pieces []shop.Piece) (sum int64) {
	for i := 1; i < len(pieces); i++ {
		sum += pieces[i].Start - pieces[i-1].End
	}
	return sum
}

// guide returns the old plan with each operation at its fixed start, if it has one.
// A new job is where another schedule has it, or last if that is nil. The result
// only puts the operations in order, and need not be valid.
func (o Old) guide(other shop.Schedule) shop.Schedule {
	guide := slices.Clone(o.plan)
	last := max(o.plan.Makespan(), o.in.Constraints.Now) + 1
	for j := range guide {
		switch {
		case o.has(j):
		case other != nil:
			guide[j] = other[j]
		default:
			guide[j] = shop.Timing{M1: []shop.Piece{{Start: last, End: last}}, M2: []shop.Piece{{Start: last, End: last}}}
			last++
		}
		for _, machine := range constraint.Machines {
			if pieces, fixed := machine.Pieces(&guide[j]), constraint.Fixed(o.in, j, machine); fixed != nil {
				*pieces = shifted(*pieces, *fixed-(*pieces)[0].Start)
			}
		}
	}
	return guide
}

func (o Old) ordersOf(schedule shop.Schedule) sim.Orders {
	orders := sim.OrdersOf(o.in, schedule)
	if o.mode == shop.Permutation {
		orders.Second = slices.Clone(orders.First)
	}
	return orders
}

func shifted(pieces []shop.Piece, by int64) []shop.Piece {
	moved := make([]shop.Piece, len(pieces))
	for i, piece := range pieces {
		moved[i] = shop.Piece{Start: piece.Start + by, End: piece.End + by}
	}
	return moved
}
