// Package transitiontest is exhaustive search over the transitions of a model, so that
// tests can compare a bound with the true optimum from any partial schedule.
package transitiontest

import (
	"slices"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/internal/testkit/papertest"
	"example.com/f2rp/native/internal/plain/transition"
)

// Instances returns 3 * count instances of up to five jobs: with many ties, with few,
// and at any magnitude.
func Instances(count int) []paper.Instance {
	return slices.Concat(papertest.Instances(count, 5, 3), papertest.Instances(count, 5, 20), papertest.Magnitudes(1, count, 5))
}

// State is a partial schedule: a machine state after Advance, and the jobs that have not started.
type State struct {
	Machines  transition.MachineState
	Unstarted []transition.JobIndex
}

// Root returns the state in which no job has started.
func Root(m *transition.Model) State {
	root := State{Machines: transition.MachineState{Level: m.Pool, Running: transition.Idle}}
	for j := range transition.JobIndex(len(m.Jobs)) {
		root.Unstarted = append(root.Unstarted, j)
	}
	return root
}

// Visit is shown a transition that starts job j, and the shortest makespan after it.
type Visit func(from State, j transition.JobIndex, tr transition.Transition, to State, shortest int64)

// Shortest returns the least makespan from a state, or oracle.Infeasible. It calls
// visit, unless that is nil, for each transition that can lead to a schedule. Of equal
// jobs it starts the first.
func Shortest(m *transition.Model, from State, visit Visit) int64 {
	if len(from.Unstarted) == 0 {
		return from.Machines.Free2 + m.Backlog(&from.Machines)
	}
	best := int64(oracle.Infeasible)
	for i, j := range from.Unstarted {
		job := &m.Jobs[j]
		if job.Alpha > from.Machines.Level+m.Held(&from.Machines) || job.Repeat && slices.Contains(from.Unstarted, j-1) {
			continue
		}
		unstarted := slices.Delete(slices.Clone(from.Unstarted), i, i+1)
		leastAlpha := int64(oracle.Infeasible)
		for _, k := range unstarted {
			leastAlpha = min(leastAlpha, m.Jobs[k].Alpha)
		}
		enumerator := transition.Enumerator{Model: m}
		enumerator.Visit = func(tr *transition.Transition) bool {
			to := State{Unstarted: unstarted}
			to.Machines.Copy(enumerator.Successor())
			m.Advance(&to.Machines, leastAlpha, nil)
			shortest := Shortest(m, to, visit)
			if visit != nil && shortest != oracle.Infeasible {
				visit(from, j, *tr, to, shortest)
			}
			best = min(best, shortest)
			return true
		}
		enumerator.From(&from.Machines)
		enumerator.Start(job)
	}
	return best
}
