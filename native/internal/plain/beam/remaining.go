package beam

import (
	"math"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native/internal/plain/transition"
)

// noAlpha is the least alpha of no jobs at all.
const noAlpha = math.MaxInt64 / 4

// remaining holds sums over the jobs that have not started. It takes O(n), so that most
// bounds of a child take O(1), and serves all states with the same started jobs.
type remaining struct {
	started    jobSet
	unstarted  []transition.JobIndex // in the order of Lemma 1
	candidates []transition.JobIndex // the jobs that may start next

	work     [2]int64 // by machine
	settled  int64    // the pool once the started jobs are done
	capacity int64    // settled, plus the gains to come
	alphas   leastTwo

	johnson   []int64               // by job: Johnson's makespan of the other unstarted jobs
	byJohnson []transition.JobIndex // the unstarted jobs in that order
	bySize    []transition.JobIndex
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

// update sums over the jobs that are not in started, and returns its work. That is none
// if the set is the same as last time.
func (r *remaining) update(e *expander, started jobSet) (work int64) {
	if slices.Equal(r.started, started) {
		return 0
	}
	r.started = append(r.started[:0], started...)
	r.unstarted = r.unstarted[:0]
	for j := range transition.JobIndex(len(e.Jobs)) {
		if !started.has(j) {
			r.unstarted = append(r.unstarted, j)
		}
	}
	r.byJohnson = r.appendUnstarted(r.byJohnson[:0], e.byJohnson)
	r.bySize = r.appendUnstarted(r.bySize[:0], e.bySize)
	r.sum(e.direction)
	e.reader.Enter(r.unstarted)
	r.findCandidates(e.direction)
	r.findJohnson(e.direction)
	return int64(12 * len(e.Jobs))
}

// invalidate makes the next update start afresh.
func (r *remaining) invalidate() { r.started = r.started[:0] }

func (r *remaining) appendUnstarted(list, jobs []transition.JobIndex) []transition.JobIndex {
	for _, j := range jobs {
		if !r.started.has(j) {
			list = append(list, j)
		}
	}
	return list
}

func (r *remaining) sum(d *direction) {
	var net, gains int64
	r.work = [2]int64{}
	r.alphas = leastTwo{least: noAlpha, next: noAlpha}
	for _, j := range r.unstarted {
		job := &d.Jobs[j]
		r.work[constraint.M1] += job.P
		r.work[constraint.M2] += job.Q
		net += job.Gain()
		gains += max(0, job.Gain())
		r.alphas.add(job.Alpha, j)
	}
	r.settled = d.final - net
	r.capacity = r.settled + gains
}

// findCandidates keeps the jobs after which the others still have a feasible order
// (Lemma 1). Of equal jobs it keeps only the first, since they can trade places.
func (r *remaining) findCandidates(d *direction) {
	r.candidates = r.candidates[:0]
	filter := sim.NewFilter(r.settled)
	for _, j := range r.unstarted {
		job := &d.Jobs[j]
		feasible := filter.Admits(job.Alpha, job.Beta)
		firstOfItsKind := !job.Repeat || r.started.has(j-1)
		if feasible && firstOfItsKind {
			r.candidates = append(r.candidates, j)
		}
	}
}

// findJohnson finds the makespan of Johnson's order without each job. That is its
// longest path, which turns from M1 to M2 at some job. Leaving a job out shortens
// the paths that turn before it by its q, and those that turn after it by its p.
func (r *remaining) findJohnson(d *direction) {
	if r.johnson == nil {
		r.johnson = make([]int64, len(d.Jobs))
	}
	path := r.work[constraint.M2]
	var longestBefore int64
	for _, j := range r.byJohnson {
		job := &d.Jobs[j]
		r.johnson[j] = longestBefore - job.Q
		path += job.P
		longestBefore = max(longestBefore, path)
		path -= job.Q
	}
	var longestAfter int64
	for _, j := range slices.Backward(r.byJohnson) {
		job := &d.Jobs[j]
		r.johnson[j] = max(r.johnson[j], longestAfter-job.P, 0)
		path += job.Q
		longestAfter = max(longestAfter, path)
		path -= job.P
	}
}
