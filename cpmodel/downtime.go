package cpmodel

import (
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// operationsAvoidDowntime puts each operation before or after each period of downtime,
// without preemption. A machine's no-overlap does so for the periods that are intervals in it.
func (m *model) operationsAvoidDowntime() {
	for _, machine := range constraint.Machines {
		for _, period := range m.downtime[machine] {
			for _, o := range m.on(machine) {
				if !m.isInterval(period.Piece, machine) || m.crews[machine] > 1 && o.length == 0 {
					m.beforeOrAfter(period.Piece, o.start, o.end)
				}
			}
		}
	}
}

// isInterval reports whether a period is part of its machine's no-overlap or cumulative. It then lasts
// from the last tick of its start to the first of its end, which must be in order.
func (m *model) isInterval(period shop.Piece, machine constraint.Machine) bool {
	return m.formulation != pairwise && (m.tick == 1 && m.crews[machine] <= 1 || period.Start < period.End)
}

func (m *model) downtimeIntervals(machine constraint.Machine) (intervals []int32) {
	for _, period := range m.downtime[machine] {
		if m.isInterval(period.Piece, machine) {
			start, end := m.lastTick(period.Start), m.firstTick(period.End)
			intervals = append(intervals, m.interval(start, constant(end.offset-start.offset), end))
		}
	}
	return intervals
}

// beforeOrAfter requires end <= period.Start or period.End <= start, and returns the literal of the second.
func (m *model) beforeOrAfter(period shop.Piece, start, end term) literal {
	after := m.orderLiteral(m.firstTick(period.End), start)
	m.ordered(end, m.lastTick(period.Start), not(after))
	return after
}

// downtimeBefore returns sign * (the ticks for which a machine has been down before a time),
// and keeps that time out of the inside of each period. It serves preemption, for
// which a period of length zero is only a cut between two pieces.
func (m *model) downtimeBefore(sign int64, machine constraint.Machine, time term) (sum []product) {
	for _, period := range m.downtime[machine] {
		if period.Start < period.End {
			length := m.firstTick(period.End).offset - m.firstTick(period.Start).offset
			sum = append(sum, times(sign*length, m.beforeOrAfter(period.Piece, time, time))...)
		}
	}
	return sum
}
