package generate_test

import (
	"slices"
	"strings"
	"testing"

	"example.com/f2rp"
	"example.com/f2rp/internal/problem/generate"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

func mustMake(t *testing.T, r generate.Request) generate.Made {
	t.Helper()
	made, err := generate.Instance(r)
	if err != nil {
		t.Fatal(err)
	}
	return made
}

// StoredSchedule campaigns name their instances by seed, so these numbers may never change.
func TestASeedGivesTheSameJobsEverywhere(t *testing.T) {
	got := mustMake(t, generate.Request{Family: "storage", Jobs: 12, Seed: 1}).Instance
	if want := (shop.Job{P: 8, Q: 39, Alpha: 18, Beta: 18}); got.Jobs[11] != want || got.InitialResource != 112 {
		t.Errorf("got V = %d and %+v, want 112 and %+v", got.InitialResource, got.Jobs[11], want)
	}
}

func TestEachFamilyIsFeasibleAndInItsSpecialCase(t *testing.T) {
	cases := map[string]string{"ample": "Johnson's rule", "lemma4": "Lemma 4", "lemma4a": "Lemma 4a", "lemma5": "Lemma 5", "lemma6": "Lemma 6", "open": "Lemma 4"}
	for _, family := range generate.Names() {
		analysis, err := native.Inspect(mustMake(t, generate.Request{Family: family, Jobs: 40, Seed: 2}).Instance)
		if err != nil || analysis.Shortage != nil {
			t.Errorf("%s is invalid or infeasible: %v", family, err)
		}
		if name, ok := cases[family]; ok && !slices.ContainsFunc(analysis.Cases, func(c shop.SpecialCase) bool { return c.Name == name }) {
			t.Errorf("%s meets %v, but not %s", family, analysis.Cases, name)
		}
	}
}

func TestFineEstateAndPrefetchKeepToTheirDefinitions(t *testing.T) {
	within := func(value, low, high int64) bool { return low <= value && value <= high }
	for family, c := range map[string]struct {
		holds func(shop.Job) bool
		pool  func(least int64) int64
	}{
		"fine": {
			func(j shop.Job) bool {
				return within(j.P, 600, 86_400) && within(j.Q, 600, 86_400) &&
					within(j.Alpha, 400_000, 1_000_000) && within(j.Beta-j.Alpha, -30_000, 30_000)
			},
			func(least int64) int64 { return least + 300_000 },
		},
		"estate": {
			func(j shop.Job) bool {
				share := func(value, low, high int64) bool { return within(100*value, low*j.Alpha-50, high*j.Alpha+50) }
				return within(j.Alpha, 12, 120) && share(j.P-2, 25, 55) && share(j.Q-2, 25, 55) && share(j.Beta, 75, 125)
			},
			func(least int64) int64 { return (120*least+99)/100 + 20 },
		},
		"prefetch": {
			func(j shop.Job) bool {
				return j.Alpha == j.P && j.Beta == j.P && within(j.P, 1, 100) && within(j.Q, 1, 100)
			},
			func(least int64) int64 { return (125*least + 99) / 100 },
		},
	} {
		in := mustMake(t, generate.Request{Family: family, Jobs: 500, Seed: 1}).Instance
		if i := slices.IndexFunc(in.Jobs, func(j shop.Job) bool { return !c.holds(j) }); i >= 0 {
			t.Errorf("%s has the job %+v", family, in.Jobs[i])
		}
		least := mustMake(t, generate.Request{Family: family, Jobs: 500, Seed: 1, Slack: "0"}).Instance.InitialResource
		if want := c.pool(least); in.InitialResource != want {
			t.Errorf("%s: V = %d, want %d for a least pool of %d", family, in.InitialResource, want, least)
		}
	}
}

func TestSlackSetsThePoolAndLeavesTheJobs(t *testing.T) {
	for slack, want := range map[string]int64{"0": 89, "30": 119, "10%": 98, "": 112} {
		if in := mustMake(t, generate.Request{Family: "storage", Jobs: 12, Seed: 1, Slack: slack}).Instance; in.InitialResource != want || in.Jobs[2].Alpha != 89 {
			t.Errorf("slack %q: V = %d, want %d", slack, in.InitialResource, want)
		}
	}
}

func TestBadRequestsSayWhatToDo(t *testing.T) {
	for want, r := range map[string]generate.Request{
		`did you mean "tight"`: {Family: "tihgt", Jobs: 4},
		"expected 1 to":        {Family: "tight"},
		"such as 12":           {Family: "theorem1", Jobs: 10},
		"leave the slack out":  {Family: "theorem1", Jobs: 4, Slack: "1"},
		"whole number":         {Family: "tight", Jobs: 4, Slack: "-1"},
	} {
		if _, err := generate.Instance(r); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", r, err, want)
		}
	}
}

func TestThePlantedPartitionReachesEachTheoremsThreshold(t *testing.T) {
	for family, mode := range map[string]shop.Mode{"theorem1": shop.Preemptive, "theorem2": shop.Permutation, "theorem3": shop.Permutation} {
		for seed := range int64(6) {
			made := mustMake(t, generate.Request{Family: family, Jobs: 4 + 4*int(seed%2), Seed: seed})
			r, err := f2rp.Solve(t.Context(), made.Instance, f2rp.Options{Mode: mode, Engine: shop.EngineNative})
			if err != nil || r.Makespan != made.Threshold {
				t.Errorf("%s: the optimum is %d (%v)", made.Instance.Name, r.Makespan, err)
			}
		}
	}
}

// With B = 20, the items 6, 6, 6, 6, 7, 9 have no 3-partition.
func TestTheorem2ReachesItsThresholdWithoutAPartitionToo(t *testing.T) {
	var rows [][4]int64
	for _, q := range []int64{6, 6, 6, 6, 7, 9, 60, 60} {
		rows = append(rows, [4]int64{20, q, 1, 1})
	}
	if schedule, err := native.Simulate(oracle.Build("", 4, rows), []int{6, 2, 5, 4, 7, 0, 1, 3}, nil); err != nil || schedule.Makespan() != 180 {
		t.Errorf("got %d (%v), want 180", schedule.Makespan(), err)
	}
}
