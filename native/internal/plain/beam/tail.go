package beam

import (
	"math"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/native/internal/plain/transition"
)

// tailBound is a lower bound on one machine's idle time at the end of any schedule that
// beats the incumbent. A backward search finds it (backward.go).
//
// For each k it counts M1's idle time after the k-th last job starts on M2, and M2's after
// the job before that one ends. When a job leaves M1 with k others unstarted, none of
// these k + 1 has begun on M2. So all of that time is still to come, and
//
//	makespan >= the machine's load + its idle time so far + idle[k].
type tailBound struct {
	idle     []int64    // by k; it never falls as k grows
	lastSets []lastSets // for a few small k
}

// lastSets are the sets of k last jobs on M2 that let a machine idle least. A state that
// has used up a job of the best set gets the higher bound of a later one.
type lastSets struct {
	unstarted int       // the k for which they hold
	best      []lastSet // by rising idle time
	others    int64     // the least idle time with any other set
}

type lastSet struct {
	idle int64
	jobs []transition.JobIndex
}

// least returns the least idle time with any set.
func (s *lastSets) least() int64 {
	if len(s.best) > 0 {
		return s.best[0].idle
	}
	return s.others
}

// idleWith returns the idle time that is still to come, for a number of unstarted jobs.
func (t *tailBound) idleWith(unstarted int) int64 {
	if len(t.idle) == 0 {
		return 0
	}
	return t.idle[min(unstarted, len(t.idle)-1)]
}

// raise records an idle time for a number of unstarted jobs, and so for any greater number.
func (t *tailBound) raise(unstarted int, idle int64) {
	for len(t.idle) <= unstarted {
		t.idle = append(t.idle, t.idleWith(unstarted))
	}
	for k := unstarted; k < len(t.idle); k++ {
		t.idle[k] = max(t.idle[k], idle)
	}
}

// remember keeps sets in place of any with the same number of jobs.
func (t *tailBound) remember(found lastSets) {
	t.lastSets = slices.DeleteFunc(t.lastSets, func(old lastSets) bool { return old.unstarted == found.unstarted })
	t.lastSets = append(t.lastSets, found)
}

// noJob is none of the jobs.
const noJob transition.JobIndex = math.MaxUint32

// findTailIdle sets, for each candidate of the present state, the idle time that
// is still to come once it has started.
func (e *expander) findTailIdle() {
	for _, machine := range constraint.Machines {
		tail := &e.tails[machine]
		common := e.idleAfter(tail, noJob)
		for _, j := range e.remaining.candidates {
			e.tailIdle[j][machine] = common
		}
		if !e.Permutation {
			continue // a job that starts now can still be the last on M2
		}
		// Only a job of the best open set can raise the bound by starting now.
		for _, j := range e.bestLastJobs(tail) {
			e.tailIdle[j][machine] = e.idleAfter(tail, j)
		}
	}
}

// idleAfter returns the tail bound once one more job has started. If that job is known,
// and so cannot be among the last, it is barred; else barred is noJob.
func (e *expander) idleAfter(t *tailBound, barred transition.JobIndex) int64 {
	unstarted := len(e.remaining.unstarted) - 1
	idle := t.idleWith(unstarted)
	for i := range t.lastSets {
		sets := &t.lastSets[i]
		if sets.unstarted > unstarted || sets.others <= idle {
			continue
		}
		if open := e.firstOpen(sets, barred); open != nil {
			idle = max(idle, open.idle)
		} else {
			idle = sets.others
		}
	}
	return idle
}

// bestLastJobs returns the jobs of the first open set of each size. The list is valid
// until the next call.
func (e *expander) bestLastJobs(t *tailBound) []transition.JobIndex {
	e.lastJobs = e.lastJobs[:0]
	for i := range t.lastSets {
		if open := e.firstOpen(&t.lastSets[i], noJob); open != nil {
			e.lastJobs = append(e.lastJobs, open.jobs...)
		}
	}
	slices.Sort(e.lastJobs)
	return slices.Compact(e.lastJobs)
}

// firstOpen returns the best set that is open, or nil: all its jobs can still be among the last.
func (e *expander) firstOpen(sets *lastSets, barred transition.JobIndex) *lastSet {
	for i := range sets.best {
		usedUp := func(j transition.JobIndex) bool { return j == barred || e.usedUp(j) }
		if !slices.ContainsFunc(sets.best[i].jobs, usedUp) {
			return &sets.best[i]
		}
	}
	return nil
}

// usedUp reports whether a job surely runs on M2 before all unstarted ones. In a permutation
// any started job does. With two orders, a job that still waits for M2 need not.
func (e *expander) usedUp(j transition.JobIndex) bool {
	if !e.remaining.started.has(j) {
		return false
	}
	return e.Permutation || !slices.Contains(e.machines.Waiting, e.Jobs[j].Class)
}
