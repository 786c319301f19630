package native

import (
	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/paper"
	"example.com/f2rp/native/internal/sim"
	"example.com/f2rp/shop"
)

// prepareConstrained is Prepare for an instance with constraints. It has no schedule to offer.
func prepareConstrained(in shop.Instance, mode shop.Mode) incumbent.Root {
	relaxed := paper.Relax(in)
	analysis, _ := analyse(relaxed)
	delivered := relaxed.InitialResource - in.InitialResource
	root := incumbent.Root{Minimum: max(0, analysis.MinimumResource-delivered), Shortage: analysis.Shortage}
	for _, b := range analysis.Bounds {
		root.Bound = max(root.Bound, b.Value)
	}
	root.Judge = func(schedule shop.Schedule) (shop.Schedule, error) {
		if faults := sim.Check(in, mode, schedule); len(faults) > 0 {
			return nil, faults[0]
		}
		return sim.TightenUnderConstraints(in, mode, schedule), nil
	}
	return root
}
