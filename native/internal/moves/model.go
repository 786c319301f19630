// Package moves defines the states of a schedule without preemption, and the
// steps between them. The exact search and its priced bound both walk them.
//
// A state is taken at a moment when M1 is free. It is the jobs that have started,
// the ones of them that wait for M2, the one that M2 is running, and two clocks.
// A step starts one more job on M1, and settles what M2 does until that ends.
package moves

import (
	"example.com/f2rp/native/internal/sim"
	"example.com/f2rp/shop"
)

// Class is all that matters about a job once it has left M1.
type Class struct {
	Q, Beta int64
}

// Job is a job with its place among the others.
type Job struct {
	P, Q, Alpha, Beta int64
	Class             uint32 // index in Model.Classes
	Repeat            bool   // it equals the job before it
}

// Model is an instance with its jobs in the order of Lemma 1, equal ones together.
type Model struct {
	Pool     int64
	Jobs     []Job
	Classes  []Class
	Original []int // the instance's index of each job
	OneOrder bool  // M2 takes the jobs in the order of M1
}

// NewModel returns the model of an instance in one of the modes without preemption.
func NewModel(in shop.Instance, mode shop.Mode) *Model {
	m := &Model{Pool: in.InitialResource, OneOrder: mode == shop.Permutation, Jobs: make([]Job, len(in.Jobs))}
	m.Original = sim.ThriftyGroups(in.Jobs)
	classes := map[Class]uint32{}
	for j, original := range m.Original {
		source := in.Jobs[original]
		class := Class{Q: source.Q, Beta: source.Beta}
		if _, known := classes[class]; !known {
			classes[class] = uint32(len(m.Classes))
			m.Classes = append(m.Classes, class)
		}
		job := Job{P: source.P, Q: source.Q, Alpha: source.Alpha, Beta: source.Beta, Class: classes[class]}
		if j > 0 {
			before := m.Jobs[j-1]
			job.Repeat = before.P == job.P && before.Alpha == job.Alpha && before.Class == job.Class
		}
		m.Jobs[j] = job
	}
	return m
}

// Idle is the class of what M2 runs when it is free.
const Idle = ^uint32(0)

// Floor is the state of the two machines. Whatever waits is ready for M2.
type Floor struct {
	Free1   int64    // when M1 is free: the moment of the state
	Free2   int64    // when M2 is free: later than Free1 if it is running, else equal
	Level   int64    // of the pool at Free1
	Running uint32   // a class, or Idle
	Waiting []uint32 // classes: in order of arrival with one order, else sorted
}

// Seed is the hash of nothing. No small word mixes it to zero.
const Seed uint64 = 0xcbf29ce484222325

// Mix folds a word into a hash.
func Mix(hash, word uint64) uint64 {
	hash = (hash ^ word) * 0x9e3779b97f4a7c15
	return hash ^ hash>>29
}

// Hash folds in what is running and waiting, but not the clocks.
func (f *Floor) Hash(hash uint64) uint64 {
	hash = Mix(hash, uint64(f.Running)+1)
	for _, class := range f.Waiting {
		hash = Mix(hash, uint64(class)+1)
	}
	return hash
}
