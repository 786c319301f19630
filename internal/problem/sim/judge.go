package sim

import (
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/shop"
)

// Judge returns the check that every schedule of an instance must pass. That gives
// the first rule that a schedule breaks, or else the schedule without needless waiting.
func Judge(in shop.Instance, mode shop.Mode) func(shop.Schedule) (shop.Schedule, error) {
	plain, isPlain := paper.Of(in)
	return func(schedule shop.Schedule) (shop.Schedule, error) {
		if faults := Check(in, mode, schedule); len(faults) > 0 {
			return nil, faults[0]
		}
		if isPlain {
			return Tighten(plain, schedule)
		}
		return TightenUnderConstraints(in, mode, schedule), nil
	}
}
