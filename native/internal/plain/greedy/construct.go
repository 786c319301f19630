package greedy

import (
	"math"
	"sort"

	"example.com/f2rp/shop"
)

const (
	// gainWorth is the idle time that an average gain is worth while the pool is
	// below the reserve, in mean lengths of an operation.
	gainWorth = 0.3
	// maxVisits is the most nodes of the tree that one choice visits, once it has a job.
	maxVisits = 150
	// barred is the cost of jobs that may not go next.
	barred = math.MaxFloat64
)

// job is a job in floating point. Within the limits of an instance, every time
// and every level of the pool is exact.
type job struct {
	p, q   float64
	alpha  float64
	gain   float64 // beta - alpha; a loss if it is negative
	bonus  float64 // the idle time that it is worth to place the job now
	id     int32   // its index in the instance
	placed bool
}

func newJob(j shop.Job, id int) job {
	return job{p: float64(j.P), q: float64(j.Q), alpha: float64(j.Alpha), gain: float64(j.Beta - j.Alpha), id: int32(id)}
}

func (j *job) beta() float64 { return j.alpha + j.gain }

// subproblem is a set of jobs that have a feasible order from a pool, and either have
// no loss or leave at least the reserve in it.
//
// A run takes a loss only if the reserve is still there afterwards, and so it
// never gets stuck. Until its first loss the pool only grows, so the job that
// Lemma 1 would take next fits. From then on every alpha fits. And when only
// losses are left, each of them leaves the reserve, since all together do.
type subproblem struct {
	jobs    []job
	pool    float64
	reserve float64 // at least the largest alpha
	waiting float64 // as in variant
}

// placement is a job that a run has placed.
type placement struct {
	position int     // in the tree
	end      float64 // on M2
	supplied float64 // the initial pool, plus the betas of this job and all before it
}

// choice is a job and what it costs to place it next.
type choice struct {
	location
	cost float64
}

// constructor builds orders of one subproblem.
type constructor struct {
	*kdTree
	pool, reserve  float64
	typical        float64 // the mean length of an operation
	firstGainBonus float64 // until the pool holds the reserve

	placed       []placement // from 1; the entry at 0 stands for the initial pool
	ended        int         // how many of them have ended by the time that M1 is free
	free1, free2 float64     // when each machine is free
	taken        float64     // the alphas of all that are placed

	lags, lastLags []float64 // by node, at this update of the bonuses and at the last

	// The search for the next job.
	level     float64 // of the pool when M1 is free
	settled   float64 // of the pool once all placed jobs have ended
	leastGain float64 // that keeps the reserve
	best      choice
	visits    int
}

func newConstructor(p subproblem) *constructor {
	var work, gains, gainers float64
	for _, j := range p.jobs {
		work += j.p + j.q
		if j.gain > 0 {
			gains += j.gain
			gainers++
		}
	}
	typical := work / float64(2*len(p.jobs))
	x := newKDTree(p.jobs, p.waiting)
	return &constructor{
		kdTree:  x,
		pool:    p.pool,
		reserve: p.reserve,
		typical: typical,
		// Gains that all together make no room for a large job are worth less.
		firstGainBonus: gainWorth * typical * gainers / max(gains, p.reserve/reserveJobs, 1),
		placed:         make([]placement, 0, len(p.jobs)+1),
		lags:           make([]float64, len(x.boxes)),
		lastLags:       make([]float64, len(x.boxes)),
	}
}

// run places every job, updates the bonuses at a rate as it goes, and returns the makespan.
func (c *constructor) run(rate float64) float64 {
	for i := range c.jobs {
		c.jobs[i].placed = false
	}
	c.placed = append(c.placed[:0], placement{supplied: c.pool})
	c.ended, c.free1, c.free2, c.taken = 0, 0, 0, 0
	c.gainBonus = c.firstGainBonus
	for update := 1; update <= updates; update++ {
		c.measureAll()
		for len(c.placed) <= update*len(c.jobs)/updates {
			c.place(c.choose().location)
		}
		c.updateBonuses(rate)
	}
	return c.free2
}

// choose returns the cheapest job to place next, or one that is nearly so.
func (c *constructor) choose() choice {
	c.level = c.placed[c.ended].supplied - c.taken
	c.settled = c.placed[len(c.placed)-1].supplied - c.taken
	c.leastGain = lesser(0, c.reserve-c.settled)
	if c.settled >= c.reserve && c.gainBonus > 0 {
		c.gainBonus = 0
		c.measureAll()
	}
	c.best, c.visits = choice{cost: barred}, 0
	c.search(root)
	return c.best
}

// search looks below a node for a better choice, the more promising child first.
func (c *constructor) search(node int) {
	c.visits++
	if node >= c.leaves {
		c.searchLeaf(node)
		return
	}
	first, second := 2*node, 2*node+1
	firstCost, secondCost := c.cost(&c.boxes[first]), c.cost(&c.boxes[second])
	if secondCost < firstCost {
		first, second = second, first
		firstCost, secondCost = secondCost, firstCost
	}
	if firstCost < c.best.cost {
		c.search(first)
	}
	if secondCost < c.best.cost && (c.visits < maxVisits || c.best.cost == barred) {
		c.search(second)
	}
}

func (c *constructor) searchLeaf(leaf int) {
	first, end := c.span(leaf)
	for position := first; position < end; position++ {
		if c.jobs[position].placed {
			continue
		}
		alone := c.boxOf(&c.jobs[position])
		if cost := c.cost(&alone); cost < c.best.cost {
			c.best = choice{location: location{leaf, position}, cost: cost}
		}
	}
}

// cost returns what it costs to place a job next, for the box of one job, and no
// more than any of its jobs costs for a larger box.
//
// M1 idles until the job's alpha is there. If the job is then longer than M2 is
// busy, M2 idles for the difference. If it is shorter, it waits for M2.
func (c *constructor) cost(b *box) float64 {
	if b.leastAlpha > c.settled || b.mostGain < c.leastGain {
		return barred
	}
	start := c.free1
	if b.leastAlpha > c.level {
		start = c.whenAvailable(b.leastAlpha)
	}
	busy := c.free2 - start
	misfit := greater(b.ifLonger-busy, b.ifShorter+c.waiting*busy)
	return start - c.free1 + greater(misfit, b.ifEqual)
}

// whenAvailable returns when the pool comes to hold alpha, which is above level and at most settled.
func (c *constructor) whenAvailable(alpha float64) float64 {
	ahead := c.placed[c.ended+1:]
	return ahead[sort.Search(len(ahead)-1, func(i int) bool { return ahead[i].supplied-c.taken >= alpha })].end
}

func (c *constructor) place(at location) {
	j := &c.jobs[at.position]
	c.remove(at)
	if j.alpha > c.level {
		c.free1 = c.whenAvailable(j.alpha)
	}
	c.free1 += j.p
	c.free2 = greater(c.free2, c.free1) + j.q
	c.taken += j.alpha
	supplied := c.placed[len(c.placed)-1].supplied + j.beta()
	c.placed = append(c.placed, placement{position: at.position, end: c.free2, supplied: supplied})
	for c.ended+1 < len(c.placed) && c.placed[c.ended+1].end <= c.free1 {
		c.ended++
	}
}
