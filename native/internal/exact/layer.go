package exact

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"example.com/f2rp/native/internal/moves"
)

// link says how a state was reached: from which state of the layer before, by
// starting which job, in which of the ways that the stepper lists.
type link struct {
	parent   uint32
	job, way uint32
}

// state is a floor and a set of started jobs. Its key is the set's words, the
// running class and the waiting classes.
type state struct {
	free1, free2 int64
	bound        int64 // on the makespan; beaten once a better state has replaced it
	rank         float64
	link
	hash       uint32
	key, width uint32 // place and length in the shard's keys
}

const (
	stateBytes = 56
	linkBytes  = 12
	beaten     = math.MaxInt64
)

// shard is the part of a layer whose keys hash alike. Workers add to different
// shards at once.
type shard struct {
	mu     sync.Mutex
	cutoff atomic.Uint64 // the bits of the worst rank that is still of interest
	states []state
	keys   []uint32
	slots  []uint64 // open addressing: a state's hash, and its index plus one
	lost   int64    // the least bound of a state that was dropped for want of room
	ranks  []float64
	_      [64]byte // keeps neighbours off each other's cache lines
}

func (s *shard) reset() {
	s.states, s.keys, s.lost = s.states[:0], s.keys[:0], math.MaxInt64
	s.cutoff.Store(math.Float64bits(math.Inf(1)))
	s.index()
}

// worstWanted returns the rank at which the shard drops states: infinite until it has been full.
func (s *shard) worstWanted() float64 { return math.Float64frombits(s.cutoff.Load()) }

func (s *shard) keyOf(st *state) []uint32 { return s.keys[st.key : st.key+st.width] }

// add keeps a state unless one with the same key is no later on either clock.
// That one can do whatever this one can, at the same times.
func (s *shard) add(st *state, key []uint32) {
	mask := uint32(len(s.slots) - 1)
	at, replaced := st.hash&mask, false
	for ; s.slots[at] != 0; at = (at + 1) & mask {
		if uint32(s.slots[at]>>32) != st.hash {
			continue
		}
		old := &s.states[uint32(s.slots[at])-1]
		if old.bound == beaten || !slices.Equal(s.keyOf(old), key) {
			continue
		}
		switch {
		case !replaced && old.free1 <= st.free1 && old.free2 <= st.free2:
			return
		case st.free1 > old.free1 || st.free2 > old.free2:
		case replaced:
			old.bound = beaten
		default:
			st.key, st.width, replaced = old.key, old.width, true
			*old = *st
		}
	}
	if replaced {
		return
	}
	st.key, st.width = uint32(len(s.keys)), uint32(len(key))
	s.keys, s.states = append(s.keys, key...), append(s.states, *st)
	s.slots[at] = uint64(st.hash)<<32 | uint64(len(s.states))
	if 2*len(s.states) > len(s.slots) {
		s.index()
	}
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
		for s.slots[at] != 0 {
			at = (at + 1) & mask
		}
		s.slots[at] = uint64(s.states[i].hash)<<32 | uint64(i+1)
	}
}

// trim keeps the best width states whose bound is below upper.
func (s *shard) trim(width int, upper int64) {
	s.ranks = s.ranks[:0]
	for i := range s.states {
		if len(s.states) > width && s.states[i].bound < upper {
			s.ranks = append(s.ranks, s.states[i].rank)
		}
	}
	cutoff, ties := math.Inf(1), 0
	if len(s.ranks) > width {
		cutoff = selectRank(s.ranks, width-1)
		s.cutoff.Store(math.Float64bits(cutoff))
		for _, rank := range s.ranks[:width] {
			if rank == cutoff {
				ties++
			}
		}
	}
	kept, words := 0, uint32(0)
	for _, st := range s.states {
		if st.bound >= upper {
			continue
		}
		if st.rank == cutoff {
			ties--
		}
		if st.rank > cutoff || st.rank == cutoff && ties < 0 {
			s.lost = min(s.lost, st.bound)
			continue
		}
		copy(s.keys[words:], s.keyOf(&st))
		st.key, words = words, words+st.width
		s.states[kept] = st
		kept++
	}
	s.states, s.keys = s.states[:kept], s.keys[:words]
	s.index()
}

// selectRank moves the k+1 least ranks to the front, and returns the greatest of them.
func selectRank(ranks []float64, k int) float64 {
	for low, high := 0, len(ranks)-1; low < high; {
		pivot, i, j := ranks[low+(high-low)/2], low, high
		for i <= j {
			for ranks[i] < pivot {
				i++
			}
			for ranks[j] > pivot {
				j--
			}
			if i <= j {
				ranks[i], ranks[j] = ranks[j], ranks[i]
				i, j = i+1, j-1
			}
		}
		switch {
		case k <= j:
			high = j
		case k >= i:
			low = i
		default:
			return ranks[k]
		}
	}
	return ranks[k]
}

// layer is the states in which the same number of jobs have started.
type layer struct {
	shards []shard
	starts []int // the number of states before each shard, and in all; set by seal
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

func (l *layer) shardOf(hash uint64) *shard { return &l.shards[int(hash>>40)&(len(l.shards)-1)] }

func hashSet(set []uint32) uint64 {
	hash := moves.Seed
	for _, word := range set {
		hash = moves.Mix(hash, uint64(word))
	}
	return hash
}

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

func (l *layer) size() int { return l.starts[len(l.shards)] }

// at returns a state of a sealed layer, and its key.
func (l *layer) at(number int) (*state, []uint32) {
	i, _ := slices.BinarySearch(l.starts, number+1)
	s := &l.shards[i-1]
	st := &s.states[number-l.starts[i-1]]
	return st, s.keyOf(st)
}

// bytes returns the memory that the layer's states take. No worker may be adding to it.
func (l *layer) bytes() int64 {
	var bytes int
	for i := range l.shards {
		s := &l.shards[i]
		bytes += stateBytes*len(s.states) + 4*len(s.keys) + 8*len(s.slots) + 8*len(s.ranks)
	}
	return int64(bytes)
}

// appendKey appends what is running and waiting to the words of a set.
func appendKey(set []uint32, f *moves.Floor) []uint32 {
	return append(append(set, f.Running), f.Waiting...)
}
