package decomposition

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/internal/testkit/papertest"
	"example.com/f2rp/native/internal/plain/bound"
	"example.com/f2rp/native/internal/plain/plaintest"
	"example.com/f2rp/native/internal/plain/transition"
	"example.com/f2rp/native/internal/plain/transition/transitiontest"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

// ascended returns a relaxation after some steps, and the best bound on the way.
func ascended(in paper.Instance, mode shop.Mode, nodeLimit int) (r *relaxation, best int64) {
	const steps = 150
	a := newAscent(newRelaxation(in, mode))
	for step := range steps {
		a.knapsack.nests = a.preemptive && step >= steps/3
		best = max(best, roundUp(a.evaluate(nodeLimit), a.total))
		a.step(0.1 * math.Pow(lastStepRatio, float64(step)/steps))
	}
	a.evaluate(nodeLimit)
	return a.relaxation, best
}

func TestTheBoundHoldsInEveryModeAndIsOftenTight(t *testing.T) {
	for _, mode := range oracle.Modes {
		t.Run(mode.String(), func(t *testing.T) {
			t.Parallel()
			instances := transitiontest.Instances(500)
			var tight, gapped int
			for i, in := range instances {
				optimum := papertest.Optimum(in, mode)
				r, best := ascended(in, mode, []int{highNodeLimit, highNodeLimit, 1, 2}[i%4])
				if best > optimum {
					t.Fatalf("%+v: the bound %d is above the optimum %d", in, best, optimum)
				}
				if best == optimum {
					tight++
				}
				if slices.ContainsFunc(r.jobs, func(j job) bool { return j.stars[constraint.M1].gap > 0 }) {
					gapped++
				}
			}
			if tight < len(instances)/4 || gapped < 50 && mode != shop.Preemptive {
				t.Errorf("the bound is tight on %d of %d, and %d met the node limit", tight, len(instances), gapped)
			}
		})
	}
}

func refitted(t *testing.T, root *Table, random *rand.Rand) (table *Table) {
	t.Helper()
	unstarted := make([]float64, len(root.jobs))
	for j := range unstarted {
		unstarted[j] = float64(random.IntN(3)) / 2
	}
	subsolver.NewTask(func(task *subsolver.Task) { table, _ = root.Refit(task, unstarted, 1e6) }).Run(subsolver.NewBudget(t.Context(), 1e12))
	return table
}

func TestATableHoldsInEveryStateOfBothDirections(t *testing.T) {
	tight := 0
	for i, in := range transitiontest.Instances(400) {
		// A stricter mode is searched with the table of the mode that was asked for.
		r, _ := ascended(in, oracle.Modes[1+i%3/2], []int{highNodeLimit, 2}[i%5/4])
		table := newTable(r)
		if i%4 == 3 {
			table = refitted(t, table, rand.New(rand.NewPCG(uint64(i), 1)))
		}
		for mirrored, direction := range map[bool]paper.Instance{false: in, true: in.Mirror()} {
			m := transition.NewModel(direction, oracle.Modes[i%2])
			view := table.View(m, mirrored)
			transitiontest.Shortest(m, transitiontest.Root(m),
				func(from transitiontest.State, j transition.JobIndex, _ transition.Transition, to transitiontest.State, shortest int64) {
					toGo, _ := view.TimeToGo(&to.Machines, view.Without(view.SumsOf(from.Unstarted), j))
					if len(to.Unstarted) > 0 && to.Machines.Free1+toGo > shortest {
						t.Fatalf("%+v at %+v: the time to go is said to be %d, but a schedule ends at %d", direction, to, toGo, shortest)
					}
					if len(to.Unstarted) > 1 && to.Machines.Free1+toGo == shortest && toGo > 0 {
						tight++
					}
				})
		}
	}
	if tight < 1000 {
		t.Errorf("the tables were tight in only %d states", tight)
	}
}

// Each star of the job has the value 6, at a top whose charge of 2 they share.
func TestAJobThatIsFirstAndLastSavesItsChargeOnlyOnce(t *testing.T) {
	r := relaxation{jobs: []job{{
		mayBeFirst: true,
		mayBeLast:  true,
		both:       option{value: 10},
		onlyM1:     option{value: 4},
		onlyM2:     option{value: 4},
	}}}
	if lost := r.chooseEnds(); lost != 10 {
		t.Errorf("the ends lose %g, want 10", lost)
	}
}

// bestByEnumeration returns the greatest value of any set of neighbours within a bucket.
func bestByEnumeration(s *star, bucket int, together bool) float64 {
	var best float64
	for set := range 1 << len(s.neighbours) {
		var value float64
		var sizes, demands, largest int64
		time := s.length
		for i, nb := range s.neighbours {
			if set>>i&1 == 1 {
				value += nb.weight * min(time, nb.length)
				time -= min(time, nb.length)
				sizes, demands, largest = sizes+nb.size, demands+nb.demand, max(largest, nb.demand)
			}
		}
		if together && sizes <= s.room && s.buckets.of(demands) <= bucket || !together && s.buckets.of(largest) <= bucket {
			best = max(best, value)
		}
	}
	return best
}

func TestTheKnapsackOfAStarIsOptimalWithinItsGap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for round := range 1500 {
		room := random.Int64N([]int64{4, 12, 1000}[round%3])
		s := star{length: float64(random.IntN(30)), room: room, buckets: newBuckets(random.Int64N(2*room+1), room)}
		s.best = make([]choice, s.buckets.count)
		for range 7 {
			size := random.Int64N(1 + random.Int64N(room+1))
			s.neighbours = append(s.neighbours, neighbour{
				weight: float64(random.IntN(5)) / 4,
				length: float64(1 + random.IntN(12)),
				size:   size,
				demand: size - random.Int64N(1+size/3),
			})
		}
		r := relaxation{preemptive: round%4 == 0, knapsack: knapsack{suffixes: make([]suffixBound, 7)}}
		r.solveStar(&s, 0, []int{highNodeLimit, 1 + random.IntN(6)}[round%2])
		for range 4 {
			bucket := random.IntN(s.buckets.count)
			got, want := s.best[bucket].value, bestByEnumeration(&s, bucket, !r.preemptive)
			if got > want || got+s.gap < want-1e-9 || s.most() < want-1e-9 {
				t.Fatalf("%+v: bucket %d has the value %g, want %g", s, bucket, got, want)
			}
		}
	}
}

func TestEachDemandIsAtLeastTheLeastOfItsBucket(t *testing.T) {
	for _, b := range []buckets{newBuckets(0, 0), newBuckets(3, 100), newBuckets(7, 5000), newBuckets(9000, 5000)} {
		for demand := range int64(5001) {
			if bucket := b.of(demand); bucket > 0 && (b.least(bucket) > demand || b.of(b.least(bucket)) != bucket) {
				t.Fatalf("%+v: the demand %d is in bucket %d, which begins at %d", b, demand, bucket, b.least(bucket))
			}
		}
	}
}

func TestProjectedMultipliersNeverFallAndSumUp(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		r := newAxis(5, 6+random.Int64N(400))
		for section := range r.multipliers {
			r.multipliers[section] = 10 * random.NormFloat64()
		}
		r.project(8)
		var sum, last float64
		for unit := range r.length {
			charge := r.charge(r.from+unit+1, 1)
			if charge < last-1e-9 || charge > 8+1e-9 {
				t.Fatalf("%+v: unit %d has the multiplier %g, after %g", r, unit, charge, last)
			}
			sum, last = sum+charge, charge
		}
		if math.Abs(sum-r.upTo(r.length)) > 1e-6 {
			t.Fatalf("%+v: the units sum to %g, and the axis to %g", r, sum, r.upTo(r.length))
		}
	}
}

// Five jobs each gain 1 from a pool of 5, and two fit together only once the pool
// holds 8. So the first three run alone, though any two fit in V plus every gain.
func TestTheBoundKnowsThatGainsComeLate(t *testing.T) {
	in := papertest.Build("", 5, slices.Repeat([][4]int64{{10, 10, 4, 5}}, 5))
	for _, mode := range oracle.Modes {
		r := plaintest.New(t, in, mode)
		plaintest.Finish(r, New(r, new(atomic.Pointer[Table])).Task)
		if optimum := papertest.Optimum(in, mode); r.Lower() <= bound.Overlap(in)+10 || r.Lower() > optimum {
			t.Errorf("%s: the decomposition gives %d and overlap %d; the optimum is %d", mode, r.Lower(), bound.Overlap(in), optimum)
		}
	}
}

// The long job can overlap just one of the short ones for nothing. Each other must run on M1 alone, while it is paused.
func TestWithPreemptionTheBoundKnowsWhatANestedJobCosts(t *testing.T) {
	in := papertest.Build("", 10, append(slices.Repeat([][4]int64{{2, 3, 4, 4}}, 3), [4]int64{9, 0, 6, 6}, [4]int64{0, 6, 6, 6}))
	a := newAscent(newRelaxation(in, shop.Preemptive))
	var unnested float64
	for step := range 600 {
		unnested = max(unnested, a.evaluate(highNodeLimit))
		a.step(stepSize(firstSize, step, 600))
	}
	r := plaintest.New(t, in, shop.Preemptive)
	plaintest.Finish(r, New(r, new(atomic.Pointer[Table])).Task)
	if optimum := papertest.Optimum(in, shop.Preemptive); r.Lower() <= roundUp(unnested, a.total) || r.Lower() > optimum {
		t.Errorf("the bound is %d with nesting and %g without; the optimum is %d", r.Lower(), unnested, optimum)
	}
}

// A long operation of a small job is what others can be nested in, two at a time.
func TestWithPreemptionTheBoundHoldsWhereManyJobsAreNested(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for i := range 1000 {
		pool := 3 + random.Int64N(4)
		rows := [][4]int64{{4 + random.Int64N(6), random.Int64N(2), 1, 1}}
		for range 5 {
			size := 1 + random.Int64N(pool-1)
			rows = append(rows, [4]int64{random.Int64N(3), 1 + random.Int64N(3), size, size + int64(i%3/2)*random.Int64N(2)})
		}
		in := papertest.Build("", pool, rows)
		if i%2 == 0 {
			in = in.Mirror()
		}
		if _, best := ascended(in, shop.Preemptive, highNodeLimit); best > papertest.Optimum(in, shop.Preemptive) {
			t.Fatalf("%+v: the bound %d is above the optimum", in, best)
		}
	}
}
