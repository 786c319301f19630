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
	for ofJob, constraints := range map[bool]reflect.Type{false: reflect.TypeFor[shop.Constraints](), true: reflect.TypeFor[shop.JobConstraints]()} {
		for field := range constraints.Fields() {
			covers := func(k *Kind) bool { return k.OfJob == ofJob && k.field == field.Name }
			if field.Name != "Jobs" && field.Name != "CostScale" && !slices.ContainsFunc(Kinds, covers) {
				t.Errorf("no kind covers %s.%s", constraints, field.Name)
			}
		}
	}
}

func TestEveryKindHasEveryPartAndIsInTheOraclesPlans(t *testing.T) {
	for _, k := range Kinds {
		if k.Set&Loosening != 0 {
			if k.Hash == nil || !slices.ContainsFunc(oracle.Projects(100, 4, 3), k.In) {
				t.Errorf("%s has no hash, or no instance in oracle.Projects", k.Key)
			}
			continue
		}
		inPool := k == deliveries // the simulator checks and words them as part of the pool
		for part, has := range map[string]bool{
			"Set": k.Set != 0, "own Key": KindOf(k.Key) == k,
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
