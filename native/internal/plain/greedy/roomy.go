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
	// A pool is roomy if it grows to hold so many of the largest job.
	roomyJobs = 100
	// A plain pass weighs so many jobs in all, and at least leastReach for each place.
	plainEffort, leastReach = 6_000_000, 8
	// An order nearly reaches a bound if it misses by one part in so many.
	nearlyParts = 2000
)

// roomyOrder returns an order that reaches a lower bound or very nearly does, or nil.
//
// A pool that grows large binds only at the two ends, and the busier machine need
// never idle in between. Prices cannot help there, and may cost a little at the
// ends. A plain pass, which keeps some work waiting for M2, then often reaches the bound.
// With few jobs it costs next to nothing, so it is tried whatever the pool.
func roomyOrder(in paper.Instance, thrifty []int, lower int64) []int {
	var largest int64
	for _, job := range in.Jobs {
		largest = max(largest, bound.Size(job))
	}
	roomy := bound.Capacity(in)/roomyJobs >= largest
	if len(in.Jobs) == 0 || !roomy && len(in.Jobs) > trialJobs {
		return nil
	}
	order, makespan := plainPass(in, slices.Clone(thrifty))
	if makespan > lower {
		mirrored, mirrorMakespan := plainPass(in.Mirror(), sim.Permutation(thrifty).Mirror().First)
		if mirrorMakespan < makespan {
			slices.Reverse(mirrored)
			order, makespan = mirrored, mirrorMakespan
		}
	}
	if makespan-lower > lower/nearlyParts {
		return nil
	}
	return order
}

// line is the jobs that a plain pass has placed, and after them the rest in the order of Lemma 1.
type line struct {
	jobs     []shop.Job
	order    []int
	ends     []int64 // on M2, of the placed jobs
	returned int     // how many of those have given back their beta

	free1, free2 int64
	left1, left2 int64 // the loads that are not placed yet
	level        int64 // of the pool, with the returned jobs back
	settled      int64 // of the pool, once all placed jobs are back
}

// plainPass rearranges the order of Lemma 1, and returns it with its makespan.
func plainPass(in paper.Instance, thrifty []int) ([]int, int64) {
	l := line{jobs: in.Jobs, order: thrifty, level: in.InitialResource, settled: in.InitialResource}
	l.left1, l.left2 = in.Loads()
	reach := max(leastReach, plainEffort/len(thrifty))
	for placed := range thrifty {
		rest := l.order[placed:min(len(thrifty), placed+reach)]
		chosen := l.choose(rest)
		j := rest[chosen]
		copy(rest[1:], rest[:chosen])
		rest[0] = j
		l.place(l.jobs[j])
	}
	return l.order, l.free2
}

// choose returns the place of the candidate that wastes the least time.
func (l *line) choose(candidates []int) int {
	// Idle time on the machine with less to do costs less.
	weight1, weight2 := 1.0, 0.5
	if l.free1+l.left1 < l.free2+l.left2 {
		weight1, weight2 = weight2, weight1
	}
	// Among equals, it keeps about two jobs' worth of work waiting for M2.
	const cushionWeight = 1.0 / 64
	cushion := 2 * float64(l.left1) / float64(len(l.order)-len(l.ends))

	best, leastCost := 0, math.Inf(1)
	filter := sim.NewFilter(l.settled)
	for place, j := range candidates {
		job := &l.jobs[j]
		if !filter.Admits(job.Alpha, job.Beta) {
			continue
		}
		start, _, _ := l.whenThere(job.Alpha)
		lead := l.free2 - start - job.P // of M2 over the job, when that leaves M1
		cost := weight1*float64(start-l.free1) + weight2*float64(max(0, -lead))
		cost += cushionWeight * math.Abs(float64(max(0, lead)+job.Q)-cushion)
		if cost < leastCost {
			best, leastCost = place, cost
		}
	}
	return best
}

// whenThere returns when the pool holds alpha, what it holds then, and how many jobs are back.
func (l *line) whenThere(alpha int64) (time, level int64, returned int) {
	time, level, returned = l.free1, l.level, l.returned
	for ; level < alpha; returned++ {
		level += l.jobs[l.order[returned]].Beta
		time = max(time, l.ends[returned])
	}
	return time, level, returned
}

func (l *line) place(job shop.Job) {
	l.free1, l.level, l.returned = l.whenThere(job.Alpha)
	l.level -= job.Alpha
	l.settled += job.Beta - job.Alpha
	l.free1 += job.P
	l.free2 = max(l.free2, l.free1) + job.Q
	l.left1 -= job.P
	l.left2 -= job.Q
	l.ends = append(l.ends, l.free2)
}
