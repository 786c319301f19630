package portfolio

import (
	"reflect"
	"slices"
	"testing"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/generate"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native/internal/presolve"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

func generated(t *testing.T, family string, jobs int, constraints bool) shop.Instance {
	t.Helper()
	made, err := generate.Instance(generate.Request{Family: family, Jobs: jobs, Seed: 1, Constraints: constraints})
	if err != nil {
		t.Fatal(err)
	}
	return made.Instance
}

// open returns a portfolio that starts from the schedule of Lemma 1, or from none.
func open(t *testing.T, in shop.Instance, mode shop.Mode, settings Settings) *portfolio {
	t.Helper()
	root, err := presolve.Root(in, mode)
	if err != nil {
		t.Fatal(err)
	}
	best := incumbent.Empty(incumbent.Config{Judge: root.Judge, Stop: func() {}}, root.Bound, "the test")
	best.Try(root.Thrifty, "the test")
	settings.ctx = t.Context()
	p := newPortfolio(in, mode, best, settings)
	t.Cleanup(p.close)
	return p
}

func TestASubsolverGetsOnlyWhatItDeclares(t *testing.T) {
	chosen := func(in shop.Instance, mode shop.Mode, supports features) bool {
		settings := SettingsFor(shop.Options{})
		settings.table = []*spec{{supports: supports}}
		return len(open(t, in, mode, settings).members) > 0
	}
	for _, in := range oracle.Plans(200, 4, 3) {
		has := constraint.Of(in)
		if !chosen(in, shop.Permutation, features{constraints: has}) {
			t.Fatalf("%+v: a subsolver that declares all of it was left out", in)
		}
		if chosen(in, shop.Preemptive, features{constraints: has}) {
			t.Fatalf("%+v: a subsolver got preemption, which it does not declare", in)
		}
		for kind := constraint.Set(1); kind <= has; kind <<= 1 {
			if has&kind != 0 && chosen(in, shop.Permutation, features{constraints: ^kind}) {
				t.Fatalf("%+v: a subsolver got the kind %b, which it does not declare", in, kind)
			}
		}
	}
}

func TestNothingIsClaimedUnderAKindThatNoPartDeclares(t *testing.T) {
	kind := constraint.KindOf(shop.RuleDeadline)
	kind.Set = 1 << 31 // as if it were new
	defer func() { kind.Set = constraint.Deadline }()
	for _, in := range slices.DeleteFunc(oracle.Plans(300, 4, 3), func(in shop.Instance) bool { return !kind.In(in) }) {
		best := solveFromTheRoot(t, in, shop.Permutation, SettingsFor(shop.Options{}))
		if a := presolve.Analyse(in); best.Lower() > 0 || best.Found() || a.Bounds != nil {
			t.Fatalf("%+v: got %d to %d, and the bounds %v", in, best.Lower(), best.Upper(), a.Bounds)
		}
	}
}

// held returns the memory that the subsolvers at the leaves hold, and fails if any level is past its limit.
func held(t *testing.T, p *portfolio) (leaves int64) {
	t.Helper()
	var sum int64
	for _, m := range p.members {
		sum += m.bytes
		n, isNested := m.solver.(*nested)
		if r, is := m.solver.(*relaxation); is {
			n, isNested = &r.nested, true
		}
		switch {
		case !isNested:
			leaves += m.bytes
		case n.present != nil:
			leaves += held(t, n.present)
		}
	}
	if max(sum, leaves) > p.settings.memory {
		t.Fatalf("the subsolvers hold %d bytes, and those below them %d, of %d", sum, leaves, p.settings.memory)
	}
	return leaves
}

func TestTheSharesOfMemoryNeverSumPastTheLimit(t *testing.T) {
	const limit = 64 << 20
	trace := generated(t, "storage", 60, false) // whose tiny jobs a coarse instance leaves out
	for j := range trace.Jobs[:20] {
		trace.Jobs[j].P, trace.Jobs[j].Q = 10_000*trace.Jobs[j].P, 10_000*trace.Jobs[j].Q
	}
	for _, in := range []shop.Instance{trace, generated(t, "tight", 30, false), generated(t, "tight", 12, true)} {
		for _, mode := range oracle.Modes {
			p := open(t, in, mode, SettingsFor(shop.Options{Workers: 2, MemoryLimit: limit, TimeLimit: 1e8}))
			var most int64
			for budget := subsolver.NewBudget(t.Context(), 3e8); budget.Spend(0) && p.ready(); p.step(budget) {
				most = max(most, held(t, p))
			}
			if most < limit/4 {
				t.Errorf("%s, %s: the subsolvers never held more than %d bytes", in.Name, mode, most)
			}
		}
	}
}

func TestOneWorkerRepeatsItsCountsExactly(t *testing.T) {
	for want, in := range map[string]shop.Instance{
		beamSearch:          generated(t, "tight", 40, false),
		chronologicalSearch: generated(t, "tight", 40, true),
	} {
		settings := SettingsFor(shop.Options{Workers: 1, MemoryLimit: shop.DefaultMemoryLimit, TimeLimit: 3e8})
		settings.limit = settings.work
		counts := solveFromTheRoot(t, in, shop.NonPermutation, settings).Subsolvers()
		if again := solveFromTheRoot(t, in, shop.NonPermutation, settings).Subsolvers(); !reflect.DeepEqual(counts, again) {
			t.Errorf("%s: first %v, and then %v", in.Name, counts, again)
		}
		var work, improvements int64
		for _, c := range counts {
			work, improvements = work+c.Work, improvements+c.Improvements
		}
		hasExpanded := slices.ContainsFunc(counts, func(c shop.Subsolver) bool { return c.Name == want && c.States > 0 })
		if work < settings.limit || work > settings.limit*11/10 || improvements == 0 || !hasExpanded {
			t.Errorf("%s: the counts are %v, for a limit of %d", in.Name, counts, settings.limit)
		}
	}
}
