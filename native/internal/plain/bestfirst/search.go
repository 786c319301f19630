package bestfirst

import (
	"math"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/native/internal/subsolver"
)

// backwardWork is the work limit of each backward search. Deeper tails seldom repay more.
const backwardWork = 20_000_000

// limits are what a search may use. Tests shrink them.
type limits struct {
	memory       int64  // bytes for a store
	backwardWork int64  // the work limit of a backward search
	hashMask     uint64 // the bits of a hash that count
}

// New returns an exact search of the instance, or of its mirror. Either gives the proof.
// It keeps within memory bytes, and must be closed.
func New(problem *subsolver.Problem, mirrored bool, memory int64) *subsolver.Task {
	// A third of the memory is left for garbage.
	return newTask(problem, mirrored, limits{memory: memory / 3 * 2, backwardWork: backwardWork, hashMask: math.MaxUint64})
}

func newTask(problem *subsolver.Problem, mirrored bool, l limits) *subsolver.Task {
	return subsolver.NewTask(func(task *subsolver.Task) {
		t := findTails(problem, task, newDirection(problem.Plain(), !mirrored), l)
		if task.Spend(0) { // it is not closed yet
			newSearch(newFrontier(problem, task, newDirection(problem.Plain(), mirrored), l), t).prove()
		}
	})
}

// search proves the incumbent optimal, and finds a better schedule while it is not.
//
// The invariant: while some schedule beats the incumbent, a node in the queue has an
// optimal completion, and a key no higher than the optimum. That holds for the root.
// Expanding such a node meets a deeper state with an optimal completion. No bound prunes
// that state, so it is kept, or a node that is as good and as deep dominates it. Take the
// deepest of all such nodes: it cannot have left the queue.
type search struct {
	*frontier

	// Once the store is full, the search goes depth first below each node that it takes,
	// as IDA* does. It cuts off states whose bound is above the threshold, and the node
	// returns to the queue with the least of those bounds for its key.
	threshold   lowerBound
	leastCutOff lowerBound
}

func newSearch(f *frontier, t tails) *search {
	s := &search{frontier: f}
	f.bounder.tails = t
	f.arrive = s.visit
	f.queue[0].key = f.bounder.best(constraint.Never)
	return s
}

// prove takes nodes until none can beat the best schedule, or the task is closed.
func (s *search) prove() {
	var reportAt int64
	for len(s.queue) > 0 {
		next := s.queue.pop()
		upper := s.problem.Upper()
		if !next.key.beats(upper) {
			break
		}
		if s.work >= reportAt {
			s.raise(next.key)
			reportAt = s.work + s.work/128
		}
		s.task.Count(1)
		s.searchBelow(next, upper)
		if s.stopped {
			return
		}
	}
	s.raise(unreachable)
}

// raise reports that optimum >= min(least, the incumbent's makespan).
func (s *search) raise(least lowerBound) {
	s.problem.Raise(min(int64(least), s.problem.Upper()))
}

func (s *search) searchBelow(e entry, upper int64) {
	s.threshold = e.key + (lowerBound(upper)-e.key)/4
	s.leastCutOff = unreachable
	s.expandNode(e)
	if s.leastCutOff != unreachable {
		e.key = s.leastCutOff
		s.queue.push(e)
	}
}

// visit decides what becomes of a successor.
func (s *search) visit() {
	if s.layer == len(s.jobs) {
		s.offer()
		return
	}
	bound, open := s.assess()
	switch {
	case !open:
		return
	case !s.store.full():
		s.keep(max(bound, s.from.key)) // the parent's bound holds for its successors
	case bound > s.threshold:
		s.leastCutOff = min(s.leastCutOff, bound)
	default:
		s.expand()
	}
}

// offer proposes the schedule of a state of the last layer, if it is the best so far.
func (s *search) offer() {
	if s.now+s.workLeft().m2 < s.problem.Upper() {
		segments := append(s.store.segmentsTo(s.from.node), s.path...)
		s.problem.Offer(s.schedule(segments))
	}
}
