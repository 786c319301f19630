package input

import (
	"slices"

	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// Rescale returns the instance, with its constraints, at scales no coarser than
// its own, and whether it fits the limits there. The given one is not changed.
func Rescale(in shop.Instance, timeScale, resourceScale shop.Scale) (shop.Instance, bool) {
	if timeScale == in.TimeScale && resourceScale == in.ResourceScale {
		return in, true
	}
	time, units := converter(in.TimeScale, timeScale), converter(in.ResourceScale, resourceScale)
	in.TimeScale, in.ResourceScale = timeScale, resourceScale
	in.InitialResource = units(in.InitialResource)
	in.Jobs = slices.Clone(in.Jobs)
	for j := range in.Jobs {
		job := &in.Jobs[j]
		job.P, job.Q = time(job.P), time(job.Q)
		job.Alpha, job.Beta = units(job.Alpha), units(job.Beta)
	}
	in.Constraints = constraint.Scaled(in.Constraints, time, units)
	return in, in.Validate() == nil
}

// converter returns a function from one scale to a finer one. What does not fit
// comes out past shop.MaxTotal, for Validate to see.
func converter(from, to shop.Scale) func(int64) int64 {
	return func(value int64) int64 {
		value, _ = literal.Decimal{Units: value, Places: from}.At(to)
		return value
	}
}
