package paper_test

import (
	"reflect"
	"testing"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/shop"
)

func TestOnlyAnInstanceWithoutConstraintsPassesTheGate(t *testing.T) {
	for _, in := range oracle.Plans(200, 4, 3) {
		if _, passed := paper.Of(in); passed {
			t.Fatalf("%+v has passed", in)
		}
		in.Constraints = shop.Constraints{}
		in.Name, in.InitialResource, in.TimeScale, in.ResourceScale = "estate", 3, 1, 2
		in.Labels, in.Calendar = shop.Labels{M1: "Clear"}, &shop.Calendar{}
		for field, value := range reflect.ValueOf(in).Fields() {
			if value.IsZero() && field.Name != "Constraints" {
				t.Fatalf("give %s a value here, to show that it passes the gate", field.Name)
			}
		}
		if plain, passed := paper.Of(in); !passed || !reflect.DeepEqual(plain.Shop(), in) {
			t.Fatalf("%+v came back as %+v", in, plain.Shop())
		}
	}
}

func TestTheRelaxationIsNeverLonger(t *testing.T) {
	for _, in := range oracle.Plans(200, 4, 3) {
		for _, mode := range oracle.Modes {
			if relaxed, optimum := oracle.Optimum(paper.Relax(in).Shop(), mode), oracle.Optimum(in, mode); relaxed > optimum {
				t.Fatalf("%+v, %s: %d without the constraints, and %d with them", in, mode, relaxed, optimum)
			}
		}
	}
}
