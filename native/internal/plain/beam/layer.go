package beam

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"
)

// layer is the states in which the same number of jobs have started.
type layer struct {
	shards []shard // a power of two of them
	starts []int   // the number of states before each shard, and in all; set by seal
}

func newLayer(shards int) *layer {
	l := &layer{shards: make([]shard, shards)}
	l.reset()
	return l
}

func (l *layer) reset() {
	for i := range l.shards {
		l.shards[i].reset()
	}
}

func (l *layer) shardOf(st *state) *shard { return &l.shards[int(st.setHash)&(len(l.shards)-1)] }

// seal numbers the states, and returns their links in that order.
func (l *layer) seal() []link {
	l.starts = append(l.starts[:0], 0)
	for i := range l.shards {
		l.starts = append(l.starts, l.starts[i]+len(l.shards[i].states))
	}
	links := make([]link, 0, l.size())
	for i := range l.shards {
		for k := range l.shards[i].states {
			links = append(links, l.shards[i].states[k].link)
		}
	}
	return links
}

// size returns the number of states in a sealed layer.
func (l *layer) size() int { return l.starts[len(l.shards)] }

// at returns a state of a sealed layer, and its key.
func (l *layer) at(index stateIndex) (*state, key) {
	after, _ := slices.BinarySearch(l.starts, int(index)+1)
	s := &l.shards[after-1]
	st := &s.states[int(index)-l.starts[after-1]]
	return st, s.keyOf(st)
}

// bytes returns the memory that the layer's states take. No worker may be adding to it.
func (l *layer) bytes() int64 {
	var bytes int64
	for i := range l.shards {
		bytes += l.shards[i].bytes()
	}
	return bytes
}

// shard is the part of a layer whose sets of jobs hash alike. Workers add to
// different shards at once.
type shard struct {
	mu        sync.Mutex
	states    []state
	keys      []uint32
	slots     []slot        // an open hash table of the states, by key
	cutoff    atomic.Uint64 // the bits of the best score that is no longer wanted
	discarded lowerBound    // the least bound of the states that it had no room for
	_         [64]byte      // keeps neighbours off each other's cache lines
}

// slot is a state's hash and its position, counted from one. It is empty if that is zero.
type slot struct {
	hash, position uint32
}

func (s *shard) reset() {
	s.states = s.states[:0]
	s.keys = s.keys[:0]
	s.discarded = noBound
	s.setCutoff(score(math.Inf(1)))
	s.index()
}

func (s *shard) setCutoff(r score) { s.cutoff.Store(math.Float64bits(float64(r))) }

// wants reports whether a state of this score could stay. Any can, until the shard has been full.
func (s *shard) wants(r score) bool { return r < score(math.Float64frombits(s.cutoff.Load())) }

func (s *shard) keyOf(st *state) key { return s.keys[st.keyAt:st.keyEnd] }

// add keeps a state unless one with the same key is no later. It replaces
// those that it is no later than.
func (s *shard) add(st *state, k key) {
	mask := uint32(len(s.slots) - 1)
	placed := false
	at := st.hash & mask
	for ; s.slots[at].position != 0; at = (at + 1) & mask {
		if s.slots[at].hash != st.hash {
			continue
		}
		old := &s.states[s.slots[at].position-1]
		if old.bound == noBound || !slices.Equal(s.keyOf(old), k) {
			continue
		}
		if !placed && old.noLaterThan(st) {
			return
		}
		if !st.noLaterThan(old) {
			continue
		}
		if placed {
			old.bound = noBound
			continue
		}
		st.keyAt, st.keyEnd = old.keyAt, old.keyEnd
		*old = *st
		placed = true
	}
	if !placed {
		s.states = append(s.states, *st)
		s.keys = appendKeyOf(&s.states[len(s.states)-1], s.keys, k)
		s.slots[at] = slot{hash: st.hash, position: uint32(len(s.states))}
	}
	if 2*len(s.states) > len(s.slots) {
		s.index()
	}
}

// appendKeyOf appends a state's key to those of a shard, and tells the state where it lies.
func appendKeyOf(st *state, keys []uint32, k key) []uint32 {
	st.keyAt = uint32(len(keys))
	st.keyEnd = st.keyAt + uint32(len(k))
	return append(keys, k...)
}

// index builds the slots anew, with room to double.
func (s *shard) index() {
	size := 16
	for size < 3*len(s.states) {
		size *= 2
	}
	s.slots = slices.Grow(s.slots[:0], size)[:size]
	clear(s.slots)
	mask := uint32(size - 1)
	for i := range s.states {
		at := s.states[i].hash & mask
		for s.slots[at].position != 0 {
			at = (at + 1) & mask
		}
		s.slots[at] = slot{hash: s.states[i].hash, position: uint32(i + 1)}
	}
}

func (s *shard) bytes() int64 {
	return int64(stateBytes*len(s.states) + 4*len(s.keys) + 8*len(s.slots))
}
