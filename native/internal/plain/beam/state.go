package beam

import (
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/native/internal/plain/transition"
)

// lowerBound is a value of a run's objective that no schedule through some state
// beats. Proofs rest on these.
type lowerBound int64

// noBound is the lower bound of no states at all.
const noBound = lowerBound(constraint.Never)

// score is the heuristic score of a state, the lower the better. It decides which
// states stay in the beam, and no proof rests on it.
type score float64

// stateIndex is the position of a state in its sealed layer.
type stateIndex uint32

// link says how a state was reached.
type link struct {
	parent  stateIndex          // in the layer before
	job     transition.JobIndex // that was started
	ordinal uint32              // of the transition, among those that the enumerator lists
}

// state is a set of started jobs and a machine state. All but the two times lie in its key.
type state struct {
	free1, free2 int64
	bound        lowerBound // noBound once another state dominates it
	score        score
	link
	hash, setHash uint32 // of its key, and of its set of jobs
	keyAt, keyEnd uint32 // the range of its key in its shard
}

const (
	stateBytes = 64
	linkBytes  = 12
)

// jobSet has a bit for each job.
type jobSet []uint32

func wordsFor(jobs int) int { return (jobs + 31) / 32 }

func (s jobSet) has(j transition.JobIndex) bool { return s[j/32]>>(j%32)&1 != 0 }

func (s jobSet) add(j transition.JobIndex) { s[j/32] |= 1 << (j % 32) }

// key is the words of a set of started jobs, then the running class, and then the waiting ones.
type key []uint32

// appendMachines turns the words of a set into a key.
func appendMachines(k key, ms *transition.MachineState) key {
	k = append(k, uint32(ms.Running))
	for _, class := range ms.Waiting {
		k = append(k, uint32(class))
	}
	return k
}

func (d *direction) startedIn(k key) jobSet { return jobSet(k[:d.words]) }

// readMachines sets a machine state from a state and its key, all but its level.
func (d *direction) readMachines(ms *transition.MachineState, st *state, k key) {
	ms.Free1 = st.free1
	ms.Free2 = st.free2
	ms.Running = transition.ClassIndex(k[d.words])
	ms.Waiting = ms.Waiting[:0]
	for _, word := range k[d.words+1:] {
		ms.Waiting = append(ms.Waiting, transition.ClassIndex(word))
	}
}

// hashSeed is the hash of nothing. No small word mixes it to zero.
const hashSeed uint64 = 0xcbf29ce484222325

// mix folds words into a hash. Hashes only speed things up: states that share one
// are still compared word by word.
func mix(hash uint64, words []uint32) uint64 {
	for _, word := range words {
		hash = (hash ^ uint64(word)) * 0x9e3779b97f4a7c15
		hash ^= hash >> 29
	}
	return hash
}
