package cpmodel

import (
	"slices"

	"example.com/f2rp/cpmodel/internal/satpb"
	"example.com/f2rp/shop"
)

// partner is an operation on the other machine that may run at the same time as a given one.
type partner struct {
	task     int
	overlaps literal
}

// makespanCoversWorkDoneAlone is the implied rule that gives bounds. While one
// machine works alone the other is idle, so the makespan covers all the work of
// one machine and what the other does alone. Only the time from now on is counted.
func (m *model) makespanCoversWorkDoneAlone(alone [2][]term) {
	for machine := range 2 {
		var others int64
		sum := []product{{1, m.makespan}}
		for j := range m.tasks {
			others += m.workLeft(j, 1-machine)
			sum = append(sum, product{-1, alone[machine][j]})
		}
		if others > 0 {
			m.nonNegative(append(sum, product{-1, constant(m.now + others)}))
		}
	}
}

// makespanCoversWorkAfterDeliveries is the same rule from each delivery on, for
// the jobs that start no sooner. Without it the relaxation would let every job
// wait for a delivery at no cost. If none waits, the makespan may be the earlier.
func (m *model) makespanCoversWorkAfterDeliveries(aloneOnSecond []term) {
	takers := m.takers()
	for d, delivery := range m.deliveries {
		awaited := m.boolean(slices.ContainsFunc(takers, func(j int) bool { return m.isHinted(m.arrived[j][d]) }))
		sure := min(m.lower, delivery.Time)
		sum := append(times(sure-delivery.Time, awaited), product{1, m.makespan.plus(-sure)})
		for _, j := range takers {
			waits, alone, t := m.arrived[j][d], aloneOnSecond[j], m.tasks[j]
			m.implies(waits, awaited)
			var hint int64
			if m.isHinted(waits) {
				hint = alone.in(m.hinted)
			}
			aloneIfItWaits := m.integer("", 0, t.Q, hint)
			m.nonNegative(append(times(t.Q, not(waits)), product{1, aloneIfItWaits}, product{-1, alone}))
			sum = append(append(sum, times(-t.P, waits)...), product{-1, aloneIfItWaits})
		}
		m.nonNegative(sum)
	}
}

// measureWorkAlone returns, by machine and task, how long an operation surely
// runs while the other machine is idle.
func (m *model) measureWorkAlone() (alone [2][]term) {
	partners := m.findPartners()
	for machine := range 2 {
		outermost := m.outermost(machine)
		for j := range m.tasks {
			alone[machine] = append(alone[machine], m.workAlone(j, machine, partners[machine][j], outermost))
			if m.mode != shop.Preemptive {
				m.partnersFitTogether(j, partners[machine][j])
			}
		}
	}
	return alone
}

// workLeft returns the part of an operation that is not in the past.
func (p problem) workLeft(j, machine int) int64 {
	past, _ := p.past(j, machine)
	return p.tasks[j].length(machine) - (past.End - past.Start)
}

// findPartners returns the partners of each operation, by machine and task.
func (m *model) findPartners() [2][][]partner {
	partners := [2][][]partner{make([][]partner, len(m.tasks)), make([][]partner, len(m.tasks))}
	for j := range m.tasks {
		for k := range m.tasks {
			if j != k && !m.clash(j, k) && m.workLeft(j, 0) > 0 && m.workLeft(k, 1) > 0 {
				overlaps := m.overlap(j, k)
				partners[0][j] = append(partners[0][j], partner{k, overlaps})
				partners[1][k] = append(partners[1][k], partner{j, overlaps})
			}
		}
	}
	return partners
}

// overlap returns a literal that is true if task j on M1 and task k on M2 share
// some time. Without preemption, k is then ahead on both machines and has not
// returned when j starts. Those are rows, not clauses, for the linear relaxation.
func (m *model) overlap(j, k int) literal {
	first, second := m.operations[j][0], m.operations[k][1]
	overlaps := m.boolean(!m.hintedBefore(first, second) && !m.hintedBefore(second, first))
	returned := m.returnsInTime(k, j)
	m.orderedIfSafe(second.workStart.plus(1), first.end, overlaps)
	if m.mode == shop.Preemptive {
		m.orderedIfSafe(first.workStart.plus(1), second.end, overlaps)
		m.implies(overlaps, not(returned))
		m.implies(overlaps, not(m.returnsInTime(j, k)))
		return overlaps
	}
	for machine := range 2 {
		m.nonNegative(slices.Concat(times(1, m.precedes[machine][pair{k, j}]), times(-1, returned), times(-1, overlaps)))
	}
	m.ordered(first.end, second.start, m.precedes[0][pair{k, j}], not(returned), not(overlaps))
	return overlaps
}

// outermost returns a literal for each task, which says that it is the first on
// M1, or the last on M2. That operation has no partner. With preemption it returns nil.
func (m *model) outermost(machine int) []literal {
	if m.mode == shop.Preemptive {
		return nil
	}
	literals := make([]literal, len(m.tasks))
	for j := range m.tasks {
		var orders []literal
		for k := range m.tasks {
			if k != j {
				orders = append(orders, m.precedes[machine][[2]pair{{j, k}, {k, j}}[machine]])
			}
		}
		literals[j] = m.boolean(!slices.ContainsFunc(orders, func(l literal) bool { return !m.isHinted(l) }))
		for _, order := range orders {
			m.implies(literals[j], order)
		}
	}
	m.add(&satpb.Constraint{Kind: &satpb.Constraint_ExactlyOne{ExactlyOne: &satpb.Literals{Literals: literals}}})
	return literals
}

// workAlone returns a variable that is at least what an operation's partners leave
// uncovered. Each of them covers no more than the shorter of the two.
func (m *model) workAlone(j, machine int, partners []partner, outermost []literal) term {
	length := m.workLeft(j, machine)
	covered, hint := []product{{-1, constant(length)}}, length
	for _, other := range partners {
		most := min(length, m.workLeft(other.task, 1-machine))
		covered = append(covered, times(most, other.overlaps)...)
		if m.isHinted(other.overlaps) {
			hint -= most
		}
	}
	alone := m.integer("", 0, length, hint)
	m.nonNegative(append(covered, product{1, alone}))
	if outermost != nil {
		m.nonNegative(append(times(-length, outermost[j]), product{1, alone}))
	}
	return alone
}

// partnersFitTogether holds without preemption, where all the partners of an
// operation are under way with it at one time: at its start on M1, or its end on M2.
// The second row counts them. A partner that leaves room for no other takes every place.
func (m *model) partnersFitTogether(j int, partners []partner) {
	if len(partners) < 2 {
		return
	}
	room := m.room - m.tasks[j].size()
	sizes := make([]int64, len(partners))
	for i, other := range partners {
		sizes[i] = m.tasks[other.task].size()
	}
	smallest, places := slices.Min(sizes), mostThatFit(sizes, room)
	bySize, byCount := []product{{1, constant(room)}}, []product{{1, constant(places)}}
	for i, other := range partners {
		taken := int64(1)
		if sizes[i]+smallest > room {
			taken = places
		}
		bySize = append(bySize, times(-sizes[i], other.overlaps)...)
		byCount = append(byCount, times(-taken, other.overlaps)...)
	}
	m.nonNegative(bySize)
	m.nonNegative(byCount)
}

func mostThatFit(sizes []int64, room int64) (count int64) {
	for _, size := range slices.Sorted(slices.Values(sizes)) {
		if room -= size; room >= 0 {
			count++
		}
	}
	return count
}
