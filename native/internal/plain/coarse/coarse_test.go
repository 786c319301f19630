package coarse

import (
	"slices"
	"testing"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/internal/testkit/papertest"
	"example.com/f2rp/native/internal/plain/transition/transitiontest"
)

func work(in paper.Instance) int64 {
	m1, m2 := in.Loads()
	return m1 + m2
}

func TestACoarseInstanceIsNoLongerAndLosesNoMoreThanItMay(t *testing.T) {
	var reduced, shortened int
	for i, in := range transitiontest.Instances(500) {
		if i%2 == 0 {
			in.Jobs[0].P += 200 * work(in) % 1e13 // beside which the others are tiny
		}
		tolerance := min(work(in)/int64(2+i%5), 8*(in.Jobs[len(in.Jobs)-1].P+in.Jobs[len(in.Jobs)-1].Q))
		c, made := Of(in, tolerance)
		if !made || len(c.Jobs) == 0 {
			continue
		}
		if lost := work(in) - work(c.Instance); lost > tolerance {
			t.Fatalf("%+v lost %d of its work, past %d", in, lost, tolerance)
		}
		for _, mode := range oracle.Modes {
			if got, most := papertest.Optimum(c.Instance, mode), papertest.Optimum(in, mode); got > most {
				t.Fatalf("%+v, %s: %+v takes %d, above the optimum %d", in, mode, c, got, most)
			}
		}
		orders := sim.Permutation(sim.Order(in.Jobs, sim.Lemma1Key))
		given, _ := sim.Earliest(in.Shop(), orders)
		if kept, err := sim.Earliest(c.Shop(), c.Project(orders)); err != nil || kept.Makespan() > given.Makespan() {
			t.Fatalf("%+v: the orders %v give %v on %+v: %v", in, orders, kept, c, err)
		}
		if len(c.Jobs) < len(in.Jobs) {
			reduced++
		} else if work(c.Instance) < work(in) {
			shortened++
		}
	}
	if reduced < 100 || shortened < 30 {
		t.Errorf("only %d instances lost a job, and %d had one shortened", reduced, shortened)
	}
}

func TestTinyJobsGoAndNearlyEqualOnesBecomeEqual(t *testing.T) {
	rows := [][4]int64{{1002, 500, 7, 7}, {1000, 503, 7, 7}, {1001, 501, 7, 7}, {1001, 501, 6, 6}}
	in := papertest.Build("", 9, append(rows, slices.Repeat([][4]int64{{1, 0, 1, 2}}, 10)...))
	c, _ := Of(in, 20)
	want := papertest.Build("", 19, [][4]int64{{1000, 500, 7, 7}, {1000, 500, 7, 7}, {1001, 501, 6, 6}, {1000, 500, 7, 7}})
	if c.InitialResource != want.InitialResource || !slices.Equal(c.Jobs, want.Jobs) || Variety(c.Jobs) != 3 {
		t.Errorf("got %+v, want %+v", c.Instance, want)
	}
}
