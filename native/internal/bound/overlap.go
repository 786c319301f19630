// Package bound holds lower bounds on the makespan that need no search tree.
package bound

import (
	"example.com/f2rp/native/internal/sim"
	"example.com/f2rp/shop"
)

// Size is the room that a job needs beside others: its alpha, and the gain that
// it cannot yet have added to the pool.
func Size(job shop.Job) int64 { return max(job.Alpha, job.Beta) }

// Capacity returns V plus every gain. Jobs that are under way together need
// their alphas out of V and the gains of the other jobs, so their sizes sum to
// at most the capacity.
func Capacity(in shop.Instance) int64 {
	capacity := in.InitialResource
	for _, job := range in.Jobs {
		capacity += max(0, job.Beta-job.Alpha)
	}
	return capacity
}

// Overlap returns the longest set of operations of which no two can run at
// once, in O(n log n). It holds in every mode: the machines work together only
// on two different jobs that fit in the capacity. By duality it equals
// sum p + sum q less the maximum flow between operations that can overlap.
func Overlap(in shop.Instance) int64 {
	order, capacity, n := sim.Order(in.Jobs, Size), Capacity(in), len(in.Jobs)
	pFrom, qFrom := make([]int64, n+1), make([]int64, n+1)
	for i := n - 1; i >= 0; i-- {
		pFrom[i] = pFrom[i+1] + in.Jobs[order[i]].P
		qFrom[i] = qFrom[i+1] + in.Jobs[order[i]].Q
	}
	best := max(pFrom[0], qFrom[0])
	clash := n // the first job too large to run beside job i
	for i, j := range order {
		job := in.Jobs[j]
		for clash > 0 && Size(in.Jobs[order[clash-1]])+Size(job) > capacity {
			clash--
		}
		// Job i and all larger ones on M1, with those that clash on M2; or
		// job i and the larger ones that clash, on both machines.
		both := max(clash, i+1)
		best = max(best, pFrom[i]+qFrom[clash], job.P+job.Q+pFrom[both]+qFrom[both])
	}
	return best
}
