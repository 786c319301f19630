// Package greedy is a greedy construction with adaptive priorities, in the manner of
// squeaky wheel optimisation. It builds a good permutation quickly, at any size.
//
// A run appends one job after another, each time the one with the least
//
//	cost = idle time that it causes + waiting * its wait for M2 - its bonus.
//
// Without bonuses it would use up the jobs that fit anywhere, and end with those that suit
// nothing. So the bonus of a group of similar jobs rises while the group lags behind the
// others, until all are used up evenly. A group is a leaf of a k-d tree, which also finds
// the cheapest job without weighing them all.
//
// construct.go is one run, and bonus.go repeats it. This file keeps the order feasible, and
// chooses a variant. largepool.go is a shortcut for pools that hardly bind.
package greedy

import (
	"cmp"
	"context"
	"math"
	"slices"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/problem/special"
	"example.com/f2rp/shop"
)

const (
	// sampleJobs is the size of the sample on which a larger instance tries the variants.
	sampleJobs = 1024
	// bothWaysJobs is the most jobs for which the chosen variant runs in both
	// directions. A few long jobs, which a sample lacks, can decide between them.
	bothWaysJobs = 250_000
	// reserveJobs sets the reserve = reserveJobs * the largest size. A job may
	// shrink the pool only if the reserve is still there afterwards.
	reserveJobs = 6
)

// variant is a way to build an order.
type variant struct {
	mirrored bool    // build from the end, on the mirror
	waiting  float64 // the cost of a job's wait for M2, where idle time costs 1
}

// Waiting is nearly as bad as idling if the pool holds two jobs, and nearly free if it holds many.
var variants = []variant{{false, 0.7}, {true, 0.7}, {false, 0.05}, {true, 0.05}}

// Best returns a short schedule of a feasible instance, in about O(n log n). It
// stops at one that reaches bound, and once ctx has ended it makes no run that it
// can do without. The order of Lemma 1 is given as lemma1.
func Best(ctx context.Context, in paper.Instance, lemma1 []int, bound int64) (shop.Schedule, error) {
	if order := largePoolOrder(in, lemma1, bound); order != nil {
		return sim.Earliest(in.Shop(), sim.Permutation(order))
	}
	candidates := variants
	if len(in.Jobs) > 2*sampleJobs {
		small, smallLemma1 := sample(in, lemma1)
		_, chosen, err := shortest(ctx, small, smallLemma1, 0, variants)
		if err != nil {
			return nil, err
		}
		candidates = []variant{chosen}
		if len(in.Jobs) <= bothWaysJobs {
			candidates = append(candidates, variant{mirrored: !chosen.mirrored, waiting: chosen.waiting})
		}
	}
	schedule, _, err := shortest(ctx, in, lemma1, bound, candidates)
	return schedule, err
}

// timeIsUp reports whether ctx has ended. That is no error here: the best order so far will do.
func timeIsUp(ctx context.Context) bool { return ctx.Err() != nil }

// sample returns a feasible instance of sampleJobs of the jobs, and its order of Lemma 1.
func sample(in paper.Instance, lemma1 []int) (paper.Instance, []int) {
	jobs := make([]shop.Job, sampleJobs)
	for i := range jobs {
		jobs[i] = in.Jobs[lemma1[i*len(lemma1)/sampleJobs]]
	}
	least, order := special.Lemma1(jobs)
	return paper.Instance{Jobs: jobs, InitialResource: max(least, in.InitialResource)}, order
}

// shortest returns the best schedule that some variants give, and the variant that gave it.
func shortest(
	ctx context.Context, in paper.Instance, lemma1 []int, bound int64, variants []variant,
) (shop.Schedule, variant, error) {
	var best shop.Schedule
	var chosen variant
	makespan := int64(math.MaxInt64)
	for _, s := range variants {
		schedule, err := sim.Earliest(in.Shop(), sim.Permutation(s.order(ctx, in, lemma1, bound)))
		if err != nil {
			return nil, s, err
		}
		if schedule.Makespan() < makespan {
			best, chosen, makespan = schedule, s, schedule.Makespan()
		}
		if makespan <= bound || timeIsUp(ctx) {
			break
		}
	}
	return best, chosen, nil
}

// order returns a feasible order of the jobs, which it builds as two subproblems.
//
// The back is the end of the order of Lemma 1: the jobs with a loss that take the
// pool from the reserve down to its final level, or all with a loss if it never
// holds the reserve. It is built backwards, where each loss is a gain. The front
// has the other jobs, so it has no loss or ends with at least the reserve. Both
// subproblems thus meet the condition of [subproblem].
func (s variant) order(ctx context.Context, in paper.Instance, lemma1 []int, bound int64) []int {
	jobs := byGain(in, lemma1)
	var reserve float64
	for _, j := range jobs {
		reserve = max(reserve, reserveJobs*j.alpha, reserveJobs*j.beta())
	}
	initial, final := float64(in.InitialResource), float64(in.FinalResource())
	if s.mirrored {
		mirror(jobs)
		initial, final = final, initial
	}
	cut := len(jobs)
	for level := final; level < reserve && cut > 0 && jobs[cut-1].gain < 0; cut-- {
		level -= jobs[cut-1].gain
	}
	mirror(jobs[cut:])
	front := subproblem{jobs: jobs[:cut], pool: initial, reserve: reserve, waiting: s.waiting}
	back := subproblem{jobs: jobs[cut:], pool: final, reserve: reserve, waiting: s.waiting}

	ending := back.order(ctx, 0)
	slices.Reverse(ending)
	order := append(front.order(ctx, float64(bound)), ending...)
	if s.mirrored {
		slices.Reverse(order)
	}
	return order
}

// byGain returns the jobs with a gain, then those with none, then those with a
// loss, each in the order of Lemma 1. So the mirror has its losses last too.
func byGain(in paper.Instance, lemma1 []int) []job {
	jobs := make([]job, 0, len(lemma1))
	for _, sign := range []int{+1, 0, -1} {
		for _, j := range lemma1 {
			if cmp.Compare(in.Jobs[j].Beta, in.Jobs[j].Alpha) == sign {
				jobs = append(jobs, newJob(in.Jobs[j], j))
			}
		}
	}
	return jobs
}

// mirror reverses time for some jobs (Lemma 2), which reverses their order too.
func mirror(jobs []job) {
	slices.Reverse(jobs)
	for i := range jobs {
		j := &jobs[i]
		j.p, j.q = j.q, j.p
		j.alpha, j.gain = j.beta(), -j.gain
	}
}
