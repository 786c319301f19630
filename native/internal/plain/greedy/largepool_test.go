package greedy

import (
	"math/rand/v2"
	"testing"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/problem/special"
	"example.com/f2rp/internal/testkit/papertest"
	"example.com/f2rp/native/internal/plain/bound"
	"example.com/f2rp/shop"
)

func TestListSchedulingAgreesWithTheSimulator(t *testing.T) {
	for _, in := range papertest.Magnitudes(1, 300, 9) {
		order, makespan := listSchedule(in, sim.Order(in.Jobs, sim.Lemma1Key))
		if schedule, err := sim.Earliest(in.Shop(), sim.Permutation(order)); err != nil || schedule.Makespan() != makespan {
			t.Fatalf("%+v: the order %v is said to take %d, and gives %v: %v", in, order, makespan, schedule, err)
		}
	}
}

func TestALongInstanceWhosePoolGrowsLargeUsuallyReachesItsBound(t *testing.T) {
	reached := 0
	for seed := range uint64(6) {
		random := rand.New(rand.NewPCG(seed, 0))
		value := func() int64 { return 1 + random.Int64N(100) }
		var in paper.Instance
		for range 20_000 {
			in.Jobs = append(in.Jobs, shop.Job{P: value(), Q: value(), Alpha: value(), Beta: value()})
		}
		least, lemma1 := special.Lemma1(in.Jobs)
		in.InitialResource = least + least/10 + 1
		lower := bound.Ends(in)
		schedule, err := Best(t.Context(), in, lemma1, lower)
		if err != nil {
			t.Fatal(err)
		}
		if schedule.Makespan() == lower {
			reached++
		}
	}
	if reached < 3 {
		t.Errorf("only %d of 6 reached the bound", reached)
	}
}
