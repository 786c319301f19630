package annealing

import (
	"cmp"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/shop"
)

// Construct builds orders by several priority rules, and keeps the best. It stops early once isDone says so.
func (a *ListChain) Construct(isDone func() bool) {
	perCrew := func(job *constrained.Job, m constraint.Machine) float64 {
		return float64(job.Length[m]) / float64(a.Crews[m])
	}
	atRandom := func(*constrained.Job) float64 { return a.random.Float64() }
	rules := []func(*constrained.Job) float64{
		func(job *constrained.Job) float64 { return float64(min(job.Alpha, job.Beta)) }, // as in Lemma 1
		atRandom,
		func(job *constrained.Job) float64 { // the best gain for its energy
			energy := float64(min(job.Alpha, job.Beta)) * float64(job.Length[constraint.M1]+job.Length[constraint.M2])
			return (energy + 1) * (0.8 + 0.4*a.random.Float64()) / (float64(max(job.Gain(), -job.Gain())) + 1e-9*energy + 1e-9)
		},
		func(job *constrained.Job) float64 { // as in Johnson's rule
			p, q := perCrew(job, constraint.M1), perCrew(job, constraint.M2)
			return (q - p) / (p + q + 1) * float64(-cmp.Compare(job.Gain(), -1)|1)
		},
	}
	for _, rule := range rules {
		guide := a.gainsFirst(rule)
		for _, caution := range []float64{1, 0} {
			if a.HasOrder() && isDone() {
				return
			}
			a.follow(guide, caution)
			if a.keepIfBetter(); !a.hasDeadlines {
				break
			}
		}
	}
}

// gainsFirst returns an order that the whole supply can pay for, if any is: first the jobs without a
// loss, each the one with the least key that is affordable, and then the others likewise from the back.
func (a *ListChain) gainsFirst(key func(*constrained.Job) float64) []int {
	var phases [2][]int
	levels := [2]int64{a.Supply.Total(), a.Supply.Total()}
	keys := make([]float64, len(a.Jobs))
	for j := range a.Jobs {
		job := &a.Jobs[j]
		keys[j], levels[1] = key(job), levels[1]+job.Gain()
		phase := min(1, max(0, -job.Gain()))
		phases[phase] = append(phases[phase], j)
	}
	for phase, jobs := range phases {
		needs := func(j int) int64 { return min(a.Jobs[j].Alpha, a.Jobs[j].Beta) }
		slices.SortFunc(jobs, func(j, k int) int { return cmp.Compare(keys[j], keys[k]) })
		var unaffordable, affordable sim.Queue // by what each needs, and by its rank
		for rank, j := range jobs {
			unaffordable.Push(needs(j), int32(rank))
		}
		order := make([]int, 0, len(jobs))
		for level := levels[phase]; len(order) < len(jobs); {
			for unaffordable.First() <= level || len(affordable) == 0 {
				rank := unaffordable.Pop()
				affordable.Push(int64(rank), rank)
			}
			j := jobs[affordable.Pop()]
			order, level = append(order, j), level+max(a.Jobs[j].Gain(), -a.Jobs[j].Gain())
		}
		phases[phase] = order
	}
	slices.Reverse(phases[1])
	return slices.Concat(phases[0], phases[1])
}

// follow sets the order by a target start for each job: where the guide would have it in a schedule
// as long as the bound, but within its window. With caution, a deadline that may be missed counts too.
func (a *ListChain) follow(guide []int, caution float64) {
	n := len(guide)
	targets, unplaced := make([]int64, n), make([]int, n)
	pace := max(float64(a.problem.Lower()-a.Now), 1) / float64(n)
	rank := make([]int32, n)
	for i, j := range guide {
		job := &a.Jobs[j]
		latest := job.LatestStart
		if job.LateCost > 0 && caution > 0 {
			latest = min(latest, job.Due-job.Length[constraint.M1]-job.Length[constraint.M2])
		}
		target := min(a.Now+int64(pace*float64(i)), latest-int64(caution*4*a.meanLength), job.Fixed[constraint.M1])
		if job.Fixed[constraint.M1] < constraint.Never {
			target = job.Fixed[constraint.M1]
		}
		targets[j], unplaced[j] = max(target, job.Head[constraint.M1]), len(job.Predecessors)
	}
	byTarget := slices.Clone(guide)
	slices.SortStableFunc(byTarget, func(j, k int) int { return cmp.Compare(targets[j], targets[k]) })
	var ready, unaffordable sim.Queue // by rank, and by alpha
	for i, j := range byTarget {
		if rank[j] = int32(i); unplaced[j] == 0 {
			ready.Push(int64(i), int32(j))
		}
	}
	var first []int
	var gained, time int64
	for len(first) < n {
		for unaffordable.First() <= a.Supply.At(time)+gained || len(ready) == 0 {
			j := unaffordable.Pop()
			time = max(time, min(a.Supply.Reaches(a.Jobs[j].Alpha-gained), a.Horizon))
			ready.Push(int64(rank[j]), j)
		}
		j := ready.Pop()
		job := &a.Jobs[j]
		if time = max(time, targets[j]); job.Alpha > a.Supply.At(time)+gained && len(ready) > 0 {
			unaffordable.Push(job.Alpha, j)
			continue
		}
		first, gained = append(first, int(j)), gained+job.Gain()
		for _, next := range job.Successors {
			if unplaced[next]--; unplaced[next] == 0 {
				ready.Push(int64(rank[next]), next)
			}
		}
	}
	a.setOrders(sim.Orders{First: first, Second: a.withFixedStartsInOrder(first, targets)})
}

// withFixedStartsInOrder returns an order for M2 in which each fixed start there has its place among the targets.
func (a *ListChain) withFixedStartsInOrder(first []int, targets []int64) []int {
	if a.Mode == shop.Permutation {
		return first
	}
	var latest int64
	for _, j := range first {
		latest = max(latest, targets[j], a.Now)
		if targets[j] = latest; a.Jobs[j].Fixed[constraint.M2] < constraint.Never {
			targets[j] = a.Jobs[j].Fixed[constraint.M2] - int64(a.meanLength)
		}
	}
	second := slices.Clone(first)
	slices.SortStableFunc(second, func(j, k int) int { return cmp.Compare(targets[j], targets[k]) })
	return second
}
