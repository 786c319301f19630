package special_test

import (
	"slices"
	"testing"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/problem/special"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/internal/testkit/papertest"
	"example.com/f2rp/shop"
)

func TestLemma1GivesTheLeastResourceInEveryMode(t *testing.T) {
	for _, in := range papertest.Instances(300, 4, 2) {
		minimum, order := special.Lemma1(in.Jobs)
		in.InitialResource = minimum
		if _, err := sim.Earliest(in.Shop(), sim.Permutation(order)); err != nil || special.Shortage(in, order) != nil {
			t.Fatalf("%+v: the order of Lemma 1 fails: %v", in, err)
		}
		if in.InitialResource--; minimum == 0 {
			continue
		}
		if s := special.Shortage(in, order); s == nil || s.Available != in.Jobs[s.Job].Alpha-1 {
			t.Fatalf("%+v: shortage %+v, want one unit", in, s)
		}
		for _, mode := range oracle.Modes {
			if papertest.Optimum(in, mode) != oracle.Infeasible {
				t.Fatalf("%+v is feasible in the %s mode, below the minimum", in, mode)
			}
		}
	}
}

func TestLemma2TheMirrorHasTheSameOptimum(t *testing.T) {
	for _, in := range papertest.Instances(150, 4, 3) {
		for _, mode := range oracle.Modes {
			if got, want := papertest.Optimum(in.Mirror(), mode), papertest.Optimum(in, mode); got != want {
				t.Fatalf("%+v, %s: the mirror takes %d, the instance %d", in, mode, got, want)
			}
		}
	}
}

func TestEachCaseHoldsWhereItApplies(t *testing.T) {
	for name, shape := range map[string]func(job *shop.Job, first shop.Job){
		"Johnson's rule": func(*shop.Job, shop.Job) {},
		"three-job rule": func(*shop.Job, shop.Job) {},
		"Lemma 4":        func(job *shop.Job, first shop.Job) { job.P, job.Q = max(job.P, first.Q), min(job.Q, first.Q) },
		"Lemma 4a":       func(job *shop.Job, first shop.Job) { job.P, job.Q = min(job.P, first.Q), max(job.Q, first.Q) },
		"Lemma 5":        func(job *shop.Job, first shop.Job) { job.P, job.Q, job.Alpha = first.P, first.Q, first.Alpha },
		"Lemma 6":        func(job *shop.Job, first shop.Job) { job.P, job.Q, job.Beta = first.P, first.Q, first.Beta },
	} {
		t.Run(name, func(t *testing.T) {
			applied := 0
			for _, in := range papertest.Instances(500, 5, 2) {
				spare := in.InitialResource - oracle.LeastResource(in.Jobs)
				for j := range in.Jobs {
					shape(&in.Jobs[j], in.Jobs[0])
				}
				in.InitialResource = oracle.LeastResource(in.Jobs) + spare
				cases := special.Find(in, special.Johnson(in.Jobs))
				if i := slices.IndexFunc(cases, func(c special.Case) bool { return c.Name == name }); i >= 0 {
					applied++
					checkCase(t, in, cases[i])
				}
			}
			if applied < 50 {
				t.Fatalf("the case applied %d times, which tests too little", applied)
			}
		})
	}
}

func checkCase(t *testing.T, in paper.Instance, c special.Case) {
	t.Helper()
	want := papertest.Optimum(in, shop.NonPermutation)
	if got := papertest.Optimum(in, shop.Permutation); got != want {
		t.Fatalf("%+v: the best permutation takes %d, and the best schedule %d", in, got, want)
	}
	if c.Preemptive && papertest.Optimum(in, shop.Preemptive) != want {
		t.Fatalf("%+v: preemption helps", in)
	}
	if c.Order != nil {
		if schedule, err := sim.Earliest(in.Shop(), sim.Permutation(c.Order)); err != nil || schedule.Makespan() != want {
			t.Fatalf("%+v: the order %v takes %d (%v), want %d", in, c.Order, schedule.Makespan(), err, want)
		}
	}
}

func TestLemma3FourJobsCanNeedTwoOrders(t *testing.T) {
	figure2 := papertest.KnownValues()[1].Instance
	if special.Find(figure2, special.Johnson(figure2.Jobs)).PermutationSuffices() {
		t.Error("a permutation is said to suffice for Figure 2")
	}
	for _, order := range [][]int{{0, 1, 2, 3}, {0, 2, 1, 3}} {
		if schedule, _ := sim.Earliest(figure2.Shop(), sim.Permutation(order)); schedule.Makespan() != 14 {
			t.Errorf("order %v takes %d, want 14", order, schedule.Makespan())
		}
	}
}
