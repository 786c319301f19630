package chronological

import (
	"math/rand/v2"
	"testing"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native/internal/constrained/constrainedtest"
	"example.com/f2rp/native/internal/constrained/events"
	"example.com/f2rp/native/internal/plain/lagrangian"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

const plenty = 1 << 30

func TestItProvesTheOptimumOrProvesNothing(t *testing.T) {
	for c := range constrainedtest.Cases(1000, oracle.Modes...) {
		problem, best := constrainedtest.New(t, c.In, c.Mode)
		if problem == nil {
			continue
		}
		constrainedtest.Finish(t, New(problem.Problem, problem.Model, 1, plenty, lagrangian.NewTables()).Task)
		proves := c.Mode != shop.Preemptive && !problem.HasInstantPrecedence()
		if best.Lower() > c.Optimum || proves && (best.Upper() != c.Optimum || !best.Proved()) {
			t.Fatalf("%+v: got %d to %d", c, best.Lower(), best.Upper())
		}
	}
}

func TestANarrowBeamGivesAValidBound(t *testing.T) {
	short := 0
	for c := range constrainedtest.Cases(600, shop.Permutation, shop.NonPermutation) {
		problem, best := constrainedtest.New(t, c.In, c.Mode)
		if problem == nil || problem.HasInstantPrecedence() {
			continue
		}
		b, bound := newBeam(problem.Problem, problem.Model), int64(0)
		constrainedtest.Finish(t, subsolver.NewTask(func(task *subsolver.Task) { bound, _ = b.search(task, 1) }))
		if problem.OrNever(bound) > c.Optimum {
			t.Fatalf("%+v: the bound is %d", c, bound)
		}
		if best.Upper() > c.Optimum {
			short++
		}
	}
	if short < 10 {
		t.Errorf("only %d beam searches missed the optimum", short)
	}
}

func TestBeamsForTheBoundKeepTheOptimum(t *testing.T) {
	for c := range constrainedtest.Cases(1000, shop.Permutation, shop.NonPermutation) {
		for _, width := range []int{1, 8, 1000} {
			problem, best := constrainedtest.New(t, c.In, c.Mode)
			if problem == nil || problem.HasInstantPrecedence() || c.Optimum == constraint.Never {
				continue
			}
			// The useful supply is at its least if only the optimum is left to find.
			problem.Problem = subsolver.NewProblem(problem.In, c.Mode, c.Optimum, problem.Best, "the test")
			b, bound := newBeam(problem.Problem, problem.Model), int64(0)
			b.goal = highBound
			constrainedtest.Finish(t, subsolver.NewTask(func(task *subsolver.Task) { bound, _ = b.search(task, width) }))
			if bound > c.Optimum || width == 1000 && best.Upper() != c.Optimum {
				t.Fatalf("%+v, width %d: got %d to %d", c, width, bound, best.Upper())
			}
		}
	}
}

// The oracle stops at five jobs, and at times that are multiples of small ones.
func TestItAgreesWithTheSearchByEventsOnSevenJobsInFineUnits(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for i, in := range oracle.Plans(200, 7, 9) {
		const unit = 1e11
		in = oracle.Stretch(in, unit, unit)
		for j := range in.Jobs {
			if job := &in.Jobs[j]; job.P > 0 && job.Alpha > 0 {
				job.P -= random.Int64N(unit)
				job.Alpha -= random.Int64N(unit)
			}
		}
		mode := oracle.Modes[i%2]
		problem, best := constrainedtest.New(t, in, mode)
		other, want := constrainedtest.New(t, in, mode)
		if problem == nil || problem.HasInstantPrecedence() {
			continue
		}
		constrainedtest.Finish(t, New(problem.Problem, problem.Model, 1, plenty, lagrangian.NewTables()).Task)
		constrainedtest.Finish(t, events.New(other.Problem, other.Model, plenty))
		if !best.Proved() || best.Upper() != want.Upper() {
			t.Fatalf("%s %+v: got %d to %d, want %d", mode, in, best.Lower(), best.Upper(), want.Upper())
		}
	}
}

func TestAQueueTooLongForAKeyGivesNoFalseProof(t *testing.T) {
	// M2 opens late, and all jobs must have left M1 by then.
	const jobs = maxQueue + 1
	in := oracle.Build("queue", 0, nil)
	for j := range int64(jobs) {
		in.Jobs = append(in.Jobs, shop.Job{P: 1, Q: 1})
		in.Constraints.Jobs = append(in.Constraints.Jobs, shop.JobConstraints{M1Start: new(j)})
	}
	in.Constraints.Downtime = []shop.Downtime{{Machine: 2, End: 50}}
	problem, best := constrainedtest.New(t, in, shop.Permutation)
	s := New(problem.Problem, problem.Model, 1, plenty, lagrangian.NewTables())
	constrainedtest.Finish(t, s.Task)
	if best.Lower() > 50+jobs || s.ShortOfMemory() {
		t.Errorf("the bound is %d, and it is short of memory: %t", best.Lower(), s.ShortOfMemory())
	}
}

func TestALayerKnowsTheLeastBoundThatItDiscarded(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 200 {
		var l layer
		l.reset(constraint.Never)
		missing := map[key]int64{} // the bounds, by key
		for i := range 40 {
			s := state{key: key{queue: uint64(i)}, bound: random.Int64N(100), score: float64(random.IntN(10))}
			missing[s.key] = s.bound
			l.add(l.bucket(s.key), &s)
			if i%20 == 19 {
				l.trim(8)
				l.index(len(l.buckets))
			}
		}
		for _, s := range l.states {
			delete(missing, s.key)
		}
		for _, bound := range missing {
			if bound < l.discarded {
				t.Fatalf("it discarded the bound %d, and reports %d", bound, l.discarded)
			}
		}
	}
}

func TestABeamSearchThatIsCutShortProvesNothing(t *testing.T) {
	in := oracle.Build("long", 9, nil)
	for j := range int64(20) {
		in.Jobs = append(in.Jobs, shop.Job{P: 1 + j%7, Q: 1 + j%5, Alpha: 1 + j%9, Beta: 1 + j%9})
	}
	problem, best := constrainedtest.New(t, in, shop.NonPermutation)
	s := New(problem.Problem, problem.Model, 1, plenty, lagrangian.NewTables())
	s.Run(subsolver.NewBudget(t.Context(), 1))
	s.Close()
	if best.Lower() != 0 {
		t.Errorf("the bound is %d", best.Lower())
	}
}
