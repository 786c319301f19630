package steady

import (
	"slices"
	"sort"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/shop"
)

// timetabler times orders so that each operation waits for its old start, as long as that
// makes nothing late. A backward pass finds the latest starts, and a forward pass then
// releases each operation at min(latest start, old start). It reuses its memory.
type timetabler struct {
	Old
	makespan int64
	supply   constraint.Supply
	mirrored [2]constraint.Downtimes // with every time negated, to fit operations backwards

	// withReleases is the instance with a fixed start for every operation, in starts.
	// The simulator takes a fixed start as a release.
	withReleases shop.Instance
	starts       [][2]int64 // by job and machine
	latestEnd    []int64    // by job
	returned     []int64    // at k, the sum of beta over the first k jobs on M2
}

func newTimetabler(o Old, makespan int64) *timetabler {
	n := len(o.in.Jobs)
	w := &timetabler{
		Old: o, makespan: makespan, supply: constraint.SupplyOf(o.in), withReleases: o.in,
		starts: make([][2]int64, n), latestEnd: make([]int64, n), returned: make([]int64, n+1),
	}
	for machine, stops := range o.downtime {
		for _, stop := range slices.Backward(stops) {
			w.mirrored[machine] = append(w.mirrored[machine], shop.Piece{Start: -stop.End, End: -stop.Start})
		}
	}
	w.withReleases.Constraints.Jobs = make([]shop.JobConstraints, n)
	for j := range n {
		limits := o.in.Constraints.Of(j)
		limits.M1Start, limits.M2Start = &w.starts[j][constraint.M1], &w.starts[j][constraint.M2]
		w.withReleases.Constraints.Jobs[j] = limits
	}
	return w
}

// time returns the schedule of some orders, or nil if they do not work at all, and
// the most by which they must miss the makespan, a deadline or a fixed start.
func (w *timetabler) time(orders sim.Orders) (schedule shop.Schedule, late int64) {
	earliest, err := sim.Earliest(w.in, orders)
	if err != nil {
		return nil, 0
	}
	late = w.lateness(earliest)
	w.findLatestStarts(orders, late)
	// The latest schedule keeps to these releases, so the earliest that does is no later.
	for j := range w.starts {
		for _, machine := range constraint.Machines {
			release := constraint.FixedOrNow(w.in, j, machine)
			if w.has(j) && constraint.Fixed(w.in, j, machine) == nil {
				release = max(release, min(w.starts[j][machine], (*machine.Pieces(&w.plan[j]))[0].Start))
			}
			w.starts[j][machine] = release
		}
	}
	schedule, _ = sim.Earliest(w.withReleases, orders) // waiting cannot make orders fail
	return schedule, late
}

func (w *timetabler) lateness(schedule shop.Schedule) (late int64) {
	for j, timing := range schedule {
		late = max(late, timing.End()-w.deadline(j))
		for _, machine := range constraint.Machines {
			if fixed := constraint.Fixed(w.in, j, machine); fixed != nil {
				late = max(late, (*machine.Pieces(&timing))[0].Start-*fixed)
			}
		}
	}
	return late
}

func (w *timetabler) deadline(j int) int64 {
	if deadline := w.in.Constraints.Of(j).Deadline; deadline != nil {
		return min(*deadline, w.makespan)
	}
	return w.makespan
}

// findLatestStarts fills starts, from the back, for orders that work if every
// limit is later by slack. A start on M1 waits only for jobs that started before
// it, so those are not yet placed when it hands its limit on to them.
func (w *timetabler) findLatestStarts(orders sim.Orders, slack int64) {
	const unplaced = -1
	var taken int64 // by the job at hand and those before it on M1
	for k, j := range orders.Second {
		w.returned[k+1] = w.returned[k] + w.in.Jobs[j].Beta
		w.latestEnd[j], w.starts[j][constraint.M2] = w.deadline(j)+slack, unplaced
		taken += w.in.Jobs[j].Alpha
	}
	next1, next2, left := constraint.Never, constraint.Never, len(orders.Second)
	for _, j := range slices.Backward(orders.First) {
		for w.starts[j][constraint.M2] == unplaced {
			left--
			k := orders.Second[left]
			next2 = w.startBefore(min(next2, w.latestEnd[k]), k, constraint.M2, slack)
		}
		next1 = w.startBefore(min(next1, w.starts[j][constraint.M2]), j, constraint.M1, slack)
		for _, other := range w.in.Constraints.Of(j).After {
			w.latestEnd[other] = min(w.latestEnd[other], next1)
		}
		missing := taken - w.supply.At(next1)
		if ended := sort.Search(left, func(k int) bool { return w.returned[k] >= missing }); ended > 0 {
			last := orders.Second[ended-1]
			w.latestEnd[last] = min(w.latestEnd[last], next1)
		}
		taken -= w.in.Jobs[j].Alpha
	}
}

// startBefore sets and returns the latest start of an operation that must end by a time.
func (w *timetabler) startBefore(end int64, j int, machine constraint.Machine, slack int64) int64 {
	length := machine.Length(w.in.Jobs[j])
	if fixed := constraint.Fixed(w.in, j, machine); fixed != nil {
		end = min(end, *fixed+slack+length)
	}
	w.starts[j][machine] = -w.mirrored[machine].Fit(-end, length) - length
	return w.starts[j][machine]
}
