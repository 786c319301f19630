package tree

import (
	"iter"
	"testing"

	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native/internal/constrained/constrainedtest"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

func TestItProvesTheOptimumAndANarrowBeamNeverPassesIt(t *testing.T) {
	modes := []shop.Mode{shop.Permutation, shop.NonPermutation}
	i := 0
	for _, cases := range []iter.Seq[constrainedtest.Case]{constrainedtest.Projects(2500, modes...), constrainedtest.Cases(800, modes...)} {
		for c := range cases {
			problem, best := constrainedtest.New(t, c.In, c.Mode)
			if i++; problem == nil {
				continue
			}
			isNarrow := i/4%3 == 0
			memory := map[bool]int64{false: 1 << 24, true: 2 * bytesPerNode}[isNarrow]
			constrainedtest.Finish(t, New(problem.Problem, problem.Model, memory))
			isSound := best.Lower() <= c.Optimum && (!best.Found() || best.LowerCost() <= c.LateCost)
			if !isSound || !isNarrow && !c.IsProvedBy(best) {
				t.Fatalf("%+v: got %d to %d at the cost %d to %d", c, best.Lower(), best.Upper(), best.LowerCost(), best.UpperCost())
			}
		}
	}
}

func TestASearchThatIsCutShortProvesNothing(t *testing.T) {
	problem, best := constrainedtest.New(t, oracle.KnownValues()[0].Instance, shop.NonPermutation)
	task := New(problem.Problem, problem.Model, 1<<20)
	task.Run(subsolver.NewBudget(t.Context(), 1))
	task.Close()
	if best.Lower() != 0 {
		t.Errorf("the bound is %d", best.Lower())
	}
}
