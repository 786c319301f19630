package bound

import (
	"math"

	"example.com/f2rp/internal/problem/paper"
)

// Ends returns a machine's load plus the time for which it must wait at one end.
// It holds in every mode for a feasible instance: M2 has nothing to do until
// some job has left M1, and that job's alpha came out of V alone. The mirror
// gives the same for the end of M1.
func Ends(in paper.Instance) int64 {
	if len(in.Jobs) == 0 {
		return 0
	}
	load1, load2 := in.Loads()
	head, tail, final := int64(math.MaxInt64), int64(math.MaxInt64), in.FinalResource()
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
