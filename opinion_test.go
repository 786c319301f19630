package f2rp

import (
	"context"
	"errors"
	"slices"
	"testing"
	"time"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

// delayed returns an instance whose constructive schedule takes exactly one unit
// more than the optimum, and that no special case solves. An engine that calls
// that schedule optimal contradicts nothing that the audit knows.
func delayed(t *testing.T, mode shop.Mode) (in shop.Instance, optimum int64) {
	t.Helper()
	for _, in := range oracle.Instances(2000, 5, 6) {
		root, err := prepare(t.Context(), in, mode)
		if err != nil {
			t.Fatal(err)
		}
		if optimum := oracle.Optimum(in, mode); root.Optimal == nil && root.Quick.Makespan() == optimum+1 {
			return in, optimum
		}
	}
	t.Fatal("no instance has such a schedule")
	return shop.Instance{}, 0
}

// lieByOne is an engine that claims a bound of one more than the optimum, wherever
// the schedule at hand does not give that away, and is honest elsewhere.
func lieByOne(_ context.Context, in shop.Instance, options Options, best *incumbent.Incumbent) (shop.StopReason, error) {
	best.Raise(min(oracle.Optimum(in, options.Mode)+1, best.Upper()), "liar")
	return "", nil
}

func TestASecondOpinionRefutesAProofThatIsOffByOne(t *testing.T) {
	for _, mode := range oracle.Modes {
		in, optimum := delayed(t, mode)
		r, err := solve(t.Context(), in, Options{Mode: mode, Engine: shop.EngineCP}, lieByOne)
		if !errors.Is(err, ErrEngineFailure) || r.StoppedBy != shop.StoppedByEngineFailure {
			t.Fatalf("%s: stopped by %s: %v", mode, r.StoppedBy, err)
		}
		if r.Makespan != optimum || r.LowerBound > optimum || native.Check(in, mode, r.Schedule) != nil {
			t.Errorf("%s: the result is %+v, and the optimum %d", mode, r, optimum)
		}
		if last := r.History[len(r.History)-1]; last.Makespan != optimum || last.LowerBound != r.LowerBound {
			t.Errorf("%s: the history ends with %+v", mode, last)
		}
	}
}

func TestAProofAtTheLastMomentGetsItsSecondOpinion(t *testing.T) {
	in, optimum := delayed(t, shop.NonPermutation)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	r, err := solve(ctx, in, Options{Engine: shop.EngineCP}, lieByOne)
	if !errors.Is(err, ErrEngineFailure) || r.Makespan != optimum {
		t.Errorf("makespan %d, want %d: %v", r.Makespan, optimum, err)
	}
}

func TestASecondOpinionIsNotChargedToCPSAT(t *testing.T) {
	began := time.Now()
	r := mustSolve(t, oracle.KnownValues()[1].Instance, Options{Mode: shop.Permutation, Engine: shop.EngineCP})
	if wall := time.Since(began); r.Status != shop.Optimal || r.SecondOpinion == 0 || r.Elapsed+r.SecondOpinion > wall {
		t.Errorf("%s in %s, with a second opinion of %s, within %s", r.Status, r.Elapsed, r.SecondOpinion, wall)
	}
	if slices.ContainsFunc(r.History, func(p shop.Progress) bool { return p.Source == opinionSource }) {
		t.Errorf("a second opinion that agrees is in the history %+v", r.History)
	}
}

// misleading returns an instance for whose V a trade-off starts at least two
// units above the optimum. A lie by one then falls short of the makespan.
func misleading(t *testing.T) shop.Instance {
	t.Helper()
	for seed := range int64(100) {
		in := generated(t, "storage", 6, seed)
		f := mustFrontier(t, in, Options{}, lieByOne)
		root, _ := prepare(t.Context(), in, shop.NonPermutation)
		pool, optimum := in.InitialResource, oracle.Optimum(in, shop.NonPermutation)
		start := min(root.Quick.Makespan(), f.startFor(pool).Makespan())
		roomAtTheLeast := pool > f.minimum && f.lower(f.minimum) < oracle.Optimum(f.at(f.minimum), shop.NonPermutation)
		if start > optimum+1 && roomAtTheLeast && f.meeting(optimum).InitialResource > pool {
			return in
		}
	}
	t.Fatal("no instance starts that far off")
	return shop.Instance{}
}

func TestASecondOpinionCoversABoundThatRulesOutAPool(t *testing.T) {
	in := misleading(t)
	options := Options{Engine: shop.EngineCP}
	f := mustFrontier(t, in, options, lieByOne)
	pool := in.InitialResource
	optimum := oracle.Optimum(in, options.Mode)
	if err := f.solveAt(t.Context(), pool, 0, nil); err != nil {
		t.Fatal(err)
	}
	if !errors.Is(f.failure, ErrEngineFailure) || f.upper(pool) != optimum || f.lower(pool) > optimum {
		t.Errorf("from %d to %d, and the optimum is %d: %v", f.lower(pool), f.upper(pool), optimum, f.failure)
	}
}

func TestARefutedEngineLeavesATrueCurveAndATrueDeadline(t *testing.T) {
	in := misleading(t)
	options := Options{Engine: shop.EngineCP, TimeLimit: stalled}
	optimumAt := func(pool int64) int64 {
		in := in
		in.InitialResource = pool
		return oracle.Optimum(in, options.Mode)
	}
	curve, err := tradeoff(t.Context(), in, options, lieByOne)
	if !errors.Is(err, ErrEngineFailure) || curve.StoppedBy != shop.StoppedByEngineFailure || len(curve.Points) == 0 {
		t.Fatalf("%d points, stopped by %s: %v", len(curve.Points), curve.StoppedBy, err)
	}
	for i, b := range curve.Bounds[1:] {
		if top := b.InitialResource - 1; curve.Bounds[i].LowerBound > optimumAt(top) {
			t.Errorf("the bound %+v is false at %d", curve.Bounds[i], top)
		}
	}

	deadline := optimumAt(in.InitialResource)
	r, err := meetDeadline(t.Context(), in, deadline, options, lieByOne)
	if !errors.Is(err, ErrEngineFailure) || r.StoppedBy != shop.StoppedByEngineFailure || r.Makespan > deadline {
		t.Fatalf("makespan %d, stopped by %s: %v", r.Makespan, r.StoppedBy, err)
	}
	if tooFew := r.Deadline.ResourceLowerBound - 1; optimumAt(tooFew) <= deadline {
		t.Errorf("a pool of %d is said to miss the deadline", tooFew)
	}
}

func TestTheEarlierBoundsOfARefutedEngineAreDropped(t *testing.T) {
	in := misleading(t)
	f := mustFrontier(t, in, Options{Engine: shop.EngineCP}, lieByOne)
	trusted := f.lower(f.minimum)
	f.addBound(f.minimum, trusted+1)
	if err := f.solveAt(t.Context(), in.InitialResource, 0, nil); err != nil || f.lower(f.minimum) != trusted {
		t.Errorf("the bound is %d, and %d is trusted: %v", f.lower(f.minimum), trusted, err)
	}
}
