package summary

import (
	"testing"

	"example.com/f2rp/shop"
)

func TestTheStatusOfADeadlineLeadsWithThePool(t *testing.T) {
	for _, c := range []struct {
		makespan  shop.Status
		leastPool int64 // that is not ruled out; the result's is 10
		stoppedBy shop.StopReason
		want      string
	}{
		{shop.Optimal, 10, shop.StoppedByProof, "pool proved least, makespan optimal"},
		{shop.Feasible, 10, shop.StoppedByInterrupt, "pool proved least, makespan feasible, interrupted"},
		{
			shop.Optimal, 9, shop.StoppedByTimeLimit,
			"pool not proved least, makespan optimal for that pool, stopped by the time limit",
		},
		{shop.Infeasible, 0, shop.StoppedByProof, "infeasible"},
	} {
		r := shop.Result{Status: c.makespan, StoppedBy: c.stoppedBy, InitialResource: 10}
		r.Deadline = &shop.Deadline{ResourceLowerBound: c.leastPool}
		if got := Rows(shop.Instance{}, r)[1][1]; got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}
