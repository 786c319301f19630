package events

import (
	"testing"

	"example.com/f2rp/internal/oracle"
	"example.com/f2rp/native/internal/plan/plantest"
	"example.com/f2rp/shop"
)

func TestItProvesTheOptimum(t *testing.T) {
	memories := []int64{1 << 30, 50 * seenBytes}
	i := 0
	for c := range plantest.Cases(600, oracle.Modes...) {
		contest, best := plantest.Contest(t, c.In, c.Mode)
		if i++; contest == nil {
			continue
		}
		plantest.Finish(t, New(contest, memories[i/6%2]))
		if best.Makespan() != c.Optimum || !best.Proved() {
			t.Fatalf("%+v: got %d to %d", c, best.Bound(), best.Makespan())
		}
	}
}

// The second job comes after the first, which needs its gain. Only the times are
// compared, so both run at time zero.
func TestInstantJobsMayUseThePoolAgainstTheirOrder(t *testing.T) {
	in := oracle.Build("tangled", 0, [][4]int64{{0, 0, 5, 5}, {0, 0, 0, 5}})
	in.Constraints.Jobs = []shop.JobConstraints{{}, {After: []int{0}}}
	contest, best := plantest.Contest(t, in, shop.NonPermutation)
	plantest.Finish(t, New(contest, 1<<20))
	if !contest.Tangled() || best.Makespan() != 0 {
		t.Errorf("got %d", best.Makespan())
	}
}
