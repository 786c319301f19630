package chronological

import (
	"math"
	"math/bits"
	"slices"
)

// none ends a list of states.
const none = -1

// layer holds the states in which the same number of operations have begun.
type layer struct {
	states []state
	heads  []int32 // a hash table of the first state with each key
	cut    float64 // a state of this rank or more is dropped
	// dropped is the least bound of any state that was left out for lack of room, here or sooner.
	dropped int64
}

func (l *layer) reset(dropped int64) {
	l.states, l.cut, l.dropped = l.states[:0], math.Inf(1), dropped
	l.index(max(len(l.heads), 64))
}

// index lists the states afresh, in a table whose size is a power of two.
func (l *layer) index(size int) {
	l.heads = slices.Grow(l.heads[:0], size)[:size]
	for i := range l.heads {
		l.heads[i] = none
	}
	for i := range l.states {
		if s := &l.states[i]; !s.gone {
			head := l.head(s.key)
			s.next, *head = *head, int32(i)
		}
	}
}

// head returns the place in the table that has a key, or would have it.
func (l *layer) head(k key) *int32 {
	mask := uint64(len(l.heads) - 1)
	for at := k.hash() >> bits.LeadingZeros64(mask); ; at = (at + 1) & mask {
		if head := &l.heads[at]; *head == none || l.states[*head].key == k {
			return head
		}
	}
}

// covered reports whether a state of the list at head covers s.
func (l *layer) covered(head *int32, s *state) bool {
	for i := *head; i != none; i = l.states[i].next {
		if l.states[i].covers(s) {
			return true
		}
	}
	return false
}

// add puts a state into the list at head, in place of those that it covers.
func (l *layer) add(head *int32, s *state) {
	if s.rank >= l.cut {
		l.dropped = min(l.dropped, s.bound)
		return
	}
	s.next = *head
	for to := &s.next; *to != none; {
		if other := &l.states[*to]; s.covers(other) {
			other.gone, *to = true, other.next
		} else {
			to = &other.next
		}
	}
	*head = int32(len(l.states))
	l.states = append(l.states, *s)
	if 2*len(l.states) > len(l.heads) {
		l.index(2 * len(l.heads))
	}
}

// trim removes the covered states, and drops all but about so many of the others.
// It spoils the table.
func (l *layer) trim(width int) {
	l.states = slices.DeleteFunc(l.states, func(s state) bool { return s.gone })
	if len(l.states) <= width {
		return
	}
	const sampled = 512
	var ranks []float64
	for i := 0; i < len(l.states); i += 1 + len(l.states)/sampled {
		ranks = append(ranks, l.states[i].rank)
	}
	slices.Sort(ranks)
	l.cut = ranks[len(ranks)*width/len(l.states)]
	atCut := width / 4 // so that equal ranks neither empty the layer nor swell it
	l.states = slices.DeleteFunc(l.states, func(s state) bool {
		if s.rank == l.cut {
			atCut--
		}
		drop := s.rank > l.cut || s.rank == l.cut && atCut < 0
		if drop {
			l.dropped = min(l.dropped, s.bound)
		}
		return drop
	})
}
