package generate

import (
	"slices"

	"example.com/f2rp/shop"
)

// feasibleOrder returns a random order in which the pool never runs short. The
// order of Lemma 1 must be such an order itself.
//
// A job goes next if the others can still follow in the order of Lemma 1. That is
// always so for the first of them, so every round places a job.
func feasibleOrder(random *source, in shop.Instance, lemma1 []int) []int {
	others := newRunTree(len(lemma1))
	left := make([]int, len(lemma1)) // positions in lemma1
	for position, j := range lemma1 {
		others.set(position, runOf(in.Jobs[j]))
		left[position] = position
	}
	order := make([]int, 0, len(lemma1))
	pool := in.InitialResource
	for len(left) > 0 {
		shuffle(random, left)
		left = slices.DeleteFunc(left, func(position int) bool {
			job := runOf(in.Jobs[lemma1[position]])
			others.set(position, run{})
			if job.then(others.whole()).need > pool {
				others.set(position, job)
				return false
			}
			order = append(order, lemma1[position])
			pool += job.gain
			return true
		})
	}
	return order
}

// run is what some jobs do to the pool, when they go one at a time.
type run struct {
	need int64 // the least pool that they can begin with
	gain int64 // all beta less all alpha
}

func runOf(job shop.Job) run { return run{need: job.Alpha, gain: job.Beta - job.Alpha} }

func (r run) then(next run) run {
	return run{need: max(r.need, next.need-r.gain), gain: r.gain + next.gain}
}

// runTree joins a row of runs, and lets one change in O(log n). Node i joins the
// nodes 2i and 2i+1, and the row is the second half.
type runTree []run

func newRunTree(places int) runTree {
	size := 1
	for size < places {
		size *= 2
	}
	return make(runTree, 2*size)
}

func (t runTree) set(position int, r run) {
	node := len(t)/2 + position
	t[node] = r
	for node /= 2; node > 0; node /= 2 {
		t[node] = t[2*node].then(t[2*node+1])
	}
}

func (t runTree) whole() run { return t[1] }
