package special

import (
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/shop"
)

// Unlimited describes the best schedule when the pool is no constraint.
type Unlimited struct {
	Order    []int // Johnson's rule on (p, q)
	Makespan int64 // no V and no mode does better
	Ample    int64 // a V with which Order reaches Makespan
}

// Johnson solves the flow shop without its pool, and finds the pool that this takes.
func Johnson(jobs []shop.Job) Unlimited {
	u := Unlimited{Order: sim.Order(jobs, sim.JohnsonKey)}
	ends := make([]int64, len(jobs))
	var free1 int64
	for i, j := range u.Order {
		free1 += jobs[j].P
		u.Makespan = max(u.Makespan, free1) + jobs[j].Q
		ends[i] = u.Makespan
	}
	// Running M1 as late as M2 allows keeps the makespan and takes units last.
	starts := make([]int64, len(jobs))
	next := u.Makespan
	for i := len(jobs) - 1; i >= 0; i-- {
		job := jobs[u.Order[i]]
		next = min(next, ends[i]-job.Q) - job.P
		starts[i] = next
	}
	var owed int64
	finished := 0
	for i, j := range u.Order {
		for ; finished < i && ends[finished] <= starts[i]; finished++ {
			owed -= jobs[u.Order[finished]].Beta
		}
		owed += jobs[j].Alpha
		u.Ample = max(u.Ample, owed)
	}
	return u
}
