package greedy

import (
	"math"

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
func (s *constructor) run(rate float64) float64 {
	for i := range s.jobs {
		s.jobs[i].placed = false
	}
	s.placed = append(s.placed[:0], placement{supplied: s.pool})
	s.ended, s.free1, s.free2, s.taken = 0, 0, 0, 0
	s.gainBonus = s.firstGainBonus
	for update := 1; update <= updates; update++ {
		s.measureAll()
		for len(s.placed) <= update*len(s.jobs)/updates {
			s.place(s.choose().location)
		}
		s.updateBonuses(rate)
	}
	return s.free2
}

// choose returns the cheapest job to place next, or one that is nearly so.
func (s *constructor) choose() choice {
	s.level = s.placed[s.ended].supplied - s.taken
	s.settled = s.placed[len(s.placed)-1].supplied - s.taken
	s.leastGain = lesser(0, s.reserve-s.settled)
	if s.settled >= s.reserve && s.gainBonus > 0 {
		s.gainBonus = 0
		s.measureAll()
	}
	s.best, s.visits = choice{cost: barred}, 0
	s.search(root)
	return s.best
}

// search looks below a node for a better choice, the more promising child first.
func (s *constructor) search(node int) {
	s.visits++
	if node >= s.leaves {
		s.searchLeaf(node)
		return
	}
	first, second := 2*node, 2*node+1
	firstCost, secondCost := s.cost(&s.boxes[first]), s.cost(&s.boxes[second])
	if secondCost < firstCost {
		first, second = second, first
		firstCost, secondCost = secondCost, firstCost
	}
	if firstCost < s.best.cost {
		s.search(first)
	}
	if secondCost < s.best.cost && (s.visits < maxVisits || s.best.cost == barred) {
		s.search(second)
	}
}

func (s *constructor) searchLeaf(leaf int) {
	first, end := s.span(leaf)
	for position := first; position < end; position++ {
		if s.jobs[position].placed {
			continue
		}
		alone := s.boxOf(&s.jobs[position])
		if cost := s.cost(&alone); cost < s.best.cost {
			s.best = choice{location: location{leaf, position}, cost: cost}
		}
	}
}

// cost returns what it costs to place a job next, for the box of one job, and no
// more than any of its jobs costs for a larger box.
//
// M1 idles until the job's alpha is there. If the job is then longer than M2 is
// busy, M2 idles for the difference. If it is shorter, it waits for M2.
func (s *constructor) cost(b *box) float64 {
	if b.leastAlpha > s.settled || b.mostGain < s.leastGain {
		return barred
	}
	start := s.free1
	if b.leastAlpha > s.level {
		start = s.whenAvailable(b.leastAlpha)
	}
	busy := s.free2 - start
	misfit := greater(b.ifLonger-busy, b.ifShorter+s.waiting*busy)
	return start - s.free1 + greater(misfit, b.ifEqual)
}

// whenAvailable returns when the pool comes to hold alpha, which is above level and at most settled.
func (s *constructor) whenAvailable(alpha float64) float64 {
	low, high := s.ended+1, len(s.placed)-1
	for low < high {
		middle := (low + high) / 2
		if s.placed[middle].supplied-s.taken < alpha {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return s.placed[low].end
}

func (s *constructor) place(at location) {
	j := &s.jobs[at.position]
	s.remove(at)
	if j.alpha > s.level {
		s.free1 = s.whenAvailable(j.alpha)
	}
	s.free1 += j.p
	s.free2 = greater(s.free2, s.free1) + j.q
	s.taken += j.alpha
	supplied := s.placed[len(s.placed)-1].supplied + j.beta()
	s.placed = append(s.placed, placement{position: at.position, end: s.free2, supplied: supplied})
	for s.ended+1 < len(s.placed) && s.placed[s.ended+1].end <= s.free1 {
		s.ended++
	}
}
