// Package transitiontest tries every step of a model, with no bound and no merging, so
// that tests can hold a bound to the truth in the middle of a schedule.
package transitiontest

import (
	"slices"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/internal/testkit/papertest"
	"example.com/f2rp/native/internal/plain/transition"
)

// Instances returns three times count instances of up to five jobs: with many
// ties, with few, and at any magnitude.
func Instances(count int) []paper.Instance {
	return slices.Concat(papertest.Instances(count, 5, 3), papertest.Instances(count, 5, 20), papertest.Magnitudes(1, count, 5))
}

// State is a settled floor, and the jobs that have not started.
type State struct {
	Floor     transition.Floor
	Unstarted []transition.JobIndex
}

// Root returns the state in which no job has started.
func Root(m *transition.Model) State {
	s := State{Floor: transition.Floor{Level: m.Pool, Running: transition.Idle}}
	for j := range transition.JobIndex(len(m.Jobs)) {
		s.Unstarted = append(s.Unstarted, j)
	}
	return s
}

// Visit is shown a step that starts job j, and the shortest makespan after it.
type Visit func(from State, j transition.JobIndex, step transition.Step, to State, shortest int64)

// Shortest returns the least makespan from a state, or oracle.Infeasible. It shows
// each step that can lead to a schedule to visit, unless that is nil. Of equal jobs
// it starts the first.
func Shortest(m *transition.Model, from State, visit Visit) int64 {
	if len(from.Unstarted) == 0 {
		return from.Floor.Free2 + m.Backlog(&from.Floor)
	}
	best := int64(oracle.Infeasible)
	for i, j := range from.Unstarted {
		job := &m.Jobs[j]
		if job.Alpha > from.Floor.Level+m.Held(&from.Floor) || job.Repeat && slices.Contains(from.Unstarted, j-1) {
			continue
		}
		unstarted := slices.Delete(slices.Clone(from.Unstarted), i, i+1)
		leastAlpha := int64(oracle.Infeasible)
		for _, k := range unstarted {
			leastAlpha = min(leastAlpha, m.Jobs[k].Alpha)
		}
		stepper := transition.Stepper{Model: m}
		stepper.Visit = func(step *transition.Step) bool {
			to := State{Unstarted: unstarted}
			to.Floor.Copy(stepper.Floor())
			m.Settle(&to.Floor, leastAlpha, nil)
			shortest := Shortest(m, to, visit)
			if visit != nil && shortest != oracle.Infeasible {
				visit(from, j, *step, to, shortest)
			}
			best = min(best, shortest)
			return true
		}
		stepper.From(&from.Floor)
		stepper.Start(job)
	}
	return best
}
