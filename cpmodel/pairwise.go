package cpmodel

import (
	"slices"

	"example.com/f2rp/shop"
)

// The pairwise form has no interval, reservoir or cumulative constraint. Literals
// decide the order of each two events, and each order is a difference of two
// times, so no time is ever multiplied by an amount. The ranks of ranks.go keep
// the work of a search from growing with the horizon.

// machinesOrderEachPair keeps operations apart without preemption. Any two on a
// machine come one after the other, so one of length zero is never inside another.
func (m *model) machinesOrderEachPair() {
	if m.mode == shop.Permutation {
		m.machinesShareOneOrder()
	} else {
		m.machinesHaveTheirOwnOrders()
	}
}

// machinesHaveTheirOwnOrders shares a literal only between jobs that clash.
func (m *model) machinesHaveTheirOwnOrders() {
	for machine := range 2 {
		for b, second := range m.on(machine) {
			for a, first := range m.on(machine) {
				switch {
				case a >= b:
				case machine == 1 && m.clash(a, b):
					m.orderPair(machine, a, b, m.precedes[0][pair{a, b}])
				default:
					m.orderPair(machine, a, b, m.boolean(m.hintedBefore(first, second)))
				}
			}
		}
	}
}

// machinesNeedTimeForTheirWork follows from the orders, and gives bounds before
// they are all decided. An operation starts after all the work that is ahead of it
// on its machine, and the work that is behind it must fit before the makespan.
func (m *model) machinesNeedTimeForTheirWork() {
	for machine := range 2 {
		var load int64
		for j, o := range m.on(machine) {
			load += o.length
			before := []product{{1, o.workStart}}
			after := []product{{1, m.makespan}, {-1, o.end}}
			for k, other := range m.on(machine) {
				if ahead, ordered := m.precedes[machine][pair{k, j}]; ordered {
					before = append(before, times(-other.length, ahead)...)
					after = append(after, times(-other.length, m.precedes[machine][pair{j, k}])...)
				}
			}
			m.nonNegative(before)
			m.nonNegative(after)
		}
		m.ordered(constant(load), m.makespan)
	}
}

// poolCoversEachStart checks the pool just after each take, since it falls at no
// other time. It then holds V, less the alpha of this task and of each that
// started before it, plus the beta of each that has ended and all deliveries so far.
func (m *model) poolCoversEachStart() {
	takers := m.takers()
	m.takesFirst = m.precedes[0]
	if m.mode == shop.Preemptive {
		m.takesFirst = m.orderOfPreemptiveStarts(takers)
	}
	m.simultaneousStartsTakeTurns(takers)
	for _, j := range takers {
		level := []product{{1, constant(m.pool - m.tasks[j].Alpha)}}
		for k, other := range m.tasks {
			if k != j && other.Alpha > 0 {
				level = append(level, times(-other.Alpha, m.takesFirst[pair{k, j}])...)
			}
			if k != j && other.Beta > 0 {
				level = append(level, times(other.Beta, m.returnsInTime(k, j))...)
			}
		}
		m.nonNegative(append(level, m.deliveredBefore(j)...))
	}
}

// deliveredBefore returns what has been delivered when task j starts, as a sum.
func (m *model) deliveredBefore(j int) []product {
	time := m.operations[j][0].start
	var sum []product
	for _, delivery := range m.deliveries {
		arrival := m.firstTick(delivery.Time)
		arrived := m.boolean(arrival.offset <= time.in(m.hinted))
		m.ordered(arrival, time, arrived)
		m.ordered(time.plus(1), arrival, not(arrived))
		m.arrived[j] = append(m.arrived[j], arrived)
		sum = append(sum, times(delivery.Amount, arrived)...)
	}
	return sum
}

// takers returns the tasks that take from the pool.
func (m *model) takers() []int {
	var takers []int
	for j, t := range m.tasks {
		if t.Alpha > 0 {
			takers = append(takers, j)
		}
	}
	return takers
}

// returnsInTime returns a literal that can be true only if task k has given back
// its beta when task j starts. Task k must have taken its own alpha before that,
// which the times alone do not say if its p and q are zero.
func (m *model) returnsInTime(k, j int) literal {
	if returned, made := m.returned[pair{k, j}]; made {
		return returned
	}
	end, start := m.operations[k][1].end, m.operations[j][0].start
	tookFirst, ordered := m.takesFirst[pair{k, j}]
	returned := tookFirst
	if m.mode == shop.Preemptive || !m.clash(k, j) {
		returned = m.boolean(end.in(m.hinted) <= start.in(m.hinted) && (!ordered || m.isHinted(tookFirst)))
		if ordered {
			m.nonNegative(times(-1, not(tookFirst)), returned)
		}
		if m.paired {
			// A job with work gives back before any job takes at that time.
			m.orderedIfSafe(start.plus(min(1, m.tasks[k].P+m.tasks[k].Q)), end, not(returned))
		}
	}
	m.ordered(end, start, returned)
	m.returned[pair{k, j}] = returned
	return returned
}

// orderOfPreemptiveStarts needs literals of its own, since spans may nest. Of the
// tasks that start at one time, those that may start briefly go first. That loses
// nothing: any other gives nothing back at that time, so it may as well be last.
func (m *model) orderOfPreemptiveStarts(takers []int) map[pair]literal {
	order := map[pair]literal{}
	leadsFrom := func(j int) term {
		if m.startsBriefly(j) {
			return m.operations[j][0].start
		}
		return m.operations[j][0].start.plus(1)
	}
	for i, b := range takers {
		for _, a := range takers[:i] {
			startA, startB := m.operations[a][0].start, m.operations[b][0].start
			aFirst := m.boolean(leadsFrom(a).in(m.hinted) <= startB.in(m.hinted))
			m.ordered(leadsFrom(a), startB, aFirst)
			m.ordered(leadsFrom(b), startA, not(aFirst))
			order[pair{a, b}] = aFirst
			order[pair{b, a}] = not(aFirst)
		}
	}
	return order
}

// startsBriefly reports whether the first piece of task j may have length zero.
func (m *model) startsBriefly(j int) bool {
	o := m.operations[j][0]
	return o.length == 0 || o.start != o.workStart
}

// simultaneousStartsTakeTurns numbers the takers that may start briefly in the order of
// their starts. Their times may be equal, so without numbers three of them could each
// be ahead of the next in a circle, and none would see all three alphas gone.
func (m *model) simultaneousStartsTakeTurns(takers []int) {
	brief := slices.DeleteFunc(slices.Clone(takers), func(j int) bool { return !m.startsBriefly(j) })
	turns := make(map[int]term, len(brief))
	for _, j := range brief {
		var ahead int64
		for _, k := range brief {
			if k != j && m.isHinted(m.takesFirst[pair{k, j}]) {
				ahead++
			}
		}
		turns[j] = m.integer("", 0, int64(len(brief)-1), ahead)
	}
	for _, j := range brief {
		for _, k := range brief {
			if k != j {
				m.ordered(turns[j].plus(1), turns[k], m.takesFirst[pair{j, k}])
			}
		}
	}
}
