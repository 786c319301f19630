package conflict

import (
	"context"
	"time"

	"example.com/f2rp/internal/problem/constraint"
)

// ExtraResource returns the least addition to V with which it finds a schedule, or 0. The addition short is known to be too little.
// It doubles and then bisects, for at most a third of the time that is left. Only a schedule counts, so the answer is enough.
func (r Request) ExtraResource(ctx context.Context, short int64) (enough int64) {
	const steps = 12 // about as many searches as it takes
	deadline, _ := ctx.Deadline()
	share := time.Until(deadline) / 3
	ctx, cancel := context.WithTimeout(ctx, share)
	defer cancel()
	in, ample := constraint.CostingAtMost(r.In, constraint.Never), -r.In.InitialResource
	for _, job := range in.Jobs {
		ample += job.Alpha
	}
	decide := r.search(ctx, min(share/steps*2, time.Second))
	suffices := func(extra int64) bool {
		in.InitialResource = r.In.InitialResource + extra
		return ctx.Err() == nil && in.Validate() == nil && !r.Refutes(in) && decide(in) == Feasible
	}
	if short > 0 && suffices(short+1) { // as a shortfall mostly does
		return short + 1
	}
	if ample <= short || !suffices(ample) {
		return 0
	}
	enough = ample
	for short+1 < enough && ctx.Err() == nil {
		trial := min(short+(enough-short)/2, max(2*short, 1+ample/int64(4*len(in.Jobs))))
		if suffices(trial) {
			enough = trial
		} else {
			short = trial
		}
	}
	return enough
}
