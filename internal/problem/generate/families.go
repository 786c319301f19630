package generate

import (
	"slices"

	"example.com/f2rp/shop"
)

// Families lists what can be made. Values that About leaves out are uniform on 1 to 100.
var Families = []Family{
	{Name: "uniform", About: "all four values are independent", slack: "10%", job: uniform},
	{Name: "storage", About: "alpha = beta", slack: "25%", job: shaped(func(_ *source, j *shop.Job) { j.Beta = j.Alpha })},
	{Name: "tight", About: "alpha is 40 to 100, and beta within 3 of it", slack: "30", job: shaped(func(s *source, j *shop.Job) {
		j.Alpha = s.between(40, 100)
		j.Beta = j.Alpha + s.between(-3, 3)
	})},
	{Name: "fine", About: "tight in fine units: times of 600 to 86,400, alpha of 400,000 to 1,000,000",
		slack: "300000", job: fine},
	{Name: "estate", About: "alpha is 12 to 120, times grow with it, and beta is within 25% of it",
		slack: "20%", reserve: 20, job: estate},
	{Name: "prefetch", About: "alpha = beta = p", slack: "25%", job: prefetch},
	{Name: "buffers", About: "alpha = beta = 1, so V counts buffers", slack: "2", job: shaped(func(_ *source, j *shop.Job) { j.Alpha, j.Beta = 1, 1 })},
	{Name: "ample", About: "the pool cannot bind, so Johnson's rule is optimal", job: uniform},
	{Name: "lemma4", About: "M1 dominates: p is 51 to 100 and q is 1 to 50", slack: "10%", job: shaped(func(_ *source, j *shop.Job) { j.P, j.Q = 50+(j.P+1)/2, (j.Q+1)/2 })},
	{Name: "lemma4a", About: "M2 dominates: p is 1 to 50 and q is 51 to 100", slack: "10%", job: shaped(func(_ *source, j *shop.Job) { j.P, j.Q = (j.P+1)/2, 50+(j.Q+1)/2 })},
	{Name: "lemma5", About: "p = 2, q = 3 and alpha = 50; falling beta is optimal", slack: "10%", job: shaped(func(_ *source, j *shop.Job) { j.P, j.Q, j.Alpha = 2, 3, 50 })},
	{Name: "lemma6", About: "p = 2, q = 3 and beta = 50; rising alpha is optimal", slack: "10%", job: shaped(func(_ *source, j *shop.Job) { j.P, j.Q, j.Beta = 2, 3, 50 })},
	{Name: "open", About: "p = q = 1, the case whose complexity is open", slack: "10%", job: shaped(func(_ *source, j *shop.Job) { j.P, j.Q = 1, 1 })},
	{Name: "theorem1", About: "Theorem 1's construction, for the preemptive mode", construct: theorem1},
	{Name: "theorem2", About: "Theorem 2's construction: equal p, and alpha = beta = 1", construct: theorem2},
	{Name: "theorem3", About: "Theorem 3's construction: p = 1, and two values of q", construct: theorem3},
}

func uniform(s *source) shop.Job {
	return shop.Job{P: s.between(1, 100), Q: s.between(1, 100), Alpha: s.between(1, 100), Beta: s.between(1, 100)}
}

// fine has times in seconds, from ten minutes to a day, and a resource in cents.
func fine(s *source) shop.Job {
	job := shop.Job{P: s.between(600, 86_400), Q: s.between(600, 86_400), Alpha: s.between(400_000, 1_000_000)}
	job.Beta = job.Alpha + s.between(-30_000, 30_000)
	return job
}

// estate is a block of alpha homes, which is pulled down and rebuilt with beta.
// A larger block takes longer.
func estate(s *source) shop.Job {
	alpha := s.between(12, 120)
	share := func(lowPercent, highPercent int64) int64 {
		return (s.between(lowPercent*alpha, highPercent*alpha) + 50) / 100
	}
	return shop.Job{P: share(25, 55) + 2, Q: share(25, 55) + 2, Alpha: alpha, Beta: share(75, 125)}
}

// prefetch is a batch whose time to load is its size in memory.
func prefetch(s *source) shop.Job {
	size := s.between(1, 100)
	return shop.Job{P: size, Q: s.between(1, 100), Alpha: size, Beta: size}
}

// shaped draws a uniform job and then changes it.
func shaped(shape func(*source, *shop.Job)) func(*source) shop.Job {
	return func(s *source) shop.Job {
		job := uniform(s)
		shape(s, &job)
		return job
	}
}

// bin is the paper's B: what each triple of a 3-partition sums to.
const bin = 100

// plantedPartition returns the items of some triples that each sum to bin, shuffled. Each is
// strictly between a quarter and a half of bin.
func plantedPartition(s *source, triples int) []int64 {
	const low, high = bin/4 + 1, bin/2 - 1
	var items []int64
	for range triples {
		first := s.between(low, bin-2*low)
		second := s.between(max(low, bin-first-high), bin-first-low)
		items = append(items, first, second, bin-first-second)
	}
	shuffle(s, items)
	return items
}

// construction has an ordinary job for each item, and an enforcer for each triple.
func construction(pool int64, items []int64, ordinary func(x int64) shop.Job, enforcer shop.Job) shop.Instance {
	in := shop.Instance{InitialResource: pool}
	for _, x := range items {
		in.Jobs = append(in.Jobs, ordinary(x))
	}
	in.Jobs = append(in.Jobs, slices.Repeat([]shop.Job{enforcer}, len(items)/3)...)
	return in
}

func theorem1(items []int64) (shop.Instance, int64) {
	ordinary := func(x int64) shop.Job { return shop.Job{P: x, Alpha: bin, Beta: bin + x} }
	return construction(2*bin, items, ordinary, shop.Job{Q: bin, Alpha: bin}), int64(len(items)/3) * bin
}

// theorem2 holds one way only: a partition reaches the threshold, but so may items that have none.
func theorem2(items []int64) (shop.Instance, int64) {
	ordinary := func(x int64) shop.Job { return shop.Job{P: bin, Q: x, Alpha: 1, Beta: 1} }
	return construction(4, items, ordinary, shop.Job{P: bin, Q: 3 * bin, Alpha: 1, Beta: 1}), int64(4*len(items)/3+1) * bin
}

func theorem3(items []int64) (shop.Instance, int64) {
	ordinary := func(x int64) shop.Job { return shop.Job{P: 1, Alpha: bin + x, Beta: 4 * x} }
	return construction(6*bin, items, ordinary, shop.Job{P: 1, Q: 3, Alpha: 2 * bin, Beta: 2 * bin}), int64(4 * len(items) / 3)
}
