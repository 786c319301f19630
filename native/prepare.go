package native

import (
	"context"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native/internal/plain/greedy"
	"example.com/f2rp/shop"
)

// Prepare works out what every engine starts from and is checked against. It
// serves f2rp.Solve, and its result is of no use elsewhere. The instance must be
// valid, and an error is a fault of ours.
func Prepare(in shop.Instance, mode shop.Mode) (incumbent.Root, error) {
	if plain, ok := paper.Of(in); ok {
		return preparePaper(plain, mode)
	}
	return prepareConstrained(in, mode), nil
}

// preparePaper is Prepare for the paper's problem.
func preparePaper(in paper.Instance, mode shop.Mode) (incumbent.Root, error) {
	analysis, cases := analyse(in)
	root := incumbent.Root{Minimum: analysis.MinimumResource, Shortage: analysis.Shortage}
	if root.Shortage != nil {
		return root, nil
	}
	root.Judge = judgeOf(in, mode)
	for _, b := range analysis.Bounds {
		root.Bound = max(root.Bound, b.Value)
	}
	var err error
	if root.Thrifty, err = sim.Earliest(in, sim.Permutation(analysis.MinimumOrder)); err != nil {
		return root, err
	}
	if c, solved := cases.Solving(mode); solved {
		root.Case = c.Name
		if root.Optimal, err = sim.Earliest(in, sim.Permutation(c.Order)); err != nil {
			return root, err
		}
	}
	if c, solved := cases.Solving(shop.NonPermutation); solved && root.Optimal == nil {
		// With preemption that order may not be optimal, but no construction beats it.
		root.Quick, err = sim.Earliest(in, sim.Permutation(c.Order))
		return root, err
	}
	root.Quick = root.Thrifty
	bound := max(root.Bound, root.Optimal.Makespan())
	root.Builder = func(ctx context.Context) (shop.Schedule, error) {
		return greedy.Best(ctx, in, analysis.MinimumOrder, bound)
	}
	return root, nil
}

// judgeOf returns the check that every schedule of an instance must pass.
func judgeOf(in paper.Instance, mode shop.Mode) incumbent.Judge {
	return func(schedule shop.Schedule) (shop.Schedule, error) {
		if faults := sim.Check(in.Shop(), mode, schedule); len(faults) > 0 {
			return nil, faults[0]
		}
		return sim.Tighten(in, schedule)
	}
}
