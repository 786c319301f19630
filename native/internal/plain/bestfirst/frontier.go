package bestfirst

import (
	"math"

	"example.com/f2rp/native/internal/subsolver"
)

// frontier is what the search and the backward searches have in common: the store of
// one direction's nodes, the queue of the open ones, and a brancher to expand them.
// Its user sets the brancher's arrive.
type frontier struct {
	brancher
	problem *subsolver.Problem
	task    *subsolver.Task
	bounder *bounder // of the brancher's state
	store   *store
	queue   queue

	from    entry    // the node that is being expanded
	arrival snapshot // of the state that was last assessed

	work      int64 // so far
	paid      int64 // of that, to the task
	workLimit int64 // at which the brancher is stopped
}

// newFrontier returns a frontier whose queue holds the root, with the key zero.
func newFrontier(problem *subsolver.Problem, task *subsolver.Task, direction *direction, l limits) *frontier {
	first := newState(direction)
	f := &frontier{
		problem:   problem,
		task:      task,
		bounder:   newBounder(first, nil),
		store:     newStore(l),
		arrival:   snapshot{started: newJobSet(len(direction.jobs))},
		workLimit: math.MaxInt64,
	}
	f.brancher = brancher{state: first, scanned: f.spendOnScan}
	f.queue.push(entry{node: f.store.add(&f.arrival, noNode, nil)})
	return f
}

// expandNode branches on a node, unless one that came later dominates it.
func (f *frontier) expandNode(e entry) {
	n := f.store.node(e.node)
	if n.dominated {
		return
	}
	f.from = e
	kept := f.store.snapshot(n)
	kept.restore(f.state)
	f.expand()
}

// assess reports whether the brancher's state is open, and if so its bound. It is
// not open if a node dominates it, or if it cannot beat the best schedule.
func (f *frontier) assess() (bound lowerBound, open bool) {
	const perComparison, perBound, perJob = 50, 100, 30 // work
	f.arrival.capture(f.state)
	dominated, comparisons := f.store.dominates(&f.arrival)
	f.spend(perComparison * (comparisons + 1))
	if dominated {
		return unreachable, false
	}
	f.spend(perBound + perJob*int64(len(f.jobs)))
	upper := f.problem.Upper()
	bound = f.bounder.best(upper)
	return bound, bound.beats(upper)
}

// keep puts the state that was last assessed in the store and in the queue.
func (f *frontier) keep(key lowerBound) {
	const perNode = 400 // work
	f.spend(perNode)
	node := f.store.add(&f.arrival, f.from.node, f.path)
	f.queue.push(entry{key: key, layer: int32(f.layer), node: node})
}

func (f *frontier) spendOnScan() {
	const perScan, perJob = 20, 3 // work
	f.spend(perScan + perJob*int64(len(f.jobs)))
}

// spend counts work, and stops the brancher at the limit or when the task is closed.
func (f *frontier) spend(work int64) {
	const instalment = 10_000
	f.work += work
	if f.work >= f.workLimit {
		f.stopped = true
	}
	if f.work-f.paid >= instalment {
		if !f.task.Spend(f.work - f.paid) {
			f.stopped = true
		}
		f.paid = f.work
	}
}

// entry is an open node.
type entry struct {
	key   lowerBound // on the makespan, or in a backward search on the idle time
	layer int32
	node  nodeIndex
}

// before puts the least key first, and of equal keys the state nearest to a schedule.
func (e entry) before(other entry) bool {
	if e.key != other.key {
		return e.key < other.key
	}
	return e.layer > other.layer
}

// queue is a binary heap. That of container/heap would allocate for each entry.
type queue []entry

func (q *queue) push(e entry) {
	*q = append(*q, e)
	heap := *q
	i := len(heap) - 1
	for i > 0 && e.before(heap[(i-1)/2]) {
		heap[i] = heap[(i-1)/2]
		i = (i - 1) / 2
	}
	heap[i] = e
}

func (q *queue) pop() entry {
	heap := *q
	first := heap[0]
	last := len(heap) - 1
	moved := heap[last]
	i := 0
	for child := 1; child < last; child = 2*i + 1 {
		if child+1 < last && heap[child+1].before(heap[child]) {
			child++
		}
		if !heap[child].before(moved) {
			break
		}
		heap[i] = heap[child]
		i = child
	}
	heap[i] = moved
	*q = heap[:last]
	return first
}
