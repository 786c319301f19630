// Package presolve finds what is known at the root of a search: whether the pool is large
// enough, the bounds that take O(n log n), an optimum by a special case, and a first schedule.
package presolve

import (
	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/native/internal/constrained"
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
	root := withConstraints(in, shop.Preemptive)
	a := shop.Analysis{MinimumResource: root.Minimum, Shortage: root.Shortage}
	a.Clash = a.Shortage == nil && root.Bound == constraint.Never
	if a.Shortage == nil && !a.Clash && constrained.Supports(in) {
		relaxed, _ := analyse(paper.Relax(in))
		a.Bounds = relaxed.Bounds
		a.Bounds = append(a.Bounds, shop.Bound{Name: "constraints", Value: root.Bound})
	}
	return a
}
