// Package decomposition bounds the makespan by Lagrangian decomposition, with subgradient
// ascent. The bound holds in every mode, and at any units.
//
// Let x[a,b] be the time for which job a runs on M1 while job b runs on M2. Then
//
//	makespan >= sum(p) + sum(q) - sum(x[a,b]).
//
// A star is an operation with its neighbours: the operations that overlap it. Each x[a,b]
// lies in two stars. The star on M2 gets a copy y[a,b], and two constraints are dualised.
//
// 1. x[a,b] = y[a,b], with a multiplier w[a,b] in [0, 1], the pair's weight. A star on M1
// then has the value sum(w*x), and one on M2 the value sum((1-w)*y).
//
// 2. Gains come one after another. For a job j with a gain, let top[j] be V plus the gains
// of j and of the jobs before it, in the order in which they end. The intervals from
// top[j] - gain[j] to top[j] cover each unit u from V to the capacity exactly once. Unit u
// has the multiplier mu[u], and j is charged the sum of mu over its interval. Jobs with a
// loss have such an axis too, since a loss is a gain in the mirror (Lemma 2).
//
// The problem then splits by job, and for any w and mu
//
//	makespan >= sum(p) + sum(q) - sum(mu) - sum over j of max(values of j's stars - j's charge).
//
// The maximum is over top[j] and the neighbours, within what every schedule obeys:
//   - A star overlaps for no longer than its operation, and x[a,b] <= min(p[a], q[b]).
//   - size[j] + the sizes of a star's neighbours <= capacity. Without preemption they are
//     all under way when an M1 operation starts, or when an M2 operation ends.
//   - size[j] + the demands of a star's neighbours <= top[j]: see demandOf.
//
// Finally one star on each machine is empty, which raises the bound: see chooseEnds.
//
// With preemption, the last two hold for each neighbour alone, and together only for the neighbours that are
// held: under way when that M1 operation starts, or that M2 operation ends. Any other neighbour b is nested: its own
// operation on the star's machine runs wholly while j is under way. Then either
//   - some third job is under way with both, so the three must fit; or
//   - none is, so b's star on that machine is empty, and b is nested in no other star there.
//
// 3. The last case is dualised with pi[b] >= 0 for each machine: j's star pays it, and b earns it if its star is empty.
package decomposition

import (
	"math"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/native/internal/plain/bound"
	"example.com/f2rp/shop"
)

// job is a job with its two stars.
type job struct {
	shop.Job
	size                  int64
	stars                 [2]star // by machine
	mayBeFirst, mayBeLast bool    // alpha <= V; beta <= the final pool

	nesting [2]float64 // pi, by machine

	axis *axis // nil if it has neither a gain nor a loss
	span int64 // the length of its interval: |beta - alpha|

	// The maximum of its stars' values less its charge, by which of them may have neighbours:
	both, onlyM1, onlyM2, neither option
}

// option is a maximum, and the bucket of demand that attains it.
type option struct {
	value   float64
	bucket  int
	isEmpty [2]bool // by machine
}

// relaxation is the Lagrangian subproblem at one set of multipliers.
type relaxation struct {
	in            paper.Instance
	jobs          []job
	preemptive    bool
	total         float64   // sum(p) + sum(q)
	weights       []float64 // w, by pair
	gains, losses axis
	knapsack      knapsack

	firstJob, lastJob *job // as chooseEnds chose them
}

// newRelaxation takes a feasible instance with at least one job.
func newRelaxation(in paper.Instance, mode shop.Mode) *relaxation {
	n := len(in.Jobs)
	capacity, final := bound.Capacity(in), in.FinalResource()
	r := &relaxation{
		in:         in,
		jobs:       make([]job, n),
		preemptive: mode == shop.Preemptive,
		weights:    make([]float64, n*n),
		gains:      newAxis(in.InitialResource, capacity),
		losses:     newAxis(final, capacity),
		knapsack:   knapsack{third: neighbour{size: capacity, demand: capacity}, suffixes: make([]suffixBound, n)},
	}
	for i, source := range in.Jobs {
		j := &r.jobs[i]
		*j = job{Job: source, size: bound.Size(source)}
		j.mayBeFirst = j.Alpha <= in.InitialResource
		j.mayBeLast = j.Beta <= final
		r.knapsack.third.size = min(r.knapsack.third.size, j.size)
		r.knapsack.third.demand = min(r.knapsack.third.demand, j.Alpha, j.Beta)
		r.total += float64(j.P + j.Q)

		room := capacity - j.size
		free := room
		if j.Beta != j.Alpha {
			j.axis, j.span = &r.gains, j.Beta-j.Alpha
			if j.Beta < j.Alpha {
				j.axis, j.span = &r.losses, j.Alpha-j.Beta
			}
			free = max(0, j.axis.from+j.span-j.size)
		}
		b := newBuckets(free, room)
		j.stars[constraint.M1] = star{length: float64(j.P), room: room, buckets: b, best: make([]choice, b.count)}
		j.stars[constraint.M2] = star{length: float64(j.Q), room: room, buckets: b, best: make([]choice, b.count)}
	}
	for a := range r.jobs {
		for b := range r.jobs {
			r.connect(a, b)
		}
	}
	return r
}

// connect makes neighbours of job a on M1 and job b on M2, if they can overlap.
func (r *relaxation) connect(a, b int) {
	onM1, onM2 := &r.jobs[a], &r.jobs[b]
	star1, star2 := &onM1.stars[constraint.M1], &onM2.stars[constraint.M2]
	if a == b || onM2.size > star1.room || onM1.P == 0 || onM2.Q == 0 {
		return
	}
	pair, length := pairIndex(a*len(r.jobs)+b), float64(min(onM1.P, onM2.Q))
	// Without preemption the job on M2 both starts and ends before the other.
	demand1 := onM1.demandOf(onM2, !r.preemptive, false)
	demand2 := onM2.demandOf(onM1, false, !r.preemptive)
	star1.neighbours = append(star1.neighbours, neighbour{pair: pair, length: length, size: onM2.size, demand: demand1, job: b})
	star2.neighbours = append(star2.neighbours, neighbour{pair: pair, length: length, size: onM1.size, demand: demand2, job: a})
}

// demandOf returns how much of j's top a neighbour takes.
//
// While j is under way the pool has been given at most top[j] - gain[j], and j holds its
// alpha of that. So beta[j] + the neighbours' alphas <= top[j]. If a neighbour surely ends
// sooner, top[j] includes its gain, which the pool has not yet had: it takes its size.
// For a job with a loss this is mirrored. A job with neither has only the capacity.
func (j *job) demandOf(other *job, endsSooner, startsLater bool) int64 {
	switch {
	case j.Beta > j.Alpha && !endsSooner:
		return other.Alpha
	case j.Beta < j.Alpha && !startsLater:
		return other.Beta
	default:
		return other.size
	}
}

// evaluationWorkLimit is the work after which the other stars of an evaluation get lowNodeLimit.
const evaluationWorkLimit = 100_000_000

// evaluate returns the bound. The knapsack of each star takes at most nodeLimit nodes.
func (r *relaxation) evaluate(nodeLimit int) float64 {
	value := r.total - r.gains.upTo(r.gains.length) - r.losses.upTo(r.losses.length)
	for i := range r.jobs {
		j := &r.jobs[i]
		if r.knapsack.work > evaluationWorkLimit {
			nodeLimit = min(nodeLimit, lowNodeLimit)
		}
		onM1, onM2 := &j.stars[constraint.M1], &j.stars[constraint.M2]
		for k := range onM1.neighbours {
			onM1.neighbours[k].weight = r.weights[onM1.neighbours[k].pair]
		}
		for k := range onM2.neighbours {
			onM2.neighbours[k].weight = 1 - r.weights[onM2.neighbours[k].pair]
		}
		r.solveStar(onM1, constraint.M1, nodeLimit)
		r.solveStar(onM2, constraint.M2, nodeLimit)
		j.chooseTops()
		value -= j.both.value + onM1.gap + onM2.gap
	}
	return value + r.chooseEnds()
}

func (r *relaxation) solveStar(s *star, machine constraint.Machine, nodeLimit int) {
	s.reset()
	for k := 0; r.knapsack.nests && k < len(s.neighbours); k++ {
		s.neighbours[k].nesting = r.jobs[s.neighbours[k].job].nesting[machine]
	}
	if r.preemptive && !r.knapsack.nests {
		r.knapsack.solvePreemptive(s)
	} else {
		r.knapsack.solve(s, nodeLimit)
	}
	r.knapsack.work += int64(50 + 12*len(s.neighbours) + 3*s.buckets.count)
}

// top returns the lowest top that allows a demand in a bucket. Since mu never falls along
// an axis, it is also the one with the least charge.
func (j *job) top(bucket int) int64 { return j.size + j.stars[constraint.M1].buckets.least(bucket) }

// chooseTops finds a job's options, from its solved stars.
func (j *job) chooseTops() {
	none := option{value: math.Inf(-1)}
	j.both, j.onlyM1, j.onlyM2, j.neither = none, none, none, none
	best1, best2 := j.stars[constraint.M1].best, j.stars[constraint.M2].best
	for bucket := range best1 {
		first, second := best1[bucket].value, best2[bucket].value
		if bucket > 0 && first == best1[bucket-1].value && second == best2[bucket-1].value {
			continue // the bucket below has the same value, for no higher charge
		}
		var charge float64
		if j.axis != nil {
			charge = j.axis.charge(j.top(bucket), j.span)
		}
		j.both.improve(option{first + second - charge, bucket, [2]bool{}})
		j.onlyM1.improve(option{first + j.nesting[constraint.M2] - charge, bucket, [2]bool{constraint.M2: true}})
		j.onlyM2.improve(option{second + j.nesting[constraint.M1] - charge, bucket, [2]bool{constraint.M1: true}})
		j.neither.improve(option{j.nesting[constraint.M1] + j.nesting[constraint.M2] - charge, bucket, [2]bool{true, true}})
	}
	j.onlyM1.improve(j.neither)
	j.onlyM2.improve(j.neither)
	j.both.improve(j.onlyM1)
	j.both.improve(j.onlyM2)
}

func (o *option) improve(other option) {
	if other.value > o.value {
		*o = other
	}
}

// chooseEnds returns the least by which the maxima fall because two stars are empty.
// Nothing overlaps the first operation to end on M1, and its job has alpha <= V. The mirror
// says the same of the last to start on M2. Both may belong to one job.
func (r *relaxation) chooseEnds() float64 {
	least := math.Inf(1)
	for a := range r.jobs {
		firstJob := &r.jobs[a]
		firstLoss := firstJob.both.value - firstJob.onlyM2.value
		if !firstJob.mayBeFirst || firstLoss >= least {
			continue
		}
		for b := range r.jobs {
			lastJob := &r.jobs[b]
			lost := firstLoss + lastJob.both.value - lastJob.onlyM1.value
			if a == b {
				lost = firstJob.both.value - firstJob.neither.value
			}
			if lastJob.mayBeLast && lost < least {
				least = lost
				r.firstJob, r.lastJob = firstJob, lastJob
			}
		}
	}
	return least
}

// roundUp returns ceil(value - margin*total), as a bound on a makespan. The margin is
// a hundred times what floating-point rounding can have added.
func roundUp(value, total float64) int64 {
	const margin = 1e-9
	return int64(math.Ceil(value - margin*total))
}
