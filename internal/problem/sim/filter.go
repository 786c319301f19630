package sim

import "math"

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
