package bestfirst

import (
	"math"
	"slices"
)

// nodeIndex is a node's place on its shelf.
type nodeIndex place

const noNode nodeIndex = math.MaxUint32

// node is a state in the memo.
type node struct {
	now      int64
	backlog  int64 // the work that waits for M2
	started  span
	underWay span
	stints   span      // that lead here from the parent
	parent   nodeIndex // noNode for the first state
	next     nodeIndex // with the same hash
	covered  bool      // by a node that came later
}

// memo holds the states that the search has kept, and the way to each.
type memo struct {
	latest     map[uint64]nodeIndex // by hash, the first of a chain of nodes that are not covered
	nodes      shelf[node]
	sets       shelf[uint64]
	operations shelf[operation]
	stints     shelf[stint]

	hashMask uint64
	count    int64 // of nodes
	memory   int64 // bytes that it may take
}

func newMemo(l limits) *memo {
	const most = 16 << 30 // keeps each shelf within its places
	return &memo{latest: map[uint64]nodeIndex{}, hashMask: l.hashMask, memory: min(l.memory, most)}
}

// full reports whether the memo has taken its memory. It then stays full.
func (m *memo) full() bool {
	const indexBytes = 64 // for each node in the map and in the queue, with their room to grow
	return m.count*indexBytes+m.nodes.bytes+m.sets.bytes+m.operations.bytes+m.stints.bytes >= m.memory
}

func (m *memo) node(i nodeIndex) *node { return m.nodes.at(place(i)) }

func (m *memo) snapshot(n *node) snapshot {
	return snapshot{now: n.now, started: m.sets.get(n.started), underWay: m.operations.get(n.underWay)}
}

func (m *memo) chain(hash uint64) nodeIndex {
	first, found := m.latest[hash]
	if !found {
		return noNode
	}
	return first
}

// backlog returns the work that waits for M2. A state covers another only if it
// is no later, and could clear its backlog no later, which is quick to see.
func backlog(s *snapshot) int64 {
	var sum int64
	for _, o := range s.underWay {
		if o.stage == onM2 {
			sum += o.left
		}
	}
	return sum
}

// covers reports whether a state in the memo covers s, and at how many it looked.
func (m *memo) covers(s *snapshot) (covered bool, looks int64) {
	cleared := s.now + backlog(s)
	for i := m.chain(s.hash() & m.hashMask); i != noNode; i = m.node(i).next {
		looks++
		n := m.node(i)
		if n.now > s.now || n.now+n.backlog > cleared {
			continue
		}
		kept := m.snapshot(n)
		if kept.covers(s) {
			return true, looks
		}
	}
	return false, looks
}

// add keeps a state that stints lead to from parent, and marks those that it covers.
func (m *memo) add(s *snapshot, parent nodeIndex, stints []stint) nodeIndex {
	hash := s.hash() & m.hashMask
	added := node{
		now:      s.now,
		backlog:  backlog(s),
		started:  m.sets.add(s.started...),
		underWay: m.operations.add(s.underWay...),
		stints:   m.stints.add(stints...),
		parent:   parent,
		next:     m.chain(hash),
	}
	for link := &added.next; *link != noNode; {
		n := m.node(*link)
		if s.now <= n.now && s.now+added.backlog <= n.now+n.backlog {
			kept := m.snapshot(n)
			n.covered = s.covers(&kept)
		}
		if n.covered {
			*link = n.next
		} else {
			link = &n.next
		}
	}
	index := nodeIndex(m.nodes.add(added).first)
	m.latest[hash] = index
	m.count++
	return index
}

// stintsTo returns the stints from time zero to a node.
func (m *memo) stintsTo(i nodeIndex) []stint {
	var parts [][]stint
	for ; i != noNode; i = m.node(i).parent {
		parts = append(parts, m.stints.get(m.node(i).stints))
	}
	slices.Reverse(parts)
	return slices.Concat(parts...)
}
