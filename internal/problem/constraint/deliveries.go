package constraint

import (
	"cmp"
	"fmt"
	"slices"
	"sort"

	"example.com/f2rp/shop"
)

// A delivery adds to the pool at its time. A conflict counts them all as one entry. They
// have no check and no Breach of their own: the simulator holds the pool to the [Supply].
var deliveries = &Kind{
	Key: shop.RuleDeliveries, Set: Deliveries, field: "Deliveries",
	has: func(c shop.Constraints) bool { return len(c.Deliveries) > 0 },
	entries: func(list []shop.Constraint, in *shop.Instance, _ int) []shop.Constraint {
		if len(SupplyOf(*in)) == 1 {
			return list
		}
		return append(list, shop.Constraint{Key: shop.RuleDeliveries})
	},
	keep: func(kept, given *shop.Instance, _ shop.Constraint) {
		kept.Constraints.Deliveries, kept.InitialResource = given.Constraints.Deliveries, given.InitialResource
	},
	scale: func(c *shop.Constraints, time, amount func(int64) int64) {
		c.Deliveries = slices.Clone(c.Deliveries)
		for i, d := range c.Deliveries {
			c.Deliveries[i].Time, c.Deliveries[i].Amount = time(d.Time), amount(d.Amount)
		}
	},
	Hash: func(numbers []int64, c *shop.Constraints, _ int) []int64 {
		for _, d := range c.Deliveries {
			numbers = append(numbers, d.Time, d.Amount)
		}
		return numbers
	},
	Demand: func(w *Words, _ shop.Constraint) string {
		return "the " + w.Amount(Delivered(w.Instance)) + " to be delivered come no sooner than their times"
	},
	Clause: func(w *Words, _ shop.Constraint) string {
		supply := SupplyOf(w.Instance)
		return fmt.Sprintf("the pool waits for %s to be delivered, from %s on",
			w.Amount(supply.Total()-supply[0].Units), w.Time(w.Start(supply[1].Time)))
	},
	Remedy: func(*Words, shop.Constraint) string { return "bring a delivery forward" },
}

// Delivered returns the sum of all deliveries.
func Delivered(in shop.Instance) (units int64) {
	for _, d := range in.Constraints.Deliveries {
		units += d.Amount
	}
	return units
}

// Supply is V plus all that has been delivered, at time zero and after each
// later delivery. Both the times and the units rise.
type Supply []shop.Level

// SupplyOf returns the supply of an instance.
func SupplyOf(in shop.Instance) Supply {
	deliveries := slices.Clone(in.Constraints.Deliveries)
	slices.SortFunc(deliveries, func(a, b shop.Delivery) int { return cmp.Compare(a.Time, b.Time) })
	supply := Supply{{Units: in.InitialResource}}
	for _, delivery := range deliveries {
		last := &supply[len(supply)-1]
		switch {
		case delivery.Time == last.Time:
			last.Units += delivery.Amount
		case delivery.Amount > 0:
			supply = append(supply, shop.Level{Time: delivery.Time, Units: last.Units + delivery.Amount})
		}
	}
	return supply
}

// Total returns V plus every delivery.
func (s Supply) Total() int64 { return s[len(s)-1].Units }

// At returns the supply at a time of 0 or more, in O(log n).
func (s Supply) At(time int64) int64 {
	return s[sort.Search(len(s)-1, func(i int) bool { return s[i+1].Time > time })].Units
}

// Reaches returns the first time at which the supply is at least units, or Never, in O(log n).
func (s Supply) Reaches(units int64) int64 {
	if units > s.Total() {
		return Never
	}
	return s[sort.Search(len(s)-1, func(i int) bool { return s[i].Units >= units })].Time
}
