// Package transition is the state-transition model of schedules without preemption,
// as in dynamic programming. The beam search branches on it, and the state-space
// relaxation builds its graph from it.
//
// A [MachineState] is taken at a moment when M1 is free. A [Transition] starts one
// more job on M1, and decides what M2 does until that job leaves M1.
package transition

import (
	"cmp"
	"slices"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/shop"
)

// JobIndex is an index of [Model.Jobs].
type JobIndex uint32

// ClassIndex is an index of [Model.Classes], or Idle.
type ClassIndex uint32

// Idle is what M2 runs when it is free.
const Idle = ^ClassIndex(0)

// Class is all that matters about a job once it has left M1. Jobs of one class are
// interchangeable on M2.
type Class struct {
	Q    int64
	Beta int64
}

// Job is a job of a [Model].
type Job struct {
	P, Q        int64
	Alpha, Beta int64
	Class       ClassIndex
	Repeat      bool // it equals the job before it
}

// Gain returns beta - alpha. A loss is negative.
func (j *Job) Gain() int64 { return j.Beta - j.Alpha }

// Size returns max(alpha, beta): see bound.Size.
func (j *Job) Size() int64 { return max(j.Alpha, j.Beta) }

// Model is an instance, sorted for the enumeration of transitions.
type Model struct {
	Pool        int64
	Jobs        []Job   // in the order of Lemma 1, equal ones together
	Classes     []Class // by rising q, and then by falling beta
	Original    []int   // by job: its index in the instance
	Permutation bool    // M2 takes the jobs in the order of M1

	// MaxBacktracks is the most choices in a row that may lead to no transition before an
	// enumeration gives up. A long queue has too many subsets to try them all.
	MaxBacktracks int
}

// NewModel returns the model of an instance in one of the modes without preemption.
func NewModel(in paper.Instance, mode shop.Mode) *Model {
	m := &Model{
		Pool:          in.InitialResource,
		Jobs:          make([]Job, len(in.Jobs)),
		Classes:       classesOf(in.Jobs),
		Original:      sim.Lemma1Groups(in.Jobs),
		Permutation:   mode == shop.Permutation,
		MaxBacktracks: 1 << 14,
	}
	for j, original := range m.Original {
		source := in.Jobs[original]
		class, _ := slices.BinarySearchFunc(m.Classes, Class{Q: source.Q, Beta: source.Beta}, compareClasses)
		job := Job{P: source.P, Q: source.Q, Alpha: source.Alpha, Beta: source.Beta, Class: ClassIndex(class)}
		if j > 0 {
			before := m.Jobs[j-1]
			job.Repeat = before.P == job.P && before.Alpha == job.Alpha && before.Class == job.Class
		}
		m.Jobs[j] = job
	}
	return m
}

func classesOf(jobs []shop.Job) []Class {
	classes := make([]Class, len(jobs))
	for j, job := range jobs {
		classes[j] = Class{Q: job.Q, Beta: job.Beta}
	}
	slices.SortFunc(classes, compareClasses)
	return slices.Compact(classes)
}

func compareClasses(a, b Class) int {
	return cmp.Or(cmp.Compare(a.Q, b.Q), cmp.Compare(b.Beta, a.Beta))
}
