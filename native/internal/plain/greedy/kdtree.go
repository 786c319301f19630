package greedy

import (
	"math"
	"math/bits"
	"math/rand/v2"
)

const (
	root = 1 // the node with all jobs
	// A leaf has up to mostInLeaf jobs. It has up to leastInLeaf while there are fewer
	// than enoughLeaves, since the jobs of a leaf cannot have bonuses of their own.
	mostInLeaf, leastInLeaf, enoughLeaves = 8, 2, 256
)

// kdTree is a binary tree in which each node holds similar jobs. The
// children of node k are 2k and 2k+1.
type kdTree struct {
	jobs      []job   // leaf after leaf
	leaves    int     // their count, a power of two, which is also the first leaf's node
	boxes     []box   // by node
	waiting   float64 // as in variant
	gainBonus float64 // what a unit of gain adds to a job's bonus
}

// location is where a job is in the tree.
type location struct {
	leaf     int
	position int // in jobs
}

// box holds the extremes of some jobs that are not placed.
type box struct {
	leastAlpha float64
	mostGain   float64
	// The least of a job's own term in its cost, bonus included, if it is longer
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

// newKDTree returns a tree of at least one job. It finds the right job in any
// case, and finds it quickly if the jobs are in the order that build gives.
func newKDTree(jobs []job, waiting float64) *kdTree {
	leaves := 1
	for leaves*mostInLeaf < len(jobs) || leaves < enoughLeaves && leaves*leastInLeaf < len(jobs) {
		leaves *= 2
	}
	return &kdTree{jobs: jobs, leaves: leaves, boxes: make([]box, 2*leaves), waiting: waiting}
}

// span returns the positions, from first up to end, of the jobs of a leaf.
func (x *kdTree) span(leaf int) (first, end int) {
	n, before := int64(len(x.jobs)), int64(leaf-x.leaves)
	depth := bits.TrailingZeros(uint(x.leaves))
	return int(before * n >> depth), int((before + 1) * n >> depth)
}

// measureAll brings every box up to date with the jobs.
func (x *kdTree) measureAll() {
	for node := len(x.boxes) - 1; node >= root; node-- {
		x.boxes[node] = x.measure(node)
	}
}

// remove marks a job as placed.
func (x *kdTree) remove(at location) {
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
func (x *kdTree) measure(node int) box {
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

func (x *kdTree) boxOf(j *job) box {
	bonus := j.bonus + x.gainBonus*j.gain
	return box{
		leastAlpha: j.alpha,
		mostGain:   j.gain,
		ifLonger:   j.p - bonus,
		ifEqual:    -bonus,
		ifShorter:  -x.waiting*j.p - bonus,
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

// dimension is a value by which the tree tells jobs apart.
type dimension int

const (
	byAlpha dimension = iota
	byP
	byQ
)

func (j *job) value(c dimension) float64 {
	switch c {
	case byAlpha:
		return j.alpha
	case byP:
		return j.p
	default:
		return j.q
	}
}

// splits are the dimensions by which the nodes divide their jobs, in turn from the
// root down. The cost of a choice depends on alpha and p, and on q only by the bonus.
var splits = []dimension{byAlpha, byP, byAlpha, byP, byQ}

// build puts the jobs of a node in the order of its leaves, so that each
// child has the lower or the upper half in some dimension. It begins with splits[turn].
func (x *kdTree) build(node, turn int) {
	if node >= x.leaves {
		return
	}
	height := bits.Len(uint(x.leaves)) - bits.Len(uint(node))
	first, _ := x.span(node << height)
	middle, _ := x.span((2*node + 1) << (height - 1))
	_, end := x.span((node+1)<<height - 1)
	jobs := x.jobs[first:end]
	for range splits {
		c := splits[turn%len(splits)]
		turn++
		if varies(jobs, c) {
			partition(jobs, middle-first, c)
			break
		}
	}
	x.build(2*node, turn)
	x.build(2*node+1, turn)
}

func varies(jobs []job, c dimension) bool {
	for i := range jobs {
		if jobs[i].value(c) != jobs[0].value(c) {
			return true
		}
	}
	return false
}

// partition moves the count jobs that are least in a dimension to the front, by Hoare's selection.
func partition(jobs []job, count int, c dimension) {
	var random rand.PCG
	for low, high := 0, len(jobs)-1; low < high; {
		pivot := jobs[low+int(random.Uint64()%uint64(high-low+1))].value(c)
		left, right := low, high
		for left <= right {
			for jobs[left].value(c) < pivot {
				left++
			}
			for jobs[right].value(c) > pivot {
				right--
			}
			if left <= right {
				jobs[left], jobs[right] = jobs[right], jobs[left]
				left++
				right--
			}
		}
		if right < count {
			low = left
		}
		if count < left {
			high = right
		}
	}
}
