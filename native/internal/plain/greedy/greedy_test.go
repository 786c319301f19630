package greedy_test

import (
	"math/rand/v2"
	"testing"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/problem/special"
	"example.com/f2rp/internal/testkit/papertest"
	"example.com/f2rp/native/internal/plain/greedy"
	"example.com/f2rp/shop"
)

func TestTheScheduleIsAlwaysValidAndUsuallyOptimalOnFewJobs(t *testing.T) {
	instances, optimal := papertest.Instances(500, 6, 9), 0
	for _, in := range instances {
		if mustBuild(t, in).Makespan() == papertest.Optimum(in, shop.Permutation) {
			optimal++
		}
	}
	if optimal < len(instances)*2/3 {
		t.Errorf("only %d of %d are optimal", optimal, len(instances))
	}
}

func mustBuild(t *testing.T, in paper.Instance) shop.Schedule {
	t.Helper()
	_, lemma1 := special.Lemma1(in.Jobs)
	schedule, err := greedy.Best(t.Context(), in, lemma1, 0)
	if err != nil {
		t.Fatal(err)
	}
	if faults := sim.Check(in.Shop(), shop.Permutation, schedule); faults != nil {
		t.Fatalf("%+v: %v", in, faults[0])
	}
	return schedule
}

// Gains, losses and jobs with neither are mixed, in the least pool that works.
// The largest unit brings the totals near their limit.
func TestNoConstructionGetsStuckInTheLeastPool(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for round := range 60 {
		unit, swing := []int64{1, 1 << 39}[round%2], 1+random.Int64N(30)
		in := paper.Instance{Jobs: make([]shop.Job, 1+random.IntN(80))}
		for j := range in.Jobs {
			alpha := random.Int64N(40)
			beta := max(0, alpha+random.Int64N(3)*(random.Int64N(2*swing+1)-swing))
			in.Jobs[j] = shop.Job{P: random.Int64N(9) * unit, Q: random.Int64N(9), Alpha: alpha * unit, Beta: beta * unit}
			in.Jobs[j].Beta += random.Int64N(2)
		}
		in.InitialResource, _ = special.Lemma1(in.Jobs)
		if err := in.Shop().Validate(); err != nil {
			t.Fatal(err)
		}
		mustBuild(t, in)
	}
}

// The pool holds two jobs on average, so each job needs neighbours that suit it.
// There are enough of them for both samples to be drawn.
func TestManyJobsInASmallPoolEndWithinOnePercentOfTheLoad(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	in := paper.Instance{InitialResource: 125, Jobs: make([]shop.Job, 9000)}
	for j := range in.Jobs {
		size := 1 + random.Int64N(100)
		in.Jobs[j] = shop.Job{P: 1 + random.Int64N(100), Q: 1 + random.Int64N(100), Alpha: size, Beta: size}
	}
	load1, load2 := in.Loads()
	if got, load := mustBuild(t, in).Makespan(), max(load1, load2); got > load+load/100 {
		t.Errorf("the makespan is %d, for a load of %d", got, load)
	}
}
