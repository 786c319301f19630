// Package plaintest sets up problems for the tests of single subsolvers without constraints.
package plaintest

import (
	"context"
	"math"
	"testing"
	"time"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

// New returns a problem with no bound, whose schedule runs one job at a time and
// then idles. A subsolver must therefore find everything itself. The test fails if
// the search ends in a contradiction.
func New(t *testing.T, in paper.Instance, mode shop.Mode) *subsolver.Problem {
	t.Helper()
	judge := func(schedule shop.Schedule) (shop.Schedule, error) {
		if faults := sim.Check(in.Shop(), mode, schedule); faults != nil {
			return nil, faults[0]
		}
		return schedule, nil
	}
	best := incumbent.New(incumbent.Config{Began: time.Now(), Judge: judge, Stop: func() {}}, Slow(in), 0, "test")
	t.Cleanup(func() {
		if err := best.Contradiction(); err != nil {
			t.Errorf("%+v, %s: %v", in, mode, err)
		}
	})
	return subsolver.NewProblem(in.Shop(), mode, constraint.Never, best, "the test")
}

// Slow returns a schedule that idles, and then runs one job at a time.
func Slow(in paper.Instance) shop.Schedule {
	slow, now := make(shop.Schedule, len(in.Jobs)), int64(1)
	for _, j := range sim.Order(in.Jobs, sim.Lemma1Key) {
		ready := now + in.Jobs[j].P
		slow[j] = shop.Timing{M1: []shop.Piece{{Start: now, End: ready}}, M2: []shop.Piece{{Start: ready, End: ready + in.Jobs[j].Q}}}
		now = ready + in.Jobs[j].Q
	}
	return slow
}

// Finish runs a task until it ends or the problem is solved, and closes it.
func Finish(r *subsolver.Problem, task *subsolver.Task) {
	task.Run(subsolver.NewBudget(context.Background(), math.MaxInt64).Slice(math.MaxInt64, r.Solved))
	task.Close()
}
