package beam

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/internal/testkit/papertest"
	"example.com/f2rp/native/internal/plain/decomposition"
	"example.com/f2rp/native/internal/plain/lagrangian"
	"example.com/f2rp/native/internal/plain/plaintest"
	"example.com/f2rp/native/internal/plain/statespace"
	"example.com/f2rp/native/internal/plain/transition"
	"example.com/f2rp/native/internal/plain/transition/transitiontest"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

// enter makes a state the present one of an expander.
func (e *expander) enter(s transitiontest.State) {
	started := make(jobSet, e.words)
	for j := range transition.JobIndex(len(e.Jobs)) {
		if !slices.Contains(s.Unstarted, j) {
			started.add(j)
		}
	}
	e.remaining.update(e, started)
	e.machines = s.Machines
	e.findTailIdle()
}

// checkEveryTransition compares each bound with the true optimum after each transition of every
// schedule that beats the incumbent. It counts in tight how often they are equal.
func checkEveryTransition(t *testing.T, run *beamRun, tight map[string]int) {
	t.Helper()
	e := run.expanders[0]
	e.reader = run.tables.Reader(run.Model, run.mirrored)
	transitiontest.Shortest(run.Model, transitiontest.Root(run.Model),
		func(from transitiontest.State, j transition.JobIndex, tr transition.Transition, to transitiontest.State, shortest int64) {
			e.enter(from)
			if !slices.Contains(e.remaining.candidates, j) {
				t.Fatalf("%+v at %+v: job %d leads to a schedule, and is no candidate", run.Model, from, j)
			}
			check := func(name string, bound lowerBound) {
				if min(int64(bound), run.problem.Upper()) > shortest {
					t.Fatalf("%+v at %+v: %s gives %d, above %d", run.Model, to, name, bound, shortest)
				}
				if int64(bound) == shortest {
					tight[name]++
				}
			}
			check("johnson", e.johnsonBound(j, &tr))
			check("load", e.loadBound(j, &tr))
			if len(to.Unstarted) == 0 {
				return
			}
			if run.bySize != nil {
				check("overlap", e.overlapBound(j, &to.Machines))
				check("overlap before the transition", e.overlapBound(lagrangian.NoJob, &from.Machines))
			}
			all, _ := e.machineStateBound(j, &to.Machines, 0)
			check("all of the machine state", all)
		})
}

func TestEachBoundHoldsAfterEveryTransition(t *testing.T) {
	tight, withTables := map[string]int{}, 0
	tinyCases(t, 3, func(problem *subsolver.Problem, _ int64) {
		withSearch(problem, 1, func(s *Search, task *subsolver.Task) {
			for work, bound := range map[int64]*subsolver.Task{
				2e7: statespace.New(problem, shop.DefaultMemoryLimit/4, s.tables.StateSpace).Task,
				1e6: decomposition.New(problem, s.tables.Decomposition).Task,
			} {
				bound.Run(subsolver.NewBudget(t.Context(), work))
				bound.Close()
			}
			for _, d := range []*direction{s.forwards, s.backwards} {
				run := s.newRun(task, d, minMakespan, 1)
				run.expanders[0].upper = noBound
				if s.hasStateSpace(d) && s.tables.Decomposition.Load() != nil {
					withTables++
				}
				checkEveryTransition(t, run, tight)
			}
		})
	})
	if withTables < 100 {
		t.Errorf("only %d runs had both tables", withTables)
	}
	for _, name := range []string{"johnson", "load", "overlap", "all of the machine state"} {
		if tight[name] < 100 {
			t.Errorf("%s was tight only %d times", name, tight[name])
		}
	}
}

// Each case shrinks one limit, so that a backward search has to leave something out.
func TestTailBoundsHoldWhateverTheBackwardSearchLeavesOut(t *testing.T) {
	for name, c := range map[string]struct {
		width  int
		shrink func(*Search)
	}{
		"nothing":        {1000, func(*Search) {}},
		"filtered":       {1000, func(s *Search) { s.limits.filterWidth = 1 }},
		"narrow":         {2, func(*Search) {}},
		"one transition": {3, func(s *Search) { s.limits.maxTransitions = 1 }},
		"no work limit":  {1000, func(s *Search) { s.limits.workLimit = 300 }},
		"two jobs deep":  {1000, func(s *Search) { s.limits.tailDepth = 2 }},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			tight, cases, closed := map[string]int{}, 0, 0
			tinyCases(t, 1, func(problem *subsolver.Problem, optimum int64) {
				withSearch(problem, 1, func(s *Search, task *subsolver.Task) {
					c.shrink(s)
					s.searchBothEnds(task, c.width)
					if problem.Lower() > optimum {
						t.Fatalf("%+v, %s: heads and tails give %d, above the optimum %d", problem.Plain(), problem.Mode, problem.Lower(), optimum)
					}
					cases++
					d := []*direction{s.forwards, s.backwards}[cases/2%2]
					if len(d.Jobs) <= 5 {
						checkEveryTransition(t, s.newRun(task, d, minMakespan, 1), tight)
					}
					if d.tails[constraint.M1].idleWith(9) > 0 {
						closed++
					}
				})
			})
			if closed < 100 {
				t.Errorf("only %d tail bounds had idle time", closed)
			}
		})
	}
}

// Three kinds of job, of which three fit at most, keep 24 jobs within reach of a
// run that has no tail bounds.
func TestTheDeepestTailBoundsKeepTheOptimum(t *testing.T) {
	deepest := 0
	for i, in := range papertest.Instances(40, 3, 9) {
		for j := range in.Jobs {
			in.Jobs[j].Alpha = 4 + in.Jobs[j].Alpha%4
			in.Jobs[j].Beta = in.Jobs[j].Alpha
		}
		in.Jobs = slices.Repeat(in.Jobs, 24/len(in.Jobs))
		in.InitialResource = int64(9 + i%5)
		plain := plaintest.New(t, in, oracle.Modes[i%2])
		withSearch(plain, 1, func(s *Search, task *subsolver.Task) {
			run := s.newRun(task, s.forwards, minMakespan, unlimited)
			run.descend(run.root())
		})
		problem := justAbove(t, plain)
		withSearch(problem, 1, func(s *Search, task *subsolver.Task) {
			s.searchBothEnds(task, 500)
			c := &s.forwards.tails[constraint.M1]
			if c.idleWith(defaultLimits.tailDepth) > c.idleWith(defaultLimits.tailDepth-1) {
				deepest++
			}
			run := s.newRun(task, s.forwards, minMakespan, unlimited)
			run.descend(run.root())
		})
		if problem.Upper() != plain.Upper() || problem.Lower() > plain.Upper() {
			t.Fatalf("%+v, %s: makespan %d, bound %d; want %d", in, problem.Mode, problem.Upper(), problem.Lower(), plain.Upper())
		}
	}
	if deepest < 5 {
		t.Errorf("only %d tail bounds grew at their last depth", deepest)
	}
}

// randomMachines puts some of a model's classes under way. The pool is settled once they are done.
func randomMachines(random *rand.Rand, m *transition.Model, settled, unit int64) transition.MachineState {
	ms := transition.MachineState{Free1: unit * random.Int64N(5), Running: transition.Idle}
	ms.Free2 = ms.Free1
	if class := random.IntN(len(m.Classes)); m.Classes[class].Q > 0 && random.IntN(2) == 0 {
		ms.Running = transition.ClassIndex(class)
		ms.Free2 += 1 + random.Int64N(m.Classes[class].Q)
	}
	for range random.IntN(4) {
		ms.Waiting = append(ms.Waiting, transition.ClassIndex(random.IntN(len(m.Classes))))
	}
	if !m.Permutation {
		slices.Sort(ms.Waiting)
	}
	ms.Level = settled - m.Held(&ms)
	return ms
}

func TestAStateThatDominatesAnotherNeverEndsLater(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	differing := 0
	for i, in := range papertest.Instances(1500, 6, 4) {
		unit := []int64{1, 1, 1e13}[i%3]
		for j := range in.Jobs {
			in.Jobs[j].P *= unit
			in.Jobs[j].Q *= unit
		}
		m := transition.NewModel(in, oracle.Modes[i%2])
		unstarted := transitiontest.Root(m).Unstarted
		unstarted = unstarted[:min(len(unstarted), 1+random.IntN(3))]
		for range 60 {
			settled := in.InitialResource + random.Int64N(8)
			a, b := randomMachines(random, m, settled, unit), randomMachines(random, m, settled, unit)
			if a.Level < 0 || b.Level < 0 || !dominates(m, &a, &b) {
				continue
			}
			first := transitiontest.Shortest(m, transitiontest.State{Machines: a, Unstarted: unstarted}, nil)
			second := transitiontest.Shortest(m, transitiontest.State{Machines: b, Unstarted: unstarted}, nil)
			if first > second {
				t.Fatalf("%+v: %+v ends at %d, and dominates %+v, which ends at %d", m, a, first, b, second)
			}
			if len(a.Waiting) > 0 && !slices.Equal(a.Waiting, b.Waiting) {
				differing++
			}
		}
	}
	if differing < 1000 {
		t.Errorf("only %d machine states dominated one with another queue", differing)
	}
}

func TestAQueueTooLongToCompareDominatesNothing(t *testing.T) {
	m := &transition.Model{Classes: []transition.Class{{Q: 1}}}
	long := transition.MachineState{Running: transition.Idle, Waiting: make([]transition.ClassIndex, 200)}
	if dominates(m, &long, &transition.MachineState{Free1: 100, Free2: 100, Running: transition.Idle}) {
		t.Error("200 units of work were fitted into 100")
	}
}
