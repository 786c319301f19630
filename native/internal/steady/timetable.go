package steady

import (
	"cmp"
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
	makespan, cost int64 // the most of each
	supply         constraint.Supply
	mirrored       [2]constraint.Downtimes // with every time negated, to fit operations backwards

	// withReleases is the instance with a fixed start for every operation, in starts.
	// The simulator takes a fixed start as a release.
	withReleases shop.Instance
	starts       [][2]int64 // by job and machine
	latestEnd    []int64    // by job
	returned     []int64    // at k, the sum of beta over the first k jobs to end
}

func newTimetabler(o Old, makespan, cost int64) *timetabler {
	n := len(o.in.Jobs)
	w := &timetabler{
		Old: o, makespan: makespan, cost: cost, supply: constraint.SupplyOf(o.in), withReleases: o.in,
		starts: make([][2]int64, n), latestEnd: make([]int64, n), returned: make([]int64, n+1),
	}
	for machine, stops := range o.downtime {
		var mirrored []shop.Piece
		for _, stop := range slices.Backward(stops) {
			mirrored = append(mirrored, shop.Piece{Start: -stop.End, End: -stop.Start})
		}
		w.mirrored[machine] = constraint.Union(mirrored)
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
// the most by which they must miss the makespan, the cost, a deadline or a fixed start.
func (w *timetabler) time(orders sim.Orders) (schedule shop.Schedule, late int64) {
	earliest, err := sim.Earliest(w.in, orders)
	if err != nil {
		return nil, 0
	}
	late = w.lateness(earliest)
	w.findLatestStarts(orders, earliest, late)
	// The latest schedule keeps to these releases, so the earliest that does is no later.
	return w.waitUntilOldStarts(orders, true), late
}

// waitUntilOldStarts times orders with each operation released at its old start, or at its latest if that is sooner.
func (w *timetabler) waitUntilOldStarts(orders sim.Orders, hasLatest bool) shop.Schedule {
	for j := range w.starts {
		for _, machine := range constraint.Machines {
			release, latest := constraint.FixedOrNow(w.in, j, machine), constraint.Never
			if hasLatest {
				latest = w.starts[j][machine]
			}
			if w.has(j) && constraint.Fixed(w.in, j, machine) == nil {
				release = max(release, min(latest, (*machine.Pieces(&w.plan[j]))[0].Start))
			}
			w.starts[j][machine] = release
		}
	}
	schedule, _ := sim.Earliest(w.withReleases, orders) // nil if the orders do not work, which waiting cannot cause
	return schedule
}

func (w *timetabler) lateness(schedule shop.Schedule) (late int64) {
	var dearest int64
	for j, timing := range schedule {
		late, dearest = max(late, timing.End()-w.deadline(j, timing)), max(dearest, w.in.Constraints.Of(j).LateCost)
		for _, machine := range constraint.Machines {
			if fixed := constraint.Fixed(w.in, j, machine); fixed != nil {
				late = max(late, (*machine.Pieces(&timing))[0].Start-*fixed)
			}
		}
	}
	if excess := schedule.LateCost(w.in) - w.cost; excess > 0 {
		late = max(late, min(1+excess/dearest, shop.MaxTotal))
	}
	return late
}

// deadline returns the latest end of a job. One that may be late is no later than in its earliest timing.
func (w *timetabler) deadline(j int, earliest shop.Timing) int64 {
	switch limits := w.in.Constraints.Of(j); {
	case limits.Deadline == nil:
		return w.makespan
	case limits.LateCost > 0:
		return min(max(*limits.Deadline, earliest.End()), w.makespan)
	default:
		return min(*limits.Deadline, w.makespan)
	}
}

// need says that the first jobs to end, so many of them, must have ended by a time.
type need struct {
	jobs int
	by   int64
}

// findLatestStarts fills starts, from the back, for orders that work if every limit is later by slack.
// Each operation keeps the crew that it has in the earliest schedule, and each start counts on the returns in that
// schedule's order. A start on M1 waits only for jobs that started before it, so those are not yet
// placed when it hands its limit on to them.
func (w *timetabler) findLatestStarts(orders sim.Orders, earliest shop.Schedule, slack int64) {
	const unplaced = -constraint.Never
	var taken int64 // by the job at hand and those before it on M1
	byEnd, rank := slices.Clone(orders.Second), make([]int, len(earliest))
	slices.SortStableFunc(byEnd, func(j, k int) int { return cmp.Compare(earliest[j].End(), earliest[k].End()) })
	for k, j := range byEnd {
		w.returned[k+1], rank[j] = w.returned[k]+w.in.Jobs[j].Beta, k
		w.latestEnd[j], w.starts[j][constraint.M2] = w.deadline(j, earliest[j])+slack, unplaced
		taken += w.in.Jobs[j].Alpha
	}
	next := [2]int64{constraint.Never, constraint.Never} // the start that follows on each machine
	successors := [2][]int32{w.successors(constraint.M1, orders.First, earliest), w.successors(constraint.M2, orders.Second, earliest)}
	place := func(j int, m constraint.Machine, end int64) {
		if k := successors[m][j]; k >= 0 {
			end = min(end, w.starts[k][m])
		}
		next[m] = w.startBefore(min(end, next[m]+m.Length(w.in.Jobs[j])), j, m, slack)
	}
	var needs []need // with fewer jobs and a sooner time than the one before
	left := len(orders.Second)
	for _, j := range slices.Backward(orders.First) {
		for w.starts[j][constraint.M2] == unplaced {
			left--
			k := orders.Second[left]
			if last := sort.Search(len(needs), func(i int) bool { return needs[i].jobs <= rank[k] }); last > 0 {
				w.latestEnd[k] = min(w.latestEnd[k], needs[last-1].by)
			}
			place(k, constraint.M2, w.latestEnd[k])
		}
		place(j, constraint.M1, w.starts[j][constraint.M2])
		start := next[constraint.M1]
		for _, other := range w.in.Constraints.Of(j).After {
			w.latestEnd[other] = min(w.latestEnd[other], start)
		}
		missing := taken - w.supply.At(start)
		ended := sort.Search(len(byEnd), func(k int) bool { return w.returned[k] >= missing })
		for len(needs) > 0 && needs[len(needs)-1].jobs <= ended {
			needs = needs[:len(needs)-1]
		}
		needs, taken = append(needs, need{ended, start}), taken-w.in.Jobs[j].Alpha
	}
}

// successors returns for each job the one that gets its crew on a machine next, or -1.
func (w *timetabler) successors(m constraint.Machine, order []int, earliest shop.Schedule) []int32 {
	next, crews := slices.Repeat([]int32{-1}, len(order)), slices.Repeat(sim.Queue{{Key: -1, Job: -1}}, constraint.CrewsOn(w.in, m))
	for _, j := range order {
		if before := crews[0].Job; before >= 0 {
			next[before] = int32(j)
		}
		crews.ReplaceFirst((*m.Pieces(&earliest[j]))[0].End, int32(j))
	}
	return next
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
