// Package exact is the branch and bound for the modes without preemption.
//
// It builds schedules job by job, a layer of states at a time. States that differ
// only in their clocks are merged, and those whose bound reaches the best known
// makespan are cut. Passes of growing width run on the instance and on its
// mirror: the narrow ones find schedules, and a wide enough one is the proof.
package exact

import (
	"example.com/f2rp/native/internal/priced"
	"example.com/f2rp/native/internal/race"
)

// Search is a branch and bound that can be paused.
type Search struct {
	*race.Task
	race       *race.Race
	workers    int
	memory     int64
	directions [2]direction
	last       *direction // of the latest pass
	width      int        // of the present passes
	wide       bool
	unsettled  bool // the last probes dropped a state that might idle least
}

// direction is a side, and what has been learnt about it.
type direction struct {
	*side
	pricer  *priced.Pricer
	closing closing
	reached int64 // the bound from its last pass
}

// New returns a search that keeps within memory bytes. It must be closed.
func New(r *race.Race, workers int, memory int64) *Search {
	// Slices have room to grow, and the heap holds as much garbage again as is live.
	s := &Search{race: r, workers: workers, memory: memory / 4}
	for i := range s.directions {
		s.directions[i].side = newSide(r.In, r.Mode, i == 1)
	}
	s.directions[0].pricer = priced.New(r, s.directions[0].Model, memory/8)
	s.Task = race.NewTask(s.run)
	return s
}

// Pricer returns the task that raises the priced bound, and so sharpens the search.
func (s *Search) Pricer() *race.Task { return s.directions[0].pricer.Task }

// Wide reports whether the present pass uses every worker.
func (s *Search) Wide() bool { return s.wide }

// Narrow reports whether the passes are still narrow enough to be quick at any size.
func (s *Search) Narrow() bool { return s.width <= 16 }

// Close ends the search and its pricer.
func (s *Search) Close() {
	s.Task.Close()
	s.Pricer().Close()
}

func (s *Search) run(task *race.Task) {
	const growth, manyJobs = 4, 64
	n, probed := len(s.race.In.Jobs), 0
	maxProbe := min(2+n*n/2, parallelWidth-1)
	for s.width = 1; ; {
		// A probe is a few layers deep, so it can be wider than a pass for the same
		// work. With many jobs it is the better way to a bound, until it is exact.
		width := max(2, s.width*n/(4*closingDepth))
		if n > manyJobs && s.unsettled {
			width *= 8
		}
		if width = min(width, maxProbe); width > probed {
			if probed = width; !s.probeBoth(task, width) {
				return
			}
		}
		var perState int64
		for _, d := range s.choose() {
			p := s.newPass(task, d, s.width)
			s.wide = len(p.expanders) > 1
			if !p.descend(p.root()) {
				return
			}
			d.reached, s.last = min(p.lost, s.race.Upper()), d
			if s.race.Raise(d.reached, source); s.race.Over() || s.width == unlimited {
				return
			}
			perState = max(perState, 1+p.peak/int64(s.width))
		}
		// Two layers are alive at once, one with room to spare, and the links of all.
		if most := int(s.memory / (3*perState + int64(linkBytes*n))); most >= 2*s.width {
			s.width = min(growth*s.width, most, unlimited/4)
		} else {
			s.width = unlimited
		}
	}
}

func (s *Search) probeBoth(task *race.Task, width int) bool {
	forwards, backwards := &s.directions[0], &s.directions[1]
	s.unsettled = false
	if !s.probe(task, forwards, backwards, width) || !s.probe(task, backwards, forwards, width) {
		return false
	}
	s.race.Raise(s.endsBound(), source)
	return !s.race.Over()
}

// choose returns the directions that get a pass of the present width. Wide passes
// go one way: the one with prices, or with the better bound, or else in turn.
func (s *Search) choose() []*direction {
	const fewJobs = 16
	forwards, backwards := &s.directions[0], &s.directions[1]
	switch {
	case s.width < parallelWidth, s.width == parallelWidth && len(s.race.In.Jobs) > fewJobs:
		return []*direction{forwards, backwards}
	case forwards.pricer.Table() != nil && (forwards.reached >= backwards.reached || s.last == backwards):
		return []*direction{forwards}
	case backwards.reached > forwards.reached, backwards.reached == forwards.reached && s.last == forwards:
		return []*direction{backwards}
	default:
		return []*direction{forwards}
	}
}
