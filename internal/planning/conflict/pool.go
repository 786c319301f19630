package conflict

import (
	"context"
	"time"

	"example.com/f2rp/internal/problem/constraint"
)

// extraResource returns the least addition to V with which it finds a schedule, or 0. It doubles
// and then bisects, for at most a third of the time that is left. Only a schedule counts, so the answer is enough.
func (n *narrowing) extraResource(ctx context.Context) (enough int64) {
	const steps = 12 // about as many searches as it takes
	deadline, _ := ctx.Deadline()
	share := time.Until(deadline) / 3
	ctx, cancel := context.WithTimeout(ctx, share)
	defer cancel()
	in, ample := constraint.CostingAtMost(n.In, constraint.Never), -n.In.InitialResource
	for _, job := range in.Jobs {
		ample += job.Alpha
	}
	decide := n.search(ctx, min(share/steps*2, time.Second))
	suffices := func(extra int64) bool {
		in.InitialResource = n.In.InitialResource + extra
		return ctx.Err() == nil && in.Validate() == nil && !n.Refutes(in) && decide(in) == Feasible
	}
	if ample <= 0 || !suffices(ample) {
		return 0
	}
	enough = ample
	for short := int64(0); short+1 < enough && ctx.Err() == nil; {
		trial := min(short+(enough-short)/2, max(2*short, 1+ample/int64(4*len(in.Jobs))))
		if suffices(trial) {
			enough = trial
		} else {
			short = trial
		}
	}
	return enough
}
