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
	"example.com/f2rp/native/internal/plain/decomposition"
	"example.com/f2rp/native/internal/plain/statespace"
	"example.com/f2rp/native/internal/subsolver"
)

const source = "branch and bound"

// Search is a branch and bound that can be paused.
type Search struct {
	*subsolver.Task
	race    *subsolver.Race
	workers int
	memory  int64
	limits  limits

	forwards, backwards direction
	pricer              *statespace.Pricer
	climber             *decomposition.Climber // may be nil

	last          *direction // of the latest pass
	width         int        // of the present passes
	wide          bool       // the present pass uses every worker
	spared        int        // the workers that wide passes must leave to others for now
	unsettled     bool       // the last probes dropped a state that might idle least
	shortOfMemory bool       // the last pass was
}

// direction is a side, and what has been learnt about it.
type direction struct {
	*side
	closings closings
	reached  int64 // the bound from its last pass
}

// New returns a search whose passes keep within memory bytes. Its pricer may take
// a quarter as much again. It must be closed. If climber is not nil, it is for the
// race's own instance, and the search uses its tables.
func New(r *subsolver.Race, workers int, memory int64, climber *decomposition.Climber) *Search {
	s := &Search{
		race:    r,
		workers: workers,
		// Slices have room to grow, and the heap holds as much garbage again as is live.
		memory:    memory / 4,
		limits:    defaultLimits,
		forwards:  direction{side: newSide(r.In, r.Mode, false)},
		backwards: direction{side: newSide(r.In, r.Mode, true)},
		climber:   climber,
	}
	toPrice := s.forwards.Model
	if statespace.SuitsMirror(toPrice) {
		toPrice = s.backwards.Model
	}
	s.pricer = statespace.New(r, toPrice, memory/4)
	s.Task = subsolver.NewTask(s.run)
	return s
}

// Pricer returns what raises the priced bound, and so sharpens the search.
func (s *Search) Pricer() *statespace.Pricer { return s.pricer }

// Wide reports whether the present pass uses every worker.
func (s *Search) Wide() bool { return s.wide }

// Spare makes wide passes leave so many workers to others. The search must not be running.
func (s *Search) Spare(workers int) { s.spared = workers }

// Narrow reports whether the passes are still narrow enough to be quick at any size.
func (s *Search) Narrow() bool { return s.width <= 16 }

// ShortOfMemory reports whether a search that has ended without a proof did so for
// want of memory. If not, it met the cap on the work for one state.
func (s *Search) ShortOfMemory() bool { return s.shortOfMemory }

// Close ends the search and its pricer.
func (s *Search) Close() {
	s.Task.Close()
	s.pricer.Close()
}

// tablesFor returns the latest tables of the Lagrangian bounds. Either may be nil.
func (s *Search) tablesFor(d *direction) (*statespace.Table, *decomposition.View) {
	table := s.pricer.Table(d.Model)
	if s.climber == nil || s.climber.Table() == nil {
		return table, nil
	}
	return table, s.climber.Table().View(d.Model, d.mirrored)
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
			s.race.Raise(d.reached, source)
			if s.race.Over() || s.width == unlimited {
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
	n := len(s.race.In.Jobs)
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
	if len(s.race.In.Jobs) <= fewJobs && s.width > s.limits.parallelWidth {
		growth = 64
	}
	most := int(s.memory / (3*perState + int64(linkBytes*len(s.race.In.Jobs))))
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
	firstWide := s.width == s.limits.parallelWidth && len(s.race.In.Jobs) > fewJobs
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
	return s.pricer.Table(d.Model) != nil && d.reached-other.reached > (s.race.Upper()-other.reached)/5
}

// pricedAndNoWorse reports whether a direction has the priced table, and is not
// known to give a worse bound than the other with it.
func (s *Search) pricedAndNoWorse(d, other *direction) bool {
	return s.pricer.Table(d.Model) != nil && (d.reached >= other.reached || s.last == other)
}
