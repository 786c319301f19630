package bestfirst

import (
	"testing"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/testkit/papertest"
	"example.com/f2rp/native/internal/plain/plaintest"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

// tailsOf returns the tails of an instance, for an incumbent that is poor.
func tailsOf(t *testing.T, in paper.Instance, l limits) tails {
	t.Helper()
	var c tails
	r := plaintest.New(t, in, shop.Preemptive)
	plaintest.Finish(r, subsolver.NewTask(func(task *subsolver.Task) { c = findTails(r, task, newDirection(in, true), l) }))
	return c
}

// optimalPath returns the states of an optimal schedule, up to the last layer but one.
func optimalPath(c solved) []*state {
	path := []*state{newState(newDirection(c.Instance, false))}
	for path[len(path)-1].layer < len(c.Jobs)-1 {
		for _, next := range successors(path[len(path)-1]) {
			if bestEnd(next) == c.optimum {
				path = append(path, next)
				break
			}
		}
	}
	return path
}

func TestTailsHoldAlongAnOptimalScheduleEvenIfTheBackwardSearchIsCutShort(t *testing.T) {
	hurried, cramped := ample, ample
	hurried.backwardWork = 3000
	cramped.memory = 1200
	var deepest, outOfWork, outOfMemory int
	for _, c := range cases()[600:1000] {
		n := len(c.Jobs)
		whole := tailsOf(t, c.Instance, ample)
		brief := tailsOf(t, c.Instance, hurried)
		small := tailsOf(t, c.Instance, cramped)
		for _, s := range optimalPath(c) {
			for _, tails := range []tails{whole, brief, small} {
				if got := newBounder(s, tails).tailBound(); int64(got) > c.optimum {
					t.Fatalf("%+v: the tails %v give %d in layer %d", c, tails, got, s.layer)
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
		t.Errorf("only %d tails rose in their last layer, %d ran out of work and %d out of memory",
			deepest, outOfWork, outOfMemory)
	}
}

// One job fits at a time, so M1 idles for each q, and M2 for each p but that of the first job counted.
func TestTheTailsOfJobsThatRunAlone(t *testing.T) {
	in := papertest.Build("", 1, [][4]int64{{1, 10, 1, 1}, {2, 20, 1, 1}, {4, 40, 1, 1}, {8, 80, 1, 1}})
	got := tailsOf(t, in, ample)
	for k, want := range []perMachine{{0, 0}, {10, 0}, {30, 1}, {70, 3}} {
		if got[k] != want {
			t.Errorf("the last %d jobs: got %v, want %v", k, got[k], want)
		}
	}
	// M1 has 15 to do, and then idles for 70 at least. M2 has 150, and idles for 3.
	if bound := newBounder(newState(newDirection(in, false)), got).tailBound(); bound != 153 {
		t.Errorf("the bound is %d, want 153", bound)
	}
}

func TestASearchAddsItsTailsToTheLoadOfEitherMachine(t *testing.T) {
	in := papertest.Build("", 0, [][4]int64{{1, 10, 0, 0}})
	for idle, want := range map[perMachine]lowerBound{{m1: 100}: 101, {m2: 100}: 110} {
		f := newFrontier(plaintest.New(t, in, shop.Preemptive), nil, newDirection(in, false), ample)
		if got := newSearch(f, tails{{}, idle}).queue[0].key; got != want {
			t.Errorf("with the tails %+v the first key is %d, want %d", idle, got, want)
		}
	}
}
