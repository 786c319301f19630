package compare

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"testing"

	"example.com/f2rp/compare/internal/campaign"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/shop"
)

// withDeadline is the paper's Figure 2, where only two orders can end by 11.
const withDeadline = `name = "due"
initial_resource = 6
jobs = [
  { p = 0, q = 4, alpha = 3, beta = 10, m1_start = 0 }, { p = 4, q = 5, alpha = 3, beta = 10, deadline = 11 },
  { p = 1, q = 1, alpha = 9, beta = 10, deadline = 11 }, { p = 5, q = 0, alpha = 11, beta = 10, deadline = 11 },
]`

// edited returns a run's line with some keys replaced.
func edited(t *testing.T, line, changes string) string {
	t.Helper()
	var members, changed map[string]json.RawMessage
	if json.Unmarshal([]byte(line), &members) != nil || json.Unmarshal([]byte(changes), &changed) != nil {
		t.Fatalf("%s or %s is no JSON", line, changes)
	}
	maps.Copy(members, changed)
	out, _ := json.Marshal(members)
	return string(out) + "\n"
}

func TestRunsWithNoScheduleAreTabulatedAndCrossChecked(t *testing.T) {
	f := newFolder(t)
	f.write("figure.toml", withDeadline)
	f.run()
	if findings := f.report(); findings.Contradictions != nil || !strings.Contains(findings.Text, "infeasible  unknown") {
		t.Fatalf("infeasible in a stricter mode alone gives %+v", findings)
	}
	lines := strings.SplitAfter(f.read("runs.jsonl"), "\n") // infeasible as a permutation and 11 otherwise, twice
	unknown := func(bound string) string {
		return edited(t, lines[3], `{"status": "unknown", "stopped_by": "time_limit", "lower_bound": `+bound+
			`, "makespan": null, "gap": null, "schedule": null, "history": []}`)
	}
	for want, changed := range map[string]string{
		"says infeasible, but =native (non-permutation, seed 1)": edited(t, lines[2], `{"mode": "non-permutation"}`),
		"claims the bound 12, but":                               unknown("12"),
		"is not the instance that":                               strings.Replace(lines[3], `"deadline":11`, `"deadline":12`, 1),
	} {
		f.wantContradiction(want, lines[0], lines[1], changed)
	}

	f.write("runs.jsonl", lines[0]+lines[1]+lines[2]+unknown("10"))
	if got := f.report().Contradictions; got != nil {
		t.Errorf("a true bound gives %q", got)
	}
	for file, want := range map[string]string{
		"runs.csv":   "unknown,time_limit,,10,1.000000",
		"report.csv": "non-permutation,<b>auto</b>,1,0,1,0,1.000000",
	} {
		if !strings.Contains(f.read(file), want) {
			t.Errorf("%s lacks %q:\n%s", file, want, f.read(file))
		}
	}
	if summary := f.read("report.csv"); strings.Count(summary, ",1,0\n") != 2 || strings.Count(summary, ",0,1\n") != 1 {
		t.Errorf("want two runs infeasible and one unknown in\n%s", summary)
	}
}

func TestInfeasibleContradictsAKnownMakespan(t *testing.T) {
	f := newFolder(t)
	f.write("figure.toml", withDeadline)
	f.write("known.csv", "instance,makespan\ndue,11\n")
	f.write("campaign.toml", "known = 'known.csv'\n"+fourRuns)
	f.run()
	if got := f.report().Contradictions; len(got) != 2 || !strings.Contains(got[0], "against the known makespan 11") {
		t.Errorf("got %q", got)
	}
}

func TestAConstraintAtTimeZeroReachesTheProcessOfARun(t *testing.T) {
	in := oracle.Build("", 1, [][4]int64{{1, 1, 1, 1}})
	in.Constraints.Jobs = []shop.JobConstraints{{Deadline: new(int64(0))}}
	a := solveApart(t.Context(), question{Instance: in, Options: shop.Options{Engine: shop.EngineNative}})
	if a.Result.Status != shop.Infeasible {
		t.Errorf("got %+v", a)
	}
}

func TestTheHashIsThatOfTheReleasesUntilAnInstanceHasANewKind(t *testing.T) {
	in := oracle.KnownValues()[0].Instance
	in.Constraints = shop.Constraints{
		Jobs:       []shop.JobConstraints{{Release: 1, Deadline: new(int64(2))}, {M1Start: new(int64(3)), M2Start: new(int64(4))}, {After: []int{1, 0, 1}}},
		Deliveries: []shop.Delivery{{Time: 5, Amount: 6}},
		Downtime:   []shop.Downtime{{Machine: 2, Start: 7, End: 8}},
	}
	later := in
	later.Constraints.Now = 9
	const released, releasedLater = "a606f3ca3b9be6734e1dde20", "acd1ca110c0a9c19ac1c7f31"
	if got, gotLater := campaign.Hash(in), campaign.Hash(later); got != released || gotLater != releasedLater {
		t.Errorf("got %s and %s", got, gotLater)
	}
	kinds, added := constraint.Kinds, *constraint.KindOf(shop.RuleNow)
	defer func() { constraint.Kinds = kinds }()
	added.Key = "new"
	constraint.Kinds = append(slices.Clone(kinds), &added)
	if campaign.Hash(in) != released || campaign.Hash(later) == releasedLater {
		t.Error("a new kind must change the hash of just the instances that have it")
	}
}

func TestEachConstraintChangesTheHash(t *testing.T) {
	zero := new(int64(0))
	in := oracle.KnownValues()[0].Instance
	seen := map[string]bool{campaign.Hash(in): true}
	if in.Constraints.Jobs = make([]shop.JobConstraints, 3); !seen[campaign.Hash(in)] {
		t.Error("a list with no constraint in it changes the hash")
	}
	for _, in.Constraints = range []shop.Constraints{
		{Now: 1},
		{Deliveries: []shop.Delivery{{Time: 1, Amount: 2}}},
		{Deliveries: []shop.Delivery{{Time: 1, Amount: 3}}},
		{Deliveries: []shop.Delivery{{Time: 2, Amount: 2}}},
		{Downtime: []shop.Downtime{{Machine: 1, Start: 1, End: 2}}},
		{Downtime: []shop.Downtime{{Machine: 2, Start: 1, End: 2}}},
		{Downtime: []shop.Downtime{{Machine: 1, Start: 0, End: 2}}},
		{Downtime: []shop.Downtime{{Machine: 1, Start: 1, End: 3}}},
		{Jobs: []shop.JobConstraints{{Release: 1}, {}, {}}},
		{Jobs: []shop.JobConstraints{{Deadline: zero}, {}, {}}},
		{Jobs: []shop.JobConstraints{{M1Start: zero}, {}, {}}},
		{Jobs: []shop.JobConstraints{{M2Start: zero}, {}, {}}},
		{Jobs: []shop.JobConstraints{{After: []int{1}}, {}, {}}},
		{Jobs: []shop.JobConstraints{{After: []int{2}}, {}, {}}},
		{Jobs: []shop.JobConstraints{{}, {After: []int{2}}, {}}},
	} {
		if seen[campaign.Hash(in)] {
			t.Errorf("%+v has the hash of another", in.Constraints)
		}
		seen[campaign.Hash(in)] = true
	}
}
