package f2rp

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"example.com/f2rp/cpmodel"
	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/problem/generate"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

func mustSolve(t *testing.T, in shop.Instance, options Options) shop.Result {
	t.Helper()
	result, err := Solve(t.Context(), in, options)
	if err != nil {
		t.Fatalf("%s with %+v: %v", in.Name, options, err)
	}
	if faults := native.Check(in, options.Mode, result.Schedule); faults != nil && result.Status != shop.Infeasible {
		t.Fatalf("%s with %+v: %v", in.Name, options, faults)
	}
	return result
}

func generated(t *testing.T, family string, jobs int, seed int64) shop.Instance {
	t.Helper()
	made, err := generate.Instance(generate.Request{Family: family, Jobs: jobs, Seed: seed})
	if err != nil {
		t.Fatal(err)
	}
	return made.Instance
}

func TestEveryKnownValueComesOutOfEveryEngineAtOnce(t *testing.T) {
	for _, options := range []Options{
		{Engine: shop.EngineAuto}, {Engine: shop.EngineNative}, {Engine: shop.EngineNative, Method: shop.MethodBranchAndBound},
		{Engine: shop.EngineCP}, {Engine: shop.EngineCP, Cold: true},
	} {
		for _, known := range oracle.KnownValues() {
			var calls sync.WaitGroup
			for i, mode := range oracle.Modes {
				options := options
				options.Mode = mode
				calls.Go(func() {
					r, err := Solve(t.Context(), known.Instance, options)
					if err != nil || r.Makespan != known.Optimum[i] || r.LowerBound != r.Makespan || r.Status != shop.Optimal || r.StoppedBy != shop.StoppedByProof {
						t.Errorf("%s with %+v: %+v, %v; want %d", known.Instance.Name, options, r, err, known.Optimum[i])
					}
				})
			}
			calls.Wait()
		}
	}
}

func TestNativeAgreesWithCPSATBeyondExhaustiveSearch(t *testing.T) {
	if testing.Short() {
		t.Skip("slow under the race detector, and not about concurrency")
	}
	for i, family := range slices.Repeat([]string{"uniform", "storage", "tight", "buffers"}, 3) {
		mode := oracle.Modes[i%3]
		in := generated(t, family, []int{8, 8, 6}[i%3], int64(i))
		own := mustSolve(t, in, Options{Mode: mode, Engine: shop.EngineNative})
		other := mustSolve(t, in, Options{Mode: mode, Engine: shop.EngineCP, Cold: true, Encoding: shop.EncodingCumulative})
		if own.Makespan != other.Makespan || own.Status != shop.Optimal || other.Status != shop.Optimal {
			t.Errorf("%s, %s: native proves %d, and CP-SAT %d", in.Name, mode, own.Makespan, other.Makespan)
		}
	}
}

func TestSpecialCasesNeedNoSearchAtAnySize(t *testing.T) {
	for family, source := range map[string]string{"lemma5": "Lemma 5", "lemma6": "Lemma 6", "ample": "Johnson's rule"} {
		r := mustSolve(t, generated(t, family, 5000, 1), Options{})
		if r.Status != shop.Optimal || len(r.History) != 1 || r.History[0].Source != source {
			t.Errorf("%s: %s with the history %+v", family, r.Status, r.History)
		}
	}
}

func TestAnInfeasibleInstanceIsExplained(t *testing.T) {
	in := oracle.KnownValues()[0].Instance
	in.InitialResource = 2
	r := mustSolve(t, in, Options{})
	if r.Status != shop.Infeasible || r.MinimumResource != 3 || *r.Shortage != (shop.Shortage{Job: 2, Position: 2, Available: 2}) || r.Schedule != nil {
		t.Errorf("got %+v, short at %+v", r, r.Shortage)
	}
}

func TestNoJobsTakeNoTime(t *testing.T) {
	for _, engine := range []shop.Engine{shop.EngineAuto, shop.EngineCP} {
		if r := mustSolve(t, shop.Instance{}, Options{Engine: engine}); r.Status != shop.Optimal || r.Makespan != 0 {
			t.Errorf("%s: %+v", engine, r)
		}
	}
}

func TestSolveWorksOnALockedThread(t *testing.T) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	if r := mustSolve(t, generated(t, "tight", 8, 1), Options{Mode: shop.Preemptive, Workers: 2}); r.Status != shop.Optimal {
		t.Errorf("got %+v", r)
	}
}

func TestValuesAtTheLimitsDoNotOverflow(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 20 {
		var in shop.Instance
		for range 5 {
			value := func() int64 { return random.Int64N(shop.MaxTotal / 10) }
			in.Jobs = append(in.Jobs, shop.Job{P: value(), Q: value(), Alpha: value(), Beta: value()})
		}
		in.InitialResource = oracle.LeastResource(in.Jobs)
		for _, mode := range oracle.Modes {
			want := oracle.Optimum(in, mode)
			if r := mustSolve(t, in, Options{Mode: mode}); r.Makespan != want || r.Status != shop.Optimal {
				t.Errorf("%+v, %s: got %s %d, want %d", in, mode, r.Status, r.Makespan, want)
			}
		}
	}
}

func TestAProvedRunWithOneWorkerRepeatsExactly(t *testing.T) {
	for i, mode := range oracle.Modes {
		in, options := generated(t, "storage", []int{13, 12, 8}[i], 3), Options{Mode: mode, Engine: shop.EngineNative, Workers: 1, Seed: 7}
		first, second := mustSolve(t, in, options), mustSolve(t, in, options)
		if !reflect.DeepEqual(first.Schedule, second.Schedule) || len(first.History) != len(second.History) {
			t.Errorf("%s: two runs differ: %+v and %+v", mode, first, second)
		}
	}
}

// stopOn solves until a source has improved the makespan.
func stopOn(t *testing.T, in shop.Instance, options Options, source string) shop.Result {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	options.TimeLimit = 2 * time.Minute
	options.OnProgress = func(p shop.Progress) {
		if strings.Contains(p.Source, source) {
			cancel()
		}
	}
	result, err := Solve(ctx, in, options)
	if err != nil || result.StoppedBy != shop.StoppedByInterrupt || result.Makespan >= result.History[0].Makespan {
		t.Fatalf("%s in the %s mode: stopped by %s at %d, from %d: %v", source, options.Mode, result.StoppedBy, result.Makespan, result.History[0].Makespan, err)
	}
	return result
}

func TestCPSATImprovesWindowsOfALargeInstanceInEveryMode(t *testing.T) {
	for _, mode := range oracle.Modes {
		stopOn(t, generated(t, "storage", 800, 1), Options{Mode: mode, Engine: shop.EngineCP}, "windows")
	}
}

func TestASearchContinuesFromAStart(t *testing.T) {
	in := generated(t, "storage", 100, 1)
	first := stopOn(t, in, Options{Engine: shop.EngineNative}, "annealing")
	second := mustSolve(t, in, Options{Start: first.Schedule, TimeLimit: time.Nanosecond})
	if second.Makespan != first.Makespan || second.History[0].Source != "start" || second.StoppedBy != shop.StoppedByTimeLimit {
		t.Errorf("continued from %d to %+v", first.Makespan, second.History)
	}
	if _, err := Solve(t.Context(), in, Options{Start: first.Schedule[1:]}); err == nil {
		t.Error("an invalid start was accepted")
	}
}

func TestWithoutTheLibraryAutoSolvesAndCPRefuses(t *testing.T) {
	t.Setenv("F2RP_ORTOOLS", t.TempDir())
	in := oracle.KnownValues()[1].Instance
	if r := mustSolve(t, in, Options{}); r.Makespan != 11 || len(r.Notes) != 0 {
		t.Errorf("auto gave %+v", r)
	}
	if _, err := Solve(t.Context(), in, Options{Engine: shop.EngineCP}); !errors.Is(err, cpmodel.ErrNoLibrary) {
		t.Errorf("cp gave the error %v", err)
	}
}

func TestAFalseClaimIsAnEngineFailureAndNeverTheAnswer(t *testing.T) {
	figure1 := oracle.KnownValues()[0].Instance // Lemma 1's order takes 9, the optimum is 8
	figure2 := oracle.KnownValues()[1].Instance
	overdrawn := figure2
	overdrawn.InitialResource = 100
	for name, c := range map[string]struct {
		in  shop.Instance
		lie func(*incumbent.Incumbent)
	}{
		"an invalid schedule":      {figure2, func(b *incumbent.Incumbent) { b.Offer(mustSolve(t, overdrawn, Options{}).Schedule, "liar") }},
		"a bound above a schedule": {figure2, func(b *incumbent.Incumbent) { b.Raise(b.Upper()+1, "liar") }},
		"a proof against a lemma":  {figure1, func(b *incumbent.Incumbent) { b.Raise(b.Upper(), "liar") }},
		"a schedule below the bound": {figure2, func(b *incumbent.Incumbent) {
			b.Raise(12, "liar")
			b.Offer(mustSolve(t, figure2, Options{}).Schedule, "honest")
		}},
	} {
		r, err := solve(t.Context(), c.in, Options{Engine: shop.EngineCP, Cold: true},
			func(_ context.Context, _ shop.Instance, _ Options, best *incumbent.Incumbent) (shop.StopReason, error) {
				c.lie(best)
				return "", nil
			})
		optimum := oracle.Optimum(c.in, shop.NonPermutation)
		if !errors.Is(err, ErrEngineFailure) || r.StoppedBy != shop.StoppedByEngineFailure || r.LowerBound > optimum || native.Check(c.in, r.Mode, r.Schedule) != nil {
			t.Errorf("%s: %+v, %v", name, r, err)
		}
	}
}
