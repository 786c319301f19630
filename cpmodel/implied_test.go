package cpmodel

import (
	"strings"
	"testing"

	"example.com/f2rp/cpmodel/internal/child"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

// Short times make zeros and ties common, and each optimum must survive as the only makespan left.
func TestTheImpliedConstraintsKeepEveryOptimum(t *testing.T) {
	forEachModel(t, func(t *testing.T, solver *child.Process, mode shop.Mode, encoding shop.Encoding) {
		t.Helper()
		for _, in := range oracle.Instances(60, 5, 3) {
			want := oracle.Optimum(in, mode)
			found := solveToTheEnd(t, solver, fullProblem(in, mode).until(want).withImplied(), encoding)
			if faults := native.Check(in, mode, found.schedule); faults != nil || found.makespan != want {
				t.Fatalf("%+v: makespan %d, faults %v; want %d", in, found.makespan, faults, want)
			}
		}
	})
}

// The test counts conflicts, which unlike seconds are the same on every run.
func TestTheImpliedConstraintsProveWhatThePlainModelCannot(t *testing.T) {
	in := shop.Instance{InitialResource: 130}
	for j := range int64(10) {
		size := 40 + j*37%61
		in.Jobs = append(in.Jobs, shop.Job{P: 1 + j*53%97, Q: 1 + (j*29+11)%89, Alpha: size, Beta: size})
	}
	solver, plain := startSolver(t), fullProblem(in, shop.NonPermutation)
	for _, p := range []problem{plain, plain.withImplied()} {
		m := build(p, shop.EncodingReservoir)
		params := m.parameters(1, 0, 0)
		params.MaxNumberOfConflicts = new(int64(5000))
		if found, err := m.solve(t.Context(), solver, params, nil); err != nil || found.optimal != p.implied {
			t.Errorf("implied constraints %t: makespan %d, bound %d, error %v", p.implied, found.makespan, found.bound, err)
		}
	}
}

func TestAnExportHasTheEncodingAndTheImpliedConstraintsThatWereAskedFor(t *testing.T) {
	in := oracle.KnownValues()[1].Instance
	for _, plain := range []bool{true, false} {
		for _, encoding := range encodings {
			var text strings.Builder
			if err := Export(&text, in, ExportOptions{Encoding: encoding, PlainModel: plain}); err != nil {
				t.Fatal(err)
			}
			has := func(word string) bool { return strings.Contains(text.String(), word) }
			isCumulative := encoding == shop.EncodingCumulative
			if has("cumulative:") != isCumulative || has("reservoir:") == isCumulative || has("enforcement_literal") == plain {
				t.Errorf("%s, plain %t:\n%s", encoding, plain, &text)
			}
		}
	}
}
