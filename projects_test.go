package f2rp

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

func TestWithCrewsAndLateCostsEachEngineProvesTheOptimumAtAnyMagnitude(t *testing.T) {
	const longer, larger = 1e13 + 7, 1e13 + 3
	for i, small := range slices.Concat(oracle.Projects(80, 4, 3), oracle.Projects(12, 7, 2)) {
		modes := oracle.ModesOf(small)
		mode := modes[i%len(modes)]
		want := oracle.BestOf(small, mode)
		for _, factor := range []int64{1, longer} {
			in := oracle.Stretch(small, factor, min(factor, larger))
			for _, options := range []Options{{Engine: shop.EngineNative}, {Engine: shop.EngineCP, Cold: i%2 == 0, PlainModel: i%5 == 0}} {
				options.Mode, options.TimeLimit, options.Workers, options.Encoding = mode, 20*time.Second, 1+i/2%2, shop.Encoding(i/3%3)
				got, err := Solve(t.Context(), in, options)
				isRight := got.Status == shop.Infeasible && want.Makespan == oracle.Infeasible || got.Status == shop.Optimal &&
					got.Makespan == want.Makespan*factor && got.LateCost == want.LateCost*factor && native.Check(in, mode, got.Schedule) == nil
				if err != nil || !isRight {
					t.Fatalf("%+v, %+v: got %+v and %v, want %v", in, options, got, err, want)
				}
			}
		}
	}
}

// overrun returns a project, its best plan, and the project after one job has taken longer from some day on.
func overrun(t *testing.T, random *rand.Rand, in shop.Instance) (shop.Instance, shop.Schedule) {
	t.Helper()
	old := mustSolve(t, in, Options{Engine: shop.EngineNative}).Schedule
	in.Jobs = slices.Clone(in.Jobs)
	in.Constraints.Now = max(in.Constraints.Now, random.Int64N(1+old.Makespan()/2))
	in.Jobs[random.IntN(len(in.Jobs))].Q += 1 + random.Int64N(4)
	return in, old
}

func TestAStablePlanKeepsItsLimitsAndItsCrews(t *testing.T) {
	random, lengthened := rand.New(rand.NewPCG(1, 1)), 0
	for i, project := range slices.Concat(oracle.Projects(150, 6, 5), oracle.Plans(100, 6, 5)) {
		in, old := overrun(t, random, project)
		if old == nil {
			continue
		}
		options := Options{Engine: shop.EngineNative, Stable: 0.25 * float64(i%3)}
		fixed, got, err := Replan(t.Context(), in, old, options)
		best := mustSolve(t, fixed, Options{Engine: shop.EngineNative})
		if err != nil || got.Schedule == nil {
			if err != nil || best.Schedule != nil {
				t.Fatalf("%+v: no plan, and the error %v", in, err)
			}
			continue
		}
		by := best.Makespan + int64(options.Stable*float64(best.Makespan))
		isSound := native.Check(fixed, shop.NonPermutation, got.Schedule) == nil && (got.Status == shop.Optimal) == (got.Makespan == best.Makespan)
		if !isSound || got.Makespan > by || got.LateCost != best.LateCost {
			t.Fatalf("%+v: got %+v, beside the best %+v", in, got, best)
		}
		if kept := got.Moves.OldOrder; kept != nil && kept.Makespan <= by && kept.LateCost <= best.LateCost && got.Moves.Movement > kept.Movement {
			t.Fatalf("%+v: it moves by %d, and the old order by %d", in, got.Moves.Movement, kept.Movement)
		}
		for j, was := range old {
			if now := in.Constraints.Now; was.M1[0].Start < now && now < was.M1[0].End && got.Schedule[j].M1Crew != was.M1Crew {
				t.Fatalf("%+v: job %d has left its crew, from %v to %v", in, j, old, got.Schedule)
			}
		}
		lengthened += int(min(1, got.Makespan-best.Makespan))
	}
	if lengthened == 0 {
		t.Error("no plan was made longer to move less")
	}
}

func TestAShareOfAMakespanIsExact(t *testing.T) {
	if small, huge := shareOf(100, 0.29), shareOf(40061246768840, 0.1); small != 29 || huge != 4006124676884 {
		t.Errorf("got %d and %d", small, huge)
	}
}

func TestAnInfeasibleProjectSaysTheLeastAdditionThatSettlesIt(t *testing.T) {
	beyondTheShortfall := 0
	for _, in := range oracle.Projects(200, 4, 3) {
		in.InitialResource = 0
		got := mustSolve(t, in, Options{Engine: shop.EngineNative})
		if got.Conflict == nil {
			continue
		}
		const ample = 100
		for in.InitialResource < ample && oracle.BestOf(in, shop.NonPermutation).Makespan == oracle.Infeasible {
			in.InitialResource++
		}
		if want := in.InitialResource % ample; got.Conflict.ExtraResource != want {
			t.Fatalf("%+v: got %+v, want %d more", in, got.Conflict, want)
		}
		if got.Shortage != nil && got.Conflict.ExtraResource > got.MinimumResource {
			beyondTheShortfall++
		}
	}
	if beyondTheShortfall == 0 {
		t.Error("the shortfall was always enough")
	}
}

func TestAChainIsUnbrokenAndEachChangeGivesItsOptimum(t *testing.T) {
	causes := map[shop.Cause]bool{}
	for i, in := range slices.Concat(oracle.Projects(150, 4, 3), oracle.Plans(150, 4, 3)) {
		modes := oracle.ModesOf(in)
		mode := modes[i%len(modes)]
		e, err := Explain(t.Context(), in, Options{Mode: mode, Engine: shop.EngineNative})
		if err != nil || e.Schedule != nil && e.Chain[len(e.Chain)-1].End != e.Result.Makespan {
			t.Fatalf("%+v: got %+v and %v", in, e, err)
		}
		for k, link := range e.Chain {
			causes[link.For] = true
			hasOther := link.For == shop.CauseCrew || link.For == shop.CausePool || link.For == shop.CauseAfter
			if (k > 0) != (hasOther || link.For == shop.CauseOwnM1) || k > 0 && e.Chain[k-1].End != link.Start || hasOther && e.Chain[k-1].Job != link.Other {
				t.Fatalf("%+v: the chain %+v breaks at %d", in, e.Chain, k)
			}
		}
		for _, change := range e.WhatIf {
			changed := in
			changed.InitialResource, changed.Constraints.Crews = change.InitialResource, change.Crews
			want := oracle.BestOf(changed, mode)
			gains := change.LateCost < e.Result.LateCost || change.Makespan < e.Result.Makespan
			if change.Certain != gains || change.Dropped == nil && want != (oracle.Best{LateCost: change.LateCost, Makespan: change.Makespan}) {
				t.Fatalf("%+v: got %+v, want %v", in, change, want)
			}
		}
	}
	if len(causes) != 10 {
		t.Errorf("only these causes came up: %v", causes)
	}
}
