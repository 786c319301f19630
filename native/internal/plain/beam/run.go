package beam

import (
	"math"
	"sync/atomic"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/native/internal/plain/lagrangian"
	"example.com/f2rp/native/internal/plain/transition"
	"example.com/f2rp/native/internal/subsolver"
)

// objective is what a run minimises, among the schedules that beat the incumbent.
type objective int

const (
	minMakespan objective = iota
	minIdleOnM1           // so far
	minIdleOnM2
)

const (
	// unlimited is the width of a run that discards no state for its score.
	unlimited = math.MaxInt32
	maxShards = 256
	// reportWork is the work of a worker between looks at the budget.
	reportWork = 100_000
	// expanderBytes is the memory of a worker for each job.
	expanderBytes = 64
)

// beamRun is one run of the beam search, through the layers of a direction.
//
// It keeps the best states of each layer, up to the beam width. Every better schedule
// that it misses goes through a state that it discarded, so
//
//	optimum >= min(incumbent, the least bound of a discarded state).
//
// With unlimited width, a layer may outgrow memory. The run then goes on depth first from
// the part that it has, and comes back for the rest, which only finds less dominance.
type beamRun struct {
	*direction
	problem   *subsolver.Problem
	task      *subsolver.Task
	limits    *limits
	objective objective

	// For iterative deepening:
	threshold  int64 // a state whose bound reaches it is pruned
	mostStates int64 // once it has expanded more, the threshold falls to 0
	expanded   int64

	tables      lagrangian.Tables
	filtering   bool // the dominance filter is on
	lazyOverlap bool // the overlap bound waits until a state is expanded

	unlimited      bool
	shards         int
	shardWidth     int
	maxTransitions uint32 // the most transitions that are listed for one job
	workLimit      int64  // the most work for one state
	memory         int64  // left for layers and their links

	expanders []*expander
	spare     *layer
	trail     [][]link // of the sealed layers, from the first with a job

	discarded   lowerBound // the least bound of all states that it has left unexplored
	outOfMemory lowerBound // the least bound of those that memory had no room for
	peak        int64      // bytes in the largest layer
	splits      int        // for tests: how often it went on from a part of a layer
	busiest     int        // for tests: the most workers among which it has shared the states of a layer
}

func (s *Search) newRun(task *subsolver.Task, d *direction, goal objective, width int) *beamRun {
	run := &beamRun{
		direction:      d,
		problem:        s.problem,
		task:           task,
		limits:         &s.limits,
		objective:      goal,
		threshold:      constraint.Never,
		mostStates:     math.MaxInt64,
		filtering:      width >= s.limits.filterWidth,
		tables:         s.tables,
		lazyOverlap:    width >= s.limits.parallelWidth,
		unlimited:      width == unlimited,
		shards:         1,
		maxTransitions: uint32(max(s.limits.maxTransitions, width/4)),
		workLimit:      min(s.limits.workLimit, max(s.memory, s.limits.minWorkLimit)),
		memory:         s.memory,
		discarded:      noBound,
		outOfMemory:    noBound,
	}
	workers := 1
	if width >= s.limits.parallelWidth && s.memory >= s.limits.shardMemory {
		workers = min(s.workers, 1+int(s.memory/int64(expanderBytes*len(d.Jobs))))
		for run.shards < maxShards && width/run.shards >= 2*s.limits.shardWidth {
			run.shards *= 2
		}
	}
	run.shardWidth = width / run.shards
	if run.unlimited {
		run.shardWidth = unlimited / 2
	}
	for range workers {
		run.expanders = append(run.expanders, newExpander(run))
	}
	return run
}

// root returns the sealed layer in which no job has started.
func (run *beamRun) root() *layer {
	root := newLayer(1)
	root.shards[0].add(&state{}, appendMachines(make(key, run.words), &transition.MachineState{Running: transition.Idle}))
	root.seal()
	return root
}

// descend searches below a sealed layer, and returns false if the task was closed.
func (run *beamRun) descend(from *layer) bool {
	size := from.size()
	for position := 0; position < size; {
		next, ok := run.nextLayer(from, &position)
		if !ok {
			return false
		}
		links := next.seal()
		taken := next.bytes() + int64(linkBytes*len(links))
		run.peak = max(run.peak, taken)
		if position == size {
			taken -= from.bytes()
			run.release(from)
		} else {
			run.splits++
		}
		if taken > run.memory+run.limits.overdraft {
			run.abandon(next)
			continue
		}
		if len(links) == 0 {
			continue
		}
		run.memory -= taken
		run.trail = append(run.trail, links)
		if !run.descend(next) {
			return false
		}
		run.trail[len(run.trail)-1] = nil
		run.trail = run.trail[:len(run.trail)-1]
		run.memory += taken
	}
	return true
}

// abandon discards a layer for which there is no room at all.
func (run *beamRun) abandon(l *layer) {
	for index := range stateIndex(l.size()) {
		st, _ := l.at(index)
		run.outOfMemory = min(run.outOfMemory, st.bound)
	}
	run.discarded = min(run.discarded, run.outOfMemory)
}

// release keeps a layer for its room, unless the run counts every byte.
func (run *beamRun) release(l *layer) {
	if len(l.shards) == run.shards && !run.unlimited {
		run.spare = l
	} else {
		l.shards = nil
	}
}

func (run *beamRun) emptyLayer() *layer {
	l := run.spare
	if l == nil {
		return newLayer(run.shards)
	}
	run.spare = nil
	l.reset()
	return l
}

// nextLayer returns the layer after from, or false if the task was closed. It expands
// the states from position on: all of them, unless the width is unlimited and a
// third of the memory fills up.
func (run *beamRun) nextLayer(from *layer, position *int) (*layer, bool) {
	next := run.emptyLayer()
	latest := run.tables.Reader(run.Model, run.mirrored)
	for _, e := range run.expanders {
		e.next, e.reader = next, latest
		e.remaining.invalidate() // its sums are of the tables before
	}
	room := run.memory / 3
	block := 1
	for full := false; *position < from.size() && !full; {
		if !run.unlimited {
			block = from.size()
		}
		work := run.expandBlock(from, position, block)
		run.offerBest()
		if !run.task.Spend(work) {
			return nil, false
		}
		if run.unlimited {
			// Blocks double, while there is room for four children of each job.
			left := room - next.bytes()
			full = left < 0
			block = int(min(2*int64(block), 1+left/int64(4*stateBytes*len(run.Jobs)), 1+run.mostStates/4))
		}
	}
	if !run.trimAll(next) {
		return nil, false
	}
	for i := range next.shards {
		run.discarded = min(run.discarded, next.shards[i].discarded)
	}
	for _, e := range run.expanders {
		run.discarded = min(run.discarded, e.discarded, e.truncated)
	}
	return next, true
}

// expandBlock expands up to count states from position on, or as many as the
// budget allows. It returns the work that is not yet counted.
func (run *beamRun) expandBlock(from *layer, position *int, count int) int64 {
	const chunks, longestChunk = 64, 32
	end := min(from.size(), *position+count)
	chunk := max(1, min(longestChunk, (end-*position)/chunks))
	run.busiest = max(run.busiest, run.workersFor(end-*position))
	first := *position
	work := run.parallelFor(position, end, chunk, func(e *expander, index int) {
		e.expand(from, stateIndex(index))
	})
	run.task.Count(int64(*position - first))
	if run.expanded += int64(*position - first); run.expanded > run.mostStates {
		run.threshold = 0
	}
	return work
}

// trimAll trims each shard of a layer, and returns false if the task was closed.
func (run *beamRun) trimAll(l *layer) bool {
	for position := 0; position < len(l.shards); {
		work := run.parallelFor(&position, len(l.shards), 1, func(e *expander, i int) {
			e.upper = lowerBound(run.toBeat())
			e.trim(&l.shards[i])
		})
		if !run.task.Spend(work) {
			return false
		}
	}
	return true
}

// workersFor returns how many workers are worth waking for a number of items.
func (run *beamRun) workersFor(items int) int {
	return min(len(run.expanders), run.task.Budget().Workers, 1+items/8)
}

// parallelFor lets the workers do the items from position up to end, a chunk at a time,
// until the budget runs out. It moves position past those that are done, and
// returns the work that is not yet counted.
func (run *beamRun) parallelFor(position *int, end, chunk int, do func(e *expander, item int)) int64 {
	budget := run.task.Budget()
	var cursor, uncounted atomic.Int64
	cursor.Store(int64(*position))
	subsolver.Together(run.workersFor(end-*position), func(worker int) {
		e := run.expanders[worker]
		for going := true; going; {
			last := int(cursor.Add(int64(chunk)))
			for item := last - chunk; item < min(last, end); item++ {
				do(e, item)
			}
			going = last < end
			if e.work > reportWork {
				going = budget.Spend(e.work) && going
				e.work = 0
			}
		}
		uncounted.Add(e.work)
		e.work = 0
	})
	*position = min(end, int(cursor.Load()))
	return uncounted.Load()
}

// offerBest hands over any complete schedule that the workers have reached.
func (run *beamRun) offerBest() {
	for _, e := range run.expanders {
		if e.best.makespan >= run.problem.Upper() {
			continue
		}
		chain := make([]link, len(run.Jobs))
		chain[len(chain)-1] = e.best.link
		for depth := len(chain) - 1; depth > 0; depth-- {
			chain[depth-1] = run.trail[depth-1][chain[depth].parent]
		}
		run.problem.OfferOrders(run.ordersOf(chain), e.best.makespan)
		e.best = noSolution
	}
}

// bound returns the lower bound that a finished run has proved on its objective.
func (run *beamRun) bound() int64 { return min(int64(run.discarded), run.toBeat()) }

// shortOfMemory reports whether a finished run lacks a proof that more memory might give.
func (run *beamRun) shortOfMemory() bool {
	least := run.outOfMemory
	if run.workLimit < run.limits.workLimit {
		for _, e := range run.expanders {
			least = min(least, e.overworked)
		}
	}
	return least < lowerBound(run.toBeat())
}

// toBeat returns the bound at which a state is pruned.
func (run *beamRun) toBeat() int64 { return min(run.problem.Upper(), run.threshold) }
