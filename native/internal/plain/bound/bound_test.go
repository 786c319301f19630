package bound_test

import (
	"slices"
	"testing"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/special"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/internal/testkit/papertest"
	"example.com/f2rp/native/internal/plain/bound"
	"example.com/f2rp/shop"
)

// holds checks a bound against the optimum, and that it is tight often enough to be worth having.
func holds(t *testing.T, instances []paper.Instance, mode shop.Mode, lower func(paper.Instance) int64) {
	t.Helper()
	tight := 0
	for _, in := range instances {
		optimum := papertest.Optimum(in, mode)
		value := max(lower(in), lower(in.Mirror()))
		if value > optimum {
			t.Fatalf("%+v, %s: the bound %d is above the optimum %d", in, mode, value, optimum)
		}
		if value == optimum {
			tight++
		}
	}
	if tight < len(instances)/4 {
		t.Errorf("%s: the bound is tight on only %d of %d", mode, tight, len(instances))
	}
}

func TestRootBoundsHoldInEveryMode(t *testing.T) {
	for name, lower := range map[string]func(paper.Instance) int64{
		"johnson": func(in paper.Instance) int64 { return special.Johnson(in.Jobs).Makespan },
		"ends":    bound.Ends,
		"overlap": bound.Overlap,
	} {
		t.Run(name, func(t *testing.T) {
			for _, mode := range oracle.Modes {
				holds(t, slices.Concat(papertest.Instances(400, 4, 4), papertest.Magnitudes(1, 200, 4)), mode, lower)
			}
		})
	}
}

func climb(in paper.Instance) (best int64) {
	knapsack := bound.NewKnapsack(in)
	for range 1000 {
		best = max(best, knapsack.Try())
	}
	return best
}

func TestTheKnapsackBoundHoldsWithoutPreemption(t *testing.T) {
	for _, mode := range oracle.Modes[:2] {
		holds(t, slices.Concat(papertest.Instances(200, 5, 3), papertest.Instances(200, 5, 30), papertest.Magnitudes(1, 100, 5)), mode, climb)
	}
}

// Only two jobs fit, so each short q hides under one long p at most, and the
// long q over one p. The flow of Overlap lets the long q cover them all.
func TestTheKnapsackBoundSeesWhatOverlapMisses(t *testing.T) {
	in := papertest.Build("", 2, append(slices.Repeat([][4]int64{{10, 1, 1, 1}}, 4), [4]int64{1, 40, 1, 1}))
	if best, overlap := climb(in.Mirror()), bound.Overlap(in); best <= overlap+20 {
		t.Errorf("the knapsack bound gives %d and overlap %d; the optimum is %d", best, overlap, papertest.Optimum(in, shop.NonPermutation))
	}
}
