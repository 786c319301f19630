package statespace

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/internal/testkit/papertest"
	"example.com/f2rp/native/internal/plain/plaintest"
	"example.com/f2rp/native/internal/plain/transition"
	"example.com/f2rp/native/internal/plain/transition/transitiontest"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

// withPricer runs body as the task of a new pricer.
func withPricer(r *subsolver.Problem, m *transition.Model, body func(*Pricer, *subsolver.Task)) {
	p := New(r, shop.DefaultMemoryLimit, new(atomic.Pointer[Table]))
	p.model = m
	defer p.Close()
	plaintest.Finish(r, subsolver.NewTask(func(task *subsolver.Task) { body(p, task) }))
}

// checkEveryState holds a table to the truth after each step of every schedule.
func checkEveryState(t *testing.T, table *Table) {
	t.Helper()
	var scratch transition.Floor
	check := func(s transitiontest.State, shortest int64) {
		var tally Tally
		for _, j := range s.Unstarted {
			tally = table.With(tally, j)
		}
		if len(s.Unstarted) > 0 {
			tally = table.Without(table.With(tally, s.Unstarted[0]), s.Unstarted[0])
		}
		if rest, _ := table.Rest(&s.Floor, tally, &scratch); s.Floor.Free1+rest > shortest {
			t.Fatalf("%+v at %+v: the rest is said to take %d, but ends at %d", table.Model, s, rest, shortest)
		}
	}
	root := transitiontest.Root(table.Model)
	shortest := transitiontest.Shortest(table.Model, root,
		func(_ transitiontest.State, _ transition.JobIndex, _ transition.Step, to transitiontest.State, shortest int64) {
			check(to, shortest)
		})
	check(root, shortest)
	if bound := table.timeOf(table.value()); bound > shortest {
		t.Fatalf("%+v: the bound %d is above the optimum %d", table.Model, bound, shortest)
	}
}

// Fitted prices make the bound tight, so that an error of one shows. Random ones reach the extremes.
func TestATableHoldsInEveryStateAtAnyFinenessAndPrices(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var forgetting, roundedTimes, roundedTicks, roundedGains int
	for i, in := range transitiontest.Instances(220) {
		mode := oracle.Modes[i%2]
		f := fineness{queue: 1 + random.IntN(4), ticks: []int64{1, 3, maxTicks}[random.IntN(3)], rungs: 1 + 4*random.Float64()}
		m := transition.NewModel(in, mode)
		withPricer(plaintest.New(t, in, mode), m, func(p *Pricer, task *subsolver.Task) {
			r := p.build(task, f, nil)
			if p.ascend(task, r, 2*laterHeat, coarsest.heat) {
				checkEveryState(t, p.table.Load())
			}
			table := newTable(r)
			for k := range p.prices {
				p.prices[k] = 2 * table.maxPrice * (random.Float64() - 0.4)
			}
			p.evaluate(task, table)
			checkEveryState(t, table)

			forgetting += count(r.forgets)
			roundedTimes += count(r.down > 0)
			roundedTicks += count(slices.Max(r.tick) > 1)
			roundedGains += count(!r.exactLadders)
		})
	}
	if min(forgetting, roundedTimes, roundedTicks, roundedGains) < 40 {
		t.Errorf("too few tables forgot jobs (%d), or rounded costs (%d), ticks (%d) or gains (%d)",
			forgetting, roundedTimes, roundedTicks, roundedGains)
	}
}

func count(happened bool) int {
	if happened {
		return 1
	}
	return 0
}

func TestRefiningStaysBelowTheOptimumAndUsuallyReachesIt(t *testing.T) {
	instances := papertest.Instances(60, 6, 9)
	for _, mode := range oracle.Modes[:2] {
		reached := 0
		for _, in := range instances {
			r, optimum := plaintest.New(t, in, mode), papertest.Optimum(in, mode)
			plaintest.Finish(r, New(r, shop.DefaultMemoryLimit, new(atomic.Pointer[Table])).Task)
			if r.Lower() > optimum {
				t.Fatalf("%+v, %s: the bound %d is above the optimum %d", in, mode, r.Lower(), optimum)
			}
			reached += count(r.Lower() == optimum)
		}
		if reached < len(instances)/2 {
			t.Errorf("%s: the bound reached the optimum on only %d of %d", mode, reached, len(instances))
		}
	}
}

func TestALadderKnowsTheGreatestGainOfEachRung(t *testing.T) {
	for i, in := range papertest.Magnitudes(2, 200, 7) {
		jobs := transition.NewModel(in, shop.Permutation).Jobs
		gains, losses := newLadders(jobs, float64(1+i%5))
		for _, l := range []ladder{gains, losses} {
			want := slices.Repeat([]int64{noSet}, len(l.most))
			for set := range 1 << len(jobs) {
				rung, gain := 0, int64(0)
				for j := range jobs {
					if set>>j&1 == 1 && l.climb[j] > 0 {
						rung += l.climb[j]
						gain += jobs[j].Gain()
					}
				}
				want[rung] = max(want[rung], gain)
			}
			if !slices.Equal(l.most, want) {
				t.Fatalf("%+v: the ladder has %v, want %v", in, l.most, want)
			}
		}
	}
}

func TestGainsInFinerUnitsWithNoiseFindTheirUnit(t *testing.T) {
	var jobs []transition.Job
	for j := range int64(24) {
		jobs = append(jobs, transition.Job{Beta: 1000*(1+j%3) + j*7%10})
	}
	if gains, _ := newLadders(jobs, 2.5); !slices.Equal(gains.climb[:3], []int{1, 2, 3}) {
		t.Errorf("the jobs climb %v", gains.climb)
	}
}

func TestDifferentFloorsHaveDifferentNames(t *testing.T) {
	in := papertest.Build("", 9, [][4]int64{{1, 1, 1, 1}, {1, 4091, 1, 1}, {1, 2046, 1, 1}, {1, 3, 1, 1}})
	m := transition.NewModel(in, shop.Permutation)
	b, names := newBlur(m, fineness{ticks: maxTicks}), map[name]bool{}
	full := slices.Repeat([]transition.ClassIndex{3}, maxQueue(m))
	for _, waiting := range [][]transition.ClassIndex{{}, {0}, {0, 0}, {3}, {0, 3}, {3, 0}, full, full[1:]} {
		floors := []transition.Floor{{Running: transition.Idle, Waiting: waiting}}
		for class := range transition.ClassIndex(len(m.Classes)) {
			for left := b.tick[class]; left <= m.Classes[class].Q; left += b.tick[class] {
				floors = append(floors, transition.Floor{Free2: left, Running: class, Waiting: waiting})
			}
		}
		for _, f := range floors {
			if names[b.nameOf(&f)] {
				t.Fatalf("%+v has the name of another floor", f)
			}
			names[b.nameOf(&f)] = true
		}
	}
}

func TestAGraphThatLacksArcsIsGivenUp(t *testing.T) {
	in := papertest.Build("", 9, [][4]int64{{0, 1, 1, 1}, {0, 2, 1, 1}, {0, 3, 1, 1}, {20, 4, 1, 1}})
	m := transition.NewModel(in, shop.NonPermutation)
	withPricer(plaintest.New(t, in, shop.NonPermutation), m, func(p *Pricer, task *subsolver.Task) {
		f := fineness{queue: 3, ticks: 4, rungs: 1}
		if p.build(task, f, nil) == nil {
			t.Error("the graph is given up even with every arc")
		}
		m.MaxDetours = 0
		if p.build(task, f, nil) != nil {
			t.Error("a graph was kept whose stepper gave up")
		}
	})
}

func TestATablePastALimitIsGivenUp(t *testing.T) {
	in := papertest.KnownValues()[1].Instance
	plenty := defaultLimits(shop.DefaultMemoryLimit)
	for _, l := range []limits{
		{memory: 500, arcs: plenty.arcs, work: plenty.work},
		{memory: plenty.memory, arcs: 2, work: plenty.work},
		{memory: plenty.memory, arcs: plenty.arcs, work: 200},
	} {
		r := plaintest.New(t, in, shop.NonPermutation)
		p := New(r, 0, new(atomic.Pointer[Table]))
		p.limits = l
		plaintest.Finish(r, p.Task)
		if p.table.Load() != nil || r.Lower() != 0 {
			t.Errorf("got a table, or the bound %d, within %+v", r.Lower(), l)
		}
	}
}

// Equal jobs run one at a time, so the optimum is all their work.
func TestTheLongestWalksDoNotOverflow(t *testing.T) {
	const n, length = maxSteps - 2, 1<<41 - 1
	in := papertest.Build("", 1, slices.Repeat([][4]int64{{length, length, 1, 1}}, n))
	m := transition.NewModel(in, shop.Permutation)
	withPricer(plaintest.New(t, in, shop.Permutation), m, func(p *Pricer, task *subsolver.Task) {
		table := newTable(p.build(task, coarsest, nil))
		for _, price := range []float64{-1e30, 0, 1e30, math.NaN()} {
			p.prices = []float64{price}
			p.evaluate(task, table)
			if got, want := table.timeOf(table.value()), int64(2*n*length); got > want || got < want-want/1000 {
				t.Errorf("the price %g gives %d, want nearly %d", price, got, want)
			}
		}
	})
}

func TestThePriceOfTheMethodsPageProvesItsOptimum(t *testing.T) {
	in := papertest.Build("", 5, [][4]int64{{1, 4, 2, 2}, {3, 2, 3, 3}, {4, 3, 4, 4}})
	withPricer(plaintest.New(t, in, shop.Permutation), transition.NewModel(in, shop.Permutation), func(p *Pricer, task *subsolver.Task) {
		table := newTable(p.build(task, coarsest, nil))
		for priceOfC, want := range map[float64]int64{0: 11, 3: 14} {
			p.prices = []float64{0, 0, priceOfC}
			p.evaluate(task, table)
			if got := table.timeOf(table.value()); got != want {
				t.Errorf("a price of %g for C gives %d, want %d", priceOfC, got, want)
			}
		}
	})
}
