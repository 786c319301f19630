package sim

import (
	"cmp"
	"slices"

	"example.com/f2rp/shop"
)

// ByThrift compares jobs by Johnson's rule on (alpha, beta). No order needs a
// smaller pool (Lemma 1).
func ByThrift(a, b shop.Job) int { return johnson(a.Alpha, a.Beta, b.Alpha, b.Beta) }

// ByThriftAndValue is ByThrift with its ties broken, so that equal jobs end up together.
func ByThriftAndValue(a, b shop.Job) int {
	return cmp.Or(ByThrift(a, b), cmp.Compare(a.Alpha, b.Alpha), cmp.Compare(a.Beta, b.Beta), cmp.Compare(a.P, b.P), cmp.Compare(a.Q, b.Q))
}

// BySpeed compares jobs by Johnson's rule on (p, q). With an unlimited pool no
// schedule is shorter, with or without preemption.
func BySpeed(a, b shop.Job) int { return johnson(a.P, a.Q, b.P, b.Q) }

// johnson puts pairs with x <= y first, by rising x, and then the rest by falling y.
func johnson(x1, y1, x2, y2 int64) int {
	switch early1, early2 := x1 <= y1, x2 <= y2; {
	case early1 && early2:
		return cmp.Compare(x1, x2)
	case early1:
		return -1
	case early2:
		return 1
	default:
		return cmp.Compare(y2, y1)
	}
}

// Order returns the indices of jobs, sorted by rule and then by index.
func Order(jobs []shop.Job, rule func(a, b shop.Job) int) []int {
	return SortedJobs(len(jobs), func(a, b int) int { return rule(jobs[a], jobs[b]) })
}

// SortedJobs returns 0 to n-1, sorted by compare and then by value.
func SortedJobs(n int, compare func(a, b int) int) []int {
	order := make([]int, n)
	for j := range order {
		order[j] = j
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(compare(a, b), a-b) })
	return order
}
