// Package greedy builds a good permutation quickly, at any size.
package greedy

import (
	"math"
	"slices"

	"example.com/f2rp/native/internal/sim"
	"example.com/f2rp/shop"
)

// effort is the number of candidates that may be weighed in all, if that allows
// at least minReach for each choice of one pair of passes.
const (
	effort   = 6_000_000
	minReach = 8
)

// taste says which jobs are worth some idle time to place early.
type taste struct {
	bulk float64 // long jobs that fill the pool, while small partners are left for them
	gain float64 // jobs that enlarge the pool
}

// tastes are tried in this order, for as long as the effort lasts.
var tastes = []taste{{0, 0}, {0.5, 0.5}, {0.25, 0}, {0.75, 0.5}, {0.5, 0}, {0.25, 0.25}, {0.75, 1}, {1, 0}}

// Best returns the shortest of several schedules of a feasible instance, built
// forwards and on the mirror. It stops at one that reaches bound. The order of
// Lemma 1 is given as thrifty.
func Best(in shop.Instance, thrifty []int, bound int64) (shop.Schedule, error) {
	n := max(1, len(in.Jobs))
	pairs := min(max(1, effort/n/n), len(tastes))
	reach := max(minReach, effort/n/pairs)
	sides := [2]shop.Instance{in, in.Mirror()}
	orders := [2][]int{thrifty, sim.Permutation(thrifty).Mirror().First}
	best, shortest := thrifty, int64(math.MaxInt64)
	for pass := 0; pass < 2*pairs && shortest > bound; pass++ {
		b := newBuilder(sides[pass%2], orders[pass%2], tastes[pass/2])
		for b.placed < len(in.Jobs) {
			b.place(b.choose(min(n, b.placed+reach)))
		}
		if b.free2 < shortest {
			if best, shortest = b.order, b.free2; pass%2 == 1 {
				slices.Reverse(best)
			}
		}
	}
	return sim.Earliest(in, sim.Permutation(best))
}

type job struct {
	p, q, alpha, beta int64
	bonus             float64
}

// builder holds the jobs that are placed, and after them the rest in the order
// of Lemma 1. Again and again it places the job that wastes the least time.
type builder struct {
	order            []int
	jobs             []job   // by position in order
	ends             []int64 // on M2, by position
	placed, returned int
	free1, free2     int64
	left1, left2     int64 // load not yet placed
	level            int64 // of the pool, with the first returned jobs back
	settled          int64 // of the pool, once all placed jobs are back
}

func newBuilder(in shop.Instance, thrifty []int, t taste) *builder {
	n := len(in.Jobs)
	b := &builder{order: slices.Clone(thrifty), jobs: make([]job, n), ends: make([]int64, n), level: in.InitialResource, settled: in.InitialResource}
	b.left1, b.left2 = in.Loads()
	largest, swing := int64(1), int64(1)
	for _, j := range in.Jobs {
		largest, swing = max(largest, j.Alpha), max(swing, j.Alpha-j.Beta, j.Beta-j.Alpha)
	}
	typical := float64(b.left1+b.left2) / float64(n)
	for i, j := range thrifty {
		source := in.Jobs[j]
		size := float64(source.Alpha) / float64(largest)
		bonus := t.bulk*size*float64(source.P+source.Q) + t.gain*typical*float64(source.Beta-source.Alpha)/float64(swing)
		b.jobs[i] = job{source.P, source.Q, source.Alpha, source.Beta, bonus}
	}
	return b
}

// choose returns the position, below limit, of the best job to place next.
func (b *builder) choose(limit int) int {
	best, leastCost := b.placed, math.Inf(1)
	// Idle time on the machine with less to do costs less.
	weight1, weight2 := 1.0, 0.5
	if b.free1+b.left1 < b.free2+b.left2 {
		weight1, weight2 = weight2, weight1
	}
	// Among equals, keep about two jobs' worth of work waiting for M2.
	cushion := 2 * float64(b.left1) / float64(len(b.jobs)-b.placed)
	// Moving a job to the front changes the pool only for those that it passes,
	// so it keeps the rest feasible if their least slack covers its loss.
	slack, level := int64(math.MaxInt64/2), b.settled
	for i := b.placed; i < limit; i++ {
		job := &b.jobs[i]
		if job.alpha <= b.settled && slack+job.beta-job.alpha >= 0 {
			start, _, _ := b.start(job.alpha)
			lead := b.free2 - start - job.p // of M2 over the job, when it leaves M1
			cost := weight1*float64(start-b.free1) + weight2*float64(max(0, -lead)) - job.bonus
			if cost += math.Abs(float64(max(0, lead)+job.q)-cushion) / 64; cost < leastCost {
				best, leastCost = i, cost
			}
		}
		slack, level = min(slack, level-job.alpha), level+job.beta-job.alpha
	}
	return best
}

// start returns when a job that needs alpha can start, and the pool at that time.
func (b *builder) start(alpha int64) (time, level int64, returned int) {
	time, level, returned = b.free1, b.level, b.returned
	for ; level < alpha; returned++ {
		level += b.jobs[returned].beta
		time = max(time, b.ends[returned])
	}
	return time, level, returned
}

func (b *builder) place(i int) {
	j, job := b.order[i], b.jobs[i]
	copy(b.order[b.placed+1:i+1], b.order[b.placed:i])
	copy(b.jobs[b.placed+1:i+1], b.jobs[b.placed:i])
	b.order[b.placed], b.jobs[b.placed] = j, job

	b.free1, b.level, b.returned = b.start(job.alpha)
	b.level -= job.alpha
	b.settled += job.beta - job.alpha
	b.free1 += job.p
	b.free2 = max(b.free2, b.free1) + job.q
	b.left1, b.left2 = b.left1-job.p, b.left2-job.q
	b.ends[b.placed] = b.free2
	b.placed++
}
