package portfolio

import (
	"context"
	"math"
	"slices"
	"testing"
	"time"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native/internal/plain/plaintest"
	"example.com/f2rp/native/internal/presolve"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

// searchFromLemma1 gives the engine the worst start, so that it must find everything itself.
func searchFromLemma1(t *testing.T, in shop.Instance, options shop.Options) *incumbent.Incumbent {
	t.Helper()
	root, err := presolve.Root(in, options.Mode)
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithTimeout(t.Context(), time.Minute)
	defer stop()
	best := incumbent.New(incumbent.Config{Began: time.Now(), Judge: root.Judge, Stop: stop}, root.Thrifty, 0, "test")
	Search(ctx, in, options.Mode, best, SettingsFor(options))
	if err := best.Contradiction(); err != nil || !best.Proved() {
		t.Fatalf("%+v, %s: makespan %d, bound %d, %v", in, options.Mode, best.Upper(), best.Lower(), err)
	}
	return best
}

func TestSearchMatchesExhaustiveSearchOnTheInstanceAndItsMirror(t *testing.T) {
	instances := map[shop.Mode][]shop.Instance{
		shop.Permutation:    slices.Concat(oracle.Instances(400, 6, 3), oracle.Instances(200, 7, 20)),
		shop.NonPermutation: slices.Concat(oracle.Instances(400, 5, 3), oracle.Instances(200, 6, 20)),
		shop.Preemptive:     slices.Concat(oracle.Instances(400, 4, 5), oracle.Instances(200, 5, 3)),
	}
	for _, mode := range oracle.Modes {
		t.Run(mode.String(), func(t *testing.T) {
			t.Parallel()
			for i, original := range instances[mode] {
				want := oracle.Optimum(original, mode)
				for _, in := range []shop.Instance{original, original.Mirror()} {
					options := shop.Options{Mode: mode, Method: shop.Method(i % 2), Workers: 1 + i/2%2, MemoryLimit: shop.DefaultMemoryLimit}
					if got := searchFromLemma1(t, in, options).Upper(); got != want {
						t.Fatalf("%+v: proved %d, want %d", in, got, want)
					}
				}
			}
		})
	}
}

// Each instance has a few long jobs, two of them nearly equal, and tiny ones.
func TestACoarseSearchStaysBelowTheOptimumInEveryMode(t *testing.T) {
	for _, mode := range oracle.Modes {
		raised := 0
		for _, in := range oracle.Instances(150, 5, 9) {
			for j := range in.Jobs[:(len(in.Jobs)+1)/2] {
				in.Jobs[j].P = 1000*in.Jobs[j].P + int64(j)
				in.Jobs[j].Q *= 1000
			}
			root, _ := presolve.Root(in, mode)
			best := incumbent.New(incumbent.Config{Began: time.Now(), Judge: root.Judge, Stop: func() {}}, plaintest.Slow(paper.Relax(in)), 0, "the test")
			r := runAlone(t, in, mode, best, math.MaxInt64, coarseInstances)
			if optimum := oracle.Optimum(in, mode); r.Lower() > optimum {
				t.Fatalf("%+v, %s: the bound %d is above the optimum %d", in, mode, r.Lower(), optimum)
			}
			if r.Lower() > 0 {
				raised++
			}
		}
		if raised < 50 {
			t.Errorf("%s: only %d coarse searches gave a bound", mode, raised)
		}
	}
}

// runAlone gives some subsolvers a problem to themselves. Their derived problems get all subsolvers.
func runAlone(t *testing.T, in shop.Instance, mode shop.Mode, best *incumbent.Incumbent, work int64, names ...string) *portfolio {
	t.Helper()
	settings := SettingsFor(shop.Options{Workers: 1, MemoryLimit: shop.DefaultMemoryLimit})
	settings.ctx = t.Context()
	p := newPortfolio(in, mode, best, settings)
	defer p.close()
	p.members = slices.DeleteFunc(p.members, func(m *member) bool { return !slices.Contains(names, m.name) })
	p.run(subsolver.NewBudget(t.Context(), work))
	if err := best.Contradiction(); err != nil {
		t.Fatalf("%+v, %s: %v", in, mode, err)
	}
	return p
}
