// Package beam is the branch and bound for the modes without preemption.
//
// It builds schedules job by job, a layer of states at a time. A state is left out
// for one of three reasons, and only the last costs the proof:
//   - its bound reaches the best known makespan (bounds.go, closing.go);
//   - another state covers it (dominance.go);
//   - the pass has no room or no time for it, and counts it as dropped (pass.go).
//
// Passes of growing width run on the instance and on its mirror. The narrow ones
// find schedules, and a wide enough one is the proof. Package native defines these
// words, and docs/methods.md follows a small instance through them.
package beam

import (
	"sync/atomic"

	"example.com/f2rp/native/internal/plain/decomposition"
	"example.com/f2rp/native/internal/plain/statespace"
	"example.com/f2rp/native/internal/subsolver"
)

// Search is a branch and bound that can be paused.
type Search struct {
	*subsolver.Task
	problem *subsolver.Problem
	workers int
	memory  int64
	limits  limits

	forwards, backwards direction
	tables              Tables

	last          *direction // of the latest pass
	width         int        // of the present passes
	wide          bool       // the present pass uses every worker
	unsettled     bool       // the last probes dropped a state that might idle least
	shortOfMemory bool       // the last pass was
}

// direction is a side, and what has been learnt about it.
type direction struct {
	*side
	closings closings
	reached  int64 // the bound from its last pass
}

// Tables are where the Lagrangian bounds of the same instance publish their latest tables.
// The search reads them as they come, and does without them until then.
type Tables struct {
	StateSpace    *atomic.Pointer[statespace.Table]
	Decomposition *atomic.Pointer[decomposition.Table]
}

// New returns a search whose passes keep within memory bytes. It must be closed.
func New(r *subsolver.Problem, workers int, memory int64, tables Tables) *Search {
	s := &Search{
		problem: r,
		workers: workers,
		// Slices have room to grow, and the heap holds as much garbage again as is live.
		memory:    memory / 4,
		limits:    defaultLimits,
		forwards:  direction{side: newSide(r.Plain(), r.Mode, false)},
		backwards: direction{side: newSide(r.Plain(), r.Mode, true)},
		tables:    tables,
	}
	s.Task = subsolver.NewTask(s.run)
	return s
}

// Parallel reports whether the present pass can use every worker.
func (s *Search) Parallel() bool { return s.wide }

// Narrow reports whether the passes are still narrow enough to be quick at any size.
func (s *Search) Narrow() bool { return s.width <= 16 }

// ShortOfMemory reports whether a search that has ended without a proof did so for
// want of memory. If not, it met the cap on the work for one state.
func (s *Search) ShortOfMemory() bool { return s.shortOfMemory }

// stateSpaceTable returns the latest table of package statespace if it is for a direction, or nil.
func (s *Search) stateSpaceTable(d *direction) *statespace.Table {
	if table := s.tables.StateSpace.Load(); table != nil && table.Mirrored == d.mirrored {
		return table
	}
	return nil
}

// tablesFor returns the latest tables of the Lagrangian bounds. Either may be nil.
func (s *Search) tablesFor(d *direction) (*statespace.Table, *decomposition.View) {
	table := s.tables.Decomposition.Load()
	if table == nil {
		return s.stateSpaceTable(d), nil
	}
	return s.stateSpaceTable(d), table.View(d.Model, d.mirrored)
}

func (s *Search) run(task *subsolver.Task) {
	probed := 0
	for s.width = 1; ; {
		if width := s.probeWidth(); width > probed {
			probed = width
			if !s.probeBoth(task, width) {
				return
			}
		}
		var perState int64 // bytes
		for _, d := range s.choose() {
			p := s.newPass(task, d, leastMakespan, s.width)
			s.wide = len(p.expanders) > 1
			if !p.descend(p.root()) {
				return
			}
			s.last = d
			s.shortOfMemory = p.shortOfMemory()
			d.reached = p.bound()
			s.problem.Raise(d.reached)
			if s.problem.Solved() || s.width == unlimited {
				return
			}
			perState = max(perState, 1+p.peak/int64(s.width))
		}
		s.width = s.nextWidth(perState)
	}
}

// probeWidth returns the width of probes that cost about what the present passes do.
// A probe is a few layers deep, so it can be wider than a pass. With many jobs it
// is the better way to a bound, until it drops nothing that matters.
func (s *Search) probeWidth() int {
	const manyJobs = 64
	n := len(s.problem.Instance.Jobs)
	width := max(2, s.width*n/(4*s.limits.closingDepth))
	if n > manyJobs && s.unsettled {
		width *= 8
	}
	affordable := max(2, int(s.memory/int64(3*(stateBytes+4*wordsFor(n)))))
	return min(width, 2+n*n/2, s.limits.parallelWidth-1, affordable)
}

// nextWidth returns a wider width if memory allows one, and else unlimited.
// Two layers are alive at once, one with room to spare, and the links of all.
func (s *Search) nextWidth(perState int64) int {
	// With few jobs a proof is near, and passes that fall short of it are wasted.
	const fewJobs = 24
	growth := 4
	if len(s.problem.Instance.Jobs) <= fewJobs && s.width > s.limits.parallelWidth {
		growth = 64
	}
	most := int(s.memory / (3*perState + int64(linkBytes*len(s.problem.Instance.Jobs))))
	if most < 2*s.width {
		return unlimited
	}
	return min(growth*s.width, most, unlimited/4)
}

// choose returns the directions that get a pass of the present width. Wide passes
// go one way: the one with prices, or with the better bound, or else in turn.
func (s *Search) choose() []*direction {
	const fewJobs = 16
	forwards, backwards := &s.forwards, &s.backwards
	narrow := s.width < s.limits.parallelWidth
	firstWide := s.width == s.limits.parallelWidth && len(s.problem.Instance.Jobs) > fewJobs
	switch {
	case s.farAhead(forwards, backwards):
		return []*direction{forwards}
	case s.farAhead(backwards, forwards):
		return []*direction{backwards}
	case narrow, firstWide:
		return []*direction{forwards, backwards}
	case s.pricedAndNoWorse(forwards, backwards):
		return []*direction{forwards}
	case s.pricedAndNoWorse(backwards, forwards):
		return []*direction{backwards}
	case backwards.reached > forwards.reached:
		return []*direction{backwards}
	case backwards.reached == forwards.reached && s.last == forwards:
		return []*direction{backwards}
	default:
		return []*direction{forwards}
	}
}

// farAhead reports whether a direction has the priced table, and with it has
// closed a good part of the gap that the other leaves.
func (s *Search) farAhead(d, other *direction) bool {
	return s.stateSpaceTable(d) != nil && d.reached-other.reached > (s.problem.Upper()-other.reached)/5
}

// pricedAndNoWorse reports whether a direction has the priced table, and is not
// known to give a worse bound than the other with it.
func (s *Search) pricedAndNoWorse(d, other *direction) bool {
	return s.stateSpaceTable(d) != nil && (d.reached >= other.reached || s.last == other)
}
