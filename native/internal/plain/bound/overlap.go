// Package bound holds combinatorial lower bounds that need no search tree: a one-machine
// bound, a clique bound on conflicting operations, and a knapsack bound.
package bound

import (
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/shop"
)

// Size returns max(alpha, beta): a job's alpha, and the gain that it cannot yet have added to the pool.
func Size(job shop.Job) int64 { return max(job.Alpha, job.Beta) }

// Capacity returns V plus every gain. Jobs that are under way together need
// their alphas out of V and the gains of the other jobs, so their sizes sum to
// at most the capacity.
func Capacity(in paper.Instance) int64 {
	capacity := in.InitialResource
	for _, job := range in.Jobs {
		capacity += max(0, job.Beta-job.Alpha)
	}
	return capacity
}

// Load is the work that a job has left on each machine, and its size until it ends.
type Load struct {
	Size int64
	P, Q int64
}

// Insert keeps loads in order of rising size.
func Insert(loads []Load, load Load) []Load {
	position := len(loads)
	loads = append(loads, load)
	for ; position > 0 && loads[position-1].Size > load.Size; position-- {
		loads[position] = loads[position-1]
	}
	loads[position] = load
	return loads
}

// Overlap is [LongestClique] for a whole instance, in O(n log n).
func Overlap(in paper.Instance) int64 {
	loads := make([]Load, len(in.Jobs))
	for i, j := range sim.Order(in.Jobs, Size) {
		job := in.Jobs[j]
		loads[i] = Load{Size: Size(job), P: job.P, Q: job.Q}
	}
	return LongestClique(loads, Capacity(in))
}

// LongestClique is the overlap bound. It takes O(n) for loads that come by rising size.
//
// Two operations conflict if they share a machine or a job, or if the sizes of their jobs
// sum to more than the capacity. They never run at once, in any mode, so for each clique
// of that graph
//
//	makespan >= the sum of its operations' lengths.
//
// By duality, the longest clique is all the work less the maximum flow between operations
// that can overlap.
func LongestClique(loads []Load, capacity int64) int64 {
	var from Load // the work of job i and of all larger ones
	for _, load := range loads {
		from.P += load.P
		from.Q += load.Q
	}
	longest := max(from.P, from.Q)

	var conflicting Load // the work of the jobs that are too large to run beside job i
	firstConflict := len(loads)
	for i, load := range loads {
		for firstConflict > 0 && loads[firstConflict-1].Size+load.Size > capacity {
			firstConflict--
			conflicting.P += loads[firstConflict].P
			conflicting.Q += loads[firstConflict].Q
		}
		// Job i and the larger ones on M1, and on M2 the jobs that conflict with i.
		longest = max(longest, from.P+conflicting.Q)
		if firstConflict > i {
			// Job i and the jobs that conflict with it, on both machines.
			longest = max(longest, load.P+load.Q+conflicting.P+conflicting.Q)
		} else {
			// Job i and the larger ones all conflict with each other.
			longest = max(longest, from.P+from.Q)
		}
		from.P -= load.P
		from.Q -= load.Q
	}
	return longest
}
