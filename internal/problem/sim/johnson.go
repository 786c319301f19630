package sim

import (
	"cmp"
	"math"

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

// Filter is Lemma 1's filter: it says which jobs may start next, and still leave
// a feasible order for the others. It holds in every mode.
//
// The others are feasible exactly if they are so in the order of Lemma 1. Moving
// a job to the front of that order changes the pool only for the jobs that it
// passes, and by its own gain. So it may go first if its alpha is there, and the
// least that those jobs have to spare covers its loss.
type Filter struct {
	settled int64 // the pool once every started job has ended
	level   int64 // the pool after the jobs seen so far, one at a time
	spare   int64 // the least that one of them left in the pool when it started
}

// NewFilter returns a filter for jobs that have not started. They must have a
// feasible order from settled, the pool once every started job has ended.
func NewFilter(settled int64) Filter {
	return Filter{settled: settled, level: settled, spare: math.MaxInt64 / 2}
}

// Admits reports whether a job may start next. It must be shown each job that
// has not started, in the order of Lemma 1.
func (f *Filter) Admits(alpha, beta int64) bool {
	admitted := alpha <= f.settled && f.spare >= alpha-beta
	f.spare = min(f.spare, f.level-alpha)
	f.level += beta - alpha
	return admitted
}
