package annealing

import (
	"slices"
	"testing"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native/internal/anneal"
	"example.com/f2rp/native/internal/constrained/constrainedtest"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

func TestAListFindsTheOptimumOfNearlyAllSmallProjects(t *testing.T) {
	feasible, missed := 0, 0
	for c := range constrainedtest.Projects(400, oracle.Modes...) {
		problem, best := constrainedtest.New(t, c.In, c.Mode)
		if problem == nil || problem.Bound() == constraint.Never {
			continue
		}
		random := anneal.NewRandom(1, 0)
		a := NewList(problem.Problem, problem.Model, random, 0, 200_000)
		a.Construct(func() bool { return false })
		isOptimal := func() bool { return best.Upper() == c.Optimum && best.UpperCost() == c.LateCost }
		if a.Offer(); len(a.Jobs) > 1 {
			anneal.New(a, random).Run(subsolver.NewBudget(t.Context(), 600_000).Slice(600_000, isOptimal))
		}
		if c.Optimum == constraint.Never || c.Mode == shop.Preemptive {
			continue // the judge has seen that it offers nothing invalid
		}
		if feasible++; !isOptimal() {
			missed++
		}
	}
	if missed > feasible/50 {
		t.Errorf("it missed %d of %d optima", missed, feasible)
	}
}

func TestTheStatesOfAListAreThoseOfAFreshSimulation(t *testing.T) {
	for _, jobs := range []int{30, 500} {
		in := aroundItsOwnOrder(jobs)
		in.Constraints.Crews = shop.Crews{M1: 2, M2: 3}
		for j, limits := range in.Constraints.Jobs {
			if limits.Deadline != nil && j%2 == 0 {
				in.Constraints.Jobs[j].Deadline, in.Constraints.Jobs[j].LateCost = new(*limits.Deadline/9), 2
			}
		}
		problem, best := constrainedtest.New(t, in, shop.NonPermutation)
		random := anneal.NewRandom(1, 0)
		a := NewList(problem.Problem, problem.Model, random, 0, 5_000_000)
		annealer := anneal.New(a, random)
		for range 300 {
			annealer.Run(subsolver.NewBudget(t.Context(), 300_000))
			a.whole.timeAll(func(position int, fresh *shopState) {
				if position < a.window.from || position > a.window.to || position == a.window.to && position < jobs {
					return // the end of a window sends on the jobs that wait
				}
				if kept := a.stateAt(position); kept.time != fresh.time || kept.cost != fresh.cost || !slices.Equal(kept.free[1], fresh.free[1]) {
					t.Fatalf("%d jobs: the state at %d has drifted from %+v to %+v", jobs, position, fresh, kept)
				}
			})
		}
		if !best.Found() {
			t.Errorf("%d jobs: no schedule", jobs)
		}
	}
}
