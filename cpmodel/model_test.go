package cpmodel

import (
	"testing"
	"time"

	"example.com/f2rp/cpmodel/internal/child"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

var encodings = []shop.Encoding{shop.EncodingReservoir, shop.EncodingReservoirExpanded, shop.EncodingCumulative}

// startSolver runs the real library. If that is missing the test fails.
func startSolver(t *testing.T) *child.Process {
	t.Helper()
	path, err := Library()
	if err != nil {
		t.Fatal(err)
	}
	solver, err := child.Start(t.Context(), path, shop.DefaultMemoryLimit)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(solver.Close)
	return solver
}

func solveToTheEnd(t *testing.T, solver *child.Process, p problem, encoding shop.Encoding) answer {
	t.Helper()
	m := build(p, encoding)
	found, err := m.solve(t.Context(), solver, m.parameters(1, 0, 10*time.Second), nil)
	if err != nil || !found.optimal {
		t.Fatalf("%+v: %+v, %v", p, found, err)
	}
	return found
}

func forEachModel(t *testing.T, test func(*testing.T, *child.Process, shop.Mode, shop.Encoding)) {
	t.Helper()
	for _, mode := range oracle.Modes {
		for _, encoding := range encodings {
			t.Run(mode.String()+"/"+encoding.String(), func(t *testing.T) {
				t.Parallel()
				test(t, startSolver(t), mode, encoding)
			})
		}
	}
}

func TestEachModelMatchesExhaustiveSearchOnTheInstanceAndItsMirror(t *testing.T) {
	forEachModel(t, func(t *testing.T, solver *child.Process, mode shop.Mode, encoding shop.Encoding) {
		t.Helper()
		instances := oracle.Instances(100, 5, 3)
		for _, known := range oracle.KnownValues() {
			instances = append(instances, known.Instance)
		}
		for _, original := range instances {
			want := oracle.Optimum(original, mode)
			for _, in := range []shop.Instance{original, original.Mirror()} {
				found := solveToTheEnd(t, solver, fullProblem(in, mode), encoding)
				if faults := native.Check(in, mode, found.schedule); faults != nil || found.schedule.Makespan() != want || found.bound != want {
					t.Fatalf("%+v: makespan %d, bound %d, faults %v; want %d", in, found.schedule.Makespan(), found.bound, faults, want)
				}
			}
		}
	})
}

func TestLargeValuesGiveTheSameOptimum(t *testing.T) {
	const factor = 1_000_000_007
	forEachModel(t, func(t *testing.T, solver *child.Process, mode shop.Mode, encoding shop.Encoding) {
		t.Helper()
		for _, known := range oracle.KnownValues() {
			in, want := oracle.Stretch(known.Instance, factor, factor), oracle.Optimum(known.Instance, mode)*factor
			if found := solveToTheEnd(t, solver, fullProblem(in, mode), encoding); found.makespan != want {
				t.Errorf("%s: makespan %d, want %d", in.Name, found.makespan, want)
			}
		}
	})
}
