package bestfirst

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/internal/testkit/papertest"
)

func TestBranchingKeepsAnOptimalCompletionAndRestoresTheState(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	interrupted := 0
	for _, c := range cases() {
		for _, s := range randomPath(c.Instance, random)[1:] {
			before, want := clone(s), bestEnd(s)
			next := successors(s)
			if !reflect.DeepEqual(s, before) {
				t.Fatalf("%+v: branching left %+v as %+v", c, before, s)
			}
			if !slices.ContainsFunc(next, func(s *state) bool { return bestEnd(s) == want }) {
				t.Fatalf("%+v: no successor of %+v ends at %d", c, s, want)
			}
			if slices.ContainsFunc(s.progress, func(p progress) bool { return p.status == onM1 }) {
				interrupted++
			}
		}
	}
	if interrupted < 30 {
		t.Errorf("only %d states had an interrupted job", interrupted)
	}
}

// Random paths seldom come to states with many jobs under way, so these are made up.
func TestBranchingKeepsAnOptimalCompletionWithManyJobsUnderWay(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 2000 {
		s := randomState(random)
		want := bestEnd(s)
		if !slices.ContainsFunc(successors(s), func(s *state) bool { return bestEnd(s) == want }) {
			t.Fatalf("%+v: no successor of %+v, %+v ends at %d", s.jobs, s.moment, s.progress, want)
		}
	}
}

// randomState returns a feasible state of five jobs, of which two to four are under way.
func randomState(random *rand.Rand) *state {
	for {
		var rows [][4]int64
		underWay := 2 + random.IntN(3)
		for j := range 5 {
			row := [4]int64{random.Int64N(5), random.Int64N(7), 1 + random.Int64N(7), random.Int64N(5)}
			if j < underWay {
				row = [4]int64{1 + random.Int64N(6), 1 + random.Int64N(4), 0, random.Int64N(5)}
			}
			rows = append(rows, row)
		}
		in := papertest.Build("", random.Int64N(3), rows)
		if oracle.LeastResource(in.Jobs) > in.InitialResource {
			continue
		}
		s := newState(newDirection(in, false))
		for j := range jobIndex(underWay) { // with an alpha of zero, they come first
			s.take(j)
			if j > 0 && random.IntN(4) > 0 || underWay < 4 && random.IntN(2) == 0 {
				s.work(j, s.jobs[j].P)
			}
		}
		return s
	}
}

func TestEqualJobsStartInOneOrder(t *testing.T) {
	in := papertest.Build("", 9, slices.Repeat([][4]int64{{2, 3, 1, 1}}, 4))
	if next := successors(newState(newDirection(in, false))); len(next) != 1 {
		t.Errorf("four equal jobs have %d successors", len(next))
	}
}
