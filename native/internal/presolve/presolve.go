// Package presolve finds what is known at the root of a search: whether the pool is large
// enough, the bounds that take O(n log n), an optimum by a special case, and a first schedule.
package presolve

import (
	"context"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/problem/special"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/native/internal/plain/bound"
	"example.com/f2rp/native/internal/plain/greedy"
	"example.com/f2rp/shop"
)

// Root returns the root of a valid instance. An error is a fault of ours.
func Root(in shop.Instance, mode shop.Mode) (incumbent.Root, error) {
	if plain, isPlain := paper.Of(in); isPlain {
		return Plain(plain, mode)
	}
	return withConstraints(in, mode), nil
}

// Analyse returns the analysis of a valid instance. With constraints it keeps the bounds of the
// relaxation, and adds the root bound of the preemptive mode, which holds in the stricter ones too.
func Analyse(in shop.Instance) shop.Analysis {
	if plain, isPlain := paper.Of(in); isPlain {
		analysis, _ := analyse(plain)
		return analysis
	}
	mode := shop.Preemptive
	if in.Constraints.Crews.Several() {
		mode = shop.NonPermutation // their only one
	}
	root := withConstraints(in, mode)
	a := shop.Analysis{MinimumResource: root.Minimum, Shortage: root.Shortage}
	a.Clash = a.Shortage == nil && root.Bound == constraint.Never
	if a.Shortage == nil && !a.Clash && constrained.Supports(in) {
		if mode == shop.Preemptive {
			relaxed, _ := analyse(paper.Relax(in))
			a.Bounds = relaxed.Bounds
		}
		a.LateCostBound = root.CostBound
		a.Bounds = append(a.Bounds, shop.Bound{Name: "constraints", Value: root.Bound})
	}
	return a
}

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
