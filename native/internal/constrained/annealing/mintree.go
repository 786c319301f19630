package annealing

import (
	"math/bits"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
)

// absent is the value of an empty position in a minTree.
const absent = constraint.Never

// minTree is a segment tree: a value for each position, under the minima of their ranges.
type minTree []int64

func newMinTree(positions int) minTree {
	return slices.Repeat(minTree{absent}, 2<<bits.Len(uint(positions)))
}

func (t minTree) least() int64 { return t[1] }

func (t minTree) set(position int, value int64) {
	node := len(t)/2 + position
	t[node] = value
	for node /= 2; node > 0; node /= 2 {
		t[node] = min(t[2*node], t[2*node+1])
	}
}

// firstWithin returns the first position whose value is at most limit. There must be one.
func (t minTree) firstWithin(limit int64) int {
	node := 1
	for node < len(t)/2 {
		if node *= 2; t[node] > limit {
			node++
		}
	}
	return node - len(t)/2
}
