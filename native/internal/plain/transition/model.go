// Package transition defines the floors of a schedule without preemption, and the
// steps between them. The exact search and the priced bound both walk them.
//
// A floor is taken at a moment when M1 is free: it is the jobs that wait for M2,
// the one that M2 is running, and two clocks. A step starts one more job on M1,
// and settles what M2 does until that job leaves M1. Package native defines
// these words and the others of the engine.
package transition

import (
	"cmp"
	"slices"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/shop"
)

// JobIndex is a place in [Model.Jobs].
type JobIndex uint32

// ClassIndex is a place in [Model.Classes], or Idle.
type ClassIndex uint32

// Idle is what M2 runs when it is free.
const Idle = ^ClassIndex(0)

// Class is all that matters about a job once it has left M1.
type Class struct {
	Q    int64
	Beta int64
}

// Job is a job with its place among the others.
type Job struct {
	P, Q        int64
	Alpha, Beta int64
	Class       ClassIndex
	Repeat      bool // it equals the job before it
}

// Gain returns what the job adds to the pool in all. A loss is negative.
func (j *Job) Gain() int64 { return j.Beta - j.Alpha }

// Size is bound.Size of the job.
func (j *Job) Size() int64 { return max(j.Alpha, j.Beta) }

// Model is an instance, arranged for stepping.
type Model struct {
	Pool     int64
	Jobs     []Job   // in the order of Lemma 1, equal ones together
	Classes  []Class // by rising q, and then by falling beta
	Original []int   // by job: its index in the instance
	OneOrder bool    // M2 takes the jobs in the order of M1

	// MaxDetours is how many choices in a row may lead to no step before a
	// listing gives up. The subsets of a long queue are too many to wait for.
	MaxDetours int
}

// NewModel returns the model of an instance in one of the modes without preemption.
func NewModel(in paper.Instance, mode shop.Mode) *Model {
	m := &Model{
		Pool:       in.InitialResource,
		Jobs:       make([]Job, len(in.Jobs)),
		Classes:    classesOf(in.Jobs),
		Original:   sim.ThriftyGroups(in.Jobs),
		OneOrder:   mode == shop.Permutation,
		MaxDetours: 1 << 14,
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
