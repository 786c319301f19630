package presolve

import (
	"context"
	"time"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/problem/special"
	"example.com/f2rp/native/internal/anneal"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/native/internal/constrained/annealing"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

// A construction that misses a constraint is annealed for min(repairWork * n^2, maxRepairWork).
const repairWork, maxRepairWork = 20_000, 500_000_000

// withConstraints is [Root] for an instance with constraints.
func withConstraints(in shop.Instance, mode shop.Mode) incumbent.Root {
	if !constrained.Supports(in) {
		return incumbent.Root{Judge: sim.Judge(in, mode)}
	}
	relaxed := paper.Relax(in)
	minimum, lemma1 := special.Lemma1(relaxed.Jobs)
	delivered := relaxed.InitialResource - in.InitialResource
	root := incumbent.Root{Minimum: max(0, minimum-delivered), Shortage: special.Shortage(relaxed, lemma1)}
	if root.Shortage != nil {
		return root
	}
	root.Judge = sim.Judge(in, mode)
	residual, possible := constrained.ResidualOf(in, mode)
	switch {
	case !possible:
		root.Bound = constraint.Never
	case len(residual.Jobs) == 0:
		root.Quick, root.Bound = residual.Lift(shop.Schedule{}), residual.Ended()
	default:
		prepareResidual(&root, residual, mode)
	}
	return root
}

// prepareResidual sets the bound of a root, and its builder unless there is no schedule.
func prepareResidual(root *incumbent.Root, residual constrained.Residual, mode shop.Mode) {
	model := constrained.New(residual.Instance, mode)
	if root.Bound = model.Bound(); root.Bound == constraint.Never {
		return
	}
	// The model's bound has ruled out a shortage.
	left, from := model.Relaxation(model.Horizon + 1)
	relaxed, err := Plain(left, mode)
	root.Bound = model.OrNever(max(root.Bound, from+relaxed.Bound, from+relaxed.Optimal.Makespan()))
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
		const source = "construction"
		problem := subsolver.NewProblem(residual.Instance, mode, model.Horizon, best.Derive(residual.Derived(mode), source), source)
		construct(ctx, problem, model, relaxed)
		return best.Schedule(), best.Contradiction()
	}
}

// construct looks for a first schedule, with those of the relaxation as priority lists.
func construct(ctx context.Context, problem *subsolver.Problem, model *constrained.Model, relaxed incumbent.Root) {
	n := float64(len(model.Jobs))
	work := int64(min(repairWork*n*n, maxRepairWork))
	random := anneal.NewRandom(0, 0)
	chain := annealing.New(problem, model, random, 0, work/4)
	const careful, bold, anxious = 1, 0.2, 4
	for _, caution := range []float64{careful, bold, anxious} {
		for _, guide := range []shop.Schedule{relaxed.Optimal, relaxed.Quick, relaxed.Thrifty} {
			isDone := problem.Solved() || caution == anxious && problem.Found() || ctx.Err() != nil && chain.HasOrder()
			if guide != nil && !isDone {
				chain.Construct(guide.ByStart(), caution)
				chain.Offer()
			}
		}
	}
	if len(model.Jobs) > 1 {
		anneal.New(chain, random).Run(subsolver.NewBudget(ctx, work).Slice(work, problem.Found))
	}
}
