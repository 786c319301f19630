package constraint

import (
	"reflect"
	"slices"
	"testing"

	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/shop"
)

func TestEveryFieldIsDeclared(t *testing.T) {
	ofThePaper := []string{"InitialResource", "Jobs", "TimeScale", "ResourceScale"}
	forDisplay := []string{"Name", "Labels", "Calendar"}
	for field := range reflect.TypeFor[shop.Instance]().Fields() {
		if field.Name != "Constraints" && !slices.Contains(slices.Concat(ofThePaper, forDisplay), field.Name) {
			t.Errorf("shop.Instance.%s is not declared; if it changes the problem, it belongs in Constraints", field.Name)
		}
	}
	if fields := slices.Concat(undeclared, undeclaredOfJob); fields != nil {
		t.Errorf("no kind covers the fields %v", fields)
	}
}

func TestEveryKindHasEveryPartAndIsInTheOraclesPlans(t *testing.T) {
	for _, k := range Kinds {
		inPool := k == deliveries // the simulator checks and words them as part of the pool
		for part, has := range map[string]bool{
			"Set": k.Set != 0 && k.Set < Undeclared, "own Key": KindOf(k.Key) == k,
			"has": k.has != nil, "entries": k.entries != nil, "keep": k.keep != nil, "scale": k.scale != nil, "Hash": k.Hash != nil,
			"check": k.checkJob != nil || k.checkOperation != nil || inPool, "Breach": k.Breach != nil || inPool,
			"Demand": k.Demand != nil, "Clause": k.Clause != nil, "Remedy": k.Remedy != nil || k == now,
			"instance in oracle.Plans": k.has != nil && slices.ContainsFunc(oracle.Plans(100, 4, 3), k.In),
		} {
			if !has {
				t.Errorf("%s has no %s", k.Key, part)
			}
		}
	}
}

func TestAFieldWithoutAKindIsUndeclaredAndRefused(t *testing.T) {
	all := Kinds
	declare := func(kinds []*Kind) {
		Kinds = kinds
		undeclared, undeclaredOfJob = fieldsWithoutKind[shop.Constraints](false), fieldsWithoutKind[shop.JobConstraints](true)
	}
	defer declare(all)
	for i, forgotten := range all {
		declare(slices.Concat(all[:i], all[i+1:]))
		for _, in := range oracle.Plans(100, 4, 3) {
			faults := Check(nil, in, nil, nil)
			isRefused := len(faults) == 1 && faults[0].Rule == RuleUndeclared
			if has := forgotten.In(in); isRefused != has || (Of(in)&Undeclared != 0) != has {
				t.Fatalf("without %s, %+v has the kinds %b and the faults %v", forgotten.Key, in, Of(in), faults)
			}
		}
	}
}
