// Package chronological is the exact search under side constraints, without preemption.
//
// It adds operations in the order of their starts, each as early as it can go.
// Every constraint only asks an operation to wait, or not to be late, so some such
// schedule is optimal. A pass sweeps through the layers and keeps the most
// promising states of each, up to a width that grows from pass to pass. The least
// bound of a state that it drops is a lower bound, and a pass that drops none is a proof.
package chronological

import (
	"unsafe"

	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/native/internal/subsolver"
)

const (
	firstWidth = 16
	// The width grows by widening, or by leaping up to provableJobs, where the last pass is the one that counts.
	widening, leaping, provableJobs = 3, 8, 24
	// Beyond scheduleWidth, passes are for the bound, once there is a schedule.
	scheduleWidth = 200
)

// Search is the search of one contest.
type Search struct {
	*subsolver.Task
	*passer
	widest int
	rising bool
}

// New returns a search of one to MaxJobs jobs, which keeps within so many bytes.
// If the model pauses or is tangled, it finds schedules but proves nothing.
func New(problem *subsolver.Problem, model *constrained.Model, memory int64) *Search {
	// Two layers with their tables and their garbage, and a link for each layer.
	perState := 2*2*overfill*(unsafe.Sizeof(state{})+8) + 2*uintptr(len(model.Jobs))*unsafe.Sizeof(link{})
	s := &Search{passer: newPasser(problem, model), widest: max(firstWidth, int(memory/int64(perState)))}
	s.Task = subsolver.NewTask(s.run)
	return s
}

// Rising reports whether the last pass for the bound raised it, or the first is still to come.
func (s *Search) Rising() bool { return s.rising }

// ShortOfMemory reports whether more memory would help a search that has ended without a proof.
func (s *Search) ShortOfMemory() bool { return s.proves() && !s.overflowed }

func (s *Search) proves() bool { return !s.Pauses() && !s.Tangled() }

func (s *Search) run(task *subsolver.Task) {
	s.rising = s.proves()
	growth := widening
	if len(s.Jobs) <= provableJobs {
		growth = leaping
	}
	for width := firstWidth; ; width = min(width*growth, s.widest) {
		if s.proves() && s.problem.Found() && width > scheduleWidth {
			s.goal = highBound
		}
		bound, whole := s.search(task, width)
		if !whole {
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

// search makes one pass. It returns a lower bound for the schedules
// without preemption, or false if it was told to stop.
func (s *Search) search(task *subsolver.Task, width int) (bound int64, whole bool) {
	// Every schedule that beats the best one leads through a state that was dropped.
	dropped, whole := s.pass(task, width)
	return min(dropped, s.problem.Upper()), whole
}
