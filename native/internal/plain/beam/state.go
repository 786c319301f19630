package beam

import (
	"math"

	"example.com/f2rp/native/internal/plain/transition"
)

// lowerBound is a value of a pass's goal that no schedule through some state
// beats. Proofs rest on these.
type lowerBound int64

// noBound is the lower bound of no states at all.
const noBound lowerBound = math.MaxInt64

// rank says how promising a state looks, the lower the better. It decides which
// states a narrow pass keeps, and no proof rests on it.
type rank float64

// stateIndex is the place of a state in its sealed layer.
type stateIndex uint32

// link says how a state was reached.
type link struct {
	parent stateIndex          // in the layer before
	job    transition.JobIndex // that was started
	way    uint32              // the place of the step among those that the stepper lists
}

// state is a set of started jobs and a floor. All but its clocks lie in its key.
type state struct {
	free1, free2 int64
	bound        lowerBound // noBound once another state has made it needless
	rank         rank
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

// appendFloor turns the words of a set into a key.
func appendFloor(k key, f *transition.Floor) key {
	k = append(k, uint32(f.Running))
	for _, class := range f.Waiting {
		k = append(k, uint32(class))
	}
	return k
}

func (s *side) startedIn(k key) jobSet { return jobSet(k[:s.words]) }

// readFloor sets a floor from a state and its key, all but its level.
func (s *side) readFloor(f *transition.Floor, st *state, k key) {
	f.Free1 = st.free1
	f.Free2 = st.free2
	f.Running = transition.ClassIndex(k[s.words])
	f.Waiting = f.Waiting[:0]
	for _, word := range k[s.words+1:] {
		f.Waiting = append(f.Waiting, transition.ClassIndex(word))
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
