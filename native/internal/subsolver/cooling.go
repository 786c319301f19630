package subsolver

import (
	"math"

	"example.com/f2rp/internal/problem/paper"
)

// In its last frostShare, a cooling falls on from cold to frost times that. In fine
// units there is much to gain that is tiny beside a typical operation.
const frostShare, frost = 0.1, 1e-4

// Cooling is the temperature of an annealer that cools again and again, each
// time for twice as much work as before.
type Cooling struct {
	hot, cold              float64
	length, spent, longest int64
}

// NewCooling returns a cooling from hot to cold, both in typical lengths of an
// operation on the machine with less to do. None takes more work than longest.
func NewCooling(in paper.Instance, hot, cold float64, longest int64) Cooling {
	n := int64(len(in.Jobs))
	load1, load2 := in.Loads()
	unit := max(1, float64(min(load1, load2))) / float64(n)
	first := min(1000*n*n, longest/2)
	return Cooling{hot: hot * unit, cold: cold * unit, length: first, spent: first, longest: longest}
}

// After counts work, and returns the temperature and whether a new cooling has begun.
func (c *Cooling) After(work int64) (temperature float64, fresh bool) {
	if c.spent += work; c.spent >= c.length {
		c.length, c.spent, fresh = min(2*c.length, c.longest), 0, true
	}
	progress := float64(c.spent) / float64(c.length) / (1 - frostShare)
	if progress <= 1 {
		return c.hot * math.Pow(c.cold/c.hot, progress), fresh
	}
	return c.cold * math.Pow(frost, (progress-1)*(1-frostShare)/frostShare), fresh
}
