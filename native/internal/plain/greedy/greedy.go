// Package greedy builds a good permutation quickly, at any size.
//
// A pass places one job after another, each time the one that wastes the least
// time less its price, which is a reward. Without prices it would use up the jobs
// that fit anywhere, and end with those that suit nothing. So the price of a kind of
// job rises while it lags behind the others, until all kinds are used up evenly.
//
// A kind of job is a leaf of the index, which finds the best job without weighing
// them all. pass.go is one pass, and prices.go repeats it and sets the prices.
// This file keeps the order feasible, and chooses a style. roomy.go is a shortcut
// for pools that hardly bind.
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
	// trialJobs is the size of the sample on which a larger instance tries the styles.
	trialJobs = 1024
	// bothWaysJobs is the most jobs for which the chosen style runs in both
	// directions. A few long jobs, which a sample lacks, can decide between them.
	bothWaysJobs = 250_000
	// reserveJobs is how many of the largest job the pool should have room for,
	// before any job may shrink it.
	reserveJobs = 6
)

// style is a way to build an order.
type style struct {
	mirrored bool    // build from the end, on the mirror
	waiting  float64 // the cost of a job's wait for M2, where idle time costs 1
}

// Waiting is nearly as bad as idling if the pool holds two jobs, and nearly free if it holds many.
var styles = []style{{false, 0.7}, {true, 0.7}, {false, 0.05}, {true, 0.05}}

// Best returns a short schedule of a feasible instance, in about O(n log n). It
// stops at one that reaches bound, and once ctx has ended it makes no pass that it
// can do without. The order of Lemma 1 is given as thrifty.
func Best(ctx context.Context, in paper.Instance, thrifty []int, bound int64) (shop.Schedule, error) {
	if order := roomyOrder(in, thrifty, bound); order != nil {
		return sim.Earliest(in, sim.Permutation(order))
	}
	candidates := styles
	if len(in.Jobs) > 2*trialJobs {
		small, smallThrifty := sample(in, thrifty)
		_, chosen, err := shortest(ctx, small, smallThrifty, 0, styles)
		if err != nil {
			return nil, err
		}
		candidates = []style{chosen}
		if len(in.Jobs) <= bothWaysJobs {
			candidates = append(candidates, style{mirrored: !chosen.mirrored, waiting: chosen.waiting})
		}
	}
	schedule, _, err := shortest(ctx, in, thrifty, bound, candidates)
	return schedule, err
}

// timeIsUp reports whether ctx has ended. That is no error here: the best order so far will do.
func timeIsUp(ctx context.Context) bool { return ctx.Err() != nil }

// sample returns a feasible instance of trialJobs of the jobs, and its order of Lemma 1.
func sample(in paper.Instance, thrifty []int) (paper.Instance, []int) {
	jobs := make([]shop.Job, trialJobs)
	for i := range jobs {
		jobs[i] = in.Jobs[thrifty[i*len(thrifty)/trialJobs]]
	}
	least, order := special.Lemma1(jobs)
	return paper.Instance{Jobs: jobs, InitialResource: max(least, in.InitialResource)}, order
}

// shortest returns the best schedule that some styles give, and the style that gave it.
func shortest(
	ctx context.Context, in paper.Instance, thrifty []int, bound int64, styles []style,
) (shop.Schedule, style, error) {
	var best shop.Schedule
	var chosen style
	makespan := int64(math.MaxInt64)
	for _, s := range styles {
		schedule, err := sim.Earliest(in, sim.Permutation(s.order(ctx, in, thrifty, bound)))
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

// order returns a feasible order of the jobs, which it builds in two parts.
//
// The back is the end of the order of Lemma 1: the jobs with a loss that take the
// pool from the reserve down to its final level, or all with a loss if it never
// holds the reserve. It is built backwards, where each loss is a gain. The front
// has the other jobs, so it has no loss or ends with at least the reserve. Both
// parts thus meet the condition of [part].
func (s style) order(ctx context.Context, in paper.Instance, thrifty []int, bound int64) []int {
	jobs := byGain(in, thrifty)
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
	front := part{jobs: jobs[:cut], pool: initial, reserve: reserve, waiting: s.waiting}
	back := part{jobs: jobs[cut:], pool: final, reserve: reserve, waiting: s.waiting}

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
func byGain(in paper.Instance, thrifty []int) []job {
	jobs := make([]job, 0, len(thrifty))
	for _, sign := range []int{+1, 0, -1} {
		for _, j := range thrifty {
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
