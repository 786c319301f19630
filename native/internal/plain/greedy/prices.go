package greedy

import (
	"context"
	"math"
	"math/rand/v2"
)

const (
	// learningPasses is the number of passes in which the prices are found.
	learningPasses = 30
	// A part of over twice learningJobs finds its prices on a sample of that many.
	// Its own passes then place about finalPlacements jobs, and each job at least once.
	learningJobs, finalPlacements = 4096, 100_000
	// reviews is how often a pass changes its prices.
	reviews = 16
	// A kind of job that lags for a whole pass gains its lag times a rate in price.
	// The rate falls from pass to pass, and is in typical lengths of an operation.
	firstRate, learntRate, lastRate = 2, 0.1, 0.05
	// surcharge times its lag is added to a kind's price for as long as it lags, in the
	// same unit. Without it, a long pass would use up the kinds priced a little too high.
	surcharge = 0.2
	// inherited is how much of a node's lag is that of its parent.
	inherited = 0.7
)

// order returns the ids of the jobs in the best order that the passes find. It
// stops at one whose makespan reaches bound.
func (p part) order(ctx context.Context, bound float64) []int {
	n := len(p.jobs)
	if n == 0 {
		return nil
	}
	whole := newPass(p)
	whole.arrange(root, 0)
	if n <= 2*learningJobs {
		return whole.learn(ctx, learningPasses, firstRate, learntRate, bound)
	}
	small := p.sample()
	newPass(small).learn(ctx, learningPasses, firstRate, learntRate, 0)
	for i := range p.jobs {
		p.jobs[i].price = small.jobs[int64(i)*learningJobs/int64(n)].price
	}
	return whole.learn(ctx, max(1, finalPlacements/n), learntRate, lastRate, bound)
}

// sample draws one job from each stretch of an arranged part, so that it has every
// kind in proportion and is arranged too. Its jobs have no gains, and its pool is
// what the part's reaches, up to the reserve. Any alpha fits that pool.
func (p part) sample() part {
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

// learn makes passes, with a rate that falls from one value to another, and
// returns the ids in the best order. It stops at a makespan that reaches bound.
func (s *pass) learn(ctx context.Context, passes int, fromRate, toRate, bound float64) []int {
	order := make([]int, len(s.jobs))
	shortest := math.Inf(1)
	for done := 0; done < passes && shortest > bound; done++ {
		rate := fromRate * math.Pow(toRate/fromRate, float64(done)/float64(passes))
		if makespan := s.run(rate); makespan < shortest {
			shortest = makespan
			for i, placed := range s.placed[1:] {
				order[i] = int(s.jobs[placed.position].id)
			}
		}
		if timeIsUp(ctx) {
			break
		}
	}
	return order
}

// review changes each job's price by the lag of its leaf, and takes back the
// surcharge for the lag at the last review.
func (s *pass) review(rate float64) {
	s.lags, s.lastLags = s.lastLags, s.lags
	s.measureLags()
	for leaf := s.leaves; leaf < len(s.lags); leaf++ {
		lag := s.lags[leaf]
		rise := s.typical * (rate*lag/reviews + surcharge*(lag-s.lastLags[leaf]))
		first, end := s.span(leaf)
		for i := first; i < end; i++ {
			s.jobs[i].price += rise
		}
	}
}

// measureLags finds each node's lag: the share of its jobs that are not placed,
// less that share of all jobs. A few jobs say little, so it is blended with the
// lags of the nodes above.
func (s *pass) measureLags() {
	lags := s.lags
	overall := 1 - float64(len(s.placed)-1)/float64(len(s.jobs))
	for leaf := s.leaves; leaf < len(lags); leaf++ {
		first, end := s.span(leaf)
		left := 0
		for i := first; i < end; i++ {
			if !s.jobs[i].placed {
				left++
			}
		}
		lags[leaf] = float64(left)/float64(end-first) - overall
	}
	for node := s.leaves - 1; node >= root; node-- {
		lags[node] = (lags[2*node] + lags[2*node+1]) / 2
	}
	for node := root + 1; node < len(lags); node++ {
		lags[node] = inherited*lags[node/2] + (1-inherited)*lags[node]
	}
}
