package oracle

import (
	"reflect"
	"slices"
	"testing"

	"example.com/f2rp/shop"
)

func TestKnownValuesComeOut(t *testing.T) {
	for _, known := range KnownValues() {
		for i, mode := range Modes {
			if got := Optimum(known.Instance, mode); got != known.Optimum[i] {
				t.Errorf("%s, %s: got %d, want %d", known.Instance.Name, mode, got, known.Optimum[i])
			}
		}
	}
}

func TestTheSearchByEventsMatchesTheSearchByTicksInAnyUnit(t *testing.T) {
	const unit = 10_000_000_000_000
	preemptionHelped := 0
	for _, in := range slices.Concat(Instances(1500, 4, 6), Instances(600, 5, 3)) {
		want := byTicks(in)
		if got := byEvents(in, Infeasible); got != want {
			t.Fatalf("%+v: got %d, want %d", in, got, want)
		}
		if want < Optimum(in, shop.NonPermutation) {
			preemptionHelped++
		}
		if got := Optimum(Stretch(in, unit, 1), shop.Preemptive); got != want*unit {
			t.Fatalf("%+v: got %d, want %d", in, got, want*unit)
		}
	}
	if preemptionHelped < 10 {
		t.Errorf("preemption helped in only %d cases", preemptionHelped)
	}
}

func TestMagnitudesAreFeasibleAndPairSmallWithLarge(t *testing.T) {
	instances := Magnitudes(1, 500, 5)
	if !reflect.DeepEqual(instances, Magnitudes(1, 500, 5)) || reflect.DeepEqual(instances, Magnitudes(2, 500, 5)) {
		t.Error("the instances do not follow the seed")
	}
	type sizes struct{ longTimes, largePool bool }
	met := map[sizes]int{}
	for _, in := range instances {
		optimum := Optimum(in, shop.Preemptive)
		if err := in.Validate(); err != nil || optimum == Infeasible {
			t.Fatalf("%+v: the optimum is %d: %v", in, optimum, err)
		}
		met[sizes{optimum > 1e8, in.InitialResource > 1e8}]++
	}
	for _, s := range []sizes{{false, false}, {false, true}, {true, false}, {true, true}} {
		if met[s] < 50 {
			t.Errorf("only %d instances with %+v", met[s], s)
		}
	}
}
