package cpmodel

import (
	"cmp"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// spansAreDisjointOrNested models preemption without a time grid. An operation's span
// runs from its first work to its end. The spans on a machine are a laminar family: any
// two are disjoint, or one lies strictly inside the other at both ends. Without
// "strictly", equal spans could nest in a cycle. Each has room for all that is in it:
//
//	C(j) - S(j) >= length(j) + sum(length(k) [k is inside j]) + downtime from S(j) to C(j)
func (m *model) spansAreDisjointOrNested() {
	for _, machine := range constraint.Machines {
		var spans []operation
		var tasks []int // of each span
		for j, o := range m.on(machine) {
			if o.length >= m.tick {
				spans, tasks = append(spans, o), append(tasks, j)
			}
			if o.length < m.tick || o.start != o.workStart {
				m.downtimeBefore(1, machine, o.start) // for a piece of length zero, which no span keeps out of downtime
			}
		}
		inside := make([][]product, len(spans)) // -sum(length(k) [k is inside j])
		for b, second := range spans {
			for a, first := range spans[:b] {
				aInside, bInside := m.nested(first, second), m.nested(second, first)
				aFirst, bFirst := m.orderLiteral(first.end, second.workStart), m.orderLiteral(second.end, first.workStart)
				m.precedes[machine][pair{tasks[a], tasks[b]}] = aFirst
				m.precedes[machine][pair{tasks[b], tasks[a]}] = bFirst
				m.exactlyOne(aFirst, bFirst, aInside, bInside)
				inside[b] = append(inside[b], times(-first.length, aInside)...)
				inside[a] = append(inside[a], times(-second.length, bInside)...)
			}
		}
		for i, span := range spans {
			m.nonNegative(slices.Concat(
				inside[i],
				[]product{{1, span.end}, {-1, span.workStart.plus(span.length)}},
				m.downtimeBefore(-1, machine, span.end),
				m.downtimeBefore(1, machine, span.workStart),
			))
		}
	}
}

func (m *model) nested(inner, outer operation) literal {
	startsLater := outer.workStart.in(m.hinted) < inner.workStart.in(m.hinted)
	l := m.boolean(startsLater && inner.end.in(m.hinted) < outer.end.in(m.hinted))
	m.ordered(outer.workStart.plus(1), inner.workStart, l)
	m.ordered(inner.end.plus(1), outer.end, l)
	return l
}

// span is the time window in which a task does some work on one machine.
type span struct {
	shop.Piece
	task int
	work int64
}

// earliestDeadlineFirst returns the pieces of each of n tasks on one machine. It
// always runs the open span that ends first, which keeps all work inside its span.
func earliestDeadlineFirst(spans []span, downtime constraint.Downtimes, n int) [][]shop.Piece {
	slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.Start, b.Start) })
	pieces := make([][]shop.Piece, n)
	var open []span // by falling end
	var now int64
	runUntil := func(limit int64) {
		for ; len(open) > 0; open = open[:len(open)-1] {
			running := &open[len(open)-1]
			for piece := range downtime.Split(now, running.work) {
				if now = min(piece.End, limit); piece.Start < now {
					pieces[running.task] = append(pieces[running.task], shop.Piece{Start: piece.Start, End: now})
					running.work -= now - piece.Start
				}
				if now == limit && running.work > 0 {
					return
				}
			}
		}
	}
	for _, s := range spans {
		runUntil(s.Start)
		now = s.Start
		if s.work == 0 {
			pieces[s.task] = []shop.Piece{{Start: now, End: now}}
			continue
		}
		i, _ := slices.BinarySearchFunc(open, s, func(a, b span) int { return cmp.Compare(b.End, a.End) })
		open = slices.Insert(open, i, s)
	}
	runUntil(constraint.Never)
	for task, own := range pieces {
		if len(own) > 1 && own[0].Start == own[1].Start {
			pieces[task] = own[1:] // the work itself meets the fixed start
		}
	}
	return pieces
}
