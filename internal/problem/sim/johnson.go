package sim

import (
	"cmp"

	"example.com/f2rp/shop"
)

// Lemma1Key is a job's key under Johnson's rule on (alpha, beta). No order needs a
// smaller pool than that of rising keys (Lemma 1).
func Lemma1Key(job shop.Job) int64 { return johnson(job.Alpha, job.Beta) }

// JohnsonKey is a job's key under Johnson's rule on (p, q). With an unlimited pool no
// schedule is shorter than that of rising keys, with or without preemption.
func JohnsonKey(job shop.Job) int64 { return johnson(job.P, job.Q) }

// johnson puts pairs with x <= y first, by rising x, and then the rest by falling y.
func johnson(x, y int64) int64 {
	if x <= y {
		return x
	}
	return 2*shop.MaxTotal + 1 - y
}

// Order returns the indices of jobs by rising key, and then by index.
func Order(jobs []shop.Job, key func(shop.Job) int64) []int {
	return sorted(len(jobs), func(j int) int64 { return key(jobs[j]) }, nil)
}

// Lemma1Groups is Order by Lemma1Key with its ties broken, so that equal jobs end up together.
func Lemma1Groups(jobs []shop.Job) []int {
	return sorted(len(jobs), func(j int) int64 { return Lemma1Key(jobs[j]) }, func(j, k int) int {
		a, b := &jobs[j], &jobs[k]
		return cmp.Or(cmp.Compare(a.Alpha, b.Alpha), cmp.Compare(a.Beta, b.Beta), cmp.Compare(a.P, b.P), cmp.Compare(a.Q, b.Q))
	})
}
