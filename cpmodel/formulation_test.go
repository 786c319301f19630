package cpmodel

import (
	"math"
	"slices"
	"testing"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/shop"
)

func TestTheFormulationFollowsTheSizeOfTheNumbers(t *testing.T) {
	for name, c := range map[string]struct {
		jobs        int
		time, units int64 // of each operation, and of each take and return
		asked       shop.Encoding
		want        formulation
	}{
		"small numbers":              {10, 100, 100, shop.EncodingCumulative, cumulative},
		"a few longer jobs":          {10, 101, 100, shop.EncodingCumulative, pairwise},
		"more of them":               {50, 1000, 100, shop.EncodingReservoirExpanded, expandedReservoir},
		"a long horizon":             {50, 1001, 100, shop.EncodingReservoir, pairwise},
		"a large pool":               {5, 1, 1e6, shop.EncodingReservoirExpanded, pairwise},
		"too many jobs for pairs":    {200, 1e4, 1e4, shop.EncodingCumulative, cumulative},
		"products that overflow":     {200, 1e9, 1e9, shop.EncodingCumulative, reservoir},
		"an expansion past presolve": {200, 1e4, 1e4, shop.EncodingReservoirExpanded, reservoir},
	} {
		job := shop.Job{P: c.time, Q: c.time, Alpha: c.units, Beta: c.units}
		in := shop.Instance{InitialResource: c.units, Jobs: slices.Repeat([]shop.Job{job}, c.jobs)}
		if got := fullProblem(in, shop.NonPermutation).safeFormulation(c.asked); got != c.want {
			t.Errorf("%s: got the formulation %d, want %d", name, got, c.want)
		}
	}
}

// Three jobs of length zero each take a unit for good, from a pool of two, so
// one must wait for the gain. In a cycle of three, each would see only one other take.
func TestStartsAtOneInstantCannotFormACycle(t *testing.T) {
	solver := startSolver(t)
	in := shop.Instance{InitialResource: 2, Jobs: slices.Repeat([]shop.Job{{Alpha: 1}}, 3)}
	in.Jobs = append(in.Jobs, shop.Job{Q: 1e9, Beta: 1}, shop.Job{P: 1e9})
	for _, mode := range oracle.Modes {
		found := solveToTheEnd(t, solver, fullProblem(in, mode), shop.EncodingReservoir)
		if last := max(found.schedule[0].Start(), found.schedule[1].Start(), found.schedule[2].Start()); last < 1e9 {
			t.Errorf("%s: all three have started by %d", mode, last)
		}
	}
}

// The pool is empty until the third job ends. Before that, the first job could
// start only on the beta of the second, and the second only on that of the first.
func TestJobsOfLengthZeroCannotPayForEachOther(t *testing.T) {
	solver := startSolver(t)
	in := oracle.Build("", 0, [][4]int64{{0, 0, 1, 2}, {0, 0, 1, 2}, {0, 1e9, 0, 1}, {1e9, 0, 1, 1}})
	for _, mode := range oracle.Modes {
		if found := solveToTheEnd(t, solver, fullProblem(in, mode), shop.EncodingReservoir); found.makespan != 2e9 {
			t.Errorf("%s: makespan %d, want 2e9", mode, found.makespan)
		}
	}
}

func TestOnlyExactFiguresOfTheLogAreAnnounced(t *testing.T) {
	var last shop.Progress
	config := incumbent.Config{OnProgress: func(p shop.Progress) { last = p }}
	first := shop.Schedule{{M2: []shop.Piece{{End: math.MaxInt64}}}}
	s := search{best: incumbent.New(config, first, 0, "first")}
	s.announce("#1       0.01s best:3.55257829e+11 next:[2.43058639e+11,3.55257829e+11] main")
	if last.Source != "first" {
		t.Errorf("rounded figures gave %+v", last)
	}
	s.announce("#2       0.02s best:999999999 next:[17,999999998] main")
	if last.Makespan != 999999999 || last.LowerBound != 17 {
		t.Errorf("exact figures gave %+v", last)
	}
}

func TestRoundedFiguresStopTheSearchOnlyWhenSurelyWithinTheGapLimit(t *testing.T) {
	stopped := false
	config := incumbent.Config{GapLimit: 0.5, Stop: func() { stopped = true }}
	first := shop.Schedule{{M2: []shop.Piece{{End: shop.MaxTotal}}}}
	s := search{best: incumbent.New(config, first, 0, "first")}
	s.announce("#Bound   0.01s best:inf   next:[3e+11,9e+15] main")
	s.announce("#1       0.01s best:6e+11 next:[3e+11,6e+11] main")
	if stopped {
		t.Error("figures that may have been rounded into the limit stopped the search")
	}
	s.announce("#2       0.02s best:5.9999e+11 next:[3e+11,5.9999e+11] main")
	if !stopped {
		t.Error("figures within the limit did not stop the search")
	}
}

// Without ranks, CP-SAT creeps round a cycle of nested spans here at most seeds.
func TestACycleOfTimesDoesNotStallTheSearch(t *testing.T) {
	in := oracle.Build("", 7490197274993900, [][4]int64{
		{1019682738000000, 339894415947123, 0, 0},
		{1019683077894246, 169947292947123, 0, 1517001979745600},
		{1019682738000000, 2719154307894246, 2844378712023000, 0},
		{849735784947123, 509841538947123, 2844378712023000, 0},
		{849735784947123, 509841538947123, 2844378712023000, 0},
	})
	solver, want := startSolver(t), oracle.Optimum(in, shop.Preemptive)
	m := build(fullProblem(in, shop.Preemptive), shop.EncodingReservoir)
	for seed := range int64(12) {
		found, err := m.solve(t.Context(), solver, m.parameters(1, seed, stalled), nil)
		if err != nil || !found.optimal || found.makespan != want {
			t.Fatalf("seed %d: makespan %d, bound %d, want %d: %v", seed, found.makespan, found.bound, want, err)
		}
	}
}
