package f2rp

import (
	"math"
	"testing"

	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/shop"
)

// None of these searches has a time limit, and none could end in a proof.
func TestEachEngineStopsAtTheGapLimit(t *testing.T) {
	in := oracle.Stretch(generated(t, "storage", 400, 1), 1_000_003, 1)
	for _, engine := range []shop.Engine{shop.EngineNative, shop.EngineCP} {
		first := mustSolve(t, in, Options{Engine: engine, GapLimit: 0.99})
		limit := first.Gap() * 0.99
		r := mustSolve(t, in, Options{Engine: engine, GapLimit: limit})
		if r.StoppedBy != shop.StoppedByGapLimit || r.Status != shop.Feasible || r.Gap() > limit || len(first.History) != 1 {
			t.Errorf("%s: %s, stopped by %s at a gap of %g, for a limit of %g", engine, r.Status, r.StoppedBy, r.Gap(), limit)
		}
	}
}

func TestAProofWithinTheGapLimitIsStillAProof(t *testing.T) {
	r := mustSolve(t, oracle.KnownValues()[0].Instance, Options{GapLimit: 0.5})
	if r.Status != shop.Optimal || r.StoppedBy != shop.StoppedByProof {
		t.Errorf("got %s, stopped by %s", r.Status, r.StoppedBy)
	}
}

func TestAGapLimitOutOfRangeIsRefused(t *testing.T) {
	for _, limit := range []float64{-0.1, 1, math.NaN()} {
		if _, err := Solve(t.Context(), shop.Instance{}, Options{GapLimit: limit}); err == nil {
			t.Errorf("the limit %g was accepted", limit)
		}
	}
}

func TestACurveStopsWhenEveryPoolIsWithinTheGapLimit(t *testing.T) {
	const limit = 0.15
	c, err := Tradeoff(t.Context(), generated(t, "storage", 40, 1), Options{GapLimit: limit})
	if err != nil || c.StoppedBy != shop.StoppedByGapLimit {
		t.Fatalf("stopped by %s: %v", c.StoppedBy, err)
	}
	for _, p := range c.Points {
		if gap := (shop.Progress{Makespan: p.Makespan, LowerBound: p.LowerBound}).Gap(); gap > limit {
			t.Errorf("the gap at a pool of %d is %g", p.InitialResource, gap)
		}
	}
}

func TestAGapLimitDoesNotLoosenTheLeastPoolForADeadline(t *testing.T) {
	in := generated(t, "storage", 9, 1)
	deadline := mustSolve(t, in, Options{}).Makespan
	want, _ := MeetDeadline(t.Context(), in, deadline, Options{})
	got, err := MeetDeadline(t.Context(), in, deadline, Options{GapLimit: 0.5})
	if err != nil || got.ResourceStatus() != shop.Optimal || got.InitialResource != want.InitialResource {
		t.Errorf("the pool %d is %s, want %d: %v", got.InitialResource, got.ResourceStatus(), want.InitialResource, err)
	}
}
