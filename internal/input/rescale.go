package input

import (
	"slices"

	"example.com/f2rp/internal/input/literal"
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
	in.Jobs = mapped(in.Jobs, func(job *shop.Job) {
		job.P, job.Q = time(job.P), time(job.Q)
		job.Alpha, job.Beta = units(job.Alpha), units(job.Beta)
	})
	c := &in.Constraints
	c.Now = time(c.Now)
	c.Jobs = mapped(c.Jobs, func(job *shop.JobConstraints) {
		job.Release = time(job.Release)
		for _, optional := range [...]**int64{&job.Deadline, &job.M1Start, &job.M2Start} {
			if *optional != nil {
				*optional = new(time(**optional))
			}
		}
	})
	c.Deliveries = mapped(c.Deliveries, func(delivery *shop.Delivery) {
		delivery.Time, delivery.Amount = time(delivery.Time), units(delivery.Amount)
	})
	c.Downtime = mapped(c.Downtime, func(stop *shop.Downtime) {
		stop.Start, stop.End = time(stop.Start), time(stop.End)
	})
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

// mapped returns a copy of a list with each item changed.
func mapped[T any](items []T, change func(*T)) []T {
	items = slices.Clone(items)
	for i := range items {
		change(&items[i])
	}
	return items
}
