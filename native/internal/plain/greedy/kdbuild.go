package greedy

import (
	"math/bits"
	"math/rand/v2"
)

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
