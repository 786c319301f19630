package beam

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/internal/testkit/papertest"
	"example.com/f2rp/native/internal/plain/decomposition"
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
	e.survey.take(e.pass, started)
	e.floor = s.Floor
	e.findIdleAtClose()
}

// checkEveryStep holds each bound to the truth after each step of every schedule
// that beats the race's. It counts in tight how often each is the truth itself.
func checkEveryStep(t *testing.T, p *pass, tight map[string]int) {
	t.Helper()
	e := p.expanders[0]
	transitiontest.Shortest(p.Model, transitiontest.Root(p.Model),
		func(from transitiontest.State, j transition.JobIndex, step transition.Step, to transitiontest.State, shortest int64) {
			e.enter(from)
			if !slices.Contains(e.survey.candidates, j) {
				t.Fatalf("%+v at %+v: job %d leads to a schedule, and is no candidate", p.Model, from, j)
			}
			check := func(name string, bound lowerBound) {
				if min(int64(bound), p.problem.Upper()) > shortest {
					t.Fatalf("%+v at %+v: %s gives %d, above %d", p.Model, to, name, bound, shortest)
				}
				if int64(bound) == shortest {
					tight[name]++
				}
			}
			check("johnson", e.johnsonBound(j, &step))
			check("load", e.loadBound(j, &step))
			if len(to.Unstarted) == 0 {
				return
			}
			if p.bySize != nil {
				check("overlap", e.overlapBound(j, &to.Floor))
				check("overlap before the step", e.overlapBound(noJob, &from.Floor))
			}
			all, _ := e.floorBound(j, &to.Floor, 0)
			check("all of the floor", all)
		})
}

func TestEachBoundHoldsAfterEveryStep(t *testing.T) {
	tight, withTables := map[string]int{}, 0
	tinyCases(t, 3, func(r *subsolver.Problem, _ int64) {
		withSearch(r, 1, func(s *Search, task *subsolver.Task) {
			for work, bound := range map[int64]*subsolver.Task{
				2e7: statespace.New(r, shop.DefaultMemoryLimit/4, s.tables.StateSpace).Task,
				1e6: decomposition.New(r, s.tables.Decomposition).Task,
			} {
				bound.Run(subsolver.NewBudget(t.Context(), work))
				bound.Close()
			}
			for _, d := range []*direction{&s.forwards, &s.backwards} {
				p := s.newPass(task, d, leastMakespan, 1)
				p.expanders[0].upper = noBound
				if p.priced != nil && p.stars != nil {
					withTables++
				}
				checkEveryStep(t, p, tight)
			}
		})
	})
	if withTables < 100 {
		t.Errorf("only %d passes had both tables", withTables)
	}
	for _, name := range []string{"johnson", "load", "overlap", "all of the floor"} {
		if tight[name] < 100 {
			t.Errorf("%s was tight only %d times", name, tight[name])
		}
	}
}

// Each case shrinks one limit, so that a probe has to leave something out.
func TestClosingsHoldAfterEveryStepWhateverTheProbesLeaveOut(t *testing.T) {
	for name, c := range map[string]struct {
		width  int
		shrink func(*Search)
	}{
		"nothing":       {1000, func(*Search) {}},
		"thinned":       {1000, func(s *Search) { s.limits.thinningWidth = 1 }},
		"narrow":        {2, func(*Search) {}},
		"one way":       {3, func(s *Search) { s.limits.ways = 1 }},
		"no patience":   {1000, func(s *Search) { s.limits.patience = 300 }},
		"one ending":    {1000, func(s *Search) { s.limits.endings = 1 }},
		"two jobs deep": {1000, func(s *Search) { s.limits.closingDepth, s.limits.endingDepth = 2, 1 }},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			tight, cases, closed := map[string]int{}, 0, 0
			tinyCases(t, 1, func(r *subsolver.Problem, optimum int64) {
				withSearch(r, 1, func(s *Search, task *subsolver.Task) {
					c.shrink(s)
					s.probeBoth(task, c.width)
					if r.Lower() > optimum {
						t.Fatalf("%+v, %s: the ends give %d, above the optimum %d", r.Plain(), r.Mode, r.Lower(), optimum)
					}
					cases++
					d := []*direction{&s.forwards, &s.backwards}[cases/2%2]
					if len(d.Jobs) <= 5 {
						checkEveryStep(t, s.newPass(task, d, leastMakespan, 1), tight)
					}
					if d.closings.m1.idleWith(9) > 0 {
						closed++
					}
				})
			})
			if closed < 100 {
				t.Errorf("only %d closings had idle time", closed)
			}
		})
	}
}

// Three kinds of job, of which three fit at most, keep 24 jobs within reach of a
// pass that has no closings.
func TestTheDeepestClosingsKeepTheOptimum(t *testing.T) {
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
			p := s.newPass(task, &s.forwards, leastMakespan, unlimited)
			p.descend(p.root())
		})
		r := justAbove(t, plain)
		withSearch(r, 1, func(s *Search, task *subsolver.Task) {
			s.probeBoth(task, 500)
			c := &s.forwards.closings.m1
			if c.idleWith(defaultLimits.closingDepth) > c.idleWith(defaultLimits.closingDepth-1) {
				deepest++
			}
			p := s.newPass(task, &s.forwards, leastMakespan, unlimited)
			p.descend(p.root())
		})
		if r.Upper() != plain.Upper() || r.Lower() > plain.Upper() {
			t.Fatalf("%+v, %s: makespan %d, bound %d; want %d", in, r.Mode, r.Upper(), r.Lower(), plain.Upper())
		}
	}
	if deepest < 5 {
		t.Errorf("only %d closings grew at their last depth", deepest)
	}
}

// randomFloor puts some of a model's classes under way. The pool is settled once they are done.
func randomFloor(random *rand.Rand, m *transition.Model, settled, unit int64) transition.Floor {
	f := transition.Floor{Free1: unit * random.Int64N(5), Running: transition.Idle}
	f.Free2 = f.Free1
	if class := random.IntN(len(m.Classes)); m.Classes[class].Q > 0 && random.IntN(2) == 0 {
		f.Running = transition.ClassIndex(class)
		f.Free2 += 1 + random.Int64N(m.Classes[class].Q)
	}
	for range random.IntN(4) {
		f.Waiting = append(f.Waiting, transition.ClassIndex(random.IntN(len(m.Classes))))
	}
	if !m.OneOrder {
		slices.Sort(f.Waiting)
	}
	f.Level = settled - m.Held(&f)
	return f
}

func TestAFloorThatCoversAnotherNeverEndsLater(t *testing.T) {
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
			a, b := randomFloor(random, m, settled, unit), randomFloor(random, m, settled, unit)
			if a.Level < 0 || b.Level < 0 || !covers(m, &a, &b) {
				continue
			}
			first := transitiontest.Shortest(m, transitiontest.State{Floor: a, Unstarted: unstarted}, nil)
			second := transitiontest.Shortest(m, transitiontest.State{Floor: b, Unstarted: unstarted}, nil)
			if first > second {
				t.Fatalf("%+v: %+v ends at %d, and covers %+v, which ends at %d", m, a, first, b, second)
			}
			if len(a.Waiting) > 0 && !slices.Equal(a.Waiting, b.Waiting) {
				differing++
			}
		}
	}
	if differing < 1000 {
		t.Errorf("only %d floors covered one with another queue", differing)
	}
}

func TestAQueueTooLongToCompareCoversNothing(t *testing.T) {
	m := &transition.Model{Classes: []transition.Class{{Q: 1}}}
	long := transition.Floor{Running: transition.Idle, Waiting: make([]transition.ClassIndex, 200)}
	if covers(m, &long, &transition.Floor{Free1: 100, Free2: 100, Running: transition.Idle}) {
		t.Error("200 units of work were fitted into 100")
	}
}
