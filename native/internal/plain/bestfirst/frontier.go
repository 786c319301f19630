package bestfirst

import "example.com/f2rp/native/internal/subsolver"

// frontier is what the search and the probes have in common: the states of one
// side that are kept, the queue of those that wait, and a walker to expand them.
// Its user sets the walker's arrive.
type frontier struct {
	walker
	problem *subsolver.Problem
	task    *subsolver.Task
	bounder *bounder // of the walker's state
	memo    *memo
	queue   queue

	from    entry    // the node that the walk began from
	arrival snapshot // of the state that was last assessed

	work      int64 // so far
	paid      int64 // of that, to the task
	workLimit int64 // at which the walker is stopped
}

// newFrontier returns a frontier whose queue holds the first state, with the key zero.
func newFrontier(r *subsolver.Problem, task *subsolver.Task, side *side, l limits) *frontier {
	first := newState(side)
	f := &frontier{
		problem:   r,
		task:      task,
		bounder:   newBounder(first, nil),
		memo:      newMemo(l),
		arrival:   snapshot{started: newJobSet(len(side.jobs))},
		workLimit: never,
	}
	f.walker = walker{state: first, scanned: f.spendOnScan}
	f.queue.push(entry{node: f.memo.add(&f.arrival, noNode, nil)})
	return f
}

// expandNode walks on from a node, unless one that came later covers it.
func (f *frontier) expandNode(e entry) {
	n := f.memo.node(e.node)
	if n.covered {
		return
	}
	f.from = e
	kept := f.memo.snapshot(n)
	kept.restore(f.state)
	f.expand()
}

// assess reports whether the walker's state is open, and if so its bound. It is
// not open if a node covers it, or if it cannot beat the best schedule.
func (f *frontier) assess() (bound lowerBound, open bool) {
	const perLook, perBound, perJob = 50, 100, 30 // work
	f.arrival.capture(f.state)
	covered, looks := f.memo.covers(&f.arrival)
	f.spend(perLook * (looks + 1))
	if covered {
		return never, false
	}
	f.spend(perBound + perJob*int64(len(f.jobs)))
	upper := f.problem.Upper()
	bound = f.bounder.best(upper)
	return bound, bound.beats(upper)
}

// keep puts the state that was last assessed in the memo and in the queue.
func (f *frontier) keep(key lowerBound) {
	const perNode = 400 // work
	f.spend(perNode)
	node := f.memo.add(&f.arrival, f.from.node, f.trail)
	f.queue.push(entry{key: key, layer: int32(f.layer), node: node})
}

func (f *frontier) spendOnScan() {
	const perScan, perJob = 20, 3 // work
	f.spend(perScan + perJob*int64(len(f.jobs)))
}

// spend counts work, and stops the walker at the limit or when the task is closed.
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
