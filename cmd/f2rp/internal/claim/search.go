package claim

import (
	"context"
	"errors"
	"time"

	"example.com/f2rp"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

// outcome says whether some schedule is shorter than a target.
type outcome uint8

const (
	open outcome = iota
	beaten
	unbeatable
)

// searcher runs the searches of one check, and keeps the failure of any.
type searcher struct {
	options shop.Options
	failure error
}

// beat looks for a schedule that is shorter than the target, and returns its makespan.
// It takes half of the time that ctx has left, so that later searches get some too.
func (s *searcher) beat(ctx context.Context, in shop.Instance, target int64) (outcome, int64) {
	in = constraint.CostingAtMost(in, constraint.Never) // any schedule will do
	root, err := native.Prepare(in, s.options.Mode)
	if err == nil && (root.Shortage != nil || root.Bound >= target) {
		return unbeatable, 0
	}
	if ctx.Err() != nil || s.failure != nil {
		return open, 0
	}
	ctx, settled := context.WithCancel(ctx)
	defer settled()
	options := s.options
	deadline, _ := ctx.Deadline()
	options.TimeLimit = max(1, time.Until(deadline)/2)
	options.OnProgress = func(p shop.Progress) {
		if p.Makespan < target || p.LowerBound >= target {
			settled()
		}
	}
	result, err := f2rp.Solve(ctx, in, options)
	s.failure = errors.Join(s.failure, err)
	switch {
	case err != nil:
		return open, 0
	case result.Status == shop.Infeasible, result.LowerBound >= target:
		return unbeatable, 0
	case result.Status != shop.Unknown && result.Makespan < target:
		return beaten, result.Makespan
	}
	return open, 0
}
