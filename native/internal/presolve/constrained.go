package presolve

import (
	"cmp"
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
		root.Quick, root.Bound, root.CostBound = residual.Lift(shop.Schedule{}), residual.Ended(), residual.SunkCost()
	default:
		prepareResidual(&root, in, residual, mode)
	}
	return root
}

// prepareResidual sets the bound of a root, and its builder unless there is no schedule.
func prepareResidual(root *incumbent.Root, in shop.Instance, residual constrained.Residual, mode shop.Mode) {
	model := constrained.New(residual.Instance, mode)
	if root.Bound = model.Bound(); root.Bound == constraint.Never {
		return
	}
	root.CostBound = residual.SunkCost()
	if residual.HasLateCosts() {
		root.CostBound += model.CostBound()
	}
	var relaxed incumbent.Root
	var err error
	if !in.Constraints.Crews.Several() { // with which the paper's problem is no relaxation
		left, from := model.Relaxation(model.Horizon + 1) // the model's bound has ruled out a shortage
		relaxed, err = Plain(left, mode)
		if root.Bound = model.OrNever(max(root.Bound, from+relaxed.Bound, from+relaxed.Optimal.Makespan())); root.Bound == constraint.Never {
			return
		}
	}
	config := incumbent.Config{Began: time.Now(), Judge: root.Judge, Stop: func() {}, LateCost: incumbent.CostOf(in)}
	best := incumbent.Empty(config, root.Bound, "the root")
	root.Builder = func(ctx context.Context) (shop.Schedule, error) {
		const source = "construction"
		problem := subsolver.NewProblem(residual.Instance, mode, model.Horizon, best.Derive(residual.Derived(mode), source), source)
		if constraint.Of(in)&constraint.Loosening != 0 {
			constructList(ctx, problem, model)
		} else if err = cmp.Or(err, relaxed.Construct(ctx)); err == nil {
			construct(ctx, problem, model, relaxed)
		}
		return best.Schedule(), cmp.Or(err, best.Contradiction())
	}
}

// constructList looks for a first schedule with crews or late costs.
func constructList(ctx context.Context, problem *subsolver.Problem, model *constrained.Model) {
	random := anneal.NewRandom(0, 0)
	chain := annealing.NewList(problem, model, random, 0, workToRepair(model)/4)
	chain.Construct(func() bool { return ctx.Err() != nil })
	chain.Offer()
	repair(ctx, problem, model, anneal.New(chain, random))
}

func workToRepair(model *constrained.Model) int64 {
	n := float64(len(model.Jobs))
	return int64(min(repairWork*n*n, maxRepairWork))
}

// repair anneals until there is a schedule.
func repair(ctx context.Context, problem *subsolver.Problem, model *constrained.Model, annealer *anneal.Annealer) {
	if work := workToRepair(model); len(model.Jobs) > 1 {
		annealer.Run(subsolver.NewBudget(ctx, work).Slice(work, problem.Found))
	}
}

// construct looks for a first schedule, with those of the relaxation as priority lists.
func construct(ctx context.Context, problem *subsolver.Problem, model *constrained.Model, relaxed incumbent.Root) {
	random := anneal.NewRandom(0, 0)
	chain := annealing.New(problem, model, random, 0, workToRepair(model)/4)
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
	if !problem.Found() {
		for _, order := range model.ThriftyOrders() {
			chain.Follow(order)
			chain.Offer()
			dispatch(problem, model, order, false)
			dispatch(problem, model, order, true)
		}
	}
	repair(ctx, problem, model, anneal.New(chain, random))
}

// dispatch tries the parallel scheme, while there is no schedule.
func dispatch(problem *subsolver.Problem, model *constrained.Model, guide []int, pauses bool) {
	if problem.Found() || pauses && !model.Preemptive() {
		return
	}
	if schedule := annealing.Dispatch(model, guide, pauses); schedule != nil {
		problem.Offer(schedule)
	}
}
