package native_test

import (
	"testing"

	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

func TestEconomiseStopsWhereFewerUnitsWouldBreakAConstraint(t *testing.T) {
	// With one unit the jobs go one at a time and end at 4. With two they end at 3.
	for name, c := range map[string]struct {
		constraints shop.Constraints
		want        int64
	}{
		"none":     {want: 1},
		"deadline": {shop.Constraints{Jobs: []shop.JobConstraints{{}, {Deadline: new(int64(3))}}}, 2},
		"start":    {shop.Constraints{Jobs: []shop.JobConstraints{{}, {M1Start: new(int64(1))}}}, 2},
		"downtime": {shop.Constraints{Downtime: []shop.Downtime{{Machine: 2, Start: 3, End: 9}}}, 2},
		"delivery": {shop.Constraints{Deliveries: []shop.Delivery{{Time: 1, Amount: 2}}}, 0},
	} {
		in := oracle.Build(name, 5, [][4]int64{{1, 1, 1, 1}, {1, 1, 1, 1}})
		in.Constraints = c.constraints
		schedule, err := native.Simulate(in, []int{0, 1}, nil)
		if err != nil {
			t.Fatal(err)
		}
		in.InitialResource, schedule = native.Economise(in, schedule, 4)
		if faults := native.Check(in, shop.Permutation, schedule); in.InitialResource != c.want || faults != nil {
			t.Errorf("%s: got V = %d with %v, want %d", name, in.InitialResource, faults, c.want)
		}
	}
}

func TestEconomiseKeepsTheTimesOfJobsThatAreInNoOrder(t *testing.T) {
	// The second job comes after the first, yet must use the pool before it.
	in := oracle.Build("", 9, [][4]int64{{0, 0, 5, 0}, {0, 0, 1, 5}})
	in.Constraints.Jobs = []shop.JobConstraints{{}, {After: []int{0}}}
	instant := shop.Timing{M1: []shop.Piece{{}}, M2: []shop.Piece{{}}}
	if least, _ := native.Economise(in, shop.Schedule{instant, instant}, 0); least != 1 {
		t.Errorf("got V = %d, want 1", least)
	}
}
