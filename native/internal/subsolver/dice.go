package subsolver

import (
	"math/bits"
	"math/rand/v2"
)

// Below draws a number from 0 to n-1, by one multiplication.
func Below(source *rand.PCG, n int) int {
	high, _ := bits.Mul64(source.Uint64(), uint64(n))
	return int(high)
}

// Near draws another of n places, within reach of one.
func Near(source *rand.PCG, n, one, reach int) int {
	low, high := max(0, one-reach), min(n-1, one+reach)
	other := low + Below(source, high-low)
	if other >= one {
		other++
	}
	return other
}
