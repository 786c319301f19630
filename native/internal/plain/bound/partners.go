package bound

import (
	"math"
	"math/rand/v2"
	"slices"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/native/internal/subsolver"
)

// Partners is an overlap bound for the modes without preemption, which counts how
// few jobs can share the pool with one operation.
//
// The jobs whose M2 operations overlap the M1 operation of j are all under way
// when j starts, so their sizes fit in the capacity less j's own. Take any worth
// K(size) with K(a) + K(b) <= K(a+b), and call min(q, K(size)) of each M2 operation
// its counted part. Then j overlaps at most min(p, K(its room)) of counted time, so
//
//	makespan >= sum of p + sum of counted parts - sum of min(p, K(room)).
//
// K is the unbounded knapsack over a few items, which a hill climb chooses.
type Partners struct {
	jobs   []partner
	load   int64
	most   int64 // no K needs to be higher
	worth  []int64
	random *rand.Rand

	items, trial []item
	value        int64 // of items
	stalled      int
}

// partner has its size and room in cells, rounded down, which only lets more fit.
type partner struct {
	p, q          int64
	size, room    int
	opens, closes bool // it may be the first on M1, the last on M2
}

// item is a size in cells, and its worth in fractions of a unit of time.
type item struct {
	size  int
	worth int64
}

const (
	maxCells = 2048
	fraction = 8 // bits
	maxItems = 6
	patience = 400 // trials without a gain, before the climb starts afresh
)

// NewPartners returns the bound of a feasible instance with at least one job.
// That of the mirror is a different one.
func NewPartners(in paper.Instance) *Partners {
	capacity, final := Capacity(in), in.FinalResource()
	cell := capacity/maxCells + 1
	b := &Partners{worth: make([]int64, capacity/cell+1), random: rand.New(rand.NewPCG(0, 0))}
	for _, job := range in.Jobs {
		b.jobs = append(b.jobs, partner{
			p: job.P, q: job.Q, size: int(Size(job) / cell), room: int((capacity - Size(job)) / cell),
			opens: job.Alpha <= in.InitialResource, closes: job.Beta <= final,
		})
		b.load, b.most = b.load+job.P, max(b.most, job.P<<fraction, job.Q<<fraction)
	}
	return b
}

// Work returns the cost of one Try, in about nanoseconds.
func (b *Partners) Work() int64 { return int64(50 + 3*len(b.jobs) + 4*len(b.worth)) }

// Try changes the items a little, and returns the bound that they give.
func (b *Partners) Try() int64 {
	if b.stalled++; b.stalled > patience {
		b.items, b.value, b.stalled = b.items[:0], 0, 0
	}
	b.mutate()
	value := b.evaluate(b.trial)
	if value > b.value {
		b.stalled = 0
	}
	if value >= b.value {
		b.items, b.trial, b.value = b.trial, b.items, value
	}
	return value
}

func (b *Partners) mutate() {
	b.trial = append(b.trial[:0], b.items...)
	job := b.jobs[b.random.IntN(len(b.jobs))]
	// Useful sizes are those of jobs, and those that just do not fit some number of times.
	size := max(1, job.size)
	if b.random.IntN(2) == 0 {
		size = job.room/(1+b.random.IntN(3)) + 1
	}
	worth := [2]int64{job.p, job.q}[b.random.IntN(2)] << fraction >> b.random.IntN(3)
	kind := b.random.IntN(8)
	if len(b.trial) == 0 || kind == 0 && len(b.trial) < maxItems {
		b.trial = append(b.trial, item{size, worth})
		return
	}
	i := b.random.IntN(len(b.trial))
	switch it := &b.trial[i]; kind {
	case 0, 1:
		b.trial = slices.Delete(b.trial, i, i+1)
	case 2:
		it.size = size
	case 3:
		it.size = max(1, it.size+int(math.Round(b.random.NormFloat64()*(1+float64(it.size)/32))))
	case 4:
		it.worth = worth
	default:
		it.worth = int64(min(float64(b.most), float64(it.worth)*math.Exp(b.random.NormFloat64()/math.Exp2(float64(b.random.IntN(7))))))
	}
}

func (b *Partners) evaluate(items []item) int64 {
	// No p or q is above most, so capping K there changes none of the minima below.
	worth := b.worth
	clear(worth)
	for _, it := range items {
		for size := it.size; size < len(worth); size++ {
			worth[size] = max(worth[size], min(b.most, worth[size-it.size]+it.worth))
		}
	}
	// The first operation on M1 and the last on M2 overlap nothing at all.
	value, first, last := b.load, int64(math.MaxInt64), int64(math.MaxInt64)
	for i := range b.jobs {
		job := &b.jobs[i]
		counted, overlapped := min(job.q, worth[job.size]>>fraction), min(job.p, worth[job.room]>>fraction)
		value += counted - overlapped
		if job.opens {
			first = min(first, overlapped)
		}
		if job.closes {
			last = min(last, job.q-counted)
		}
	}
	return value + first + last
}

// ClimbPartners returns the subsolver that climbs this bound, on the instance and its mirror.
func ClimbPartners(problem *subsolver.Problem) *subsolver.Task {
	const trials = 20_000
	return subsolver.NewTask(func(task *subsolver.Task) {
		sides := [2]*Partners{NewPartners(problem.Plain()), NewPartners(problem.Plain().Mirror())}
		for trial := 0; trial < trials && task.Spend(sides[trial%2].Work()); trial++ {
			task.Count(1)
			if value := sides[trial%2].Try(); value > problem.Lower() {
				problem.Raise(value)
			}
		}
	})
}
