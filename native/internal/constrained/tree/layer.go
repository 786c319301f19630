package tree

import (
	"cmp"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
)

// layer holds nodes with the same number of operations, of which none dominates another.
type layer struct {
	nodes []stored
	ends  []int64             // of the operations under way, each with its job in the low bits
	first map[[2]uint32]int32 // by the operations that have begun, the head of a chain of nodes, from 1
}

// stored is a node of a layer.
type stored struct {
	node
	bounds    [2]int64 // on the late cost, and on the makespan
	trail     trail
	from, to  int32 // in the layer's ends
	next      int32 // in its chain, from 1
	isSettled bool  // see steps
	isGone    bool  // a later node dominates it
}

// trail is the last step to a node, and the index in the layer before of the node that it was taken from.
type trail struct {
	parent  int32
	job     uint8
	machine constraint.Machine
	start   int64
}

const jobBits = 5

// restore sets the search's ends for a stored node. One that is past plays no part, and is 0.
func (s *search) restore(l *layer, n *stored) {
	clear(s.ends[:len(s.Jobs)])
	for _, word := range l.ends[n.from:n.to] {
		j := word & (1<<jobBits - 1)
		s.ends[j][n.begun[m2]>>j&1] = word >> jobBits
	}
}

// dominates reports whether one node has no later time and no higher cost than another with the same operations,
// and each operation ending no later than there or than that time. Whatever can follow the other could then follow it.
func (l *layer) dominates(one, other *stored) bool {
	if one.time > other.time || one.cost > other.cost {
		return false
	}
	theirs := l.ends[other.from:other.to]
	for _, own := range l.ends[one.from:one.to] {
		isNoSooner := func(word int64) bool { return word >= own && (word^own)&(1<<jobBits-1) == 0 }
		if own>>jobBits > other.time && !slices.ContainsFunc(theirs, isNoSooner) {
			return false
		}
	}
	return true
}

// insert adds a node whose ends are the search's. Unless it is unsettled, it is compared with the others. It returns its work.
func (s *search) insert(l *layer, n stored) (work int64) {
	n.from = int32(len(l.ends))
	for j := range s.Jobs {
		if end := s.end(&n.node, j); n.has(m1, j) && end > n.time {
			l.ends = append(l.ends, end<<jobBits|int64(j))
		}
	}
	if n.to = int32(len(l.ends)); !n.isSettled {
		l.nodes = append(l.nodes, n)
		return 0
	}
	n.next = l.first[n.begun]
	for link := &n.next; *link != 0; work += 10 {
		switch other := &l.nodes[*link-1]; {
		case l.dominates(other, &n):
			l.ends = l.ends[:n.from]
			return work
		case l.dominates(&n, other):
			other.isGone, *link = true, other.next
		default:
			link = &other.next
		}
	}
	l.nodes = append(l.nodes, n)
	l.first[n.begun] = int32(len(l.nodes))
	return work
}

// trim keeps the nodes with the least bounds, up to a width, and lowers discarded to the bounds of the others.
func (l *layer) trim(width int, discarded *[2]int64) {
	nodes := slices.DeleteFunc(l.nodes, func(n stored) bool { return n.isGone })
	if len(nodes) > width {
		slices.SortFunc(nodes, func(a, b stored) int {
			return cmp.Or(cmp.Compare(a.bounds[0], b.bounds[0]), cmp.Compare(a.bounds[1], b.bounds[1]), cmp.Compare(a.time, b.time))
		})
		for _, n := range nodes[width:] {
			*discarded = [2]int64{min(discarded[0], n.bounds[0]), min(discarded[1], n.bounds[1])}
		}
		nodes = nodes[:width]
	}
	ends := l.ends
	l.nodes, l.ends = nodes, make([]int64, 0, len(ends)/2)
	clear(l.first)
	for i := range nodes {
		n, from := &nodes[i], int32(len(l.ends))
		l.ends = append(l.ends, ends[n.from:n.to]...)
		if n.from, n.to = from, int32(len(l.ends)); n.isSettled {
			n.next, l.first[n.begun] = l.first[n.begun], int32(i+1)
		}
	}
}
