// Package chronological is iterative beam search with chronological branching: the exact
// search under side constraints, without preemption.
//
// It adds operations in the order of their starts, each as early as it can go. Every
// constraint only asks an operation to wait, or not to be late, so some such schedule is
// optimal. A layer is the states in which the same number of operations have begun. A beam
// search keeps the best states of each layer, up to a beam width that grows from one search
// to the next. Any schedule that beats the incumbent then leads through a discarded state, so
//
//	optimum >= min(the incumbent's makespan, the least bound of a discarded state),
//
// and a beam search that discards none is a proof.
package chronological

import (
	"unsafe"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/native/internal/deepening"
	"example.com/f2rp/native/internal/plain/lagrangian"
	"example.com/f2rp/native/internal/subsolver"
)

const (
	firstWidth, widthGrowth = 16, 3
	// Beyond scheduleWidth, most work is for the bound, once there is a schedule.
	scheduleWidth = 200
	// A wider beam waits until its states are at most 1/beamShare of those of a run up to a threshold.
	beamShare = 16
)

// Search is the subsolver.
type Search struct {
	*subsolver.Task
	*beam
	widest int
	rising bool
}

// New returns a search of one to MaxJobs jobs, which keeps within memory bytes. With preemption,
// or if [constrained.Model.HasInstantPrecedence], it finds schedules but proves nothing.
func New(problem *subsolver.Problem, model *constrained.Model, workers int, memory int64, tables lagrangian.Tables) *Search {
	// Two layers with their tables and their garbage, and a transition for each layer.
	perState := 2*2*overfill*(unsafe.Sizeof(state{})+8) + 2*uintptr(len(model.Jobs))*unsafe.Sizeof(transition{})
	s := &Search{beam: newBeam(problem, model), widest: max(firstWidth, int(memory/int64(perState)))}
	s.workers, s.tables, s.expanders[0].relaxation = workers, &tables, newRelaxation(model)
	s.Task = subsolver.NewTask(s.run)
	return s
}

// Parallel reports whether the present run can use every worker.
func (s *Search) Parallel() bool { return s.parallel }

// Rising reports whether iterative deepening pays, or is still to come.
func (s *Search) Rising() bool { return s.rising }

// ShortOfMemory reports whether more memory would help a search that has ended without a proof.
func (s *Search) ShortOfMemory() bool { return s.proves() && !s.overflowed }

func (s *Search) proves() bool { return !s.Preemptive() && !s.HasInstantPrecedence() }

// run widens the beam until it has a schedule. Iterative deepening then follows, with a wider
// beam whenever that costs no more than a share of the last run.
func (s *Search) run(task *subsolver.Task) {
	s.rising = s.proves()
	var steps *deepening.Steps
	for width := firstWidth; !s.problem.Solved(); {
		deepens := s.proves() && s.problem.Found() && width > scheduleWidth
		if deepens && steps == nil {
			steps = deepening.New(s.problem.Upper() - s.problem.Lower())
		}
		if deepens && (width == s.widest || float64(width*2*len(s.Jobs)) > steps.Cost()/beamShare) {
			if !s.deepen(task, steps) {
				return
			}
			continue
		}
		s.goal, s.threshold, s.mostStates = goodSchedule, constraint.Never, constraint.Never
		bound, completed := s.search(task, width)
		if completed && s.proves() {
			s.problem.Raise(bound)
		}
		if !completed || bound >= s.problem.Upper() || width == s.widest {
			return
		}
		width = min(width*widthGrowth, s.widest)
	}
}

// deepen makes one run up to a threshold, and reports whether another is of use.
func (s *Search) deepen(task *subsolver.Task, steps *deepening.Steps) bool {
	const refitWork = 1000 // for each state of the run, which is about half of its own
	s.goal = highBound
	s.threshold, s.mostStates = steps.Next(s.problem.Lower())
	bound, completed := s.search(task, s.widest)
	if !completed {
		return false
	}
	s.problem.Raise(bound)
	steps.Note(s.expanded)
	s.rising = steps.Pays(s.problem.Upper() - s.problem.Lower())
	return bound >= s.toBeat() && (s.frontier == nil || s.tables.Refit(task, s.frontier, refitWork*s.expanded))
}
