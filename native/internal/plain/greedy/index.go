package greedy

import (
	"math"
	"math/bits"
)

const (
	root = 1 // the node with all jobs
	// A leaf has up to mostInLeaf jobs. It has up to leastInLeaf while there are fewer
	// than enoughLeaves, since the jobs of a leaf cannot have prices of their own.
	mostInLeaf, leastInLeaf, enoughLeaves = 8, 2, 256
)

// index is a k-d tree: a binary tree in which each node holds similar jobs. The
// children of node k are 2k and 2k+1.
type index struct {
	jobs      []job   // leaf after leaf
	leaves    int     // their count, a power of two, which is also the first leaf's node
	boxes     []box   // by node
	waiting   float64 // as in style
	gainBonus float64 // what a unit of gain adds to a job's price
}

// spot is where a job is in the index.
type spot struct {
	leaf     int
	position int // in jobs
}

// box holds the extremes of some jobs that are not placed.
type box struct {
	leastAlpha float64
	mostGain   float64
	// The least of a job's own share in its cost, price included, if it is longer
	// on M1 than M2 is busy, as long, or shorter.
	ifLonger, ifEqual, ifShorter float64
}

// noJobs is the box of no jobs. No pool has room for its alpha.
var noJobs = box{
	leastAlpha: math.MaxFloat64,
	mostGain:   -math.MaxFloat64,
	ifLonger:   math.MaxFloat64,
	ifEqual:    math.MaxFloat64,
	ifShorter:  math.MaxFloat64,
}

// newIndex returns an index of at least one job. It finds the right job in any
// case, and finds it quickly if the jobs are arranged.
func newIndex(jobs []job, waiting float64) *index {
	leaves := 1
	for leaves*mostInLeaf < len(jobs) || leaves < enoughLeaves && leaves*leastInLeaf < len(jobs) {
		leaves *= 2
	}
	return &index{jobs: jobs, leaves: leaves, boxes: make([]box, 2*leaves), waiting: waiting}
}

// span returns the positions, from first up to end, of the jobs of a leaf.
func (x *index) span(leaf int) (first, end int) {
	n, before := int64(len(x.jobs)), int64(leaf-x.leaves)
	depth := bits.TrailingZeros(uint(x.leaves))
	return int(before * n >> depth), int((before + 1) * n >> depth)
}

// measureAll brings every box up to date with the jobs.
func (x *index) measureAll() {
	for node := len(x.boxes) - 1; node >= root; node-- {
		x.boxes[node] = x.measure(node)
	}
}

// remove marks a job as placed.
func (x *index) remove(at spot) {
	x.jobs[at.position].placed = true
	for node := at.leaf; node >= root; node /= 2 {
		shrunk := x.measure(node)
		if shrunk == x.boxes[node] {
			return
		}
		x.boxes[node] = shrunk
	}
}

// measure returns the box of a node, from its children's boxes or a leaf's jobs.
func (x *index) measure(node int) box {
	if node < x.leaves {
		both := x.boxes[2*node]
		both.include(&x.boxes[2*node+1])
		return both
	}
	all := noJobs
	first, end := x.span(node)
	for i := first; i < end; i++ {
		if !x.jobs[i].placed {
			alone := x.boxOf(&x.jobs[i])
			all.include(&alone)
		}
	}
	return all
}

func (x *index) boxOf(j *job) box {
	price := j.price + x.gainBonus*j.gain
	return box{
		leastAlpha: j.alpha,
		mostGain:   j.gain,
		ifLonger:   j.p - price,
		ifEqual:    -price,
		ifShorter:  -x.waiting*j.p - price,
	}
}

func (b *box) include(other *box) {
	b.leastAlpha = lesser(b.leastAlpha, other.leastAlpha)
	b.mostGain = greater(b.mostGain, other.mostGain)
	b.ifLonger = lesser(b.ifLonger, other.ifLonger)
	b.ifEqual = lesser(b.ifEqual, other.ifEqual)
	b.ifShorter = lesser(b.ifShorter, other.ifShorter)
}

// lesser and greater are faster than min and max, which must look out for NaN.
func lesser(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}

func greater(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}
