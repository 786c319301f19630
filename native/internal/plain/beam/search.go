// Package beam is iterated beam search: a breadth-first branch and bound for the modes
// without preemption, which is run at growing beam widths until it is exact.
//
// It builds schedules job by job, a layer of states at a time. A state is left out
// for one of three reasons, and only the last costs the proof:
//   - it is pruned, since its bound reaches the incumbent (bounds.go, tail.go);
//   - another state dominates it (dominance.go);
//   - it is discarded, for want of width, work or memory (run.go).
//
// It runs on the instance and on its mirror. Narrow runs find schedules, and a wide
// enough one is the proof. Runs up to a threshold raise the bound (deepening.go).
// docs/methods.md follows a small instance through it.
package beam

import (
	"math"

	"example.com/f2rp/native/internal/plain/lagrangian"
	"example.com/f2rp/native/internal/subsolver"
)

// FewJobs is the most for which a proof is near, so that runs which fall short of it are wasted.
const FewJobs = 24

// Search is an iterated beam search that can be paused.
type Search struct {
	*subsolver.Task
	problem *subsolver.Problem
	workers int
	memory  int64
	limits  limits

	forwards, backwards *direction
	tables              lagrangian.Tables

	last          *direction // of the latest run
	width         int        // of the present runs
	wide          bool       // the present run uses every worker
	tailsInexact  bool       // the last backward searches discarded a state that might idle least
	stalled       bool       // iterative deepening pays no more
	shortOfMemory bool       // of the latest run
}

// New returns a search whose runs keep within memory bytes. It reads the tables as
// they come, and does without them until then. It must be closed.
func New(problem *subsolver.Problem, workers int, memory int64, tables lagrangian.Tables) *Search {
	s := newSearch(problem, workers, memory, tables)
	s.Task = subsolver.NewTask(s.run)
	return s
}

func newSearch(problem *subsolver.Problem, workers int, memory int64, tables lagrangian.Tables) *Search {
	return &Search{
		problem: problem,
		workers: workers,
		// Slices have room to grow, and the heap holds as much garbage again as is live.
		memory:    memory / 4,
		limits:    defaultLimits,
		forwards:  newDirection(problem.Plain(), problem.Mode, false),
		backwards: newDirection(problem.Plain(), problem.Mode, true),
		tables:    tables,
	}
}

// Parallel reports whether the present run can use every worker.
func (s *Search) Parallel() bool { return s.wide }

// Narrow reports whether the runs are still narrow enough to be quick at any size.
func (s *Search) Narrow() bool { return s.width <= 16 }

// ShortOfMemory reports whether a search that has ended without a proof did so for
// want of memory. If not, it met a limit on the work for one state.
func (s *Search) ShortOfMemory() bool { return s.shortOfMemory }

// hasStateSpace reports whether the latest state-space table is for a direction.
func (s *Search) hasStateSpace(d *direction) bool {
	table := s.tables.StateSpace.Load()
	return table != nil && table.Mirrored == d.mirrored
}

func (s *Search) run(task *subsolver.Task) {
	searched := 0
	for s.width = 1; ; {
		if width := s.backwardWidth(); width > searched {
			searched = width
			if !s.searchBothEnds(task, width) {
				return
			}
		}
		var perState int64 // bytes
		for _, d := range s.choose() {
			run := s.newRun(task, d, minMakespan, s.width)
			s.wide = len(run.expanders) > 1
			if !run.descend(run.root()) {
				return
			}
			s.last = d
			s.shortOfMemory = run.shortOfMemory()
			d.reached = run.bound()
			s.problem.Raise(d.reached)
			if s.problem.Solved() || s.width == unlimited {
				return
			}
			perState = max(perState, 1+run.peak/int64(s.width))
		}
		s.width = s.nextWidth(perState)
	}
}

// backwardWidth returns the width at which backward searches cost about what the present
// runs do. They are a few layers deep, so they can be wider. With many jobs they are the
// better way to a bound, until they discard nothing that matters.
func (s *Search) backwardWidth() int {
	const manyJobs = 64
	n := len(s.problem.Instance.Jobs)
	width := max(2, s.width*n/(4*s.limits.tailDepth))
	if n > manyJobs && s.tailsInexact {
		width *= 8
	}
	affordable := max(2, int(s.memory/int64(3*(stateBytes+4*wordsFor(n)))))
	return min(width, 2+n*n/2, s.limits.parallelWidth-1, affordable)
}

// nextWidth returns a wider width if memory allows one, and else unlimited.
// Two layers are alive at once, one with room to spare, and the links of all.
func (s *Search) nextWidth(perState int64) int {
	growth := 4
	if len(s.problem.Instance.Jobs) <= FewJobs && s.width > s.limits.parallelWidth {
		growth = 64
	}
	most := int(s.memory / (3*perState + int64(linkBytes*len(s.problem.Instance.Jobs))))
	if most < 2*s.width {
		return unlimited
	}
	return min(growth*s.width, most, unlimited/4)
}

// choose returns the directions that get a run of the present width. Wide runs go one
// way: the one with the state-space table, or with the better bound, or else in turn.
func (s *Search) choose() []*direction {
	const fewJobs = 16
	forwards, backwards := s.forwards, s.backwards
	narrow := s.width < s.limits.parallelWidth
	firstWide := s.width == s.limits.parallelWidth && len(s.problem.Instance.Jobs) > fewJobs
	switch {
	case s.farAhead(forwards, backwards):
		return []*direction{forwards}
	case s.farAhead(backwards, forwards):
		return []*direction{backwards}
	case narrow, firstWide:
		return []*direction{forwards, backwards}
	case s.hasTableAndNoWorse(forwards, backwards):
		return []*direction{forwards}
	case s.hasTableAndNoWorse(backwards, forwards),
		backwards.reached > forwards.reached,
		backwards.reached == forwards.reached && s.last == forwards:
		return []*direction{backwards}
	default:
		return []*direction{forwards}
	}
}

// farAhead reports whether a direction has the state-space table, and with it has
// closed over a fifth of the gap that the other leaves.
func (s *Search) farAhead(d, other *direction) bool {
	return s.hasStateSpace(d) && d.reached-other.reached > (s.problem.Upper()-other.reached)/5
}

// hasTableAndNoWorse reports whether a direction has the state-space table, and is not
// known to give a worse bound than the other with it.
func (s *Search) hasTableAndNoWorse(d, other *direction) bool {
	return s.hasStateSpace(d) && (d.reached >= other.reached || s.last == other)
}

// limits are the caps and thresholds of a search. None affects whether its bounds
// are valid, and tests shrink them so that small cases reach every path.
type limits struct {
	// A run at least this wide is split into shards, and uses every worker.
	parallelWidth int
	shardWidth    int   // the least, in such a run
	shardMemory   int64 // the least that a run needs to be split
	// In a run narrower than this, a state seldom meets one that dominates it.
	filterWidth int
	// overdraft is the memory that a run may take beyond its limit, so that it can run under any.
	overdraft int64

	// A long queue gives M2 far too many choices to list. A narrow run takes maxTransitions
	// for each job, and no run spends more than workLimit on one state. Each unit of that
	// work may take a byte, so with less memory the limit falls, down to minWorkLimit.
	// What is left out counts as discarded.
	maxTransitions int
	workLimit      int64
	minWorkLimit   int64

	tailDepth int // the most jobs that a tail bound looks at

	hashMask uint32 // the bits of a hash that count
}

var defaultLimits = limits{
	parallelWidth:  1024,
	shardWidth:     128,
	shardMemory:    4 << 20,
	filterWidth:    64,
	overdraft:      256 << 10,
	maxTransitions: 64,
	workLimit:      200_000_000,
	minWorkLimit:   4 << 20,
	tailDepth:      12,
	hashMask:       math.MaxUint32,
}
