package statespace

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/internal/testkit/papertest"
	"example.com/f2rp/native/internal/plain/plaintest"
	"example.com/f2rp/native/internal/plain/transition"
	"example.com/f2rp/native/internal/plain/transition/transitiontest"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

// withSolver runs body as the task of a new solver.
func withSolver(problem *subsolver.Problem, m *transition.Model, body func(*Solver, *subsolver.Task)) {
	s := NewWithDeliveries(problem, problem.Plain(), constraint.Supply{{Units: m.Pool}}, 0, constraint.Never, shop.DefaultMemoryLimit, new(atomic.Pointer[Table]))
	s.model = m
	defer s.Close()
	plaintest.Finish(problem, subsolver.NewTask(func(task *subsolver.Task) { body(s, task) }))
}

// checkEveryState compares a table with the true optimum after each transition of every schedule.
func checkEveryState(t *testing.T, table *Table) {
	t.Helper()
	var scratch transition.MachineState
	check := func(s transitiontest.State, shortest int64) {
		sums := table.SumsOf(s.Unstarted)
		if len(s.Unstarted) > 0 {
			sums = table.Without(table.SumsOf(append(slices.Clip(s.Unstarted), s.Unstarted[0])), s.Unstarted[0])
		}
		if toGo, _ := table.TimeToGo(&s.Machines, sums, &scratch); s.Machines.Free1+toGo > shortest {
			t.Fatalf("%+v at %+v: the time to go is said to be %d, but a schedule ends at %d", table.Model, s, toGo, shortest)
		}
	}
	root := transitiontest.Root(table.Model)
	shortest := transitiontest.Shortest(table.Model, root,
		func(_ transitiontest.State, _ transition.JobIndex, _ transition.Transition, to transitiontest.State, shortest int64) {
			check(to, shortest)
		})
	check(root, shortest)
	if bound := table.timeOf(table.value()); bound > shortest {
		t.Fatalf("%+v: the bound %d is above the optimum %d", table.Model, bound, shortest)
	}
}

// Fitted multipliers make the bound tight, so that an error of one shows. Random ones reach the extremes.
func TestATableHoldsInEveryStateAtAnyResolutionAndMultipliers(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var forgetting, roundedTimes, roundedTicks, roundedGains int
	for i, in := range transitiontest.Instances(220) {
		mode := oracle.Modes[i%2]
		res := resolution{queue: 1 + random.IntN(4), ticks: []int64{1, 3, maxTicks}[random.IntN(3)], buckets: 1 + 4*random.Float64()}
		m := transition.NewModel(in, mode)
		withSolver(plaintest.New(t, in, mode), m, func(s *Solver, task *subsolver.Task) {
			gr := s.build(task, res, nil)
			if s.ascend(task, gr, 2*laterTemperature, coarsest.temperature) {
				checkEveryState(t, s.table.Load())
			}
			table := newTable(gr)
			for k := range s.multipliers {
				s.multipliers[k] = 2 * table.maxMultiplier * (random.Float64() - 0.4)
			}
			s.evaluate(task, table)
			checkEveryState(t, table)

			forgetting += count(gr.forgets)
			roundedTimes += count(gr.down > 0)
			roundedTicks += count(slices.Max(gr.tick) > 1)
			roundedGains += count(!gr.exactAxes)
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
			problem, optimum := plaintest.New(t, in, mode), papertest.Optimum(in, mode)
			plaintest.Finish(problem, New(problem, shop.DefaultMemoryLimit, new(atomic.Pointer[Table])).Task)
			if problem.Lower() > optimum {
				t.Fatalf("%+v, %s: the bound %d is above the optimum %d", in, mode, problem.Lower(), optimum)
			}
			reached += count(problem.Lower() == optimum)
		}
		if reached < len(instances)/2 {
			t.Errorf("%s: the bound reached the optimum on only %d of %d", mode, reached, len(instances))
		}
	}
}

func TestAnAxisKnowsTheGreatestGainOfEachBucket(t *testing.T) {
	for i, in := range papertest.Magnitudes(2, 200, 7) {
		jobs := transition.NewModel(in, shop.Permutation).Jobs
		gains, losses := newAxes(jobs, float64(1+i%5))
		for _, l := range []axis{gains, losses} {
			want := slices.Repeat([]int64{noSet}, len(l.most))
			for set := range 1 << len(jobs) {
				at, gain := 0, int64(0)
				for j := range jobs {
					if set>>j&1 == 1 && l.stride[j] > 0 {
						at += l.stride[j]
						gain += jobs[j].Gain()
					}
				}
				want[at] = max(want[at], gain)
			}
			if !slices.Equal(l.most, want) {
				t.Fatalf("%+v: the axis has %v, want %v", in, l.most, want)
			}
		}
	}
}

func TestGainsInFinerUnitsWithNoiseFindTheirUnit(t *testing.T) {
	var jobs []transition.Job
	for j := range int64(24) {
		jobs = append(jobs, transition.Job{Beta: 1000*(1+j%3) + j*7%10})
	}
	if gains, _ := newAxes(jobs, 2.5); !slices.Equal(gains.stride[:3], []int{1, 2, 3}) {
		t.Errorf("the strides are %v", gains.stride)
	}
}

func TestDifferentAggregatedStatesHaveDifferentKeys(t *testing.T) {
	in := papertest.Build("", 9, [][4]int64{{1, 1, 1, 1}, {1, 4091, 1, 1}, {1, 2046, 1, 1}, {1, 3, 1, 1}})
	m := transition.NewModel(in, shop.Permutation)
	a, keys := newAggregation(m, resolution{ticks: maxTicks}), map[key]bool{}
	full := slices.Repeat([]transition.ClassIndex{3}, maxQueue(m))
	for _, waiting := range [][]transition.ClassIndex{{}, {0}, {0, 0}, {3}, {0, 3}, {3, 0}, full, full[1:]} {
		states := []transition.MachineState{{Running: transition.Idle, Waiting: waiting}}
		for class := range transition.ClassIndex(len(m.Classes)) {
			for left := a.tick[class]; left <= m.Classes[class].Q; left += a.tick[class] {
				states = append(states, transition.MachineState{Free2: left, Running: class, Waiting: waiting})
			}
		}
		for _, ms := range states {
			if keys[a.keyOf(&ms)] {
				t.Fatalf("%+v has the key of another machine state", ms)
			}
			keys[a.keyOf(&ms)] = true
		}
	}
}

func TestAGraphThatLacksArcsIsGivenUp(t *testing.T) {
	in := papertest.Build("", 9, [][4]int64{{0, 1, 1, 1}, {0, 2, 1, 1}, {0, 3, 1, 1}, {20, 4, 1, 1}})
	m := transition.NewModel(in, shop.NonPermutation)
	withSolver(plaintest.New(t, in, shop.NonPermutation), m, func(s *Solver, task *subsolver.Task) {
		res := resolution{queue: 3, ticks: 4, buckets: 1}
		if s.build(task, res, nil) == nil {
			t.Error("the graph is given up even with every arc")
		}
		m.MaxBacktracks = 0
		if s.build(task, res, nil) != nil {
			t.Error("a graph was kept whose enumerator gave up")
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
		problem := plaintest.New(t, in, shop.NonPermutation)
		s := New(problem, 0, new(atomic.Pointer[Table]))
		s.limits = l
		plaintest.Finish(problem, s.Task)
		if s.table.Load() != nil || problem.Lower() != 0 {
			t.Errorf("got a table, or the bound %d, within %+v", problem.Lower(), l)
		}
	}
}

// Equal jobs run one at a time, so the optimum is all their work.
func TestTheLongestPathsDoNotOverflow(t *testing.T) {
	const n, length = maxStarts - 2, 1<<41 - 1
	in := papertest.Build("", 1, slices.Repeat([][4]int64{{length, length, 1, 1}}, n))
	m := transition.NewModel(in, shop.Permutation)
	withSolver(plaintest.New(t, in, shop.Permutation), m, func(s *Solver, task *subsolver.Task) {
		table := newTable(s.build(task, coarsest, nil))
		for _, multiplier := range []float64{-1e30, 0, 1e30, math.NaN()} {
			s.multipliers = []float64{multiplier}
			s.evaluate(task, table)
			if got, want := table.timeOf(table.value()), int64(2*n*length); got > want || got < want-want/1000 {
				t.Errorf("the multiplier %g gives %d, want nearly %d", multiplier, got, want)
			}
		}
	})
}

func TestTheMultiplierOfTheMethodsPageProvesItsOptimum(t *testing.T) {
	in := papertest.Build("", 5, [][4]int64{{1, 4, 2, 2}, {3, 2, 3, 3}, {4, 3, 4, 4}})
	withSolver(plaintest.New(t, in, shop.Permutation), transition.NewModel(in, shop.Permutation), func(s *Solver, task *subsolver.Task) {
		table := newTable(s.build(task, coarsest, nil))
		for multiplierOfC, want := range map[float64]int64{0: 11, 3: 14} {
			s.multipliers = []float64{0, 0, multiplierOfC}
			s.evaluate(task, table)
			if got := table.timeOf(table.value()); got != want {
				t.Errorf("a multiplier of %g for C gives %d, want %d", multiplierOfC, got, want)
			}
		}
	})
}
