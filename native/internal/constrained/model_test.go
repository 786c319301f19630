package constrained_test

import (
	"testing"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/native/internal/constrained/constrainedtest"
	"example.com/f2rp/shop"
)

func TestTheBoundNeverPassesTheOptimum(t *testing.T) {
	var feasible, reached, infeasible, refuted int
	for c := range constrainedtest.Cases(600, oracle.Modes...) {
		model := constrained.New(c.In, c.Mode)
		bound := model.Bound()
		if bound > c.Optimum || c.Optimum != constraint.Never && c.Optimum > model.Horizon {
			t.Fatalf("%+v: the bound is %d, and the horizon %d", c, bound, model.Horizon)
		}
		all, exact := &feasible, &reached
		if c.Optimum == constraint.Never {
			all, exact = &infeasible, &refuted
		}
		if *all++; bound == c.Optimum {
			*exact++
		}
	}
	if reached < feasible/2 || refuted < infeasible*3/4 {
		t.Errorf("it reaches %d of %d optima, and refutes %d of %d cases", reached, feasible, refuted, infeasible)
	}
}

func TestWithCrewsAndLateCostsTheBoundsNeverPassTheOptimum(t *testing.T) {
	var feasible, reached, late, costsReached int
	for c := range constrainedtest.Projects(2500, oracle.Modes...) {
		model := constrained.New(c.In, c.Mode)
		if c.Optimum == constraint.Never {
			continue
		}
		bound := model.Bound()
		if bound > c.Optimum || c.Optimum > model.Horizon || model.CostBound() > c.LateCost {
			t.Fatalf("%+v: the bounds are %d and %d, and the horizon %d", c, bound, model.CostBound(), model.Horizon)
		}
		if feasible++; bound == c.Optimum {
			reached++
		}
		if late += int(min(1, c.LateCost)); c.LateCost > 0 && model.CostBound() == c.LateCost {
			costsReached++
		}
	}
	if reached < feasible/3 || costsReached < late/3 {
		t.Errorf("they reach %d of %d makespans, and %d of %d late costs", reached, feasible, costsReached, late)
	}
}

func TestEachReasonForABoundCounts(t *testing.T) {
	type limits = []shop.JobConstraints
	twins := [][4]int64{{3, 1, 2, 2}, {3, 1, 2, 2}}
	for name, c := range map[string]struct {
		pool        int64
		jobs        [][4]int64
		constraints shop.Constraints
		want        int64
	}{
		"a chain":             {9, twins, shop.Constraints{Jobs: limits{{Release: 5}, {After: []int{0}}}}, 13},
		"two late releases":   {9, twins, shop.Constraints{Jobs: limits{{Release: 5}, {Release: 5}}}, 12},
		"downtime":            {9, twins, shop.Constraints{Downtime: []shop.Downtime{{Machine: 1, Start: 3, End: 5}}}, 9},
		"two early deadlines": {9, twins, shop.Constraints{Jobs: limits{{Deadline: new(int64(5))}, {Deadline: new(int64(6))}}}, constraint.Never},
		"two fixed takes":     {3, twins, shop.Constraints{Jobs: limits{{M1Start: new(int64(0))}, {M1Start: new(int64(3))}}}, constraint.Never},
		// Only one of the three losses fits before the delivery.
		"losses": {
			1, [][4]int64{{3, 0, 1, 0}, {3, 0, 1, 0}, {3, 0, 1, 0}},
			shop.Constraints{Deliveries: []shop.Delivery{{Time: 20, Amount: 2}}}, 26,
		},
		"a gain that comes late": {
			1, [][4]int64{{1, 1, 1, 2}, {1, 5, 2, 2}}, shop.Constraints{Jobs: limits{{Release: 10}, {}}}, 18,
		},
		// Either job could start, but then the other could not.
		"Lemma 1": {
			5, [][4]int64{{1, 1, 5, 4}, {1, 1, 5, 4}},
			shop.Constraints{Deliveries: []shop.Delivery{{Time: 20, Amount: 1}}}, 22,
		},
	} {
		in := oracle.Build(name, c.pool, c.jobs)
		in.Constraints = c.constraints
		if got := constrained.New(in, shop.NonPermutation).Bound(); got != c.want {
			t.Errorf("%s: the bound is %d, want %d", name, got, c.want)
		}
	}
}

// isSmall reports whether the oracle can search a case again.
func isSmall(c constrainedtest.Case) bool {
	load1, load2 := c.In.Loads()
	return load1+load2 > 0 && load1+load2 < 100
}

func TestTheResidualInstanceHasTheSameOptimum(t *testing.T) {
	shortened := 0
	for c := range constrainedtest.Cases(600, oracle.Modes...) {
		if !isSmall(c) {
			continue
		}
		got := constraint.Never
		if residual, possible := constrained.ResidualOf(c.In, c.Mode); possible {
			got = min(got, max(residual.Ended(), oracle.Optimum(residual.Instance, c.Mode)))
			if len(residual.Jobs) < len(c.In.Jobs) {
				shortened++
			}
		}
		if got != c.Optimum {
			t.Fatalf("%+v: the residual instance gives %d", c, got)
		}
	}
	if shortened < 30 {
		t.Errorf("only %d cases have a job that has ended", shortened)
	}
}

func TestACoreIsNoLongerThanItsModel(t *testing.T) {
	for c := range constrainedtest.Cases(600, oracle.Modes...) {
		if !isSmall(c) || c.Optimum == constraint.Never {
			continue
		}
		model := constrained.New(c.In, c.Mode)
		for left := range c.In.Jobs {
			var jobs []int
			for j := range c.In.Jobs {
				if j != left {
					jobs = append(jobs, j)
				}
			}
			if got := oracle.Optimum(model.Core(jobs), c.Mode); got > c.Optimum {
				t.Fatalf("%+v: without job %d it takes %d", c, left, got)
			}
		}
	}
}

func TestTheMirrorHasAScheduleIfTheModelHasOneInTime(t *testing.T) {
	refuted := 0
	for c := range constrainedtest.Cases(400, oracle.Modes...) {
		problem, _ := constrainedtest.New(t, c.In, c.Mode)
		if problem == nil || !isSmall(c) || c.Optimum == constraint.Never {
			continue
		}
		for by := max(0, c.Optimum-1); by <= c.Optimum+2; by++ {
			isRefuted := oracle.Optimum(problem.Mirror(by), c.Mode) == oracle.Infeasible
			if isRefuted && by >= c.Optimum {
				t.Fatalf("%+v: the mirror from %d has no schedule", c, by)
			}
			if isRefuted {
				refuted++
			}
		}
	}
	if refuted < 300 {
		t.Errorf("only %d mirrors refute a time before the optimum", refuted)
	}
}

func TestTheRelaxationKeepsEveryScheduleThatIsShortEnough(t *testing.T) {
	for c := range constrainedtest.Cases(600, oracle.Modes...) {
		problem, _ := constrainedtest.New(t, c.In, c.Mode)
		if problem == nil || c.Optimum == constraint.Never {
			continue
		}
		left, from := problem.Relaxation(c.Optimum + 1)
		if relaxed := oracle.Optimum(left.Shop(), c.Mode); relaxed > c.Optimum-from {
			t.Fatalf("%+v: the relaxation takes %d from %d", c, relaxed, from)
		}
	}
}
