package cpmodel

import "example.com/f2rp/shop"

// operationsAvoidDowntime puts each operation before or behind each stop, without
// preemption. A machine's no-overlap does so for the stops that are intervals in it.
func (m *model) operationsAvoidDowntime() {
	for machine := range 2 {
		for _, stop := range m.stops[machine] {
			if m.isInterval(stop) {
				continue
			}
			for _, o := range m.on(machine) {
				m.isBehind(stop, o.start, o.end)
			}
		}
	}
}

// isInterval reports whether a stop is part of its machine's no-overlap. It then
// lasts from the last tick of its start to the first of its end, which must be in order.
func (m *model) isInterval(stop shop.Piece) bool {
	return m.form != pairwise && (m.tick == 1 || stop.Start < stop.End)
}

// stopIntervals returns the stops of a machine that are intervals.
func (m *model) stopIntervals(machine int) []int32 {
	var intervals []int32
	for _, stop := range m.stops[machine] {
		if m.isInterval(stop) {
			start, end := m.lastTick(stop.Start), m.firstTick(stop.End)
			intervals = append(intervals, m.interval(start, constant(end.offset-start.offset), end))
		}
	}
	return intervals
}

// isBehind returns a literal that is true if the time from start to end lies
// behind a stop, and false if it lies before. It must do one or the other.
func (m *model) isBehind(stop shop.Piece, start, end term) literal {
	behind := m.boolean(start.in(m.hinted) >= m.firstTick(stop.End).offset)
	m.ordered(m.firstTick(stop.End), start, behind)
	m.ordered(end, m.lastTick(stop.Start), not(behind))
	return behind
}

// downtimeBefore returns the ticks for which a machine has been down before a
// time, as a sum, and keeps that time out of the inside of each stop. It serves
// preemption, for which a stop of length zero is only a cut between two pieces.
func (m *model) downtimeBefore(machine int, time term) []product {
	var sum []product
	for _, stop := range m.stops[machine] {
		if stop.Start < stop.End {
			length := m.firstTick(stop.End).offset - m.firstTick(stop.Start).offset
			sum = append(sum, times(length, m.isBehind(stop, time, time))...)
		}
	}
	return sum
}
