package cpmodel

import (
	"slices"

	"example.com/f2rp/shop"
)

// window is the work that a schedule does between two times, as a problem of
// its own. If that work can be done sooner, all that follows moves up.
// Operations of length zero at either time stay outside.
type window struct {
	problem
	from, to int64
	jobs     []int // the job of each task
}

func cutWindow(in shop.Instance, mode shop.Mode, schedule shop.Schedule, from, to int64) window {
	w := window{problem: problem{mode: mode, pool: in.InitialResource, upper: to - from}, from: from, to: to}
	for _, j := range schedule.ByStart() {
		timing := schedule[j]
		if w.isBefore(timing.M1[0]) {
			w.pool -= in.Jobs[j].Alpha
		}
		if timing.End() <= from {
			w.pool += in.Jobs[j].Beta
		} else if timing.Start() < to && (w.inside(timing.M1) != nil || w.inside(timing.M2) != nil) {
			w.jobs = append(w.jobs, j)
			w.addTask(in.Jobs[j], timing)
		}
	}
	return w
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
