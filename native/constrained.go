package native

import (
	"context"
	"time"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/problem/special"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/native/internal/constrained/annealing"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

// A construction that misses a constraint is annealed for so much work for each
// pair of jobs, but no more than longestRepair.
const repairPerPair, longestRepair = 20_000, 500_000_000

// prepareConstrained is Prepare for an instance with constraints.
func prepareConstrained(in shop.Instance, mode shop.Mode) incumbent.Root {
	relaxed := paper.Relax(in)
	minimum, thrifty := special.Lemma1(relaxed.Jobs)
	delivered := relaxed.InitialResource - in.InitialResource
	root := incumbent.Root{Minimum: max(0, minimum-delivered), Shortage: special.Shortage(relaxed, thrifty)}
	if root.Shortage != nil {
		return root
	}
	root.Judge = constrainedJudgeOf(in, mode)
	future, possible := constrained.FutureOf(in, mode)
	switch {
	case !possible:
		root.Bound = constraint.Never
	case len(future.Jobs) == 0:
		root.Quick, root.Bound = future.Widen(shop.Schedule{}), future.Ended()
	default:
		prepareFuture(&root, future, mode)
	}
	return root
}

// constrainedJudgeOf is judgeOf for an instance with constraints.
func constrainedJudgeOf(in shop.Instance, mode shop.Mode) incumbent.Judge {
	return func(schedule shop.Schedule) (shop.Schedule, error) {
		if faults := sim.Check(in, mode, schedule); len(faults) > 0 {
			return nil, faults[0]
		}
		return sim.TightenUnderConstraints(in, mode, schedule), nil
	}
}

// prepareFuture sets the bound of a root, and its builder unless there is no schedule.
func prepareFuture(root *incumbent.Root, future constrained.Future, mode shop.Mode) {
	model := constrained.New(future.Instance, mode)
	if root.Bound = model.Bound(); root.Bound == constraint.Never {
		return
	}
	// The model's bound has ruled out a shortage.
	left, from := model.Relaxation(model.Ceiling + 1)
	relaxed, err := preparePaper(left, mode)
	root.Bound = model.OrNone(max(root.Bound, from+relaxed.Bound, from+relaxed.Optimal.Makespan()))
	if root.Bound == constraint.Never {
		return
	}
	config := incumbent.Config{Began: time.Now(), Judge: root.Judge, Stop: func() {}}
	best := incumbent.Empty(config, root.Bound, "the root")
	root.Builder = func(ctx context.Context) (shop.Schedule, error) {
		if err == nil {
			err = relaxed.Construct(ctx)
		}
		if err != nil {
			return nil, err
		}
		construct(ctx, constrained.NewContest(model, future, best), relaxed)
		return best.Schedule(), best.Contradiction()
	}
}

// construct looks for a first schedule, with those of the relaxation as guides.
func construct(ctx context.Context, contest *constrained.Contest, relaxed incumbent.Root) {
	n := float64(len(contest.Jobs))
	work := int64(min(repairPerPair*n*n, longestRepair))
	annealer := annealing.New(contest, 0, 0, work/4)
	const careful, bold, anxious = 1, 0.2, 4
	for _, caution := range []float64{careful, bold, anxious} {
		for _, guide := range []shop.Schedule{relaxed.Optimal, relaxed.Quick, relaxed.Thrifty} {
			isDone := contest.Over() || caution == anxious && contest.Found() || ctx.Err() != nil && annealer.HasOrder()
			if guide != nil && !isDone {
				annealer.Follow(guide.ByStart(), caution)
			}
		}
	}
	annealer.Run(subsolver.NewBudget(ctx, work, contest.Found))
}

// searchConstrained is Search for an instance with constraints. Best may have no schedule yet.
func searchConstrained(
	ctx context.Context, in shop.Instance, options shop.Options, best *incumbent.Incumbent,
) shop.StopReason {
	future, possible := constrained.FutureOf(in, options.Mode)
	switch {
	case !possible:
		best.Raise(constraint.Never, "the past")
		return ""
	case len(future.Jobs) == 0:
		best.Offer(future.Widen(shop.Schedule{}), "the past")
		best.Raise(future.Ended(), "the past")
		return ""
	}
	contest := constrained.NewContest(constrained.New(future.Instance, options.Mode), future, best)
	s := newPlanStage(ctx, contest, options)
	defer s.close()
	for ctx.Err() == nil && !contest.Over() {
		if s.workers = options.Workers - best.Lent(); s.workers == 0 {
			time.Sleep(time.Millisecond) // until CP-SAT hands its worker back
		} else if !s.round(ctx) {
			return s.whyStuck()
		}
	}
	return ""
}
