package cpmodel

import (
	"math"
	"slices"
	"sort"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

const m1, m2 = constraint.M1, constraint.M2

// problem is what one model solves: a full instance, a subset of its jobs, or a
// neighbourhood of a schedule.
type problem struct {
	mode  shop.Mode
	pool  int64 // V
	tasks []task

	implied      bool // it has the implied constraints of implied.go, unlike the plain model
	impliedPairs bool // including those on pairs of tasks

	constrained bool // the instance has side constraints
	now         int64
	downtime    [2]constraint.Downtimes // by machine
	deliveries  []shop.Delivery         // in order of time, and none at time zero

	crews [2]int64 // by machine; in a window, 0

	objective    objective
	costLimit    int64         // on the late cost, or Never
	lower, upper int64         // bounds on the makespan
	hint         shop.Schedule // by task; nil for none
}

// task is a job, or the part of one that lies in a window. Alpha is zero unless
// the job starts in the window, and Beta unless it ends there.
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

// fixedStart returns nil if the task has none on the machine.
func (t task) fixedStart(machine constraint.Machine) *int64 {
	return *machine.FixedStart(&t.JobConstraints)
}

func (t task) hasWork() bool { return t.P > 0 || t.Q > 0 }

// needsTick reports whether a reservoir, which nets simultaneous events, would let
// the task pay for itself.
func (t task) needsTick() bool { return !t.hasWork() && t.Alpha > 0 && t.Beta > 0 }

// fullProblem returns the problem of an entire instance, with no hint and no lower bound.
func fullProblem(in shop.Instance, mode shop.Mode) problem {
	supply := constraint.SupplyOf(in)
	p := problem{
		mode:        mode,
		pool:        supply[0].Units,
		tasks:       make([]task, len(in.Jobs)),
		constrained: in.Constrained(),
		now:         in.Constraints.Now,
		downtime:    constraint.DowntimesOfBoth(in),
		crews:       [2]int64{int64(constraint.CrewsOn(in, m1)), int64(constraint.CrewsOn(in, m2))},
		costLimit:   constraint.Never,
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

// until returns the problem with makespan <= upper, without the downtime and the
// deliveries that come too late to matter.
func (p problem) until(upper int64) problem {
	p.upper = upper
	for machine, stops := range p.downtime {
		p.downtime[machine] = stops[:sort.Search(len(stops), func(i int) bool { return stops[i].Start >= upper })]
	}
	p.deliveries = p.deliveries[:p.deliveriesBy(upper)]
	return p
}

// deliveriesBy returns the number of deliveries at or before a time.
func (p problem) deliveriesBy(time int64) int {
	return sort.Search(len(p.deliveries), func(i int) bool { return p.deliveries[i].Time > time })
}

// supply returns V plus every delivery.
func (p problem) supply() int64 {
	sum := p.pool
	for _, delivery := range p.deliveries {
		sum += delivery.Amount
	}
	return sum
}

// ticks returns the number of ticks, the model's time steps, in a unit of time. If z
// tasks need a tick it is z + 1: each of them lasts one on M2, and rounding down
// takes those out again. The pairwise formulation needs none.
func (p problem) ticks(f formulation) int64 {
	ticks := int64(1)
	for _, t := range p.tasks {
		if t.needsTick() && f != pairwise {
			ticks++
		}
	}
	return ticks
}

// overflows reports whether CP-SAT would refuse the model, as it does when the
// domains of all variables sum past 2^63.
func (p problem) overflows(f formulation) bool {
	const variablesPerTask, headroom = 5, 2
	variables := float64(variablesPerTask*len(p.tasks) + 1)
	for _, t := range p.tasks {
		if t.M1Start != nil || t.M2Start != nil {
			variables += 2
		}
		if variables += float64(min(1, t.LateCost)); !t.hasWork() {
			variables += float64(len(t.After))
		}
	}
	return float64(p.upper+2)*float64(p.ticks(f))*variables > math.MaxInt64/headroom
}

// literals estimates the size of the model once CP-SAT has expanded it.
func (p problem) literals(f formulation) int64 {
	n := int64(len(p.tasks))
	stops, deliveries := int64(len(p.downtime[m1])+len(p.downtime[m2])), int64(len(p.deliveries))
	count := 10*n + stops + deliveries
	for _, t := range p.tasks {
		if count += int64(len(t.After)); p.hasCrews() && (t.P == 0 || t.Q == 0) {
			count += 4*n + stops
		}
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
