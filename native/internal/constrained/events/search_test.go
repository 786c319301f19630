package events

import (
	"testing"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native/internal/constrained/constrainedtest"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

func TestItProvesTheOptimum(t *testing.T) {
	memories := []int64{1 << 30, 50 * seenBytes}
	i := 0
	for c := range constrainedtest.Cases(600, oracle.Modes...) {
		problem, best := constrainedtest.New(t, c.In, c.Mode)
		if i++; problem == nil {
			continue
		}
		constrainedtest.Finish(t, New(problem.Problem, problem.Model, memories[i/6%2]))
		if best.Upper() != c.Optimum || !best.Proved() {
			t.Fatalf("%+v: got %d to %d", c, best.Lower(), best.Upper())
		}
	}
}

func TestItProvesTheLeastLateCost(t *testing.T) {
	for c := range constrainedtest.Projects(1500, oracle.Modes...) {
		problem, best := constrainedtest.New(t, c.In, c.Mode)
		if problem == nil || c.In.Constraints.Crews.Several() {
			continue
		}
		if constrainedtest.Finish(t, New(problem.Problem, problem.Model, 1<<20)); !c.IsProvedBy(best) {
			t.Fatalf("%+v: got %d to %d at the cost %d", c, best.Lower(), best.Upper(), best.UpperCost())
		}
	}
}

// The second job comes after the first, which needs its gain. Only the times are
// compared, so both run at time zero.
func TestInstantJobsMayUseThePoolAgainstTheirOrder(t *testing.T) {
	in := oracle.Build("instants", 0, [][4]int64{{0, 0, 5, 5}, {0, 0, 0, 5}})
	in.Constraints.Jobs = []shop.JobConstraints{{}, {After: []int{0}}}
	problem, best := constrainedtest.New(t, in, shop.NonPermutation)
	constrainedtest.Finish(t, New(problem.Problem, problem.Model, 1<<20))
	if !problem.HasInstantPrecedence() || best.Upper() != 0 {
		t.Errorf("got %d", best.Upper())
	}
}

func TestASearchThatIsCutShortProvesNothing(t *testing.T) {
	in := oracle.KnownValues()[0].Instance
	problem, best := constrainedtest.New(t, in, shop.Preemptive)
	task := New(problem.Problem, problem.Model, 1<<20)
	task.Run(subsolver.NewBudget(t.Context(), visitWork))
	task.Close()
	if best.Lower() != 0 {
		t.Errorf("the bound is %d", best.Lower())
	}
}

// Each downtime is two events, and the search takes a call for each.
func TestManyDowntimesDoNotOverflowTheStack(t *testing.T) {
	const release = 2 * maxDepth
	for name, c := range map[string]struct {
		jobs []shop.JobConstraints
		want int64
	}{
		"it skips those before every job": {[]shop.JobConstraints{{Release: release}, {Release: release}}, release + 3},
		"it gives up on those in between": {[]shop.JobConstraints{{}, {Release: release}}, constraint.Never},
	} {
		in := oracle.Build(name, 0, [][4]int64{{1, 1, 0, 0}, {1, 1, 0, 0}})
		in.Constraints.Jobs = c.jobs
		for start := int64(1); start < release; start += 2 {
			in.Constraints.Downtime = append(in.Constraints.Downtime, shop.Downtime{Machine: 1, Start: start, End: start + 1})
		}
		problem, best := constrainedtest.New(t, in, shop.Preemptive)
		constrainedtest.Finish(t, New(problem.Problem, problem.Model, 1<<20))
		if best.Upper() != c.want || best.Proved() != best.Found() {
			t.Errorf("%s: got %d to %d", name, best.Lower(), best.Upper())
		}
	}
}
