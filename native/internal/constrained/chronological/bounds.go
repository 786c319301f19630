package chronological

import (
	"cmp"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/native/internal/plain/bound"
)

// orders are the jobs, sorted as each bound needs them.
type orders struct {
	byDeadline [2][]deadlineOperation // only the jobs that have a latest start
	byHead     []int                  // falling
	byJohnson  []int                  // Johnson's rule on b and q
	byLemma1   []int                  // Lemma 1
	bySize     []int
}

// deadlineOperation is an operation, and the time by which it must end.
type deadlineOperation struct {
	job      int
	length   int64
	deadline int64
}

func ordersOf(m *constrained.Model) orders {
	o := orders{
		byJohnson: sim.Order(m.In.Jobs, sim.JohnsonKey),
		byLemma1:  sim.Order(m.In.Jobs, sim.Lemma1Key),
		bySize:    sim.Order(m.In.Jobs, bound.Size),
	}
	o.byHead = slices.Clone(o.bySize)
	slices.SortFunc(o.byHead, func(j, k int) int { return cmp.Compare(m.Jobs[k].Head[constraint.M1], m.Jobs[j].Head[constraint.M1]) })
	for _, machine := range constraint.Machines {
		for j := range m.Jobs {
			if job := &m.Jobs[j]; job.HasLatestStart() {
				o.byDeadline[machine] = append(o.byDeadline[machine], deadlineOperation{j, job.Length[machine], m.LatestEndOn(machine, job)})
			}
		}
		slices.SortFunc(o.byDeadline[machine], func(a, b deadlineOperation) int { return cmp.Compare(a.deadline, b.deadline) })
	}
	return o
}

// evaluate sets the bound and the score of a state. The bound is Never if the state leads nowhere.
// It stops as soon as the bound has reached a limit.
func (e *expander) evaluate(at *state, limit int64) {
	e.work += boundWork * int64(len(e.Jobs))
	at.bound = constraint.Never
	if !e.meetsDeadlines(at, constraint.M1) || !e.meetsDeadlines(at, constraint.M2) {
		return
	}
	settled := e.supply + at.gained // the pool once all that has started has ended
	var backlog int64               // the work that waits for M2
	for rest := at.waiting(); rest != 0; rest &= rest - 1 {
		job := &e.Jobs[rest.first()]
		settled += job.Beta
		backlog += job.Length[constraint.M2]
	}
	if e.goal == leastIdle { // any schedule will do, so no bound is needed
		if capacity, feasible := e.capacity(at, settled); feasible {
			at.bound, at.score = 0, e.idleScore(at, capacity)
		}
		return
	}
	onM1, onM2 := e.machineBounds(at, backlog)
	if at.bound = max(onM1, onM2); at.bound >= limit {
		return
	}
	capacity, feasible := e.capacity(at, settled)
	if !feasible {
		at.bound = constraint.Never
		return
	}
	overlap := e.overlapBound(at, capacity)
	at.bound = max(at.bound, overlap)
	at.score = float64(at.bound) + float64(onM1+onM2+overlap)/8
}

// meetsDeadlines reports whether a machine could end its operations with a deadline in
// time, if it ran nothing else. Earliest deadline first is optimal for that.
func (b *beam) meetsDeadlines(at *state, machine constraint.Machine) bool {
	time := at.free[machine]
	for _, operation := range b.byDeadline[machine] {
		if !at.begun[machine].has(operation.job) {
			if time += operation.length; time > operation.deadline {
				return false
			}
		}
	}
	return true
}

// machineBounds returns a bound from the work that is left on each machine.
//
// On M1, take the set S of unstarted jobs whose head is at least h. Then
//
//	makespan >= h + the sum of p over S + the least q + tail in S.
//
// That also holds for all unstarted jobs from when M1 is free, with its downtime added.
// M2 ends no sooner than by Johnson's rule, which is optimal without the pool and the
// constraints, nor than when it is free + its work left + its downtime.
func (b *beam) machineBounds(at *state, backlog int64) (onM1, onM2 int64) {
	started := at.begun[constraint.M1]
	var left [2]int64
	tail := constraint.Never
	for _, j := range b.byHead {
		if job := &b.Jobs[j]; !started.has(j) {
			left[constraint.M1] += job.Length[constraint.M1]
			left[constraint.M2] += job.Length[constraint.M2]
			tail = min(tail, job.Length[constraint.M2]+job.Tail)
			onM1 = max(onM1, job.Head[constraint.M1]+left[constraint.M1]+tail)
		}
	}
	if started != b.all {
		onM1 = max(onM1, b.Downtime[constraint.M1].Finish(at.free[constraint.M1], left[constraint.M1])+tail)
	}
	ready, onM2 := at.free[constraint.M1], at.free[constraint.M2]+backlog
	for _, j := range b.byJohnson {
		if job := &b.Jobs[j]; !started.has(j) {
			ready += job.Length[constraint.M1]
			onM2 = max(onM2, ready) + job.Length[constraint.M2]
		}
	}
	return onM1, max(onM2, b.Downtime[constraint.M2].Finish(at.free[constraint.M2], backlog+left[constraint.M2]))
}

// capacity returns the settled pool plus every gain to come. It also reports
// whether the jobs that have not started could run at all from that pool (Lemma 1).
func (b *beam) capacity(at *state, settled int64) (capacity int64, feasible bool) {
	level, capacity := settled, settled
	for _, j := range b.byLemma1 {
		if job := &b.Jobs[j]; !at.begun[constraint.M1].has(j) {
			if level < job.Alpha {
				return 0, false
			}
			level += job.Gain()
			capacity = max(capacity, level)
		}
	}
	return capacity, true
}

// overlapBound is makespan >= from + [bound.LongestClique] of the work that is left then, where
// from is when the first machine is free. A job that has started keeps its beta out of the
// pool until it ends, so that is its size.
func (e *expander) overlapBound(at *state, capacity int64) int64 {
	loads := e.loads[:0]
	for _, j := range e.bySize {
		if job := &e.Jobs[j]; !at.begun[constraint.M1].has(j) {
			loads = append(loads, bound.Load{Size: max(job.Alpha, job.Beta), P: job.Length[constraint.M1], Q: job.Length[constraint.M2]})
		}
	}
	from := min(at.free[constraint.M1], at.free[constraint.M2])
	underWay := at.waiting()
	if at.free[constraint.M2] > from {
		underWay |= 1 << at.last[constraint.M2]
	}
	for rest := underWay; rest != 0; rest &= rest - 1 {
		j := rest.first()
		load := bound.Load{Size: e.Jobs[j].Beta, Q: e.Jobs[j].Length[constraint.M2]}
		if at.begun[constraint.M2].has(j) {
			load.Q = at.free[constraint.M2] - from
		} else if j == int(at.last[constraint.M1]) {
			load.P = at.free[constraint.M1] - from
		}
		loads = bound.Insert(loads, load)
	}
	e.loads = loads
	return from + bound.LongestClique(loads, capacity)
}
