package greedy_test

import (
	"testing"

	"example.com/f2rp/internal/oracle"
	"example.com/f2rp/native/internal/greedy"
	"example.com/f2rp/native/internal/sim"
	"example.com/f2rp/native/internal/special"
	"example.com/f2rp/shop"
)

func TestTheScheduleIsAlwaysValidAndUsuallyOptimalOnFewJobs(t *testing.T) {
	instances, optimal := oracle.Instances(500, 6, 9), 0
	for _, in := range instances {
		_, thrifty := special.Lemma1(in.Jobs)
		schedule, err := greedy.Best(in, thrifty, 0)
		if err != nil || sim.Check(in, shop.Permutation, schedule) != nil {
			t.Fatalf("%+v: %v is invalid (%v)", in, schedule, err)
		}
		if schedule.Makespan() == oracle.Optimum(in, shop.Permutation) {
			optimal++
		}
	}
	if optimal < len(instances)*2/3 {
		t.Errorf("only %d of %d are optimal", optimal, len(instances))
	}
}
