package decomposition

import (
	"math"
	"sync/atomic"

	"example.com/f2rp/native/internal/subsolver"
)

// MaxJobs is the most jobs for which the bound pays. It has a multiplier for each pair.
const MaxJobs = 128

// The step sizes, as measured on estates, tight pools, storage and traces.
const (
	firstSteps    = 150  // of the first ascent; each later one has twice as many
	firstSize     = 0.05 // of its first step
	sizeDecay     = 0.6  // the ratio of first steps, from one ascent to the next
	lastStepRatio = 0.03 // the last step of an ascent, over its first

	// The knapsacks have the high limit in one step of every highLimitEvery, and else the low one.
	lowNodeLimit, highNodeLimit = 100, 20_000
	highLimitEvery              = 32
)

// Solver raises a problem's lower bound, and publishes tables for the beam search.
type Solver struct {
	*subsolver.Task
	problem *subsolver.Problem
	table   *atomic.Pointer[Table] // of the latest ascent; a published table never changes
	value   float64                // the highest so far
}

// New returns a solver for a problem with at least one job, which publishes in table. It must be closed.
func New(problem *subsolver.Problem, table *atomic.Pointer[Table]) *Solver {
	s := &Solver{problem: problem, table: table, value: math.Inf(-1)}
	s.Task = subsolver.NewTask(func(task *subsolver.Task) {
		s.run(task, newAscent(newRelaxation(problem.Plain(), problem.Mode)))
	})
	return s
}

// run has a second part with preemption. Nesting pays where two or three jobs fit at once, but makes the knapsacks hard where many do.
func (s *Solver) run(task *subsolver.Task, a *ascent) {
	if s.converge(task, a) && a.preemptive {
		a.knapsack.nests = true
		s.converge(task, a)
	}
}

// converge restarts the ascent until one raises the bound by at most minProgress * the gap. It returns false if the task was closed.
func (s *Solver) converge(task *subsolver.Task, a *ascent) bool {
	const minProgress = 0.01
	steps, size := firstSteps, firstSize
	for {
		before := s.value
		if !s.ascend(task, a, steps, size) {
			return false
		}
		if s.value-before <= minProgress*(float64(s.problem.Upper())-s.value) {
			return true
		}
		steps *= 2
		size *= sizeDecay
	}
}

// ascend takes steps of geometrically falling size. It returns false if the task was closed.
func (s *Solver) ascend(task *subsolver.Task, a *ascent, steps int, size float64) bool {
	before := s.value
	for left := steps - 1; left >= 0; left-- {
		nodeLimit := lowNodeLimit
		if left%highLimitEvery == 0 {
			nodeLimit = highNodeLimit
		}
		if value := a.evaluate(nodeLimit); value > s.value {
			s.value = value
			s.problem.Raise(roundUp(value, a.total))
		}
		task.Count(1)
		if left == 0 && (!a.knapsack.nests || s.value > before) {
			s.table.Store(newTable(a.relaxation))
		}
		a.step(stepSize(size, steps-left, steps))
		if !task.Spend(a.knapsack.takeWork()) {
			return false
		}
	}
	return true
}

// stepSize falls geometrically over some steps, from the first size.
func stepSize(first float64, step, steps int) float64 {
	return first * math.Pow(lastStepRatio, float64(step)/float64(steps))
}
