package bestfirst

import (
	"math"
	"slices"
)

// operation is the work that a job under way has left on its present machine.
type operation struct {
	job   jobIndex
	stage stage // onM1 or onM2
	left  int64
}

// jobSet has a bit for each job.
type jobSet []uint64

func newJobSet(jobs int) jobSet      { return make(jobSet, (jobs+63)/64) }
func (s jobSet) add(j jobIndex)      { s[j/64] |= 1 << (j % 64) }
func (s jobSet) has(j jobIndex) bool { return s[j/64]&(1<<(j%64)) != 0 }

// snapshot is a state in short.
type snapshot struct {
	now      int64
	started  jobSet
	underWay operations
}

// capture makes the snapshot that of a state.
func (s *snapshot) capture(from *state) {
	s.now = from.now
	s.underWay = s.underWay[:0]
	clear(s.started)
	for j, p := range from.progress {
		if p.stage != ahead {
			s.started.add(jobIndex(j))
		}
		if p.stage == onM1 || p.stage == onM2 {
			s.underWay = append(s.underWay, operation{job: jobIndex(j), stage: p.stage, left: p.left})
		}
	}
}

// restore makes a state that of the snapshot.
func (s *snapshot) restore(to *state) {
	to.moment = moment{now: s.now, settled: to.pool, underWay: len(s.underWay)}
	for j, job := range to.jobs {
		to.progress[j] = progress{stage: ahead}
		if s.started.has(jobIndex(j)) {
			to.progress[j].stage = done
			to.settled += job.Beta - job.Alpha
			to.layer++
		}
	}
	to.level = to.settled
	for _, o := range s.underWay {
		to.progress[o.job] = progress{stage: o.stage, left: o.left}
		to.level -= to.jobs[o.job].Beta
		if o.stage == onM1 {
			to.layer--
		}
	}
}

// hash is the same for two states if one can cover the other.
func (s *snapshot) hash() uint64 {
	const odd = 0x9e3779b97f4a7c15
	var hash uint64
	for _, word := range s.started {
		hash = (hash ^ hash>>32 ^ word) * odd
	}
	for _, o := range s.underWay {
		if o.stage == onM1 {
			hash = (hash ^ hash>>32 ^ uint64(o.job)) * odd
		}
	}
	return hash
}

// covers is the dominance rule: it reports whether s can do whatever other can.
//
// The same jobs must have started in both, and the same must have left M1. And s
// must be far enough ahead that each machine can make up, job by job, the work
// that s has left and other has not. By the time of other, s then has no more work
// left of any job and no fewer units in the pool, and can follow it from there.
//
// Only a lull covers a lull, or a state would cover the lull that it leads to.
func (s *snapshot) covers(other *snapshot) bool {
	if len(other.underWay) == 0 && len(s.underWay) > 0 {
		return false
	}
	var extra perMachine
	mine, theirs := s.underWay, other.underWay
	for len(mine) > 0 || len(theirs) > 0 {
		j := min(mine.firstJob(), theirs.firstJob())
		my, their := mine.takeOff(j), theirs.takeOff(j)
		switch {
		case (my.stage == onM1) != (their.stage == onM1):
			return false
		case my.stage == onM1:
			extra.m1 += max(0, my.left-their.left)
		default:
			extra.m2 += max(0, my.left-their.left)
		}
	}
	lead := other.now - s.now
	return extra.m1 <= lead && extra.m2 <= lead && slices.Equal(s.started, other.started)
}

// operations is a list by rising job.
type operations []operation

// firstJob returns the lowest job in the list, and one above all others if it is empty.
func (list operations) firstJob() jobIndex {
	if len(list) == 0 {
		return math.MaxInt32
	}
	return list[0].job
}

// takeOff removes and returns the operation of job j, which no lower job precedes.
// A started job that the list lacks is done.
func (list *operations) takeOff(j jobIndex) operation {
	if list.firstJob() != j {
		return operation{job: j, stage: done}
	}
	first := (*list)[0]
	*list = (*list)[1:]
	return first
}
