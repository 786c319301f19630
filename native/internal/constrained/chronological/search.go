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

	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/native/internal/subsolver"
)

const (
	firstWidth = 16
	// The width grows by a factor. That is larger up to provableJobs, where only the last search counts.
	slowGrowth, fastGrowth, provableJobs = 3, 8, 24
	// Beyond scheduleWidth, beam searches are for the bound, once there is a schedule.
	scheduleWidth = 200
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
func New(problem *subsolver.Problem, model *constrained.Model, memory int64) *Search {
	// Two layers with their tables and their garbage, and a transition for each layer.
	perState := 2*2*overfill*(unsafe.Sizeof(state{})+8) + 2*uintptr(len(model.Jobs))*unsafe.Sizeof(transition{})
	s := &Search{beam: newBeam(problem, model), widest: max(firstWidth, int(memory/int64(perState)))}
	s.Task = subsolver.NewTask(s.run)
	return s
}

// Rising reports whether the last beam search for the bound raised it, or the first is still to come.
func (s *Search) Rising() bool { return s.rising }

// ShortOfMemory reports whether more memory would help a search that has ended without a proof.
func (s *Search) ShortOfMemory() bool { return s.proves() && !s.overflowed }

func (s *Search) proves() bool { return !s.Preemptive() && !s.HasInstantPrecedence() }

func (s *Search) run(task *subsolver.Task) {
	s.rising = s.proves()
	growth := slowGrowth
	if len(s.Jobs) <= provableJobs {
		growth = fastGrowth
	}
	for width := firstWidth; ; width = min(width*growth, s.widest) {
		if s.proves() && s.problem.Found() && width > scheduleWidth {
			s.goal = highBound
		}
		bound, completed := s.search(task, width)
		if !completed {
			return
		}
		if s.proves() {
			s.rising = s.goal != highBound || bound > s.problem.Lower()
			s.problem.Raise(bound)
		}
		if bound >= s.problem.Upper() || width == s.widest {
			return
		}
	}
}
