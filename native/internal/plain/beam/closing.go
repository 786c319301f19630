package beam

import (
	"math"
	"slices"

	"example.com/f2rp/native/internal/plain/transition"
)

// closings are the closing of each machine.
type closings struct {
	m1, m2 closing
}

// closing is the time that one machine must stand idle at the end of any schedule
// that beats the best known one. A probe of the mirror finds it (probe.go).
//
// It counts M1's idle time after the k-th last job starts on M2, and M2's after the
// job before that one ends. When a job leaves M1 with k others unstarted, none of
// these k + 1 has begun on M2. So all of that time is still to come, and it adds to
// the machine's idle time so far.
type closing struct {
	idle    []int64   // by k; it never falls as k grows
	endings []endings // for a few small k
}

// endings are the sets of last jobs on M2 that let a machine idle least. A state
// that has used up one of those jobs must make do with a later set.
type endings struct {
	unstarted int      // the k for which they hold
	best      []ending // by rising idle time
	others    int64    // the least idle time with any other set
}

type ending struct {
	idle int64
	jobs []transition.JobIndex
}

// least returns the least idle time with any set.
func (e *endings) least() int64 {
	if len(e.best) > 0 {
		return e.best[0].idle
	}
	return e.others
}

// idleWith returns the idle time that is still to come while so many jobs have not started.
func (c *closing) idleWith(unstarted int) int64 {
	if len(c.idle) == 0 {
		return 0
	}
	return c.idle[min(unstarted, len(c.idle)-1)]
}

// raise records an idle time for so many unstarted jobs, and so for more too.
func (c *closing) raise(unstarted int, idle int64) {
	for len(c.idle) <= unstarted {
		c.idle = append(c.idle, c.idleWith(unstarted))
	}
	for k := unstarted; k < len(c.idle); k++ {
		c.idle[k] = max(c.idle[k], idle)
	}
}

// remember keeps endings in place of any for the same number of jobs.
func (c *closing) remember(found endings) {
	c.endings = slices.DeleteFunc(c.endings, func(old endings) bool { return old.unstarted == found.unstarted })
	c.endings = append(c.endings, found)
}

// noJob is none of the jobs.
const noJob transition.JobIndex = math.MaxUint32

// findIdleAtClose sets, for each candidate of the present state, the idle time that
// is still to come once it has started.
func (e *expander) findIdleAtClose() {
	common := byMachine{m1: e.idleAfter(&e.closings.m1, noJob), m2: e.idleAfter(&e.closings.m2, noJob)}
	for _, j := range e.survey.candidates {
		e.idleAtClose[j] = common
	}
	if !e.OneOrder {
		return // a job that starts now can still be the last on M2
	}
	// Only a job of the best open ending can make things worse by starting now.
	for _, j := range e.bestEndingJobs(&e.closings.m1) {
		e.idleAtClose[j].m1 = e.idleAfter(&e.closings.m1, j)
	}
	for _, j := range e.bestEndingJobs(&e.closings.m2) {
		e.idleAtClose[j].m2 = e.idleAfter(&e.closings.m2, j)
	}
}

// idleAfter returns what a closing says once one more job has started. If that job
// is known, and so cannot be among the last, it is barred; else barred is noJob.
func (e *expander) idleAfter(c *closing, barred transition.JobIndex) int64 {
	unstarted := len(e.survey.unstarted) - 1
	idle := c.idleWith(unstarted)
	for i := range c.endings {
		sets := &c.endings[i]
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

// bestEndingJobs returns the jobs of the first open ending of each length. The
// list is valid until the next call.
func (e *expander) bestEndingJobs(c *closing) []transition.JobIndex {
	e.endingJobs = e.endingJobs[:0]
	for i := range c.endings {
		if open := e.firstOpen(&c.endings[i], noJob); open != nil {
			e.endingJobs = append(e.endingJobs, open.jobs...)
		}
	}
	slices.Sort(e.endingJobs)
	return slices.Compact(e.endingJobs)
}

// firstOpen returns the best ending whose jobs can all still be among the last, or nil.
func (e *expander) firstOpen(sets *endings, barred transition.JobIndex) *ending {
	for i := range sets.best {
		usedUp := func(j transition.JobIndex) bool { return j == barred || e.usedUp(j) }
		if !slices.ContainsFunc(sets.best[i].jobs, usedUp) {
			return &sets.best[i]
		}
	}
	return nil
}

// usedUp reports whether a job surely runs on M2 before all unstarted ones. With one
// order any started job does. With two, a job that still waits for M2 need not.
func (e *expander) usedUp(j transition.JobIndex) bool {
	if !e.survey.started.has(j) {
		return false
	}
	return e.OneOrder || !slices.Contains(e.floor.Waiting, e.Jobs[j].Class)
}
