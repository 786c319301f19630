package cpmodel

import (
	"math"
	"slices"
	"sort"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// problem is what one model solves: a whole instance, or a window of a schedule.
type problem struct {
	mode  shop.Mode
	pool  int64
	tasks []task

	// strong is false for the plain model. A strong one has the implied rules of
	// implied.go, those about pairs of tasks only if paired is set too.
	strong, paired bool

	constrained bool // the instance has side constraints
	now         int64
	stops       [2]constraint.Stops // by machine
	deliveries  []shop.Delivery     // in order of time, and none at time zero

	kept [2][]int // by machine, the tasks that keep their order in a reinsertion

	lower, upper int64         // limits on the makespan
	hint         shop.Schedule // by task; nil for none
}

// task is a job, or the part of one that lies in a window. Alpha and Beta are
// zero unless the take or the return is in the window too.
type task struct {
	shop.Job
	shop.JobConstraints         // After lists tasks
	edges               [2]edge // by machine
}

// edge says how an operation meets the ends of a window.
type edge struct {
	before bool // it began before the window
	after  bool // it ends after the window
	absent bool // none of it is inside
}

// length returns the task's time on machine 0 or 1.
func (t task) length(machine int) int64 { return [2]int64{t.P, t.Q}[machine] }

// fixed returns the task's fixed start on machine 0 or 1, or nil.
func (t task) fixed(machine int) *int64 { return [2]*int64{t.M1Start, t.M2Start}[machine] }

func (t task) hasWork() bool { return t.P > 0 || t.Q > 0 }

// instant reports whether a reservoir, which nets simultaneous events, would let
// the task pay for itself.
func (t task) instant() bool { return !t.hasWork() && t.Alpha > 0 && t.Beta > 0 }

// whole returns the problem of an entire instance, with no hint and no bound.
func whole(in shop.Instance, mode shop.Mode) problem {
	supply := constraint.SupplyOf(in)
	p := problem{
		mode:        mode,
		pool:        supply[0].Units,
		tasks:       make([]task, len(in.Jobs)),
		constrained: in.Constrained(),
		now:         in.Constraints.Now,
		stops:       [2]constraint.Stops{constraint.StopsOf(in, constraint.M1), constraint.StopsOf(in, constraint.M2)},
	}
	for j, job := range in.Jobs {
		p.tasks[j] = task{Job: job, JobConstraints: in.Constraints.Of(j)}
		p.tasks[j].After = slices.Compact(slices.Sorted(slices.Values(p.tasks[j].After)))
	}
	for i, level := range supply[1:] {
		p.deliveries = append(p.deliveries, shop.Delivery{Time: level.Time, Amount: level.Units - supply[i].Units})
	}
	return p.until(constraint.Horizon(in))
}

// until returns the problem of ending by a time, without the stops and the
// deliveries that come too late to matter.
func (p problem) until(upper int64) problem {
	p.upper = upper
	for machine, stops := range p.stops {
		p.stops[machine] = stops[:sort.Search(len(stops), func(i int) bool { return stops[i].Start >= upper })]
	}
	p.deliveries = p.deliveries[:p.deliveredBy(upper)]
	return p
}

// deliveredBy returns how many of the deliveries have come at a time.
func (p problem) deliveredBy(time int64) int {
	return sort.Search(len(p.deliveries), func(i int) bool { return p.deliveries[i].Time > time })
}

// ticks returns how many ticks of the model make one unit of time. With z
// instant tasks it is z + 1: each of them then lasts a tick on M2, and rounding
// down takes those ticks out again. The pairwise form needs no such ticks.
func (p problem) ticks(f form) int64 {
	ticks := int64(1)
	for _, t := range p.tasks {
		if t.instant() && f != pairwise {
			ticks++
		}
	}
	return ticks
}

// delivered returns the sum of the deliveries.
func (p problem) delivered() (sum int64) {
	for _, delivery := range p.deliveries {
		sum += delivery.Amount
	}
	return sum
}

// overflows reports whether CP-SAT would refuse the model, as it does when the
// ranges of all variables sum past 2^63.
func (p problem) overflows(f form) bool {
	const variablesPerTask, headroom = 5, 2
	variables := float64(variablesPerTask*len(p.tasks) + 1)
	for _, t := range p.tasks {
		if t.M1Start != nil || t.M2Start != nil {
			variables += 2
		}
		if !t.hasWork() {
			variables += float64(len(t.After))
		}
	}
	return float64(p.upper+2)*float64(p.ticks(f))*variables > math.MaxInt64/headroom
}

// literals estimates the size of the model once CP-SAT has expanded it.
func (p problem) literals(f form) int64 {
	n := int64(len(p.tasks))
	stops, deliveries := int64(len(p.stops[0])+len(p.stops[1])), int64(len(p.deliveries))
	count := 10*n + stops + deliveries
	for _, t := range p.tasks {
		count += int64(len(t.After))
	}
	if f == pairwise || p.mode == shop.Preemptive || p.ticks(f) > 1 {
		count += 2 * n * stops
	}
	switch p.mode {
	case shop.Permutation:
		count += n * n / 2
	case shop.Preemptive:
		count += 4 * n * n
	case shop.NonPermutation:
	}
	if f == expandedReservoir || f == pairwise {
		count += 2*n*n + n*deliveries
	}
	return count
}
