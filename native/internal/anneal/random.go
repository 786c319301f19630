package anneal

import (
	"math"
	"math/bits"
	"math/rand/v2"
)

// Random is one worker's random numbers. Its draws are cheaper than those of [rand.Rand].
type Random struct {
	rand.PCG
}

// NewRandom returns numbers that differ from worker to worker.
func NewRandom(seed int64, worker int) *Random {
	return &Random{*rand.NewPCG(uint64(seed), uint64(worker))}
}

// Below draws a number from 0 to n-1, by one multiplication.
func (r *Random) Below(n int) int {
	high, _ := bits.Mul64(r.Uint64(), uint64(n))
	return int(high)
}

// Near draws another of n positions, within reach of one.
func (r *Random) Near(n, one, reach int) int {
	low, high := max(0, one-reach), min(n-1, one+reach)
	other := low + r.Below(high-low)
	if other >= one {
		other++
	}
	return other
}

// Float64 draws a number from 0 to below 1.
func (r *Random) Float64() float64 { return float64(r.Uint64()>>11) / (1 << 53) }

func (r *Random) exponential() float64 { return exponentials[r.Below(len(exponentials))] }

// exponentials are evenly spaced quantiles of the exponential distribution.
var exponentials = func() (table [1024]float64) {
	for i := range table {
		table[i] = -math.Log((float64(i) + 0.5) / float64(len(table)))
	}
	return table
}()
