package constraint

import (
	"fmt"

	"example.com/f2rp/shop"
)

// A machine runs as many jobs at once as it has crews. The simulator checks that with the machines.
var crews = &Kind{
	Key: shop.RuleCrews, Set: Crews, field: "Crews",
	has: func(c shop.Constraints) bool { return c.Crews.Several() },
	Hash: func(numbers []int64, c *shop.Constraints, _ int) []int64 {
		return append(numbers, int64(c.Crews.On(1)), int64(c.Crews.On(2)))
	},
	Breach: func(w *Words, f Fault) string {
		if f.Other == 0 {
			return fmt.Sprintf("has no crew on %s, though other jobs have", w.Machine(f.Machine))
		}
		return fmt.Sprintf("has the crew %d on %s, which has %d", f.Other, w.Machine(f.Machine), w.Constraints.Crews.On(f.Machine.Number()))
	},
}

// CrewsOn returns how many crews of a machine can have work: no more than there are jobs.
func CrewsOn(in shop.Instance, m Machine) int {
	return max(1, min(in.Constraints.Crews.On(m.Number()), len(in.Jobs)))
}

// CheckMode refuses crews in a mode that has none.
func CheckMode(in shop.Instance, mode shop.Mode) error {
	if crews.In(in) && mode != shop.NonPermutation {
		return fmt.Errorf("the %s mode has no crews; use the non-permutation mode, or one crew on each machine", mode)
	}
	return nil
}
