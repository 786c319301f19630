package cpmodel

import (
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// window is the work that a schedule does between two times, as a subproblem.
// Operations of length zero at either time stay outside. If that work can end
// sooner, all that follows shifts left. Side constraints may forbid that, so
// with them it stays where it is, after some idle time.
type window struct {
	problem
	from, to int64
	jobs     []int // the job of each task
}

// cutWindow cuts a schedule of the full problem p. The window must not begin before now.
func cutWindow(p problem, schedule shop.Schedule, from, to int64) window {
	w := window{from: from, to: to}
	w.problem = problem{mode: p.mode, pool: p.pool, constrained: p.constrained, costLimit: constraint.Never, upper: to - from}
	for _, j := range schedule.ByStart() {
		timing := schedule[j]
		if w.isBefore(timing.M1[0]) {
			w.pool -= p.tasks[j].Alpha
		}
		if timing.End() <= from {
			w.pool += p.tasks[j].Beta
		} else if timing.Start() < to && (w.inside(timing.M1) != nil || w.inside(timing.M2) != nil) {
			w.jobs = append(w.jobs, j)
			w.addTask(p.tasks[j].Job, timing)
		}
	}
	if p.constrained {
		w.addDowntimeAndDeliveries(p.until(to))
		w.addJobConstraints(p)
	}
	return w
}

// strengthen gives the window the implied constraints that hold for it, and takes its hint
// away. CP-SAT then makes plateau moves, to schedules of the same length, which lead on to shorter ones.
func (w *window) strengthen() { w.implied, w.hint = true, nil }

// addDowntimeAndDeliveries takes a problem that ends with the window.
func (w *window) addDowntimeAndDeliveries(p problem) {
	for machine, downtime := range p.downtime {
		var moved []shop.Piece
		for _, period := range downtime.From(w.from) {
			moved = append(moved, shop.Piece{Start: period.Start - w.from, End: period.End - w.from})
		}
		w.downtime[machine] = constraint.Union(moved)
	}
	for _, delivery := range p.deliveries {
		if delivery.Time -= w.from; delivery.Time <= 0 {
			w.pool += delivery.Amount
		} else {
			w.deliveries = append(w.deliveries, delivery)
		}
	}
}

// addJobConstraints keeps the constraints on each start and end that is in the
// window. The others do not move, and neither does their order with those inside.
func (w *window) addJobConstraints(p problem) {
	local := func(time *int64) *int64 {
		if time == nil {
			return nil
		}
		return new(*time - w.from)
	}
	for i, j := range w.jobs {
		t, given := &w.tasks[i], p.tasks[j]
		if !t.edges[m1].before {
			t.Release, t.M1Start = given.Release-w.from, local(given.M1Start)
			t.After = positionsOf(given.After, w.jobs)
		}
		if !t.edges[m2].before && !t.edges[m2].absent {
			t.M2Start = local(given.M2Start)
		}
		if !t.edges[m2].after {
			t.Deadline = local(given.Deadline)
		}
	}
}

func (w *window) addTask(job shop.Job, timing shop.Timing) {
	var t task
	var hint shop.Timing
	var work [2]int64
	for _, machine := range constraint.Machines {
		pieces := *machine.Pieces(&timing)
		inside := w.inside(pieces)
		t.edges[machine] = edge{before: w.isBefore(pieces[0]), after: w.isAfter(pieces[len(pieces)-1]), absent: inside == nil}
		for _, piece := range inside {
			work[machine] += piece.End - piece.Start
		}
		if inside == nil {
			at := [2]int64{m1: 0, m2: w.upper}[machine]
			inside = []shop.Piece{{Start: at, End: at}}
		}
		*machine.Pieces(&hint) = inside
	}
	t.P, t.Q = work[m1], work[m2]
	if !t.edges[m1].before {
		t.Alpha = job.Alpha
	}
	if !t.edges[m2].after {
		t.Beta = job.Beta
	}
	w.tasks = append(w.tasks, t)
	w.hint = append(w.hint, hint)
}

func (w *window) isBefore(piece shop.Piece) bool { return piece.Start < w.from || piece.End == w.from }
func (w *window) isAfter(piece shop.Piece) bool  { return piece.End > w.to || piece.Start == w.to }

// inside returns the parts of pieces that lie in the window, in its own time.
func (w *window) inside(pieces []shop.Piece) (parts []shop.Piece) {
	for _, piece := range pieces {
		if piece.End > w.from && piece.Start < w.to {
			parts = append(parts, shop.Piece{Start: max(piece.Start, w.from) - w.from, End: min(piece.End, w.to) - w.from})
		}
	}
	return parts
}

// cutOperationsKeepTheirEdge holds an operation that a window cuts against that
// edge of the window, so that it joins up with its other part.
func (m *model) cutOperationsKeepTheirEdge() {
	for _, machine := range constraint.Machines {
		for j, cut := range m.on(machine) {
			edge := m.tasks[j].edges[machine]
			if !edge.before && !edge.after {
				continue
			}
			if edge.before {
				m.ordered(cut.start, constant(0))
			}
			if edge.after {
				m.nonNegative([]product{{1, cut.end}, {-m.tick, m.makespan}})
			}
			for k, other := range m.on(machine) {
				if k != j && edge.before {
					m.ordered(cut.end, other.start)
				}
				if k != j && edge.after {
					m.ordered(other.end, cut.start)
				}
			}
		}
	}
}

// splice returns schedule with the window's work replaced by what CP-SAT found.
// Up to the end of the window, schedule must be the one that it was cut from.
func (w *window) splice(schedule shop.Schedule, found answer) shop.Schedule {
	solved := make(map[int]shop.Timing, len(w.jobs))
	for i, j := range w.jobs {
		solved[j] = found.schedule[i]
	}
	saved := w.upper - found.makespan
	if w.constrained {
		saved = 0
	}
	spliced := slices.Clone(schedule)
	for j, timing := range schedule {
		if timing.End() > w.from {
			spliced[j] = shop.Timing{M1: w.join(timing.M1, solved[j].M1, saved), M2: w.join(timing.M2, solved[j].M2, saved)}
		}
	}
	return spliced
}

// join returns the old pieces outside the window around the new ones inside it.
func (w *window) join(old, inside []shop.Piece, saved int64) []shop.Piece {
	if w.constrained && w.mode != shop.Preemptive && w.isAfter(old[0]) {
		return old // it is the last on its machine, so it can wait for its other part
	}
	var pieces []shop.Piece
	for _, piece := range old {
		if w.isBefore(piece) {
			pieces = append(pieces, shop.Piece{Start: piece.Start, End: min(piece.End, w.from)})
		}
	}
	for _, piece := range inside {
		pieces = append(pieces, shop.Piece{Start: piece.Start + w.from, End: piece.End + w.from})
	}
	for _, piece := range old {
		if w.isAfter(piece) {
			pieces = append(pieces, shop.Piece{Start: max(piece.Start, w.to) - saved, End: piece.End - saved})
		}
	}
	if w.mode != shop.Preemptive {
		return []shop.Piece{{Start: pieces[0].Start, End: pieces[len(pieces)-1].End}}
	}
	return pieces
}
