package bestfirst

import (
	"math"
	"slices"
)

// operation is the work that a job under way has left on its present machine.
type operation struct {
	job    jobIndex
	status status // onM1 or onM2
	left   int64
}

// jobSet has a bit for each job.
type jobSet []uint64

func newJobSet(jobs int) jobSet      { return make(jobSet, (jobs+63)/64) }
func (s jobSet) add(j jobIndex)      { s[j/64] |= 1 << (j % 64) }
func (s jobSet) has(j jobIndex) bool { return s[j/64]&(1<<(j%64)) != 0 }

// snapshot is a state in compact form.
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
		if p.status != unstarted {
			s.started.add(jobIndex(j))
		}
		if p.status == onM1 || p.status == onM2 {
			s.underWay = append(s.underWay, operation{job: jobIndex(j), status: p.status, left: p.left})
		}
	}
}

// restore makes a state that of the snapshot.
func (s *snapshot) restore(to *state) {
	to.moment = moment{now: s.now, settled: to.pool, underWay: len(s.underWay)}
	for j, job := range to.jobs {
		to.progress[j] = progress{status: unstarted}
		if s.started.has(jobIndex(j)) {
			to.progress[j].status = done
			to.settled += job.Beta - job.Alpha
			to.layer++
		}
	}
	to.level = to.settled
	for _, o := range s.underWay {
		to.progress[o.job] = progress{status: o.status, left: o.left}
		to.level -= to.jobs[o.job].Beta
		if o.status == onM1 {
			to.layer--
		}
	}
}

// hash is the same for two states if one can dominate the other.
func (s *snapshot) hash() uint64 {
	const odd = 0x9e3779b97f4a7c15
	var hash uint64
	for _, word := range s.started {
		hash = (hash ^ hash>>32 ^ word) * odd
	}
	for _, o := range s.underWay {
		if o.status == onM1 {
			hash = (hash ^ hash>>32 ^ uint64(o.job)) * odd
		}
	}
	return hash
}

// dominates reports whether s has a completion as good as any of other's, with preemption.
//
// The same jobs must have started in both, the same must have left M1, and on each machine
//
//	sum over its jobs of max(0, work left in s - work left in other) <= other.now - s.now.
//
// So s can catch up: by other.now it has no more work left of any job and no fewer units
// in the pool, and can follow other from there.
//
// Only an empty shop dominates an empty shop, or a state would dominate its own successor.
func (s *snapshot) dominates(other *snapshot) bool {
	if len(other.underWay) == 0 && len(s.underWay) > 0 {
		return false
	}
	var extra perMachine
	mine, theirs := s.underWay, other.underWay
	for len(mine) > 0 || len(theirs) > 0 {
		j := min(mine.firstJob(), theirs.firstJob())
		my, their := mine.pop(j), theirs.pop(j)
		switch {
		case (my.status == onM1) != (their.status == onM1):
			return false
		case my.status == onM1:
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

// pop removes and returns the operation of job j, which no lower job precedes.
// A started job that the list lacks is done.
func (list *operations) pop(j jobIndex) operation {
	if list.firstJob() != j {
		return operation{job: j, status: done}
	}
	first := (*list)[0]
	*list = (*list)[1:]
	return first
}
