package bestfirst

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/testkit/papertest"
	"example.com/f2rp/native/internal/plain/bound"
	"example.com/f2rp/shop"
)

// boundsOf returns each bound of a state by its name, with no tails known.
func boundsOf(s *state) map[string]int64 {
	b := newBounder(s, nil)
	b.best(constraint.Never) // as if it had been used before
	b.buildResidual()
	return map[string]int64{
		"Johnson": int64(b.johnsonBound()),
		"load":    int64(b.tailBound()),
		"overlap": int64(b.overlapBound()),
		"cut":     int64(b.cutBound()),
	}
}

func TestEachBoundHoldsInTheMiddleOfASchedule(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	var states []*state
	for _, c := range cases() {
		states = append(states, randomPath(c.Instance, random)...)
	}
	for range 1000 {
		states = append(states, varied(randomState(random), random))
	}
	alone := map[string]int{} // how often a bound is the only one to be exact
	for _, s := range states {
		want := bestEnd(s)
		bounds := boundsOf(s)
		var exact []string
		for name, value := range bounds {
			if value > want {
				t.Fatalf("%+v, from time %d: the %s bound is %d, above %d", residualOf(s), s.now, name, value, want)
			}
			if value == want {
				exact = append(exact, name)
			}
		}
		highest := max(bounds["Johnson"], bounds["load"], bounds["overlap"], bounds["cut"])
		if got := newBounder(s, nil).best(constraint.Never); int64(got) != highest {
			t.Fatalf("%+v: the best of %v is said to be %d", residualOf(s), bounds, got)
		}
		if len(exact) == 1 {
			alone[exact[0]]++
		}
		if residual := residualOf(s); bounds["overlap"] != s.now+bound.Overlap(residual) {
			t.Fatalf("%+v: the overlap bound is not that of the residual instance", residual)
		}
	}
	for _, name := range []string{"Johnson", "overlap", "cut"} {
		if alone[name] < 10 {
			t.Errorf("the %s bound was the only exact one in just %d states", name, alone[name])
		}
	}
}

func TestABounderKeepsNothingFromOneStateToTheNext(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 9))
	for _, in := range graded(6, 100, 10) {
		path := randomPath(in, random)
		reused := newBounder(path[0], nil)
		for _, s := range slices.Backward(path) {
			reused.state = s
			if got, want := reused.best(constraint.Never), newBounder(s, nil).best(constraint.Never); got != want {
				t.Fatalf("%+v, layer %d: got %d, and %d from a new bounder", in, s.layer, got, want)
			}
		}
	}
}

// In each case a clique of three takes 60, and there are two cuts.
func TestTheCutBoundCountsJobsThatFindNoRoomAtACut(t *testing.T) {
	clique := func(alpha, beta int64) [][4]int64 { return slices.Repeat([][4]int64{{10, 10, alpha, beta}}, 3) }
	unequal := [][4]int64{{10, 10, 9, 9}, {10, 10, 7, 7}, {10, 10, 6, 6}}
	for _, c := range []struct {
		why    string
		pool   int64
		clique [][4]int64
		want   int64
	}{
		{"one fits at each cut, and four count", 10, clique(8, 8), 68},
		{"each room is 4, but one lacks a later gain of 2: three count", 10, clique(10, 12), 66},
		{"each room is 4, but one bears an earlier loss of 2: three count", 16, clique(12, 10), 66},
		{"a room of 1 holds none, and one of 3 holds one and a half", 10, unequal, 69},
	} {
		items := slices.Repeat([][4]int64{{2, 3, 2, 2}}, 6)
		in := papertest.Build("", c.pool, slices.Concat(c.clique, items))
		if got := boundsOf(newState(newDirection(in, false)))["cut"]; got != c.want {
			t.Errorf("%s: got %d, want %d", c.why, got, c.want)
		}
	}
}

// The greedy choice of items is best only in this order, which a job of size zero could upset.
func TestKnapsackItemsComeByFallingDensity(t *testing.T) {
	for _, in := range papertest.Magnitudes(2, 300, 12) {
		var before *big.Rat
		for _, r := range newCuts(in.Jobs).items {
			density := big.NewRat(r.profit, r.size)
			if before != nil && density.Cmp(before) > 0 {
				t.Fatalf("%+v: %+v comes after a density of %v", in, r, before)
			}
			before = density
		}
	}
}

// Exhaustive search is too slow for a large clique with other jobs beside it, but any schedule caps the bound.
func TestTheCutBoundIsNoHigherThanThePermutationOptimumOfSixJobs(t *testing.T) {
	exact := 0
	for _, in := range crowded(2, 300, 6) {
		got, most := boundsOf(newState(newDirection(in, false)))["cut"], papertest.Optimum(in, shop.Permutation)
		if got > most {
			t.Fatalf("%+v: the cut bound is %d, above a schedule of %d", in, got, most)
		}
		if got == most {
			exact++
		}
	}
	if exact < 20 {
		t.Errorf("the bound was exact in only %d cases", exact)
	}
}
