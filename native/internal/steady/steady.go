// Package steady is minimal-perturbation rescheduling: it gives the portfolio the
// movement from an old plan as its objective.
//
// The movement of a schedule is the sum, over the jobs of the old plan, of
//
//	|change in the start on M1| + |change in the start on M2| + |change in the pauses on M2|.
//
// Of two equal sums, the one that moves fewer jobs is less. Lowering it is a heuristic: nothing
// here is a proof, and no schedule leaves the package unless the simulator has passed it.
package steady

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/planning/past"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native/internal/objective"
	"example.com/f2rp/native/internal/portfolio"
	"example.com/f2rp/shop"
)

const source = "the old plan"

// Old is an old plan beside today's instance, for which it need not be valid.
type Old struct {
	in       shop.Instance
	mode     shop.Mode
	plan     shop.Schedule           // without its crews
	crewed   shop.Schedule           // with them
	downtime [2]constraint.Downtimes // by machine
}

// New takes a plan with a timing for each job, which is empty for a new job.
func New(in shop.Instance, mode shop.Mode, plan shop.Schedule) Old {
	return Old{in: in, mode: mode, plan: sim.WithoutCrews(plan), crewed: plan, downtime: constraint.DowntimesOfBoth(in)}
}

// Retimed returns the best valid schedule that it can make of the old orders,
// with the new jobs last, or nil.
func (o Old) Retimed() shop.Schedule {
	guide := o.guide(nil)
	earliest, _ := sim.Earliest(o.in, o.ordersOf(guide)) // nil if the orders do not work
	var best shop.Schedule
	for _, schedule := range []shop.Schedule{o.plan, earliest, o.replay(guide, false)} {
		if o.valid(schedule) && (best == nil || sim.Beats(o.in, schedule, best)) {
			best = schedule
		}
	}
	return best
}

// PushedBack returns the old plan in its old orders, with each operation at its old
// start or as soon after as it can be. It is nil if that breaks a constraint.
func (o Old) PushedBack() (best shop.Schedule) {
	guide := o.guide(nil)
	waiting := newTimetabler(o, constraint.Never, 0).waitUntilOldStarts(o.ordersOf(guide), false)
	for _, schedule := range []shop.Schedule{waiting, o.replay(guide, true)} {
		if o.valid(schedule) && (best == nil || past.Movement(o.in, o.plan, schedule) < past.Movement(o.in, o.plan, best)) {
			best = schedule
		}
	}
	return best
}

// Approach returns a schedule that ends by a time, costs no more than a valid one that does,
// and moves no more. Once ctx has ended it only lets jobs wait, which takes O(n log n).
func (o Old) Approach(ctx context.Context, schedule shop.Schedule, by, seed int64) shop.Schedule {
	schedule, cost := sim.WithoutCrews(schedule), schedule.LateCost(o.in)
	judge := func(s shop.Schedule) (shop.Schedule, error) {
		if s.Makespan() > by || s.LateCost(o.in) > cost || !o.valid(s) {
			return nil, errors.New("it is too long or too late, or breaks a rule")
		}
		return s, nil // untightened, since its jobs wait on purpose
	}
	if _, err := judge(o.plan); err == nil {
		return o.plan
	}
	guide := o.guide(schedule)
	goal := o.objective(schedule, o.ordersOf(guide), by)
	config := incumbent.Config{Began: time.Now(), Judge: judge, Stop: func() {}, Objective: goal.Value}
	b := approach{Old: o, best: incumbent.New(config, schedule, 0, source)}

	pushedBack := o.PushedBack()
	b.best.Try(pushedBack, source)
	b.best.Try(o.replay(guide, true), source)
	for _, orders := range []sim.Orders{o.ordersOf(schedule), goal.Guide} {
		waiting, _ := goal.Time(orders)
		b.best.Try(waiting, source)
	}
	settings := portfolio.SettingsFor(shop.Options{Workers: 1, Seed: seed})
	settings.Objective = &goal
	portfolio.Search(ctx, o.in, o.mode, b.best, settings)
	if o.mode == shop.Preemptive {
		b.shiftOperations(ctx)
	}
	// The objective counts pauses too, which the result's movement does not.
	if _, err := judge(pushedBack); err == nil && past.Movement(o.in, o.plan, pushedBack) < past.Movement(o.in, o.plan, b.best.Schedule()) {
		return pushedBack
	}
	return b.best.Schedule()
}

// objective returns the movement as an objective, among the schedules that end by a time and cost no more than a first one.
func (o Old) objective(first shop.Schedule, guide sim.Orders, by int64) objective.Objective {
	// A tick outweighs any number of moved jobs. Huge sums are scaled down to fit an integer.
	perJob := 1 / float64(len(first)+1)
	distance, _ := o.movement(first)
	scale := min(1, (1<<50)*perJob/(distance+1))
	value := func(schedule shop.Schedule) int64 {
		distance, moved := o.movement(schedule)
		return int64(min(math.Ceil(scale*(distance*float64(len(first)+1)+moved)), float64(constraint.Never/2)))
	}
	return objective.Objective{Value: value, PerTick: scale / perJob, Time: newTimetabler(o, by, first.LateCost(o.in)).time, Guide: guide}
}

// approach holds the schedule with the least movement so far.
type approach struct {
	Old
	best *incumbent.Incumbent
}

func (o Old) valid(schedule shop.Schedule) bool {
	return schedule != nil && len(sim.Check(o.in, o.mode, schedule)) == 0
}

// has reports whether job j is in the old plan.
func (o Old) has(j int) bool { return len(o.plan[j].M1) > 0 }

// movement returns the sum, which may not fit an integer, and how many jobs have moved.
func (o Old) movement(schedule shop.Schedule) (sum, moved float64) {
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
	return sum, moved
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
