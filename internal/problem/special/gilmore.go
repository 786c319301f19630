package special

import (
	"cmp"
	"slices"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/shop"
)

// gilmoreGomory returns an order that is optimal in both modes without
// preemption, or nil. It solves, in O(n log n), any instance whose pool always
// holds two jobs and never three, such as a line with two pallets.
//
// Suppose that three jobs are never under way together, and take any schedule
// without preemption. Say that i leads j if i on M2 overlaps j on M1.
//
//   - At most one job leads j. Each that does has left M1 before j starts and
//     ends after that, so two would be under way together with j.
//   - A job i leads at most one. If it led j and then k, j would leave M1 while i
//     is on M2, and so end no sooner than i. All three would be under way when k starts.
//   - A job leaves M1 before the one that it leads does, so leading has no cycle.
//
// So the jobs form chains, and the machines work together only along a chain, for
// at most min(q of i, p of j) at each link. Joining the chains gives an order
// whose length is at most the makespan, where the length of an order is
//
//	first p + the sum of max(q of a job, p of the next) + last q.
//
// The least length is thus a lower bound, and an order that reaches it in the real
// pool is optimal. The shortest order does so if any two jobs always fit.
func gilmoreGomory(in paper.Instance) []int {
	if len(in.Jobs) < 3 || threeMayFit(in) {
		return nil
	}
	order, length := shortestOrder(in.Jobs)
	if schedule, err := sim.Earliest(in.Shop(), sim.Permutation(order)); err != nil || schedule.Makespan() != length {
		return nil
	}
	return order
}

// threeMayFit is false only if no three jobs can be under way together. Their
// alphas must come out of V and the gains of the other jobs. With their own gains
// added to both sides, their max(alpha, beta) must fit in V plus every gain.
func threeMayFit(in paper.Instance) bool {
	capacity := in.InitialResource
	smallest := make([]int64, 0, 4)
	for _, job := range in.Jobs {
		capacity += max(0, job.Beta-job.Alpha)
		smallest = append(smallest, max(job.Alpha, job.Beta))
		slices.Sort(smallest)
		smallest = smallest[:min(3, len(smallest))]
	}
	return smallest[0]+smallest[1]+smallest[2] <= capacity
}

// exchange lets the jobs of one rank by q and of the next trade their successors.
type exchange struct {
	rank int
	cost int64
}

// shortestOrder returns an order of the least length, and that length, by the
// algorithm of Gilmore and Gomory (Operations Research 12, 1964).
//
// An empty job closes the order into a tour. The cheapest way to give each job a
// successor pairs the ranks by q with the ranks by p, but may form several cycles.
// An exchange between two cycles joins them. The theorem is that the shortest tour
// costs that pairing plus the cheapest exchanges that join all cycles.
func shortestOrder(jobs []shop.Job) (order []int, length int64) {
	empty := len(jobs)
	jobs = append(slices.Clip(jobs), shop.Job{})
	byQ := sim.Order(jobs, func(job shop.Job) int64 { return job.Q })
	byP := sim.Order(jobs, func(job shop.Job) int64 { return job.P })
	q := func(rank int) int64 { return jobs[byQ[rank]].Q }
	p := func(rank int) int64 { return jobs[byP[rank]].P }

	successor := make([]int, len(jobs))
	cycles := newGroups(len(jobs))
	for rank, j := range byQ {
		successor[j] = byP[rank]
		cycles.join(j, successor[j])
		length += max(q(rank), p(rank))
	}

	exchanges := make([]exchange, len(jobs)-1)
	for rank := range exchanges {
		gap := min(q(rank+1), p(rank+1)) - max(q(rank), p(rank))
		exchanges[rank] = exchange{rank: rank, cost: max(0, gap)}
	}
	slices.SortFunc(exchanges, func(a, b exchange) int { return cmp.Or(cmp.Compare(a.cost, b.cost), a.rank-b.rank) })
	chosen := make([]bool, len(exchanges)) // by rank
	for _, e := range exchanges {
		if cycles.join(byQ[e.rank], byQ[e.rank+1]) {
			chosen[e.rank] = true
			length += e.cost
		}
	}

	// The costs add up only in this sequence: first the exchanges whose p is at
	// least their q, by falling rank, and then the others by rising rank.
	apply := func(rank int) {
		low, high := byQ[rank], byQ[rank+1]
		successor[low], successor[high] = successor[high], successor[low]
	}
	for rank := len(chosen) - 1; rank >= 0; rank-- {
		if chosen[rank] && p(rank) >= q(rank) {
			apply(rank)
		}
	}
	for rank := range chosen {
		if chosen[rank] && p(rank) < q(rank) {
			apply(rank)
		}
	}
	for j := successor[empty]; j != empty; j = successor[j] {
		order = append(order, j)
	}
	return order, length
}

// groups are disjoint sets of jobs. Each job points towards the head of its set.
type groups []int

func newGroups(n int) groups {
	g := make(groups, n)
	for j := range g {
		g[j] = j
	}
	return g
}

func (g groups) head(j int) int {
	for g[j] != j {
		g[j] = g[g[j]]
		j = g[j]
	}
	return j
}

// join merges the sets of two jobs, and reports whether they were apart.
func (g groups) join(a, b int) bool {
	a, b = g.head(a), g.head(b)
	g[a] = b
	return a != b
}
