package constraint

import (
	"cmp"
	"slices"

	"example.com/f2rp/shop"
)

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
	low, high := 0, len(s)-1
	for low < high {
		if middle := (low + high + 1) / 2; s[middle].Time <= time {
			low = middle
		} else {
			high = middle - 1
		}
	}
	return s[low].Units
}

// Reaches returns the first time with a supply of so many units, or Never, in O(log n).
func (s Supply) Reaches(units int64) int64 {
	if units > s.Total() {
		return Never
	}
	low, high := 0, len(s)-1
	for low < high {
		if middle := (low + high) / 2; s[middle].Units < units {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return s[low].Time
}
