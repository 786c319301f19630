package chronological

import (
	"math/bits"

	"example.com/f2rp/internal/problem/constraint"
)

// set has a bit for each job.
type set uint64

func (s set) has(j int) bool { return s>>j&1 != 0 }

// first returns the lowest job of a set that is not empty.
func (s set) first() int { return bits.TrailingZeros64(uint64(s)) }

func (s set) size() int { return bits.OnesCount64(uint64(s)) }

// key is which operations have begun.
type key struct {
	begun [2]set // by machine
	// queue lists the jobs that wait for M2, jobBits for each, in the permutation mode.
	queue uint64
}

const (
	jobBits = 6
	// MaxJobs is the most jobs that the search can hold.
	MaxJobs = 1 << jobBits
	// maxQueue is the most jobs that fit in the queue of a key.
	maxQueue = 64 / jobBits
)

func (k key) waiting() set { return k.begun[constraint.M1] &^ k.begun[constraint.M2] }

func (k key) hash() uint64 {
	const golden = 0x9e3779b97f4a7c15
	return ((uint64(k.begun[constraint.M1])*golden^uint64(k.begun[constraint.M2]))*golden ^ k.queue) * golden
}

// state is a schedule up to some start. Operations are added in the order of
// their starts, so none that follows begins sooner than the last one did.
type state struct {
	key
	// free is the earliest start of the next operation on each machine. The last
	// one there has ended by then, and all earlier ones by either of the two times.
	free       [2]int64
	gained     int64      // the beta of each job begun on M2, less the alpha of each begun on M1
	bound      int64      // no schedule that goes on from here is shorter
	score      float64    // heuristic, and lower is better; no proof rests on it
	transition transition // how it was reached
	next       int32      // the next state with this key in its layer, or none
	last       [2]uint8   // the last job on each machine, if there is any
	dominated  bool       // another state dominates it
}

// transition is an operation, and the state of the layer before that it was added to.
type transition struct {
	parent  int32
	job     uint8
	machine constraint.Machine
}

// dominates reports whether s can do whatever another state with its key can, no later.
// It holds without preemption, and asks of each machine m that
//
//	s.free[m] <= other.free[m], and
//	s.last[m] == other.last[m] or s.free[m] <= other.free[the other machine].
//
// The first says that m is free no later. But the other machine may have to wait for m's
// last job, or for its beta. That is no worse if it is the same job, or if it has ended
// by the time that the other state could begin anything on the other machine.
func (s *state) dominates(other *state) bool {
	for _, machine := range constraint.Machines {
		if s.free[machine] > other.free[machine] {
			return false
		}
		if s.last[machine] != other.last[machine] && s.free[machine] > other.free[machine.Other()] {
			return false
		}
	}
	return true
}
