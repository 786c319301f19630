package sim

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSortedAgreesWithAComparisonSort(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, n := range []int{0, 1, 999, 5000} {
		for _, span := range []int64{1, 50, 5000, 1 << 60} {
			keys := make([]int64, n)
			for i := range keys {
				keys[i] = random.Int64N(span) - span/3
			}
			tie := func(a, b int) int { return a%3 - b%3 }
			order := sorted(n, func(i int) int64 { return keys[i] }, tie)
			inOrder := slices.IsSortedFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(keys[a], keys[b]), tie(a, b), a-b) })
			if !inOrder || len(slices.Compact(order)) != n {
				t.Errorf("%d keys within %d are out of order", n, span)
			}
		}
	}
}
