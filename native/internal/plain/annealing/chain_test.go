package annealing

import (
	"math/rand/v2"
	"testing"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/problem/special"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/internal/testkit/papertest"
	"example.com/f2rp/native/internal/anneal"
	"example.com/f2rp/native/internal/plain/plaintest"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

// long joins small instances into one that is long enough for a trial to skip.
func long(seed uint64) paper.Instance {
	random, parts := rand.New(rand.NewPCG(seed, 0)), papertest.Instances(50, 6, 5)
	var in paper.Instance
	for len(in.Jobs) < 40 {
		in.Jobs = append(in.Jobs, parts[random.IntN(len(parts))].Jobs...)
	}
	for j := range in.Jobs {
		if seed%2 == 0 || j%5 > 0 {
			in.Jobs[j].Beta = in.Jobs[j].Alpha
		}
	}
	minimum, _ := special.Lemma1(in.Jobs)
	in.InitialResource = minimum + random.Int64N(6)
	return in
}

func TestATrialAgreesWithTheSimulator(t *testing.T) {
	var steps, trials int64
	for seed := range uint64(40) {
		in := long(seed)
		a := New(plaintest.New(t, in, oracle.Modes[seed/2%2]), anneal.NewRandom(1, 0), 0, 1e9)
		a.Restart()
		a.exact = true
		for range 3000 {
			mv, limit, before := a.propose(), a.makespan+int64(a.random.Below(6)), a.steps
			got, from := a.try(mv, limit)
			steps, trials = steps+a.steps-before, trials+1
			want := rejected
			if schedule, err := sim.Earliest(in.Shop(), export(a.orders)); err == nil {
				want = schedule.Makespan()
			}
			if min(got, limit+1) != min(want, limit+1) {
				t.Fatalf("seed %d, move %+v: the trial gives %d, the simulator %d", seed, mv, got, want)
			}
			if got > limit {
				a.undo(mv)
			} else if a.commit(from); a.makespan != want {
				t.Fatalf("seed %d: committed %d, want %d", seed, a.makespan, want)
			}
		}
	}
	if steps > 20*trials {
		t.Errorf("a trial simulates %d of about 40 jobs on average, so it hardly skips", steps/trials)
	}
}

func TestAForecastSavesStepsAndMissesFewGoodMoves(t *testing.T) {
	var steps, accepted [2]int64 // with the forecast, and without
	for seed := range uint64(20) {
		a := New(plaintest.New(t, long(seed), oracle.Modes[seed/2%2]), anneal.NewRandom(1, 0), 0, 1e9)
		a.Restart()
		for range 2000 {
			mv, limit := a.propose(), a.makespan
			var got [2]int64
			for i := range got {
				a.exact, a.steps = i == 1, 0
				got[i], _ = a.try(mv, limit)
				a.undo(mv)
				steps[i] += a.steps
				if got[i] <= limit {
					accepted[i]++
				}
			}
			if got[0] <= limit && got[0] != got[1] {
				t.Fatalf("seed %d, move %+v: accepted at %d, but it takes %d", seed, mv, got[0], got[1])
			}
			if got[1] <= limit {
				_, from := a.try(mv, limit)
				a.commit(from)
			}
		}
	}
	if steps[0] >= steps[1] || accepted[0] < accepted[1]*9/10 {
		t.Errorf("with and without the forecast: %v steps, %v moves accepted", steps, accepted)
	}
}

func TestWithNoTimeForACoolingTheSearchOnlyDescends(t *testing.T) {
	a := New(plaintest.New(t, long(2), shop.NonPermutation), anneal.NewRandom(1, 0), 0, 1)
	a.Restart()
	first := a.makespan
	for range 20 {
		before := a.makespan
		if anneal.New(a, a.random).Batch(100); a.makespan > before {
			t.Fatalf("the makespan rose from %d to %d", before, a.makespan)
		}
	}
	if a.makespan == first {
		t.Errorf("the makespan stayed at %d", first)
	}
}

func TestTheLoopAllocatesNothing(t *testing.T) {
	a := New(plaintest.New(t, long(1), shop.NonPermutation), anneal.NewRandom(1, 0), 0, 1e9)
	a.Restart()
	annealer := anneal.New(a, a.random)
	if allocations := testing.AllocsPerRun(20, func() { annealer.Batch(1) }); allocations > 0 {
		t.Errorf("a batch allocates %v times", allocations)
	}
}

func TestAnnealingFindsTheOptimaOfThePaper(t *testing.T) {
	for _, known := range papertest.KnownValues() {
		for i, mode := range oracle.Modes[:2] {
			r := plaintest.New(t, known.Instance, mode)
			random := anneal.NewRandom(1, 0)
			if anneal.New(New(r, random, 0, 1e6), random).Run(subsolver.NewBudget(t.Context(), 1e7)); r.Upper() != known.Optimum[i] {
				t.Errorf("%s, %s: got %d, want %d", known.Instance.Name, mode, r.Upper(), known.Optimum[i])
			}
		}
	}
}
