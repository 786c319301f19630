package sim_test

import (
	"reflect"
	"testing"

	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/shop"
)

func TestTightenJoinsOnlyPiecesWithNothingBetweenThem(t *testing.T) {
	for _, c := range []struct {
		name        string
		jobs        [][4]int64
		given, want shop.Schedule
	}{
		{
			"pieces that touch are joined, and the waiting goes", [][4]int64{{2, 2, 0, 0}},
			shop.Schedule{timing(1, 2, 2, 3, -1, 4, 5, 5, 6)},
			shop.Schedule{timing(0, 2, -1, 2, 4)},
		},
		{
			"another job's piece keeps them apart", [][4]int64{{3, 1, 0, 0}, {1, 1, 0, 0}},
			shop.Schedule{timing(0, 1, 2, 3, 3, 4, -1, 4, 5), timing(1, 2, -1, 2, 3)},
			shop.Schedule{timing(0, 1, 2, 4, -1, 4, 5), timing(1, 2, -1, 2, 3)},
		},
		{
			"so does an operation of length zero", [][4]int64{{2, 1, 0, 0}, {0, 1, 0, 0}},
			shop.Schedule{timing(0, 1, 1, 2, -1, 2, 3), timing(1, 1, -1, 1, 2)},
			shop.Schedule{timing(0, 1, 1, 2, -1, 2, 3), timing(1, 1, -1, 1, 2)},
		},
	} {
		if got := sim.Tighten(oracle.Build("", 0, c.jobs), shop.Preemptive, c.given); !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}
