package native

import (
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/special"
	"example.com/f2rp/native/internal/plain/bound"
	"example.com/f2rp/shop"
)

// Inspect returns the least V, the bounds that need no search, and the results
// of the paper that apply, in O(n log n). With constraints it returns only what
// still holds: see [shop.Analysis]. It fails only for an invalid instance.
func Inspect(in shop.Instance) (shop.Analysis, error) {
	if err := in.Validate(); err != nil {
		return shop.Analysis{}, err
	}
	plain, ok := paper.Of(in)
	if !ok {
		return analyseConstrained(in), nil
	}
	analysis, _ := analyse(plain)
	return analysis, nil
}

// analyseConstrained keeps the bounds of the relaxation, and adds the root bound of
// the preemptive mode, which holds in the stricter ones too.
func analyseConstrained(in shop.Instance) shop.Analysis {
	root := prepareConstrained(in, shop.Preemptive)
	a := shop.Analysis{MinimumResource: root.Minimum, Shortage: root.Shortage}
	a.Clash = a.Shortage == nil && root.Bound >= constraint.Never
	if a.Shortage == nil && !a.Clash {
		relaxed, _ := analyse(paper.Relax(in))
		a.Bounds = relaxed.Bounds
		a.Bounds = append(a.Bounds, shop.Bound{Name: "constraints", Value: root.Bound})
	}
	return a
}

func analyse(in paper.Instance) (shop.Analysis, special.Cases) {
	var a shop.Analysis
	a.MinimumResource, a.MinimumOrder = special.Lemma1(in.Jobs)
	unlimited := special.Johnson(in.Jobs)
	a.AmpleResource, a.AmpleMakespan = unlimited.Ample, unlimited.Makespan
	if a.Shortage = special.Shortage(in, a.MinimumOrder); a.Shortage != nil {
		return a, nil
	}
	a.Bounds = []shop.Bound{
		{Name: "johnson", Value: unlimited.Makespan},
		{Name: "ends", Value: bound.Ends(in)},
		{Name: "overlap", Value: bound.Overlap(in)},
	}
	cases := special.Find(in, unlimited)
	for _, c := range cases {
		a.Cases = append(a.Cases, c.SpecialCase)
	}
	return a, cases
}
