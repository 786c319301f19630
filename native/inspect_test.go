package native_test

import (
	"testing"

	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

func TestInspectSaysOnlyWhatHoldsUnderConstraints(t *testing.T) {
	clashes, raised := 0, 0
	for _, in := range oracle.Plans(400, 4, 3) {
		a, err := native.Inspect(in)
		if err != nil || a.Cases != nil || a.MinimumOrder != nil || a.AmpleResource != 0 || a.AmpleMakespan != 0 {
			t.Fatalf("%+v: %+v, %v", in, a, err)
		}
		optimum := oracle.Optimum(in, shop.Preemptive) // no other mode's is shorter
		if (a.Clash || a.Shortage != nil || in.InitialResource < a.MinimumResource) && optimum != oracle.Infeasible {
			t.Fatalf("%+v has a schedule, against %+v", in, a)
		}
		for _, bound := range a.Bounds {
			if bound.Value > optimum {
				t.Fatalf("%+v: %+v is above the optimum %d", in, bound, optimum)
			}
			if bound.Name == "constraints" && bound.Value > a.Bounds[0].Value {
				raised++
			}
		}
		if a.Clash {
			clashes++
		}
	}
	if clashes == 0 || raised == 0 {
		t.Errorf("%d clashes were seen, and the constraints raised %d bounds", clashes, raised)
	}
}
