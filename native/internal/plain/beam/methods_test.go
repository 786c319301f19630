package beam

import (
	"maps"
	"testing"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/testkit/papertest"
	"example.com/f2rp/native/internal/plain/plaintest"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

func TestTheLayerAndTheTailBoundOfTheMethodsPage(t *testing.T) {
	in := papertest.Build("", 5, [][4]int64{{1, 4, 2, 2}, {3, 2, 3, 3}, {4, 3, 4, 4}})
	withSearch(plaintest.New(t, in, shop.Permutation), 1, func(s *Search, task *subsolver.Task) {
		run := s.newRun(task, s.forwards, minMakespan, 100)
		l := run.root()
		for range 2 {
			l, _ = run.nextLayer(l, new(0))
			l.seal()
		}
		const ab, ac, bc = 0b011, 0b101, 0b110
		got := map[uint32]int64{}
		for index := range stateIndex(l.size()) {
			st, k := l.at(index)
			got[k[0]] = st.free1
		}
		if want := (map[uint32]int64{ab: 7, ac: 8, bc: 10}); l.size() != 3 || !maps.Equal(got, want) {
			t.Errorf("the second layer has %d states, with M1 free at %v; want %v", l.size(), got, want)
		}

		s.searchBothEnds(task, 100)
		if c := &s.forwards.tails[constraint.M1]; c.idleWith(1) != 2 || c.idleWith(2) != 3 {
			t.Errorf("the tail bound of M1 is %v, want 2 and then 3", c.idle)
		}
	})
}
