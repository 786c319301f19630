package cpmodel

import (
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// These implied constraints give the lower bounds. An operation overlaps only a few
// on the other machine, since they must fit in the pool together. For the rest of
// its length that machine is idle. Only work from now on is counted.

// overlap is an operation on the other machine that may run at the same time as a given one.
type overlap struct {
	task    int
	literal literal // they do
}

// makespanCoversLoadAndIdleTime requires the following, and its mirror image. M1 is
// never busy and idle at once, and no two operations on M2 share any idle time.
//
//	makespan >= now + sum(p) + sum(idle[M2][j])
func (m *model) makespanCoversLoadAndIdleTime(idle [2][]term) {
	for _, machine := range constraint.Machines {
		var load int64
		sum := []product{{1, m.makespan}}
		for j := range m.tasks {
			load += m.workLeft(j, machine.Other())
			sum = append(sum, product{-1, idle[machine][j]})
		}
		if load > 0 {
			m.nonNegative(append(sum, product{-1, constant(m.now + load)}))
		}
	}
}

// makespanCoversWorkAfterDeliveries is the same bound from each delivery's time T on.
// Without it the linear relaxation would let every job wait for a delivery at no cost.
//
//	makespan >= T + sum((p(j) + idle[M2][j]) [S1(j) >= T])  if some task has S1(j) >= T
//	makespan >= min(lower, T)                               otherwise
func (m *model) makespanCoversWorkAfterDeliveries(idle []term) {
	takers := m.takers()
	for d, delivery := range m.deliveries {
		anyWaits := m.boolean(slices.ContainsFunc(takers, func(j int) bool { return m.isHinted(m.arrived[j][d]) }))
		otherwise := min(m.lower, delivery.Time)
		sum := append(times(otherwise-delivery.Time, anyWaits), product{1, m.makespan.plus(-otherwise)})
		for _, j := range takers {
			waits, t := m.arrived[j][d], m.tasks[j]
			m.implies(waits, anyWaits)
			var hint int64
			if m.isHinted(waits) {
				hint = idle[j].in(m.hinted)
			}
			idleIfWaits := m.integer("", 0, t.Q, hint) // >= idle - q [not waits]
			m.nonNegative(append(times(t.Q, not(waits)), product{1, idleIfWaits}, product{-1, idle[j]}))
			sum = append(append(sum, times(-t.P, waits)...), product{-1, idleIfWaits})
		}
		m.nonNegative(sum)
	}
}

// idleTimes returns, by machine and task, how long the other machine is surely idle during that operation.
func (m *model) idleTimes() (idle [2][]term) {
	overlaps := m.possibleOverlaps()
	for _, machine := range constraint.Machines {
		outermost := m.outermost(machine)
		for j := range m.tasks {
			idle[machine] = append(idle[machine], m.idleTime(j, machine, overlaps[machine][j], outermost))
			if m.mode != shop.Preemptive {
				m.overlapsFitTogether(j, overlaps[machine][j])
			}
		}
	}
	return idle
}

// workLeft returns the part of an operation that is not in the past.
func (p problem) workLeft(j int, machine constraint.Machine) int64 {
	past, _ := p.past(j, machine)
	return machine.Length(p.tasks[j].Job) - (past.End - past.Start)
}

// possibleOverlaps returns those of each operation, by machine and task.
func (m *model) possibleOverlaps() [2][][]overlap {
	all := [2][][]overlap{make([][]overlap, len(m.tasks)), make([][]overlap, len(m.tasks))}
	for j := range m.tasks {
		for k := range m.tasks {
			if j != k && !m.inConflict(j, k) && m.workLeft(j, m1) > 0 && m.workLeft(k, m2) > 0 {
				overlaps := m.overlapLiteral(j, k)
				all[m1][j] = append(all[m1][j], overlap{k, overlaps})
				all[m2][k] = append(all[m2][k], overlap{j, overlaps})
			}
		}
	}
	return all
}

// overlapLiteral says that task j on M1 and task k on M2 share some time: S2(k) < C1(j)
// and S1(j) < C2(k). Without preemption k is then ahead on both machines, which is a
// linear constraint and not a clause, so that the linear relaxation has it:
//
//	[overlaps] + [k returns before j] <= [k precedes j]
func (m *model) overlapLiteral(j, k int) literal {
	first, second := m.operations[j][m1], m.operations[k][m2]
	overlaps := m.boolean(!m.hintedBefore(first, second) && !m.hintedBefore(second, first))
	returned := m.returnsBefore(k, j)
	m.orderedIfSafe(second.workStart.plus(1), first.end, overlaps)
	if m.mode == shop.Preemptive {
		m.orderedIfSafe(first.workStart.plus(1), second.end, overlaps)
		m.implies(overlaps, not(returned))
		m.implies(overlaps, not(m.returnsBefore(j, k)))
		return overlaps
	}
	for _, precedes := range m.precedes {
		m.nonNegative(slices.Concat(times(1, precedes[pair{k, j}]), times(-1, returned), times(-1, overlaps)))
	}
	m.ordered(first.end, second.start, m.precedes[m1][pair{k, j}], not(returned), not(overlaps))
	return overlaps
}

// outermost returns a literal for each task, which says that it is the first on M1, or
// the last on M2. That operation overlaps none. With preemption it returns nil.
func (m *model) outermost(machine constraint.Machine) []literal {
	if m.mode == shop.Preemptive {
		return nil
	}
	literals := make([]literal, len(m.tasks))
	for j := range m.tasks {
		var orders []literal
		for k := range m.tasks {
			if k != j {
				orders = append(orders, m.precedes[machine][[2]pair{m1: {j, k}, m2: {k, j}}[machine]])
			}
		}
		literals[j] = m.boolean(!slices.ContainsFunc(orders, func(l literal) bool { return !m.isHinted(l) }))
		for _, order := range orders {
			m.implies(literals[j], order)
		}
	}
	m.exactlyOne(literals...)
	return literals
}

// idleTime returns a variable with these bounds. Two operations overlap for no longer than the shorter.
//
//	idle >= length(j) - sum(min(length(j), length(k)) [k overlaps j])
//	idle >= length(j) [j is outermost]
func (m *model) idleTime(j int, machine constraint.Machine, overlaps []overlap, outermost []literal) term {
	length := m.workLeft(j, machine)
	sum, hint := []product{{-1, constant(length)}}, length
	for _, other := range overlaps {
		shorter := min(length, m.workLeft(other.task, machine.Other()))
		sum = append(sum, times(shorter, other.literal)...)
		if m.isHinted(other.literal) {
			hint -= shorter
		}
	}
	idle := m.integer("", 0, length, hint)
	m.nonNegative(append(sum, product{1, idle}))
	if outermost != nil {
		m.nonNegative(append(times(-length, outermost[j]), product{1, idle}))
	}
	return idle
}

// overlapsFitTogether is a knapsack constraint and its lifted cardinality constraint.
// Without preemption, all the tasks that overlap an operation are under way with it at
// one time: at its start on M1, or its end on M2. If at most K of them fit beside it,
//
//	sum(size(k) [k overlaps j]) <= capacity - size(j)
//	sum(weight(k) [k overlaps j]) <= K
//
// where weight(k) is K if k leaves room for no other, and else 1.
func (m *model) overlapsFitTogether(j int, overlaps []overlap) {
	if len(overlaps) < 2 {
		return
	}
	room := m.capacity - m.tasks[j].size()
	sizes := make([]int64, len(overlaps))
	for i, other := range overlaps {
		sizes[i] = m.tasks[other.task].size()
	}
	smallest, most := slices.Min(sizes), mostThatFit(sizes, room)
	knapsack, cardinality := []product{{1, constant(room)}}, []product{{1, constant(most)}}
	for i, other := range overlaps {
		weight := int64(1)
		if sizes[i]+smallest > room {
			weight = most
		}
		knapsack = append(knapsack, times(-sizes[i], other.literal)...)
		cardinality = append(cardinality, times(-weight, other.literal)...)
	}
	m.nonNegative(knapsack)
	m.nonNegative(cardinality)
}

func mostThatFit(sizes []int64, room int64) (count int64) {
	for _, size := range slices.Sorted(slices.Values(sizes)) {
		if room -= size; room >= 0 {
			count++
		}
	}
	return count
}
