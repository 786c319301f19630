package greedy

import (
	"context"
	"math"
	"math/rand/v2"
)

const (
	// learningRuns is the number of runs in which the bonuses are found.
	learningRuns = 30
	// A subproblem of over twice learningJobs finds its bonuses on a sample of that many.
	// Its own runs then place about finalPlacements jobs, and each job at least once.
	learningJobs, finalPlacements = 4096, 100_000
	// updates is how often a run changes its bonuses.
	updates = 16
	// A group's bonus follows its lag as a PI controller does. In mean lengths of an operation,
	//
	//	bonus = proportionalGain * lag + the sum over all updates of rate * lag / updates.
	//
	// The rate falls from run to run.
	firstRate, learntRate, lastRate = 2, 0.1, 0.05
	// Without this term, a long run would use up the groups whose bonus is a little too high.
	proportionalGain = 0.2
	// inherited is the weight of the parent's lag in that of a node.
	inherited = 0.7
)

// order returns the ids of the jobs in the best order that the runs find. It
// stops at one whose makespan reaches bound.
func (p subproblem) order(ctx context.Context, bound float64) []int {
	n := len(p.jobs)
	if n == 0 {
		return nil
	}
	whole := newConstructor(p)
	whole.build(root, 0)
	if n <= 2*learningJobs {
		return whole.learn(ctx, learningRuns, firstRate, learntRate, bound)
	}
	small := p.sample()
	newConstructor(small).learn(ctx, learningRuns, firstRate, learntRate, 0)
	for i := range p.jobs {
		p.jobs[i].bonus = small.jobs[int64(i)*learningJobs/int64(n)].bonus
	}
	return whole.learn(ctx, max(1, finalPlacements/n), learntRate, lastRate, bound)
}

// sample draws one job from each of learningJobs equal ranges of a built tree, so that it has every
// group in proportion and is in tree order too. Its jobs have no gains, and its pool is
// what the subproblem's reaches, up to the reserve. Any alpha fits that pool.
func (p subproblem) sample() subproblem {
	small := p
	for _, j := range p.jobs {
		small.pool += max(0, j.gain)
	}
	small.pool = min(small.pool, p.reserve)
	small.jobs = make([]job, learningJobs)
	random, n := rand.New(rand.NewPCG(0, 0)), int64(len(p.jobs))
	for i := range small.jobs {
		small.jobs[i] = p.jobs[(int64(i)*n+random.Int64N(n))/learningJobs]
		small.jobs[i].gain = 0
	}
	return small
}

// learn makes runs, with a rate that falls from one value to another, and
// returns the ids in the best order. It stops at a makespan that reaches bound.
func (c *constructor) learn(ctx context.Context, runs int, fromRate, toRate, bound float64) []int {
	order := make([]int, len(c.jobs))
	shortest := math.Inf(1)
	for done := 0; done < runs && shortest > bound; done++ {
		rate := fromRate * math.Pow(toRate/fromRate, float64(done)/float64(runs))
		if makespan := c.run(rate); makespan < shortest {
			shortest = makespan
			for i, placed := range c.placed[1:] {
				order[i] = int(c.jobs[placed.position].id)
			}
		}
		if timeIsUp(ctx) {
			break
		}
	}
	return order
}

// updateBonuses changes each job's bonus by the lag of its leaf.
func (c *constructor) updateBonuses(rate float64) {
	c.lags, c.lastLags = c.lastLags, c.lags
	c.measureLags()
	for leaf := c.leaves; leaf < len(c.lags); leaf++ {
		lag := c.lags[leaf]
		rise := c.typical * (rate*lag/updates + proportionalGain*(lag-c.lastLags[leaf]))
		first, end := c.span(leaf)
		for i := first; i < end; i++ {
			c.jobs[i].bonus += rise
		}
	}
}

// measureLags finds each node's lag: the fraction of its jobs that are not placed,
// less that fraction of all jobs. A few jobs say little, so it is blended with the
// lags of the nodes above.
func (c *constructor) measureLags() {
	lags := c.lags
	overall := 1 - float64(len(c.placed)-1)/float64(len(c.jobs))
	for leaf := c.leaves; leaf < len(lags); leaf++ {
		first, end := c.span(leaf)
		left := 0
		for i := first; i < end; i++ {
			if !c.jobs[i].placed {
				left++
			}
		}
		lags[leaf] = float64(left)/float64(end-first) - overall
	}
	for node := c.leaves - 1; node >= root; node-- {
		lags[node] = (lags[2*node] + lags[2*node+1]) / 2
	}
	for node := root + 1; node < len(lags); node++ {
		lags[node] = inherited*lags[node/2] + (1-inherited)*lags[node]
	}
}
