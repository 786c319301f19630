package bestfirst

import (
	"math"
	"slices"
	"unsafe"
)

// nodeIndex is a node's address in its arena.
type nodeIndex address

const noNode nodeIndex = math.MaxUint32

// node is a state in the store.
type node struct {
	now       int64
	backlog   int64 // the work that waits for M2
	started   span
	underWay  span
	segments  span      // that lead here from the parent
	parent    nodeIndex // noNode for the root
	next      nodeIndex // with the same hash
	dominated bool      // by a node that came later
}

// store holds the states that the search has kept, and the path to each.
type store struct {
	latest     map[uint64]nodeIndex // by hash, the first of a list of undominated nodes
	nodes      arena[node]
	sets       arena[uint64]
	operations arena[operation]
	segments   arena[segment]

	hashMask uint64
	count    int64 // of nodes
	memory   int64 // bytes that it may take
}

func newStore(l limits) *store {
	const most = 16 << 30 // keeps each arena within its addresses
	return &store{latest: map[uint64]nodeIndex{}, hashMask: l.hashMask, memory: min(l.memory, most)}
}

// full reports whether the store has taken its memory. It then stays full.
func (m *store) full() bool {
	const indexBytes = 64 // for each node in the map and in the queue, with their room to grow
	return m.count*indexBytes+m.nodes.bytes+m.sets.bytes+m.operations.bytes+m.segments.bytes >= m.memory
}

func (m *store) node(i nodeIndex) *node { return m.nodes.at(address(i)) }

func (m *store) snapshot(n *node) snapshot {
	return snapshot{now: n.now, started: m.sets.get(n.started), underWay: m.operations.get(n.underWay)}
}

func (m *store) bucket(hash uint64) nodeIndex {
	first, found := m.latest[hash]
	if !found {
		return noNode
	}
	return first
}

// backlog returns the work that waits for M2. A state dominates another only if neither
// its now nor its now + backlog is greater, which is a quick first test.
func backlog(s *snapshot) int64 {
	var sum int64
	for _, o := range s.underWay {
		if o.status == onM2 {
			sum += o.left
		}
	}
	return sum
}

// dominates reports whether a state in the store dominates s, and with how many it compared s.
func (m *store) dominates(s *snapshot) (dominated bool, comparisons int64) {
	cleared := s.now + backlog(s)
	for i := m.bucket(s.hash() & m.hashMask); i != noNode; i = m.node(i).next {
		comparisons++
		n := m.node(i)
		if n.now > s.now || n.now+n.backlog > cleared {
			continue
		}
		kept := m.snapshot(n)
		if kept.dominates(s) {
			return true, comparisons
		}
	}
	return false, comparisons
}

// add keeps a state that segments lead to from parent, and marks those that it dominates.
func (m *store) add(s *snapshot, parent nodeIndex, segments []segment) nodeIndex {
	hash := s.hash() & m.hashMask
	added := node{
		now:      s.now,
		backlog:  backlog(s),
		started:  m.sets.add(s.started...),
		underWay: m.operations.add(s.underWay...),
		segments: m.segments.add(segments...),
		parent:   parent,
		next:     m.bucket(hash),
	}
	for link := &added.next; *link != noNode; {
		n := m.node(*link)
		if s.now <= n.now && s.now+added.backlog <= n.now+n.backlog {
			kept := m.snapshot(n)
			n.dominated = s.dominates(&kept)
		}
		if n.dominated {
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

// segmentsTo returns the segments from time zero to a node.
func (m *store) segmentsTo(i nodeIndex) []segment {
	var parts [][]segment
	for ; i != noNode; i = m.node(i).parent {
		parts = append(parts, m.segments.get(m.node(i).segments))
	}
	slices.Reverse(parts)
	return slices.Concat(parts...)
}

// storable is what the store holds. None has a pointer for the collector to follow.
type storable interface {
	node | uint64 | operation | segment
}

// pageItems is the size of an arena's page, but for one that holds a single longer run.
const pageItems = 1 << 10

// address is where an item is in its arena.
type address uint32

// span is a run of items in an arena.
type span struct {
	first address
	count uint32
}

// arena stores runs of items in pages, so that growing copies nothing.
type arena[T storable] struct {
	pages [][]T
	bytes int64 // that the items take, and the ends of pages that no run fitted
}

func (s *arena[T]) add(items ...T) span {
	last := len(s.pages) - 1
	taken := len(items)
	if last < 0 || len(s.pages[last])+len(items) >= pageItems {
		if last >= 0 {
			taken += cap(s.pages[last]) - len(s.pages[last])
		}
		s.pages = append(s.pages, make([]T, 0, max(pageItems, len(items))))
		last++
	}
	s.bytes += int64(taken) * int64(unsafe.Sizeof(*new(T)))
	first := address(last*pageItems + len(s.pages[last]))
	s.pages[last] = append(s.pages[last], items...)
	return span{first: first, count: uint32(len(items))}
}

func (s *arena[T]) at(p address) *T { return &s.pages[p/pageItems][p%pageItems] }

func (s *arena[T]) get(run span) []T {
	return s.pages[run.first/pageItems][run.first%pageItems:][:run.count]
}
