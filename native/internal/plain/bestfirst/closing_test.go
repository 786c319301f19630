package bestfirst

import (
	"testing"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/testkit/papertest"
	"example.com/f2rp/native/internal/plain/plaintest"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

// closingOf returns the closing of an instance, in a race whose schedule is poor.
func closingOf(t *testing.T, in paper.Instance, l limits) closing {
	t.Helper()
	var c closing
	r := plaintest.New(t, in, shop.Preemptive)
	plaintest.Finish(r, subsolver.NewTask(func(task *subsolver.Task) { c = findClosing(r, task, newSide(in, true), l) }))
	return c
}

// bestWay returns the states of an optimal schedule, up to the last layer but one.
func bestWay(c solved) []*state {
	way := []*state{newState(newSide(c.Instance, false))}
	for way[len(way)-1].layer < len(c.Jobs)-1 {
		for _, next := range successors(way[len(way)-1]) {
			if bestEnd(next) == c.optimum {
				way = append(way, next)
				break
			}
		}
	}
	return way
}

func TestAClosingHoldsAllAlongAnOptimalScheduleEvenIfItsProbesAreGivenUp(t *testing.T) {
	hurried, cramped := roomy, roomy
	hurried.probeWork = 3000
	cramped.memory = 1200
	var deepest, outOfWork, outOfMemory int
	for _, c := range cases()[600:1000] {
		n := len(c.Jobs)
		whole := closingOf(t, c.Instance, roomy)
		brief := closingOf(t, c.Instance, hurried)
		small := closingOf(t, c.Instance, cramped)
		for _, s := range bestWay(c) {
			for _, closing := range []closing{whole, brief, small} {
				if got := newBounder(s, closing).closingBound(); int64(got) > c.optimum {
					t.Fatalf("%+v: the closing %v gives %d in layer %d", c, closing, got, s.layer)
				}
			}
		}
		if n == 5 && whole[n-1] != whole[n-2] {
			deepest++
		}
		if brief[n] != whole[n] && brief[n] != (perMachine{}) {
			outOfWork++
		}
		if small[n] != whole[n] && small[n] != (perMachine{}) {
			outOfMemory++
		}
	}
	if min(deepest, outOfWork, outOfMemory) < 20 {
		t.Errorf("only %d closings rose in their last layer, %d ran out of work and %d out of memory",
			deepest, outOfWork, outOfMemory)
	}
}

// One job fits at a time, so M1 idles for each q, and M2 for each p but that of the first job counted.
func TestTheClosingOfJobsThatRunAlone(t *testing.T) {
	in := papertest.Build("", 1, [][4]int64{{1, 10, 1, 1}, {2, 20, 1, 1}, {4, 40, 1, 1}, {8, 80, 1, 1}})
	got := closingOf(t, in, roomy)
	for k, want := range []perMachine{{0, 0}, {10, 0}, {30, 1}, {70, 3}} {
		if got[k] != want {
			t.Errorf("the last %d jobs: got %v, want %v", k, got[k], want)
		}
	}
	// M1 has 15 to do, and then idles for 70 at least. M2 has 150, and idles for 3.
	if bound := newBounder(newState(newSide(in, false)), got).closingBound(); bound != 153 {
		t.Errorf("the bound is %d, want 153", bound)
	}
}

func TestASearchAddsItsClosingToTheLoadOfEitherMachine(t *testing.T) {
	in := papertest.Build("", 0, [][4]int64{{1, 10, 0, 0}})
	for idle, want := range map[perMachine]lowerBound{{m1: 100}: 101, {m2: 100}: 110} {
		f := newFrontier(plaintest.New(t, in, shop.Preemptive), nil, newSide(in, false), roomy)
		if got := newSearch(f, closing{{}, idle}).queue[0].key; got != want {
			t.Errorf("with the closing %+v the first key is %d, want %d", idle, got, want)
		}
	}
}
