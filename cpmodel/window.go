package cpmodel

import (
	"slices"

	"example.com/f2rp/shop"
)

// window is the work that a schedule does between two times, as a problem of
// its own. Operations of length zero at either time stay outside. If that work can
// be done sooner, all that follows moves up. With constraints it may not be able
// to, so it stays where it is, behind a gap.
type window struct {
	problem
	from, to int64
	jobs     []int // the job of each task
}

// cutWindow cuts a schedule of the whole problem p. The window must not begin before now.
func cutWindow(p problem, schedule shop.Schedule, from, to int64) window {
	w := window{from: from, to: to}
	w.problem = problem{mode: p.mode, pool: p.pool, constrained: p.constrained, upper: to - from}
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
		w.addStopsAndDeliveries(p.until(to))
		w.addJobConstraints(p)
	}
	return w
}

// strengthen gives the window the implied rules that hold for it, and takes its
// hint away. CP-SAT then finds other schedules of the same length, which lead on to shorter ones.
func (w *window) strengthen() { w.strong, w.hint = true, nil }

// addStopsAndDeliveries takes a problem that ends with the window.
func (w *window) addStopsAndDeliveries(p problem) {
	for machine, stops := range p.stops {
		for _, stop := range stops.From(w.from) {
			w.stops[machine] = append(w.stops[machine], shop.Piece{Start: stop.Start - w.from, End: stop.End - w.from})
		}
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
		if !t.edges[0].before {
			t.Release, t.M1Start = given.Release-w.from, local(given.M1Start)
			t.After = placesOf(given.After, w.jobs)
		}
		if !t.edges[1].before && !t.edges[1].absent {
			t.M2Start = local(given.M2Start)
		}
		if !t.edges[1].after {
			t.Deadline = local(given.Deadline)
		}
	}
}

func (w *window) addTask(job shop.Job, timing shop.Timing) {
	var t task
	var hint [2][]shop.Piece
	var work [2]int64
	for machine, pieces := range [2][]shop.Piece{timing.M1, timing.M2} {
		hint[machine] = w.inside(pieces)
		t.edges[machine] = edge{before: w.isBefore(pieces[0]), after: w.isAfter(pieces[len(pieces)-1]), absent: hint[machine] == nil}
		for _, piece := range hint[machine] {
			work[machine] += piece.End - piece.Start
		}
		if t.edges[machine].absent {
			at := int64(machine) * w.upper
			hint[machine] = []shop.Piece{{Start: at, End: at}}
		}
	}
	t.P, t.Q = work[0], work[1]
	if !t.edges[0].before {
		t.Alpha = job.Alpha
	}
	if !t.edges[1].after {
		t.Beta = job.Beta
	}
	w.tasks = append(w.tasks, t)
	w.hint = append(w.hint, shop.Timing{M1: hint[0], M2: hint[1]})
}

func (w *window) isBefore(piece shop.Piece) bool { return piece.Start < w.from || piece.End == w.from }
func (w *window) isAfter(piece shop.Piece) bool  { return piece.End > w.to || piece.Start == w.to }

// inside returns the parts of pieces that lie in the window, in its own time.
func (w *window) inside(pieces []shop.Piece) []shop.Piece {
	var parts []shop.Piece
	for _, piece := range pieces {
		if piece.End > w.from && piece.Start < w.to {
			parts = append(parts, shop.Piece{Start: max(piece.Start, w.from) - w.from, End: min(piece.End, w.to) - w.from})
		}
	}
	return parts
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
