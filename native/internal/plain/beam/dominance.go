package beam

import (
	"slices"

	"example.com/f2rp/native/internal/plain/transition"
)

// A state covers another with the same started jobs if it can start the other
// jobs at the same times, whatever those are, and end no later. The covered one is
// then needless. Both have the same pool once all is done, so it is enough that
// the first has M1 free no later, leaves M2 free for those jobs whenever the
// second does, and never holds more units.

// noLaterThan is the plain case: of two states with one key, one covers the other
// if neither of its clocks is later. It can wait, and then do the same.
func (st *state) noLaterThan(other *state) bool {
	return st.free1 <= other.free1 && st.free2 <= other.free2
}

// longestCompared is the longest queue that covers looks at: a bit for each place.
const longestCompared = 64

// covers is the general case, for the floors of two states with the same started
// jobs. It holds in both modes.
//
// A waiting job of a stands in for one of b that is no shorter and gives back no
// less: it takes that job's turn on M2. Those that find no such turn are extra, and
// a runs them at once. They must be done when b's M2 is free. Those that end
// after b's M1 is free must together hold no more than b's running job does.
func covers(m *transition.Model, a, b *transition.Floor) bool {
	if a.Free1 > b.Free1 || a.Free2 > b.Free2 || max(len(a.Waiting), len(b.Waiting)) > longestCompared {
		return false
	}
	var extra placeSet
	if m.OneOrder {
		extra = extraInOrder(m, a.Waiting, b.Waiting)
	} else {
		extra = extraInAnyOrder(m, a.Waiting, b.Waiting)
	}

	var heldLate int64 // by the jobs of a that end after b's M1 is free
	if a.Free2 > b.Free1 {
		heldLate = m.Classes[a.Running].Beta
	}
	end := a.Free2
	for place, class := range a.Waiting {
		if !extra.has(place) {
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

// placeSet has a bit for each place in a queue.
type placeSet uint64

func (s placeSet) has(place int) bool { return s>>place&1 != 0 }

func standsIn(a, b transition.Class) bool { return a.Q <= b.Q && a.Beta <= b.Beta }

// extraInOrder gives turns to the end of a's queue, in the same order as in b's.
// The extra jobs are then the first of the queue, so running them keeps its order.
func extraInOrder(m *transition.Model, a, b []transition.ClassIndex) placeSet {
	extra := len(a)
	for _, turn := range slices.Backward(b) {
		if extra > 0 && standsIn(m.Classes[a[extra-1]], m.Classes[turn]) {
			extra--
		}
	}
	return 1<<extra - 1
}

// extraInAnyOrder gives turns to the longest jobs first, each the turn of the
// least beta that will do. Both queues are sorted by rising q.
func extraInAnyOrder(m *transition.Model, a, b []transition.ClassIndex) placeSet {
	var extra, given placeSet
	for place, class := range slices.Backward(a) {
		job := m.Classes[class]
		best := -1
		for turn := len(b) - 1; turn >= 0 && m.Classes[b[turn]].Q >= job.Q; turn-- {
			other := m.Classes[b[turn]]
			if !given.has(turn) && standsIn(job, other) && (best < 0 || other.Beta < m.Classes[b[best]].Beta) {
				best = turn
			}
		}
		if best < 0 {
			extra |= 1 << place
		} else {
			given |= 1 << best
		}
	}
	return extra
}
