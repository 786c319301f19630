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
	byDue    [2][]dueWork // only those that are pressed
	byHead   []int        // falling
	bySpeed  []int        // Johnson's rule on p and q
	byThrift []int        // Lemma 1
	bySize   []int
}

// dueWork is an operation, and the time by which it must end.
type dueWork struct {
	job    int
	length int64
	due    int64
}

func ordersOf(m *constrained.Model) orders {
	o := orders{
		bySpeed:  sim.Order(m.In.Jobs, sim.Speed),
		byThrift: sim.Order(m.In.Jobs, sim.Thrift),
		bySize:   sim.Order(m.In.Jobs, bound.Size),
	}
	o.byHead = slices.Clone(o.bySize)
	slices.SortFunc(o.byHead, func(j, k int) int { return cmp.Compare(m.Jobs[k].Head[constraint.M1], m.Jobs[j].Head[constraint.M1]) })
	for _, machine := range constraint.Machines {
		for j := range m.Jobs {
			if job := &m.Jobs[j]; job.Pressed() {
				o.byDue[machine] = append(o.byDue[machine], dueWork{j, job.Length[machine], m.DueOn(machine, job)})
			}
		}
		slices.SortFunc(o.byDue[machine], func(a, b dueWork) int { return cmp.Compare(a.due, b.due) })
	}
	return o
}

// weigh sets the bound and the rank of a state. The bound is Never if the state leads nowhere.
// It stops as soon as the bound has reached a limit.
func (p *passer) weigh(at *state, limit int64) {
	p.work += boundWork * int64(len(p.Jobs))
	at.bound = constraint.Never
	if !p.meetsDues(at, constraint.M1) || !p.meetsDues(at, constraint.M2) {
		return
	}
	settled := p.supply + at.gained // the pool once all that has started has ended
	var backlog int64               // the work that waits for M2
	for rest := at.waiting(); rest != 0; rest &= rest - 1 {
		job := &p.Jobs[rest.first()]
		settled += job.Beta
		backlog += job.Length[constraint.M2]
	}
	first, second := p.machineBounds(at, backlog)
	if at.bound = max(first, second); at.bound >= limit {
		return
	}
	capacity, feasible := p.capacity(at, settled)
	if !feasible {
		at.bound = constraint.Never
		return
	}
	clash := p.clashBound(at, capacity)
	at.bound = max(at.bound, clash)
	at.rank = float64(at.bound) + float64(first+second+clash)/8
	if p.goal == nearSchedule {
		at.rank = float64(first+second)/2 - p.credit(at, settled)
	}
}

// meetsDues reports whether a machine could end its pressed operations in time,
// if it ran nothing else. The earliest due time then goes first.
func (p *passer) meetsDues(at *state, machine constraint.Machine) bool {
	time := at.free[machine]
	for _, operation := range p.byDue[machine] {
		if !at.begun[machine].has(operation.job) {
			if time += operation.length; time > operation.due {
				return false
			}
		}
	}
	return true
}

// machineBounds returns a bound from the work that is left on each machine.
//
// M1 must run the jobs with a head from some time on after that time, and its last
// job is followed by a q and a tail. M2 can end no sooner than by Johnson's rule,
// nor than its work and its stops allow.
func (p *passer) machineBounds(at *state, backlog int64) (first, second int64) {
	started := at.begun[constraint.M1]
	var left [2]int64
	tail := constraint.Never
	for _, j := range p.byHead {
		if job := &p.Jobs[j]; !started.has(j) {
			left[constraint.M1] += job.Length[constraint.M1]
			left[constraint.M2] += job.Length[constraint.M2]
			tail = min(tail, job.Length[constraint.M2]+job.Tail)
			first = max(first, job.Head[constraint.M1]+left[constraint.M1]+tail)
		}
	}
	if started != p.all {
		first = max(first, p.Stops[constraint.M1].Finish(at.free[constraint.M1], left[constraint.M1])+tail)
	}
	ready, second := at.free[constraint.M1], at.free[constraint.M2]+backlog
	for _, j := range p.bySpeed {
		if job := &p.Jobs[j]; !started.has(j) {
			ready += job.Length[constraint.M1]
			second = max(second, ready) + job.Length[constraint.M2]
		}
	}
	return first, max(second, p.Stops[constraint.M2].Finish(at.free[constraint.M2], backlog+left[constraint.M2]))
}

// capacity returns the settled pool plus every gain to come. It also reports
// whether the jobs that have not started could run at all from that pool (Lemma 1).
func (p *passer) capacity(at *state, settled int64) (capacity int64, feasible bool) {
	level, capacity := settled, settled
	for _, j := range p.byThrift {
		if job := &p.Jobs[j]; !at.begun[constraint.M1].has(j) {
			if level < job.Alpha {
				return 0, false
			}
			level += job.Gain()
			capacity = max(capacity, level)
		}
	}
	return capacity, true
}

// clashBound is the overlap bound on the operations that have not begun. A job
// that has started keeps its beta out of the pool until it ends.
func (p *passer) clashBound(at *state, capacity int64) int64 {
	loads := p.loads[:0]
	for _, j := range p.bySize {
		if job := &p.Jobs[j]; !at.begun[constraint.M1].has(j) {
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
		load := bound.Load{Size: p.Jobs[j].Beta, Q: p.Jobs[j].Length[constraint.M2]}
		if at.begun[constraint.M2].has(j) {
			load.Q = at.free[constraint.M2] - from
		} else if j == int(at.last[constraint.M1]) {
			load.P = at.free[constraint.M1] - from
		}
		place := len(loads)
		for place > 0 && loads[place-1].Size > load.Size {
			place--
		}
		loads = slices.Insert(loads, place, load)
	}
	p.loads = loads
	return from + bound.LongestClique(loads, capacity)
}
