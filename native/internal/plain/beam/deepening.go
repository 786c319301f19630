package beam

import (
	"example.com/f2rp/native/internal/deepening"
	"example.com/f2rp/native/internal/plain/lagrangian"
	"example.com/f2rp/native/internal/subsolver"
)

// NewDeepening returns a search that raises the bound by iterative [deepening]. It is otherwise as [New].
func NewDeepening(problem *subsolver.Problem, workers int, memory int64, tables lagrangian.Tables) *Search {
	s := newSearch(problem, workers, memory, tables)
	s.Task = subsolver.NewTask(s.deepen)
	return s
}

// Rising reports whether iterative deepening pays, or is still to come.
func (s *Search) Rising() bool { return !s.stalled }

// deepen makes each run in the direction where that looks cheaper.
func (s *Search) deepen(task *subsolver.Task) {
	const tailWidth = 256
	if s.width = tailWidth; !s.searchBothEnds(task, s.backwardWidth()) {
		return
	}
	gap := s.problem.Upper() - s.problem.Lower()
	steps := map[*direction]*deepening.Steps{s.forwards: deepening.New(gap), s.backwards: deepening.New(gap)}
	for wasGivenUp := false; !s.problem.Solved(); {
		d := s.forwards
		if steps[s.backwards].Cost() < steps[d].Cost() {
			d = s.backwards
		}
		run := s.newRun(task, d, minMakespan, unlimited)
		run.threshold, run.mostStates = steps[d].Next(s.problem.Lower())
		s.wide = len(run.expanders) > 1
		if !run.descend(run.root()) {
			return
		}
		s.problem.Raise(run.bound())
		if s.shortOfMemory = run.shortOfMemory(); run.bound() < run.toBeat() {
			return // it had to discard a state, as each later run would
		}
		steps[d].Note(run.expanded)
		// One run that was given up may only have taken too long a step.
		isGivenUp := run.threshold == 0
		if !isGivenUp || wasGivenUp {
			s.stalled = !steps[d].Pays(s.problem.Upper() - s.problem.Lower())
		}
		wasGivenUp = isGivenUp
	}
}
