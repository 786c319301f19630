package exact

import (
	"slices"

	"example.com/f2rp/native/internal/moves"
)

// outdone reports whether a state's own layer has one that is further on: with
// the same jobs started and no later clock, and with one more job finished or
// begun on M2. That one can do whatever this one can, at the same times, and has
// its units back no later. This holds in both modes, since the queue keeps its order.
func (e *expander) outdone(st *state, key []uint32) bool {
	set, running, waiting := key[:e.words], key[e.words], key[e.words+1:]
	setHash := hashSet(set)
	exists := func(running uint32, waiting []uint32) bool {
		floor := moves.Floor{Running: running, Waiting: waiting}
		e.key = appendKey(append(e.key[:0], set...), &floor)
		hash := floor.Hash(setHash)
		e.work += 40
		return e.from.shardOf(hash).hasNoLater(uint32(hash), e.key, st)
	}
	if running != moves.Idle && exists(moves.Idle, waiting) {
		return true
	}
	for i, class := range waiting {
		e.ran = append(append(e.ran[:0], waiting[:i]...), waiting[i+1:]...)
		if exists(running, e.ran) || exists(class, e.ran) || running != moves.Idle && exists(moves.Idle, e.ran) {
			return true
		}
	}
	return false
}

// hasNoLater reports whether the shard has a state with this key whose clocks are no later than st's.
func (s *shard) hasNoLater(hash uint32, key []uint32, st *state) bool {
	mask := uint32(len(s.slots) - 1)
	for at := hash & mask; s.slots[at] != 0; at = (at + 1) & mask {
		if uint32(s.slots[at]>>32) == hash {
			if other := &s.states[uint32(s.slots[at])-1]; other.free1 <= st.free1 && other.free2 <= st.free2 && slices.Equal(s.keyOf(other), key) {
				return true
			}
		}
	}
	return false
}
