package beam

import (
	"cmp"
	"slices"

	"example.com/f2rp/native/internal/plain/transition"
)

// trimmer is one worker's means of taking states out of a shard.
type trimmer struct {
	*side
	entries []entry
	kept    []keptFloor // of the present set of jobs
	ranks   []rank
	states  []state // room to rebuild a shard in
	keys    []uint32
	work    int64
}

// entry is a state that may stay.
type entry struct {
	setHash uint32
	place   uint32 // in its shard
	free1   int64
	drain   int64 // when M2 can be done with the started jobs
}

type keptFloor struct {
	transition.Floor
	started jobSet
}

// A state is compared with so many before it, and a shard is thinned for so much
// work. Beyond either, states stay that might have gone.
const rivals, thinningWork = 256, 150_000_000

// trim keeps the best width states of a shard whose bound is below upper. With
// thinning it first removes the states that others cover, which loses nothing.
func (t *trimmer) trim(s *shard, width int, upper lowerBound, thinning bool) {
	t.entries = t.entries[:0]
	for place := range s.states {
		if st := &s.states[place]; st.bound < upper {
			t.entries = append(t.entries, entry{setHash: st.setHash, place: uint32(place), free1: st.free1})
		}
	}
	if thinning {
		t.thin(s)
	}
	if len(t.entries) > width {
		t.narrow(s, width)
	}
	t.states = t.states[:0]
	t.keys = t.keys[:0]
	for _, e := range t.entries {
		st := s.states[e.place]
		t.keys = appendKeyOf(&st, t.keys, s.keyOf(&st))
		t.states = append(t.states, st)
	}
	s.states = append(s.states[:0], t.states...)
	s.keys = append(s.keys[:0], t.keys...)
	s.index()
}

// thin removes the entries that an earlier one covers. It leaves those with the
// same started jobs together.
func (t *trimmer) thin(s *shard) {
	for i := range t.entries {
		st := &s.states[t.entries[i].place]
		t.entries[i].drain = st.free2
		for _, class := range s.keyOf(st)[t.words+1:] {
			t.entries[i].drain += t.Classes[class].Q
		}
	}
	// A state can cover only those that are no sooner on either count.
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
		if t.work > thinningWork || t.admit(s, e) {
			staying = append(staying, e)
		}
	}
	t.work += int64(150 * len(t.entries))
	t.entries = staying
}

// admit adds an entry to the kept floors, unless one of them covers it.
func (t *trimmer) admit(s *shard, e entry) bool {
	count := len(t.kept)
	t.kept = slices.Grow(t.kept, 1)[:count+1] // which reuses the room of an old queue
	st, newest := &s.states[e.place], &t.kept[count]
	t.readFloor(&newest.Floor, st, s.keyOf(st))
	newest.started = t.startedIn(s.keyOf(st))
	for i := range t.kept[:min(count, rivals)] {
		rival := &t.kept[i]
		t.work += int64(6 + len(rival.Waiting)*len(newest.Waiting))
		if covers(t.Model, &rival.Floor, &newest.Floor) && slices.Equal(rival.started, newest.started) {
			t.kept = t.kept[:count]
			return false
		}
	}
	return true
}

// narrow keeps the width entries of the best rank. The others count as dropped.
func (t *trimmer) narrow(s *shard, width int) {
	t.ranks = t.ranks[:0]
	for _, e := range t.entries {
		t.ranks = append(t.ranks, s.states[e.place].rank)
	}
	cutoff := selectRank(t.ranks, width-1)
	s.setCutoff(cutoff)
	ties := 0 // the states at the cutoff that there is room for
	for _, r := range t.ranks[:width] {
		if r == cutoff {
			ties++
		}
	}
	staying := t.entries[:0]
	for _, e := range t.entries {
		st := &s.states[e.place]
		switch {
		case st.rank < cutoff:
			staying = append(staying, e)
		case st.rank == cutoff && ties > 0:
			staying = append(staying, e)
			ties--
		default:
			s.dropped = min(s.dropped, st.bound)
		}
	}
	t.entries = staying
}

// selectRank moves the k+1 least ranks to the front, and returns the greatest of
// them. It is Hoare's selection.
func selectRank(ranks []rank, k int) rank {
	low, high := 0, len(ranks)-1
	for low < high {
		pivot := ranks[low+(high-low)/2]
		left, right := low, high
		for left <= right {
			for ranks[left] < pivot {
				left++
			}
			for ranks[right] > pivot {
				right--
			}
			if left <= right {
				ranks[left], ranks[right] = ranks[right], ranks[left]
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
			return ranks[k]
		}
	}
	return ranks[k]
}
