package cpmodel

import (
	"cmp"
	"slices"

	"example.com/f2rp/cpmodel/internal/satpb"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// spansAreApartOrNested models preemption without a time grid. Two spans on a
// machine are disjoint, or one lies strictly inside the other at both ends;
// without "strictly", equal spans could nest in a cycle. A span is at least its
// own work plus the work and the downtime inside it. Work of length zero needs no room.
func (m *model) spansAreApartOrNested() {
	for machine := range 2 {
		var spans []operation
		var tasks []int // of each span
		for j, o := range m.on(machine) {
			if o.length >= m.tick {
				spans, tasks = append(spans, o), append(tasks, j)
			}
			if o.length < m.tick || o.start != o.workStart {
				m.downtimeBefore(machine, o.start) // for a piece of length zero, which no span keeps out of a stop
			}
		}
		room := make([][]product, len(spans))
		for b, second := range spans {
			for a, first := range spans[:b] {
				aInside, bInside := m.nested(first, second), m.nested(second, first)
				aFirst, bFirst := m.apart(first, second), m.apart(second, first)
				m.precedes[machine][pair{tasks[a], tasks[b]}] = aFirst
				m.precedes[machine][pair{tasks[b], tasks[a]}] = bFirst
				m.add(&satpb.Constraint{Kind: &satpb.Constraint_ExactlyOne{ExactlyOne: &satpb.Literals{
					Literals: []literal{aFirst, bFirst, aInside, bInside},
				}}})
				room[b] = append(room[b], product{-first.length, term{variable: aInside}})
				room[a] = append(room[a], product{-second.length, term{variable: bInside}})
			}
		}
		for i, span := range spans {
			m.nonNegative(slices.Concat(
				room[i],
				[]product{{1, span.end}, {-1, span.workStart.plus(span.length)}},
				negated(m.downtimeBefore(machine, span.end)),
				m.downtimeBefore(machine, span.workStart),
			))
		}
	}
}

func (m *model) apart(early, late operation) literal {
	l := m.boolean(m.hintedBefore(early, late))
	m.ordered(early.end, late.workStart, l)
	return l
}

func (m *model) nested(inner, outer operation) literal {
	startsLater := outer.workStart.in(m.hinted) < inner.workStart.in(m.hinted)
	l := m.boolean(startsLater && inner.end.in(m.hinted) < outer.end.in(m.hinted))
	m.ordered(outer.workStart.plus(1), inner.workStart, l)
	m.ordered(inner.end.plus(1), outer.end, l)
	return l
}

// span is the stretch of time in which a task does some work on one machine.
type span struct {
	shop.Piece
	task int
	work int64
}

// cutIntoPieces runs the spans of one machine earliest end first, which keeps
// all work inside its span, and pauses for each stop. It returns the pieces of each of n tasks.
func cutIntoPieces(spans []span, stops constraint.Stops, n int) [][]shop.Piece {
	slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.Start, b.Start) })
	pieces := make([][]shop.Piece, n)
	var open []span // by falling end
	var now int64
	runUntil := func(limit int64) {
		for len(open) > 0 && now < limit {
			top := &open[len(open)-1]
			end := min(limit, now+top.work)
			if stops = stops.From(now); len(stops) > 0 {
				if stops[0].Start <= now {
					now = stops[0].End
					continue
				}
				end = min(end, stops[0].Start)
			}
			pieces[top.task] = append(pieces[top.task], shop.Piece{Start: now, End: end})
			top.work -= end - now
			now = end
			if top.work == 0 {
				open = open[:len(open)-1]
			}
		}
	}
	var last int64
	for _, s := range spans {
		runUntil(s.Start)
		now, last = s.Start, max(last, s.End)
		if s.work == 0 {
			pieces[s.task] = []shop.Piece{{Start: now, End: now}}
			continue
		}
		i, _ := slices.BinarySearchFunc(open, s, func(a, b span) int { return cmp.Compare(b.End, a.End) })
		open = slices.Insert(open, i, s)
	}
	runUntil(last)
	for task, own := range pieces {
		if len(own) > 1 && own[0].Start == own[1].Start {
			pieces[task] = own[1:] // the work itself meets the fixed start
		}
	}
	return pieces
}
