package statespace

import (
	"math"
	"math/bits"

	"example.com/f2rp/native/internal/plain/transition"
	"example.com/f2rp/shop"
)

// cost is a time less some multipliers, in a unit that keeps tables small. Times are
// rounded down to it and everything after that is exact, so the bound is valid.
type cost int32

// unreachable is a cost that no sum of times and multipliers comes near.
const unreachable cost = 1 << 30

// maxStarts is the most jobs that a path may start.
const maxStarts = 1 << 11

// scale turns times into costs, by a power of two.
type scale struct {
	up, down      int     // the shifts; one of them is zero
	perUnit       float64 // the cost of a unit of time
	maxMultiplier float64 // in units of time
}

// newScale keeps the cost of any path below unreachable / 4. Each start adds at most
// 3 * max(p + q): its job's time, and a multiplier of up to 2 * max(p + q).
func newScale(jobs []transition.Job) scale {
	var longest int64 = 1
	for _, job := range jobs {
		longest = max(longest, job.P+job.Q)
	}
	spare := bits.Len(uint(unreachable/4/maxStarts)) - 1 - bits.Len64(uint64(3*longest))
	return scale{
		up:            max(0, spare),
		down:          max(0, -spare),
		perUnit:       math.Ldexp(1, spare),
		maxMultiplier: float64(2 * longest),
	}
}

func (s scale) costOf(time int64) cost { return cost(time << s.up >> s.down) }

// timeOf returns the time of a sum of costs. It rounds up, since no makespan has
// a fraction, and stops at a time that no makespan passes.
func (s scale) timeOf(sum int64) int64 {
	sum = min(max(0, sum), shop.MaxTotal>>s.down+1)
	return (sum<<s.down + 1<<s.up - 1) >> s.up
}
