package beam

import (
	"math"
	"slices"

	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native/internal/plain/decomposition"
	"example.com/f2rp/native/internal/plain/statespace"
	"example.com/f2rp/native/internal/plain/transition"
)

// noAlpha is the least alpha of no jobs at all.
const noAlpha = math.MaxInt64 / 4

// survey sums up the jobs that have not started, in O(n), so that most bounds of
// a child take O(1). It serves all states with the same started jobs.
type survey struct {
	started    jobSet
	unstarted  []transition.JobIndex // in the order of Lemma 1
	candidates []transition.JobIndex // the jobs that may start next

	work     byMachine // of the unstarted jobs
	settled  int64     // the pool once the started jobs are done
	capacity int64     // settled, plus the gains to come
	alphas   leastTwo

	johnson []int64               // by job: Johnson's makespan of the other unstarted jobs
	bySpeed []transition.JobIndex // the unstarted jobs in that order
	bySize  []transition.JobIndex
	priced  statespace.Tally
	stars   decomposition.Tally
}

// leastTwo keeps the two least values of some jobs, so that any one job can be left out.
type leastTwo struct {
	least, next int64
	job         transition.JobIndex // that has the least
}

func (l *leastTwo) add(value int64, j transition.JobIndex) {
	if value < l.least {
		*l = leastTwo{least: value, next: l.least, job: j}
	} else {
		l.next = min(l.next, value)
	}
}

func (l *leastTwo) without(j transition.JobIndex) int64 {
	if j == l.job {
		return l.next
	}
	return l.least
}

// take surveys a set of started jobs, and returns its work. That is none if the
// set is the same as last time.
func (v *survey) take(p *pass, started jobSet) (work int64) {
	if slices.Equal(v.started, started) {
		return 0
	}
	v.started = append(v.started[:0], started...)
	v.unstarted = v.unstarted[:0]
	for j := range transition.JobIndex(len(p.Jobs)) {
		if !started.has(j) {
			v.unstarted = append(v.unstarted, j)
		}
	}
	v.bySpeed = v.appendUnstarted(v.bySpeed[:0], p.bySpeed)
	v.bySize = v.appendUnstarted(v.bySize[:0], p.bySize)
	v.sum(p)
	v.findCandidates(p.side)
	v.findJohnson(p.side)
	return int64(12 * len(p.Jobs))
}

// forget makes the next survey start afresh.
func (v *survey) forget() { v.started = v.started[:0] }

func (v *survey) appendUnstarted(list, jobs []transition.JobIndex) []transition.JobIndex {
	for _, j := range jobs {
		if !v.started.has(j) {
			list = append(list, j)
		}
	}
	return list
}

func (v *survey) sum(p *pass) {
	var work byMachine
	var net, gains int64
	v.alphas = leastTwo{least: noAlpha, next: noAlpha}
	v.priced = statespace.Tally{}
	v.stars = decomposition.Tally{}
	for _, j := range v.unstarted {
		job := &p.Jobs[j]
		work.m1 += job.P
		work.m2 += job.Q
		net += job.Gain()
		gains += max(0, job.Gain())
		v.alphas.add(job.Alpha, j)
		if p.priced != nil {
			v.priced = p.priced.With(v.priced, j)
		}
		if p.stars != nil {
			v.stars = p.stars.With(v.stars, j)
		}
	}
	v.work = work
	v.settled = p.final - net
	v.capacity = v.settled + gains
}

// findCandidates keeps the jobs that pass Lemma 1's filter. Of equal jobs only
// the first is kept, since they can trade places.
func (v *survey) findCandidates(s *side) {
	v.candidates = v.candidates[:0]
	filter := sim.NewFilter(v.settled)
	for _, j := range v.unstarted {
		job := &s.Jobs[j]
		feasible := filter.Admits(job.Alpha, job.Beta)
		firstOfItsKind := !job.Repeat || v.started.has(j-1)
		if feasible && firstOfItsKind {
			v.candidates = append(v.candidates, j)
		}
	}
}

// findJohnson finds the makespan of Johnson's order without each job. That is its
// longest path, which turns from M1 to M2 at some job. Leaving a job out shortens
// the paths that turn before it by its q, and those that turn after it by its p.
func (v *survey) findJohnson(s *side) {
	if v.johnson == nil {
		v.johnson = make([]int64, len(s.Jobs))
	}
	path := v.work.m2
	var longestBefore int64
	for _, j := range v.bySpeed {
		job := &s.Jobs[j]
		v.johnson[j] = longestBefore - job.Q
		path += job.P
		longestBefore = max(longestBefore, path)
		path -= job.Q
	}
	var longestAfter int64
	for _, j := range slices.Backward(v.bySpeed) {
		job := &s.Jobs[j]
		v.johnson[j] = max(v.johnson[j], longestAfter-job.P, 0)
		path += job.Q
		longestAfter = max(longestAfter, path)
		path -= job.P
	}
}
