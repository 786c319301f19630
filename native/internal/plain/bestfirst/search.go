package bestfirst

import (
	"math"

	"example.com/f2rp/native/internal/subsolver"
)

// probeWork is what each probe gets. More makes for deeper closings, which seldom repay it.
const probeWork = 20_000_000

// limits are what a search may use. Tests shrink them.
type limits struct {
	memory    int64  // bytes for a memo
	probeWork int64  // after which a probe is given up
	hashMask  uint64 // the bits of a hash that count
}

// New returns an exact search of the instance, or of its mirror. Either gives the proof.
// It keeps within memory bytes, and must be closed.
func New(r *subsolver.Problem, mirrored bool, memory int64) *subsolver.Task {
	// A third of the memory is left for garbage.
	return newTask(r, mirrored, limits{memory: memory / 3 * 2, probeWork: probeWork, hashMask: math.MaxUint64})
}

func newTask(r *subsolver.Problem, mirrored bool, l limits) *subsolver.Task {
	return subsolver.NewTask(func(task *subsolver.Task) {
		c := findClosing(r, task, newSide(r.Plain(), !mirrored), l)
		if task.Spend(0) { // it is not closed yet
			newSearch(newFrontier(r, task, newSide(r.Plain(), mirrored), l), c).prove()
		}
	})
}

// search proves the race's best schedule optimal, and finds a better one while it is not.
//
// As long as some schedule beats the best known one, a node in the queue has an
// optimal way on, and a key no higher than the optimum. That is so of the first.
// Expanding such a node meets a further state with an optimal way on. No bound
// drops that state, so it is kept, or a node that is as good and as far covers it.
// Take the furthest of all such nodes: it cannot have left the queue.
type search struct {
	*frontier

	// Once the memo is full, the search goes on depth first below each node that
	// it takes. It turns back at bounds above the horizon, and the node returns to
	// the queue with the least of them for its key.
	horizon    lowerBound
	turnedBack lowerBound
}

func newSearch(f *frontier, c closing) *search {
	s := &search{frontier: f}
	f.bounder.closing = c
	f.arrive = s.place
	f.queue[0].key = f.bounder.best(never)
	return s
}

// prove takes nodes until none can beat the best schedule, or the task is closed.
func (s *search) prove() {
	const reportParts = 128 // the bound is told whenever the work has grown by one part in so many
	var reportAt int64
	for len(s.queue) > 0 {
		next := s.queue.pop()
		upper := s.problem.Upper()
		if !next.key.beats(upper) {
			break
		}
		if s.work >= reportAt {
			s.raise(next.key)
			reportAt = s.work + s.work/reportParts
		}
		s.task.Count(1)
		s.searchBelow(next, upper)
		if s.stopped {
			return
		}
	}
	s.raise(never)
}

// raise tells the race that no schedule is shorter than both least and its best one.
func (s *search) raise(least lowerBound) {
	s.problem.Raise(min(int64(least), s.problem.Upper()))
}

func (s *search) searchBelow(e entry, upper int64) {
	const gapParts = 4 // the horizon is one part in so many of the way to the best schedule
	s.horizon = e.key + (lowerBound(upper)-e.key)/gapParts
	s.turnedBack = never
	s.expandNode(e)
	if s.turnedBack != never {
		e.key = s.turnedBack
		s.queue.push(e)
	}
}

// place decides what becomes of a state that the walk has arrived in.
func (s *search) place() {
	if s.layer == len(s.jobs) {
		s.offer()
		return
	}
	bound, open := s.assess()
	switch {
	case !open:
		return
	case !s.memo.full():
		s.keep(max(bound, s.from.key)) // what holds for the parent holds for each way on from it
	case bound > s.horizon:
		s.turnedBack = min(s.turnedBack, bound)
	default:
		s.expand()
	}
}

// offer proposes the schedule of a state of the last layer, if it is the best so far.
func (s *search) offer() {
	if s.now+s.workLeft().m2 < s.problem.Upper() {
		stints := append(s.memo.stintsTo(s.from.node), s.trail...)
		s.problem.Offer(s.schedule(stints))
	}
}
