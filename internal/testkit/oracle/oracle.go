// Package oracle serves the tests. It solves tiny instances by exhaustive search,
// with no code in common with the engines, and draws such instances at random.
package oracle

import (
	"math"
	"slices"

	"example.com/f2rp/shop"
)

// Infeasible is the optimum of an instance that has no schedule.
const Infeasible = math.MaxInt64

// Modes lists the modes from the strictest to the freest.
var Modes = []shop.Mode{shop.Permutation, shop.NonPermutation, shop.Preemptive}

// Optimum returns the least makespan. It suits seven jobs in the permutation
// mode, six in the non-permutation mode, and five with preemption, at any magnitude.
// With constraints, it suits five jobs with small times.
func Optimum(in shop.Instance, mode shop.Mode) int64 {
	if in.Constrained() {
		return BestOf(in, mode).Makespan
	}
	if mode == shop.Preemptive {
		return byEvents(in, Optimum(in, shop.Permutation))
	}
	s := eventSearch{jobs: in.Jobs, oneOrder: mode == shop.Permutation, best: Infeasible, ready: make([]int64, len(in.Jobs))}
	s.extend(0, nil, in.InitialResource, 0, 0)
	return s.best
}

// eventSearch tries every sequence of "start on M1" and "end on M2" that keeps
// the pool from going negative. A start comes no earlier than the ends before it.
type eventSearch struct {
	jobs     []shop.Job
	oneOrder bool
	ready    []int64
	best     int64
}

func (s *eventSearch) extend(started int, open []int, level, free1, free2 int64) {
	if max(free1, free2) >= s.best {
		return
	}
	if started == 1<<len(s.jobs)-1 && len(open) == 0 {
		s.best = free2
	}
	for j, job := range s.jobs {
		if started&(1<<j) == 0 && job.Alpha <= level {
			s.ready[j] = max(free1, free2) + job.P
			s.extend(started|1<<j, append(slices.Clip(open), j), level-job.Alpha, s.ready[j], free2)
		}
	}
	for i, j := range open {
		if i == 0 || !s.oneOrder {
			rest := slices.Delete(slices.Clone(open), i, i+1)
			s.extend(started, rest, level+s.jobs[j].Beta, free1, max(free2, s.ready[j])+s.jobs[j].Q)
		}
	}
}
