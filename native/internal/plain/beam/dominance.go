package beam

import (
	"slices"

	"example.com/f2rp/native/internal/plain/transition"
)

// A state dominates another with the same started jobs if it can start the other jobs at
// the same times, whatever those are, and end no later. Both have the same settled pool,
// so it is enough that the first has M1 free no later, leaves M2 free for those jobs
// whenever the second does, and never holds more units. Both rules hold in both modes.

// noLaterThan is the simple case: of two states with one key, one dominates the other
// if neither machine is free later. It can wait, and then do the same.
func (st *state) noLaterThan(other *state) bool {
	return st.free1 <= other.free1 && st.free2 <= other.free2
}

// longestCompared is the longest queue that dominates looks at: a bit for each position.
const longestCompared = 64

// dominates is the general case, for two states with the same started jobs.
//
// A waiting job of a can replace one of b that is no shorter and gives back no less:
// it takes that job's slot on M2. Those that find no slot are extra, and a runs them at
// once, until end. Then a dominates b if a.Free1 <= b.Free1, end <= b.Free2, and the
// running and extra jobs of a that end after b.Free1 hold no more than b's running job.
func dominates(m *transition.Model, a, b *transition.MachineState) bool {
	if a.Free1 > b.Free1 || a.Free2 > b.Free2 || max(len(a.Waiting), len(b.Waiting)) > longestCompared {
		return false
	}
	var extra positionSet
	if m.Permutation {
		extra = extraInOrder(m, a.Waiting, b.Waiting)
	} else {
		extra = extraInAnyOrder(m, a.Waiting, b.Waiting)
	}

	var heldLate int64 // by the jobs of a that end after b's M1 is free
	if a.Free2 > b.Free1 {
		heldLate = m.Classes[a.Running].Beta
	}
	end := a.Free2
	for position, class := range a.Waiting {
		if !extra.has(position) {
			continue
		}
		end += m.Classes[class].Q
		if end > b.Free1 {
			heldLate += m.Classes[class].Beta
		}
	}
	if b.Running == transition.Idle {
		return end <= b.Free2
	}
	return end <= b.Free2 && heldLate <= m.Classes[b.Running].Beta
}

// positionSet has a bit for each position in a queue.
type positionSet uint64

func (s positionSet) has(position int) bool { return s>>position&1 != 0 }

func canReplace(a, b transition.Class) bool { return a.Q <= b.Q && a.Beta <= b.Beta }

// extraInOrder gives slots to the end of a's queue, in the same order as in b's.
// The extra jobs are then the first of the queue, so running them keeps its order.
func extraInOrder(m *transition.Model, a, b []transition.ClassIndex) positionSet {
	extra := len(a)
	for _, slot := range slices.Backward(b) {
		if extra > 0 && canReplace(m.Classes[a[extra-1]], m.Classes[slot]) {
			extra--
		}
	}
	return 1<<extra - 1
}

// extraInAnyOrder gives slots to the longest jobs first, each the slot of the
// least beta that will do. Both queues are sorted by rising q.
func extraInAnyOrder(m *transition.Model, a, b []transition.ClassIndex) positionSet {
	var extra, given positionSet
	for position, class := range slices.Backward(a) {
		job := m.Classes[class]
		best := -1
		for slot := len(b) - 1; slot >= 0 && m.Classes[b[slot]].Q >= job.Q; slot-- {
			other := m.Classes[b[slot]]
			if !given.has(slot) && canReplace(job, other) && (best < 0 || other.Beta < m.Classes[b[best]].Beta) {
				best = slot
			}
		}
		if best < 0 {
			extra |= 1 << position
		} else {
			given |= 1 << best
		}
	}
	return extra
}
