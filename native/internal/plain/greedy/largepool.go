package greedy

import (
	"math"
	"slices"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native/internal/plain/bound"
	"example.com/f2rp/shop"
)

const (
	// A pool is large if capacity >= largePoolJobs * the largest size.
	largePoolJobs = 100
	// List scheduling weighs max(minCandidates, listEffort / n) jobs for each position.
	listEffort, minCandidates = 6_000_000, 8
)

// largePoolOrder returns an order with makespan - lower <= lower / 2000, or nil.
//
// A pool that grows large binds only at the two ends, and the busier machine need
// never idle in between. Bonuses cannot help there, and may cost a little at the
// ends. A list scheduler, which keeps some work waiting for M2, then often reaches the bound.
// With few jobs it costs next to nothing, so it is tried whatever the pool.
func largePoolOrder(in paper.Instance, lemma1 []int, lower int64) []int {
	var largest int64
	for _, job := range in.Jobs {
		largest = max(largest, bound.Size(job))
	}
	isLarge := bound.Capacity(in)/largePoolJobs >= largest
	if len(in.Jobs) == 0 || !isLarge && len(in.Jobs) > sampleJobs {
		return nil
	}
	order, makespan := listSchedule(in, slices.Clone(lemma1))
	if makespan > lower {
		mirrored, mirrorMakespan := listSchedule(in.Mirror(), sim.Permutation(lemma1).Mirror().First)
		if mirrorMakespan < makespan {
			slices.Reverse(mirrored)
			order, makespan = mirrored, mirrorMakespan
		}
	}
	if makespan-lower > lower/2000 {
		return nil
	}
	return order
}

// partialOrder is the jobs that a list scheduler has placed, and after them the rest in the order of Lemma 1.
type partialOrder struct {
	jobs     []shop.Job
	order    []int
	ends     []int64 // on M2, of the placed jobs
	returned int     // how many of those have given back their beta

	free1, free2 int64
	left1, left2 int64 // the loads that are not placed yet
	level        int64 // of the pool, with the returned jobs back
	settled      int64 // of the pool, once all placed jobs are back
}

// listSchedule rearranges the order of Lemma 1, and returns it with its makespan.
func listSchedule(in paper.Instance, lemma1 []int) ([]int, int64) {
	l := partialOrder{jobs: in.Jobs, order: lemma1, level: in.InitialResource, settled: in.InitialResource}
	l.left1, l.left2 = in.Loads()
	candidates := max(minCandidates, listEffort/len(lemma1))
	for placed := range lemma1 {
		rest := l.order[placed:min(len(lemma1), placed+candidates)]
		chosen := l.choose(rest)
		j := rest[chosen]
		copy(rest[1:], rest[:chosen])
		rest[0] = j
		l.place(l.jobs[j])
	}
	return l.order, l.free2
}

// choose returns the position of the candidate that wastes the least time.
func (l *partialOrder) choose(candidates []int) int {
	// Idle time on the machine with less to do costs less.
	weight1, weight2 := 1.0, 0.5
	if l.free1+l.left1 < l.free2+l.left2 {
		weight1, weight2 = weight2, weight1
	}
	// Among equals, it keeps about two jobs' worth of work waiting for M2.
	const backlogWeight = 1.0 / 64
	targetBacklog := 2 * float64(l.left1) / float64(len(l.order)-len(l.ends))

	best, leastCost := 0, math.Inf(1)
	filter := sim.NewFilter(l.settled)
	for position, j := range candidates {
		job := &l.jobs[j]
		if !filter.Admits(job.Alpha, job.Beta) {
			continue
		}
		start, _, _ := l.whenAvailable(job.Alpha)
		lead := l.free2 - start - job.P // of M2 over the job, when that leaves M1
		cost := weight1*float64(start-l.free1) + weight2*float64(max(0, -lead))
		cost += backlogWeight * math.Abs(float64(max(0, lead)+job.Q)-targetBacklog)
		if cost < leastCost {
			best, leastCost = position, cost
		}
	}
	return best
}

// whenAvailable returns when the pool holds alpha, what it holds then, and how many jobs are back.
func (l *partialOrder) whenAvailable(alpha int64) (time, level int64, returned int) {
	time, level, returned = l.free1, l.level, l.returned
	for ; level < alpha; returned++ {
		level += l.jobs[l.order[returned]].Beta
		time = max(time, l.ends[returned])
	}
	return time, level, returned
}

func (l *partialOrder) place(job shop.Job) {
	l.free1, l.level, l.returned = l.whenAvailable(job.Alpha)
	l.level -= job.Alpha
	l.settled += job.Beta - job.Alpha
	l.free1 += job.P
	l.free2 = max(l.free2, l.free1) + job.Q
	l.left1 -= job.P
	l.left2 -= job.Q
	l.ends = append(l.ends, l.free2)
}
