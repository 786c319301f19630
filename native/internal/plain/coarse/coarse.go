// Package coarse is relaxation by rounding the data. In every mode,
//
//	optimum of the coarse instance <= optimum of the given one.
//
// It makes two kinds of change, and any schedule survives both:
//   - A job is left out, and its gain, if it has one, is in the pool from the start.
//     The pool is then never emptier than it was.
//   - An operation is shortened. It keeps its start, and a job that ends sooner
//     only returns its beta sooner.
//
// Real traces have hundreds of tiny jobs, and dozens that differ only in their last
// digits. Neither matters to the makespan, and both multiply the states of a search.
package coarse

import (
	"math"
	"slices"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/shop"
)

// MaxJobs is the most jobs that a coarse instance is of use with.
const MaxJobs = 256

// Instance is a relaxation with fewer jobs, or more equal ones.
type Instance struct {
	paper.Instance
	original []int // by job: its index in the given instance
}

// Of returns a coarse instance whose sum of p + q is lower by at most tolerance. It
// reports false if that leaves more than MaxJobs.
func Of(in paper.Instance, tolerance int64) (Instance, bool) {
	c := Instance{Instance: paper.Instance{InitialResource: in.InitialResource}}
	order := sim.Order(in.Jobs, func(job shop.Job) int64 { return job.P + job.Q })
	load1, load2 := in.Loads()
	// Leaving tiny jobs out simplifies the most for the least work lost, so it comes first.
	tiny := min(tolerance/8, (load1+load2)/150)
	var lost int64
	for len(order) > 0 {
		job := in.Jobs[order[0]]
		if work := job.P + job.Q; work > tiny || lost+work > tolerance {
			break
		}
		lost += job.P + job.Q
		c.InitialResource += max(0, job.Beta-job.Alpha)
		order = order[1:]
	}
	if len(order) > MaxJobs {
		return Instance{}, false
	}
	c.original = order
	for _, j := range order {
		job := in.Jobs[j]
		job.ID = ""
		c.Jobs = append(c.Jobs, job)
	}
	mergeKinds(c.Jobs, tolerance-lost)
	return c, true
}

// mergeKinds shortens jobs with the same alpha and beta until they are equal, the
// closest first, and loses no more work than tolerance.
func mergeKinds(jobs []shop.Job, tolerance int64) {
	for {
		a, b, lost := closestKinds(jobs)
		if lost > tolerance {
			return
		}
		tolerance -= lost
		for j, job := range jobs {
			if job == a || job == b {
				jobs[j].P = min(a.P, b.P)
				jobs[j].Q = min(a.Q, b.Q)
			}
		}
	}
}

// closestKinds returns the two kinds of job that lose the least work by becoming one.
func closestKinds(jobs []shop.Job) (a, b shop.Job, lost int64) {
	kinds := kindsOf(jobs)
	lost = math.MaxInt64
	for i, x := range kinds {
		for _, y := range kinds[:i] {
			if x.Alpha != y.Alpha || x.Beta != y.Beta {
				continue
			}
			shared := min(x.P, y.P) + min(x.Q, y.Q)
			if cost := x.count*(x.P+x.Q-shared) + y.count*(y.P+y.Q-shared); cost < lost {
				a, b, lost = x.Job, y.Job, cost
			}
		}
	}
	return a, b, lost
}

// kind is a group of jobs that are equal in all four values.
type kind struct {
	shop.Job
	count int64
}

func kindsOf(jobs []shop.Job) []kind {
	var kinds []kind
	for _, j := range sim.Lemma1Groups(jobs) {
		job := jobs[j]
		job.ID = ""
		if len(kinds) == 0 || kinds[len(kinds)-1].Job != job {
			kinds = append(kinds, kind{Job: job})
		}
		kinds[len(kinds)-1].count++
	}
	return kinds
}

// Variety returns log2 of the number of subsets of the jobs, if equal jobs are not told
// apart: the sum over the kinds of log2(count + 1). It measures a search's state space.
func Variety(jobs []shop.Job) float64 {
	var variety float64
	for _, k := range kindsOf(jobs) {
		variety += math.Log2(float64(k.count + 1))
	}
	return variety
}

// Project returns orders of the given instance without the jobs that were left
// out. If they were feasible they still are, and no longer.
func (c Instance) Project(given sim.Orders) sim.Orders {
	index := make(map[int]int, len(c.original))
	for j, original := range c.original {
		index[original] = j
	}
	keep := func(order []int) []int {
		kept := make([]int, 0, len(c.original))
		for _, original := range order {
			if j, stays := index[original]; stays {
				kept = append(kept, j)
			}
		}
		return kept
	}
	return sim.Orders{First: keep(given.First), Second: keep(given.Second)}
}

// Lift returns orders of the given instance for those of the coarse one. The jobs
// that were left out go first, or last if they have a loss, in the order of Lemma 1.
func (c Instance) Lift(given paper.Instance, orders sim.Orders) sim.Orders {
	kept := make([]bool, len(given.Jobs))
	for _, original := range c.original {
		kept[original] = true
	}
	var first, last []int
	for _, j := range sim.Order(given.Jobs, sim.Lemma1Key) {
		switch job := given.Jobs[j]; {
		case kept[j]:
		case job.Beta >= job.Alpha:
			first = append(first, j)
		default:
			last = append(last, j)
		}
	}
	lift := func(order []int) []int {
		middle := make([]int, len(order))
		for i, j := range order {
			middle[i] = c.original[j]
		}
		return slices.Concat(first, middle, last)
	}
	return sim.Orders{First: lift(orders.First), Second: lift(orders.Second)}
}
