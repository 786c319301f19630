package special

import (
	"math"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/shop"
)

// Case is a known result whose conditions an instance meets. In every
// case some permutation is optimal among the schedules without preemption.
type Case struct {
	shop.SpecialCase
	Order      []int // an optimal order, if the result gives one
	Preemptive bool  // the result also holds with preemption
}

// Cases are the results that apply to one instance.
type Cases []Case

// Find returns the cases that apply to a feasible instance, in O(n log n).
func Find(in paper.Instance, unlimited Unlimited) Cases {
	var cases Cases
	add := func(name, statement string, order []int) {
		cases = append(cases, Case{SpecialCase: shop.SpecialCase{Name: name, Statement: statement}, Order: order})
	}
	if in.InitialResource >= unlimited.Ample {
		add("Johnson's rule", "the pool cannot bind, so Johnson's order on (p, q) is optimal in every mode", unlimited.Order)
		cases[0].Preemptive = true
	}
	low, high := ranges(in.Jobs)
	if low.P == high.P && low.Q == high.Q {
		if low.Alpha == high.Alpha {
			add("Lemma 5", "p, q and alpha are constant, so falling beta is optimal without preemption",
				sim.Order(in.Jobs, func(job shop.Job) int64 { return -job.Beta }))
		}
		if low.Beta == high.Beta {
			add("Lemma 6", "p, q and beta are constant, so rising alpha is optimal without preemption",
				sim.Order(in.Jobs, func(job shop.Job) int64 { return job.Alpha }))
		}
	}
	if len(in.Jobs) <= 3 {
		add("three-job rule", "with three jobs or fewer, some permutation is optimal without preemption", bestOfThree(in))
	}
	if order := gilmoreGomory(in); order != nil {
		add("Gilmore and Gomory",
			"no three jobs fit, and the order that is best for two pallets is optimal without preemption", order)
	}
	if low.P >= high.Q {
		add("Lemma 4", "min p >= max q, so some permutation is optimal without preemption", nil)
	}
	if high.P <= low.Q {
		add("Lemma 4a", "max p <= min q, so some permutation is optimal without preemption", nil)
	}
	return cases
}

// Solving returns a case that gives an optimal order in mode, if there is one.
func (cases Cases) Solving(mode shop.Mode) (Case, bool) {
	for _, c := range cases {
		if c.Order != nil && (c.Preemptive || mode != shop.Preemptive) {
			return c, true
		}
	}
	return Case{}, false
}

// PermutationSuffices reports whether the best permutation is as good as the
// best non-permutation schedule.
func (cases Cases) PermutationSuffices() bool { return len(cases) > 0 }

// ranges returns the least and the greatest value of each column.
func ranges(jobs []shop.Job) (low, high shop.Job) {
	for j, job := range jobs {
		if j == 0 {
			low, high = job, job
		}
		low = shop.Job{P: min(low.P, job.P), Q: min(low.Q, job.Q), Alpha: min(low.Alpha, job.Alpha), Beta: min(low.Beta, job.Beta)}
		high = shop.Job{P: max(high.P, job.P), Q: max(high.Q, job.Q), Alpha: max(high.Alpha, job.Alpha), Beta: max(high.Beta, job.Beta)}
	}
	return low, high
}

// bestOfThree tries every permutation of at most three jobs.
func bestOfThree(in paper.Instance) []int {
	var best []int
	shortest := int64(math.MaxInt64)
	for _, three := range [][3]int{{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}} {
		order := make([]int, 0, 3)
		for _, j := range three {
			if j < len(in.Jobs) {
				order = append(order, j)
			}
		}
		if schedule, err := sim.Earliest(in.Shop(), sim.Permutation(order)); err == nil && schedule.Makespan() < shortest {
			best, shortest = order, schedule.Makespan()
		}
	}
	return best
}
