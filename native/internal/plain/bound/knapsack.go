package bound

import (
	"math"
	"math/rand/v2"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/native/internal/subsolver"
)

// Knapsack is a bound by a superadditive function, for the modes without preemption.
//
// The jobs whose M2 operations overlap the M1 operation of j are all under way when j
// starts, so their sizes fit in its room = capacity - size. Take any worth K >= 0 with
// K(a) + K(b) <= K(a+b), and count min(q, K(size)) of each M2 operation. Then j overlaps
// at most min(p, K(room)) of counted time, so
//
//	makespan >= sum of p + sum of min(q, K(size)) - sum of min(p, K(room)).
//
// K is the value function of an unbounded knapsack, whose items a hill climb chooses.
type Knapsack struct {
	jobs   []knapsackJob
	load   int64
	most   int64 // no K needs to be higher
	worth  []int64
	random *rand.Rand

	items, trial []item
	value        int64 // of items
	stalled      int
}

// knapsackJob has its size and room in resource buckets, rounded down, which only lets more fit.
type knapsackJob struct {
	p, q                  int64
	size, room            int
	mayBeFirst, mayBeLast bool // it may be the first on M1, the last on M2
}

// item is a size in buckets, and its worth as a time in fixed point.
type item struct {
	size  int
	worth int64
}

const (
	maxBuckets   = 2048
	fractionBits = 8
	maxItems     = 6
	maxStalled   = 400 // trials without a gain, before a restart
)

// NewKnapsack returns the bound of a feasible instance with at least one job.
// That of the mirror is a different one.
func NewKnapsack(in paper.Instance) *Knapsack {
	capacity, final := Capacity(in), in.FinalResource()
	bucket := capacity/maxBuckets + 1
	b := &Knapsack{worth: make([]int64, capacity/bucket+1), random: rand.New(rand.NewPCG(0, 0))}
	for _, job := range in.Jobs {
		b.jobs = append(b.jobs, knapsackJob{
			p: job.P, q: job.Q, size: int(Size(job) / bucket), room: int((capacity - Size(job)) / bucket),
			mayBeFirst: job.Alpha <= in.InitialResource, mayBeLast: job.Beta <= final,
		})
		b.load, b.most = b.load+job.P, max(b.most, job.P<<fractionBits, job.Q<<fractionBits)
	}
	return b
}

// Work returns the cost of one Try, in about nanoseconds.
func (b *Knapsack) Work() int64 { return int64(50 + 3*len(b.jobs) + 4*len(b.worth)) }

// Try changes the items a little, and returns the bound that they give.
func (b *Knapsack) Try() int64 {
	if b.stalled++; b.stalled > maxStalled {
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

func (b *Knapsack) mutate() {
	b.trial = append(b.trial[:0], b.items...)
	job := b.jobs[b.random.IntN(len(b.jobs))]
	// Useful sizes are those of jobs, and those that just do not fit some number of times.
	size := max(1, job.size)
	if b.random.IntN(2) == 0 {
		size = job.room/(1+b.random.IntN(3)) + 1
	}
	worth := [2]int64{job.p, job.q}[b.random.IntN(2)] << fractionBits >> b.random.IntN(3)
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

func (b *Knapsack) evaluate(items []item) int64 {
	// No p or q is above most, so capping K there changes none of the minima below.
	worth := b.worth
	clear(worth)
	for _, it := range items {
		for size := it.size; size < len(worth); size++ {
			worth[size] = max(worth[size], min(b.most, worth[size-it.size]+it.worth))
		}
	}
	// The first operation on M1 and the last on M2 overlap nothing at all.
	value, first, last := b.load, constraint.Never, constraint.Never
	for i := range b.jobs {
		job := &b.jobs[i]
		counted, overlapped := min(job.q, worth[job.size]>>fractionBits), min(job.p, worth[job.room]>>fractionBits)
		value += counted - overlapped
		if job.mayBeFirst {
			first = min(first, overlapped)
		}
		if job.mayBeLast {
			last = min(last, job.q-counted)
		}
	}
	return value + first + last
}

// ClimbKnapsack returns the subsolver that climbs this bound, on the instance and its mirror.
func ClimbKnapsack(problem *subsolver.Problem) *subsolver.Task {
	const trials = 20_000
	return subsolver.NewTask(func(task *subsolver.Task) {
		directions := [2]*Knapsack{NewKnapsack(problem.Plain()), NewKnapsack(problem.Plain().Mirror())}
		for trial := 0; trial < trials && task.Spend(directions[trial%2].Work()); trial++ {
			task.Count(1)
			if value := directions[trial%2].Try(); value > problem.Lower() {
				problem.Raise(value)
			}
		}
	})
}
