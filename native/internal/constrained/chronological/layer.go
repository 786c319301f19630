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
	states  []state
	buckets []int32 // a hash table of the first state with each key
	cutoff  float64 // a state of this score or more is discarded
	// discarded is the least bound of any state that was left out for lack of room, here or sooner.
	discarded int64
}

func (l *layer) reset(discarded int64) {
	l.states, l.cutoff, l.discarded = l.states[:0], math.Inf(1), discarded
	l.index(max(len(l.buckets), 64))
}

// index lists the states afresh, in a table whose size is a power of two.
func (l *layer) index(size int) {
	l.buckets = slices.Grow(l.buckets[:0], size)[:size]
	for i := range l.buckets {
		l.buckets[i] = none
	}
	for i := range l.states {
		if s := &l.states[i]; !s.dominated {
			bucket := l.bucket(s.key)
			s.next, *bucket = *bucket, int32(i)
		}
	}
}

// bucket returns the slot of the table that has a key, or would have it.
func (l *layer) bucket(k key) *int32 {
	mask := uint64(len(l.buckets) - 1)
	for at := k.hash() >> bits.LeadingZeros64(mask); ; at = (at + 1) & mask {
		if bucket := &l.buckets[at]; *bucket == none || l.states[*bucket].key == k {
			return bucket
		}
	}
}

// dominated reports whether a state of the list of a bucket dominates s.
func (l *layer) dominated(bucket *int32, s *state) bool {
	for i := *bucket; i != none; i = l.states[i].next {
		if l.states[i].dominates(s) {
			return true
		}
	}
	return false
}

// add puts a state into the list of a bucket, in place of those that it dominates.
func (l *layer) add(bucket *int32, s *state) {
	if s.score >= l.cutoff {
		l.discarded = min(l.discarded, s.bound)
		return
	}
	s.next = *bucket
	for to := &s.next; *to != none; {
		if other := &l.states[*to]; s.dominates(other) {
			other.dominated, *to = true, other.next
		} else {
			to = &other.next
		}
	}
	*bucket = int32(len(l.states))
	l.states = append(l.states, *s)
	if 2*len(l.states) > len(l.buckets) {
		l.index(2 * len(l.buckets))
	}
}

// trim removes the dominated states, and discards all but about width of the others.
// It spoils the table.
func (l *layer) trim(width int) {
	l.states = slices.DeleteFunc(l.states, func(s state) bool { return s.dominated })
	if len(l.states) <= width {
		return
	}
	const sampled = 512
	var scores []float64
	for i := 0; i < len(l.states); i += 1 + len(l.states)/sampled {
		scores = append(scores, l.states[i].score)
	}
	slices.Sort(scores)
	l.cutoff = scores[len(scores)*width/len(l.states)]
	atCutoff := width / 4 // so that equal scores neither empty the layer nor swell it
	l.states = slices.DeleteFunc(l.states, func(s state) bool {
		if s.score == l.cutoff {
			atCutoff--
		}
		discard := s.score > l.cutoff || s.score == l.cutoff && atCutoff < 0
		if discard {
			l.discarded = min(l.discarded, s.bound)
		}
		return discard
	})
}
