package beam

import "slices"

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
