package beam

import (
	"cmp"
	"slices"

	"example.com/f2rp/native/internal/plain/transition"
)

// trimmer is one worker's means of taking states out of a shard.
type trimmer struct {
	*direction
	entries []entry
	kept    []undominated // of the present set of jobs
	scores  []score
	states  []state // room to rebuild a shard in
	keys    []uint32
	work    int64
}

// entry is a state that may stay.
type entry struct {
	setHash  uint32
	position uint32 // in its shard
	free1    int64
	drain    int64 // when M2 can be done with the started jobs
}

type undominated struct {
	transition.MachineState
	started jobSet
}

// The dominance filter compares a state with at most maxRivals before it, and spends at
// most filterWorkLimit on a shard. Beyond either, dominated states may stay.
const maxRivals, filterWorkLimit = 256, 150_000_000

// trim keeps the best width states of a shard whose bound is below upper. With
// filtering it first removes the dominated ones, which loses nothing.
func (t *trimmer) trim(s *shard, width int, upper lowerBound, filtering bool) (work int64) {
	t.work = 0
	t.entries = t.entries[:0]
	for position := range s.states {
		if st := &s.states[position]; st.bound < upper {
			t.entries = append(t.entries, entry{setHash: st.setHash, position: uint32(position), free1: st.free1})
		}
	}
	if filtering {
		t.filterDominated(s)
	}
	if len(t.entries) > width {
		t.keepBest(s, width)
	}
	t.states = t.states[:0]
	t.keys = t.keys[:0]
	for _, e := range t.entries {
		st := s.states[e.position]
		t.keys = appendKeyOf(&st, t.keys, s.keyOf(&st))
		t.states = append(t.states, st)
	}
	s.states = append(s.states[:0], t.states...)
	s.keys = append(s.keys[:0], t.keys...)
	s.index()
	return t.work
}

// filterDominated is the dominance filter: it removes the entries that an earlier one
// dominates. It leaves those with the same started jobs together.
func (t *trimmer) filterDominated(s *shard) {
	for i := range t.entries {
		st := &s.states[t.entries[i].position]
		t.entries[i].drain = st.free2
		for _, class := range s.keyOf(st)[t.words+1:] {
			t.entries[i].drain += t.Classes[class].Q
		}
	}
	// A state can dominate only those that are no sooner on either count.
	slices.SortFunc(t.entries, func(a, b entry) int {
		if a.setHash != b.setHash {
			return cmp.Compare(a.setHash, b.setHash)
		}
		return cmp.Or(cmp.Compare(a.drain, b.drain), cmp.Compare(a.free1, b.free1))
	})

	staying := t.entries[:0]
	for _, e := range t.entries {
		if len(staying) == 0 || staying[len(staying)-1].setHash != e.setHash {
			t.kept = t.kept[:0]
		}
		if t.work > filterWorkLimit || t.admit(s, e) {
			staying = append(staying, e)
		}
	}
	t.work += int64(150 * len(t.entries))
	t.entries = staying
}

// admit adds an entry to the kept states, unless one of them dominates it.
func (t *trimmer) admit(s *shard, e entry) bool {
	count := len(t.kept)
	t.kept = slices.Grow(t.kept, 1)[:count+1] // which reuses the room of an old queue
	st, newest := &s.states[e.position], &t.kept[count]
	t.readMachines(&newest.MachineState, st, s.keyOf(st))
	newest.started = t.startedIn(s.keyOf(st))
	for i := range t.kept[:min(count, maxRivals)] {
		rival := &t.kept[i]
		t.work += int64(6 + len(rival.Waiting)*len(newest.Waiting))
		if dominates(t.Model, &rival.MachineState, &newest.MachineState) && slices.Equal(rival.started, newest.started) {
			t.kept = t.kept[:count]
			return false
		}
	}
	return true
}

// keepBest keeps the width entries of the best score, and discards the others.
func (t *trimmer) keepBest(s *shard, width int) {
	t.scores = t.scores[:0]
	for _, e := range t.entries {
		t.scores = append(t.scores, s.states[e.position].score)
	}
	cutoff := quickselect(t.scores, width-1)
	s.setCutoff(cutoff)
	ties := 0 // the states at the cutoff that there is room for
	for _, r := range t.scores[:width] {
		if r == cutoff {
			ties++
		}
	}
	staying := t.entries[:0]
	for _, e := range t.entries {
		st := &s.states[e.position]
		switch {
		case st.score < cutoff:
			staying = append(staying, e)
		case st.score == cutoff && ties > 0:
			staying = append(staying, e)
			ties--
		default:
			s.discarded = min(s.discarded, st.bound)
		}
	}
	t.entries = staying
}

// quickselect moves the k+1 least scores to the front, and returns the greatest of them.
func quickselect(scores []score, k int) score {
	low, high := 0, len(scores)-1
	for low < high {
		pivot := scores[low+(high-low)/2]
		left, right := low, high
		for left <= right {
			for scores[left] < pivot {
				left++
			}
			for scores[right] > pivot {
				right--
			}
			if left <= right {
				scores[left], scores[right] = scores[right], scores[left]
				left++
				right--
			}
		}
		switch {
		case k <= right:
			high = right
		case k >= left:
			low = left
		default:
			return scores[k]
		}
	}
	return scores[k]
}
