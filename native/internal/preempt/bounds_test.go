package preempt

import (
	"math/rand/v2"
	"testing"

	"example.com/f2rp/internal/oracle"
	"example.com/f2rp/native/internal/bound"
	"example.com/f2rp/shop"
)

// boundsOf returns each bound of a state by its name, with no closing known.
func boundsOf(s *state) map[string]int64 {
	b := newBounder(s, nil)
	b.best(never) // as if it had been used before
	b.describeRest()
	return map[string]int64{
		"Johnson": int64(b.johnsonBound()),
		"load":    int64(b.closingBound()),
		"overlap": int64(b.overlapBound()),
		"cut":     int64(b.cutBound()),
	}
}

func TestEachBoundHoldsInTheMiddleOfASchedule(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	var states []*state
	for _, c := range cases() {
		states = append(states, randomWay(c.Instance, random)...)
	}
	for range 1000 {
		states = append(states, varied(madeUpState(random), random))
	}
	alone := map[string]int{} // how often a bound is the only one to be exact
	for _, s := range states {
		want := bestEnd(s)
		bounds := boundsOf(s)
		var exact []string
		for name, value := range bounds {
			if value > want {
				t.Fatalf("%+v, from time %d: the %s bound is %d, above %d", restOf(s), s.now, name, value, want)
			}
			if value == want {
				exact = append(exact, name)
			}
		}
		if len(exact) == 1 {
			alone[exact[0]]++
		}
		if rest := restOf(s); bounds["overlap"] != s.now+bound.Overlap(rest) {
			t.Fatalf("%+v: the overlap bound is not that of the rest", rest)
		}
	}
	for _, name := range []string{"Johnson", "overlap", "cut"} {
		if alone[name] < 10 {
			t.Errorf("the %s bound was the only exact one in just %d states", name, alone[name])
		}
	}
}

// Three anchors take 60, and six small jobs have a toll of 2 each. One fits at each
// of the two cuts, so 8 is paid. The overlap bound hides all small jobs behind the anchors.
func TestTheCutBoundCountsTheTollsOfJobsThatFindNoRoomAtACut(t *testing.T) {
	large, small := [4]int64{10, 10, 8, 8}, [4]int64{2, 3, 2, 2}
	in := oracle.Build("", 10, [][4]int64{large, large, large, small, small, small, small, small, small})
	bounds := boundsOf(newState(newSide(in, false)))
	if bounds["cut"] != 68 || bounds["overlap"] != 60 {
		t.Errorf("got %v, want a cut bound of 68 and an overlap bound of 60", bounds)
	}
}

// Exhaustive search is too slow for enough anchors and riders, but any schedule caps the bound.
func TestTheCutBoundIsNoHigherThanThePermutationOptimumOfSixJobs(t *testing.T) {
	exact := 0
	for _, in := range crowded(2, 300, 6) {
		got, most := boundsOf(newState(newSide(in, false)))["cut"], oracle.Optimum(in, shop.Permutation)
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
