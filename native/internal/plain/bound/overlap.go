// Package bound holds lower bounds on the makespan that need no search tree.
package bound

import (
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/shop"
)

// Size is the room that a job needs beside others: its alpha, and the gain that
// it cannot yet have added to the pool.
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

// Overlap is [LongestClash] for a whole instance, in O(n log n).
func Overlap(in paper.Instance) int64 {
	loads := make([]Load, len(in.Jobs))
	for i, j := range sim.Order(in.Jobs, Size) {
		job := in.Jobs[j]
		loads[i] = Load{Size: Size(job), P: job.P, Q: job.Q}
	}
	return LongestClash(loads, Capacity(in))
}

// LongestClash is the overlap bound: the longest set of operations of which no
// two can run at once. The loads come by rising size, and it takes O(n).
//
// It holds in every mode, since the machines work together only on two different
// jobs whose sizes fit in the capacity. By duality it equals all the work less
// the maximum flow between operations that can overlap.
func LongestClash(loads []Load, capacity int64) int64 {
	var from Load // the work of job i and of all larger ones
	for _, load := range loads {
		from.P += load.P
		from.Q += load.Q
	}
	longest := max(from.P, from.Q)

	var clashing Load // the work of the jobs that are too large to run beside job i
	firstClash := len(loads)
	for i, load := range loads {
		for firstClash > 0 && loads[firstClash-1].Size+load.Size > capacity {
			firstClash--
			clashing.P += loads[firstClash].P
			clashing.Q += loads[firstClash].Q
		}
		// Job i and the larger ones on M1, with those that clash on M2.
		longest = max(longest, from.P+clashing.Q)
		if firstClash > i {
			// Job i and those that clash, on both machines.
			longest = max(longest, load.P+load.Q+clashing.P+clashing.Q)
		} else {
			// Job i and the larger ones all clash with each other.
			longest = max(longest, from.P+from.Q)
		}
		from.P -= load.P
		from.Q -= load.Q
	}
	return longest
}
