package f2rp

import (
	"cmp"
	"context"
	"time"

	"example.com/f2rp/internal/planning/conflict"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

// Without a time limit, a solve that explains a conflict may take
// conflictTime + conflictProofs * (the time of the proof of infeasibility).
const conflictTime, conflictProofs = time.Minute, 20

// solveOrExplain is [search.once], with a conflict if an instance with constraints is infeasible:
// an irreducible infeasible subset of them, if there is time. Inherited has the fixed starts
// that come from an old plan. The result counts as interrupted if ctx is cancelled before
// the subset is irreducible.
func (s search) solveOrExplain(
	ctx context.Context, in shop.Instance, options Options, inherited map[shop.Constraint]bool,
) (shop.Result, error) {
	result, err := s.once(ctx, in, options)
	if result.Status != shop.Infeasible || !in.Constrained() {
		return result, err
	}
	limit := cmp.Or(options.TimeLimit, conflictTime+conflictProofs*result.Elapsed)
	ctx, cancel := context.WithDeadline(ctx, s.began.Add(limit))
	defer cancel()
	o := feasibilityOracle{run: s.run, options: options, stop: cancel}
	request := conflict.Request{In: in, Mode: options.Mode, Refutes: o.refutes, Decide: o.decide, Inherited: inherited}
	if result.Shortage != nil {
		result.Conflict = conflict.Shortage(in, result.MinimumResource)
		result.Conflict.ExtraResource = request.ExtraResource(ctx, result.MinimumResource-in.InitialResource-1)
	} else {
		result.Conflict = conflict.Find(ctx, request)
	}
	if o.failure == nil && !result.Conflict.Minimal && stopReason(ctx) == shop.StoppedByInterrupt {
		result.StoppedBy = shop.StoppedByInterrupt
	}
	result.SecondOpinion += o.secondOpinions
	result.Elapsed = time.Since(s.began) - result.SecondOpinion
	return result, cmp.Or(err, o.failure)
}

// feasibilityOracle decides which subsets of an instance's constraints leave a schedule.
type feasibilityOracle struct {
	run            engine
	options        Options
	stop           context.CancelFunc // called on a failure
	failure        error
	secondOpinions time.Duration
}

// refutes reports whether the root bound proves infeasibility, without a search.
func (o *feasibilityOracle) refutes(in shop.Instance) bool {
	if !in.Constrained() {
		return false // the pool is known to be large enough
	}
	root, err := native.Prepare(in, o.options.Mode)
	return err == nil && root.Bound == constraint.Never
}

// decide lets the user's engine search until its first schedule.
func (o *feasibilityOracle) decide(ctx context.Context, in shop.Instance) conflict.Answer {
	if !in.Constrained() {
		return conflict.Feasible
	}
	ctx, found := context.WithCancel(ctx)
	defer found()
	options := o.options
	options.Start, options.Cold, options.OnSchedule = nil, false, nil
	options.OnProgress = func(shop.Progress) { found() }
	if deadline, limited := ctx.Deadline(); limited {
		options.TimeLimit = max(1, time.Until(deadline)) // engines pace themselves by it
	}
	result, err := search{run: o.run, began: time.Now()}.once(ctx, in, options)
	o.secondOpinions += result.SecondOpinion
	switch {
	case err != nil:
		o.failure = err
		o.stop()
	case result.Status == shop.Infeasible:
		return conflict.Infeasible
	case result.Status != shop.Unknown:
		return conflict.Feasible
	case result.StoppedBy == shop.StoppedByTimeLimit, result.StoppedBy == shop.StoppedByInterrupt:
		return conflict.OutOfTime
	}
	return conflict.Unknowable
}
