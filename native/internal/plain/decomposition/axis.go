package decomposition

import (
	"math/bits"
	"slices"
)

// axis is the range from V (or, for losses, the final pool) to the capacity, which the
// jobs' intervals cover exactly once. It holds the multiplier mu of each unit.
// The multipliers never fall along it.
type axis struct {
	from   int64
	length int64
	shift  int // mu is constant over sections of 2^shift units

	multipliers []float64 // by section: mu
	before      []float64 // by section: the sum of mu over all units before it
}

func newAxis(from, capacity int64) axis {
	const mostBits = 6
	a := axis{from: from, length: capacity - from}
	a.shift = max(0, bits.Len64(uint64(a.length))-mostBits)
	a.multipliers = make([]float64, a.length>>a.shift+1)
	a.before = make([]float64, len(a.multipliers))
	return a
}

// upTo returns the sum of mu over the first units of the axis.
func (a *axis) upTo(units int64) float64 {
	section := units >> a.shift
	return a.before[section] + a.multipliers[section]*float64(units-section<<a.shift)
}

// charge returns the sum of mu from top - length to top.
func (a *axis) charge(top, length int64) float64 {
	return a.upTo(top-a.from) - a.upTo(top-a.from-length)
}

// chargeFrom returns the sum of mu over an interval from a level up, or over the nearest that is on the axis.
func (a *axis) chargeFrom(level, length int64) float64 {
	return a.charge(min(max(level, a.from)+length, a.from+a.length), length)
}

// cover adds to each section's count sign * the fraction of it that lies between top - length and top.
func (a *axis) cover(counts []float64, top, length int64, sign float64) {
	end := top - a.from
	for at := end - length; at < end; {
		section := at >> a.shift
		next := min(end, (section+1)<<a.shift)
		counts[section] += sign * float64(next-at) / float64(int64(1)<<a.shift)
		at = next
	}
}

// project makes the multipliers rise from zero to at most highest, and sums them. It is
// isotonic regression, by pooling adjacent violators.
func (a *axis) project(highest float64) {
	var room [1 << 7]struct {
		mean  float64
		count int
	}
	blocks := room[:0]
	for _, charge := range a.multipliers {
		blocks = blocks[:len(blocks)+1]
		last := len(blocks) - 1
		blocks[last].mean, blocks[last].count = charge, 1
		for ; last > 0 && blocks[last-1].mean > blocks[last].mean; last-- {
			low, high := &blocks[last-1], blocks[last]
			low.count += high.count
			low.mean += (high.mean - low.mean) * float64(high.count) / float64(low.count)
			blocks = blocks[:last]
		}
	}
	section, sum := 0, 0.0
	for _, block := range blocks {
		for range block.count {
			a.multipliers[section] = min(block.mean-blocks[0].mean, highest)
			a.before[section] = sum
			sum += a.multipliers[section] * float64(int64(1)<<a.shift)
			section++
		}
	}
}

func (a *axis) clone() axis {
	clone := *a
	clone.multipliers = slices.Clone(a.multipliers)
	clone.before = slices.Clone(a.before)
	return clone
}
