package presolve

import (
	"context"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/problem/special"
	"example.com/f2rp/native/internal/plain/bound"
	"example.com/f2rp/native/internal/plain/greedy"
	"example.com/f2rp/shop"
)

// Plain is [Root] for the paper's problem.
func Plain(in paper.Instance, mode shop.Mode) (incumbent.Root, error) {
	analysis, cases := analyse(in)
	root := incumbent.Root{Minimum: analysis.MinimumResource, Shortage: analysis.Shortage}
	if root.Shortage != nil {
		return root, nil
	}
	root.Judge = sim.Judge(in.Shop(), mode)
	for _, b := range analysis.Bounds {
		root.Bound = max(root.Bound, b.Value)
	}
	var err error
	if root.Thrifty, err = sim.Earliest(in.Shop(), sim.Permutation(analysis.MinimumOrder)); err != nil {
		return root, err
	}
	if c, solved := cases.Solving(mode); solved {
		root.Case = c.Name
		if root.Optimal, err = sim.Earliest(in.Shop(), sim.Permutation(c.Order)); err != nil {
			return root, err
		}
	}
	if c, solved := cases.Solving(shop.NonPermutation); solved && root.Optimal == nil {
		// With preemption that order may not be optimal, but no construction beats it.
		root.Quick, err = sim.Earliest(in.Shop(), sim.Permutation(c.Order))
		return root, err
	}
	root.Quick = root.Thrifty
	lower := max(root.Bound, root.Optimal.Makespan())
	root.Builder = func(ctx context.Context) (shop.Schedule, error) {
		return greedy.Best(ctx, in, analysis.MinimumOrder, lower)
	}
	return root, nil
}

func analyse(in paper.Instance) (shop.Analysis, special.Cases) {
	var a shop.Analysis
	a.MinimumResource, a.MinimumOrder = special.Lemma1(in.Jobs)
	johnson := special.Johnson(in.Jobs)
	a.AmpleResource, a.AmpleMakespan = johnson.Ample, johnson.Makespan
	if a.Shortage = special.Shortage(in, a.MinimumOrder); a.Shortage != nil {
		return a, nil
	}
	a.Bounds = []shop.Bound{
		{Name: "johnson", Value: johnson.Makespan},
		{Name: "ends", Value: bound.Ends(in)},
		{Name: "overlap", Value: bound.Overlap(in)},
	}
	cases := special.Find(in, johnson)
	for _, c := range cases {
		a.Cases = append(a.Cases, c.SpecialCase)
	}
	return a, cases
}
