package bound

import (
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/paper"
)

// Ends is the one-machine bound with a head or a tail, for a feasible instance in any mode:
//
//	makespan >= min{p : alpha <= V} + sum of q
//	makespan >= sum of p + min{q : beta <= the final pool}
//
// M2 has nothing to do until some job has left M1, and that job's alpha came out of V
// alone. The second line is the first, for the mirror.
func Ends(in paper.Instance) int64 {
	if len(in.Jobs) == 0 {
		return 0
	}
	load1, load2 := in.Loads()
	head, tail, final := constraint.Never, constraint.Never, in.FinalResource()
	for _, job := range in.Jobs {
		if job.Alpha <= in.InitialResource {
			head = min(head, job.P)
		}
		if job.Beta <= final {
			tail = min(tail, job.Q)
		}
	}
	return max(head+load2, load1+tail)
}
