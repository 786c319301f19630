package incumbent

import (
	"strings"
	"testing"

	"example.com/f2rp/shop"
)

// oneJob is an instance whose job starts at a time, with that schedule.
func oneJob(start int64) (shop.Instance, shop.Schedule) {
	return shop.Instance{Jobs: []shop.Job{{P: 1, Q: 1}}},
		shop.Schedule{{M1: []shop.Piece{{Start: start, End: start + 1}}, M2: []shop.Piece{{Start: start + 1, End: start + 2}}}}
}

func TestARestrictionSharesItsScheduleAndKeepsItsBound(t *testing.T) {
	parent := start(func() {})
	child := parent.Derive(Derived{Lift: Same[shop.Schedule], Project: Same[shop.Schedule]}, "restriction")
	child.Counter("search").States.Add(7)
	child.Offer(lasting(40), "search")
	parent.Raise(10, "bound")
	if child.Lower() != 10 || child.Upper() != 40 {
		t.Errorf("the child has %d to %d", child.Lower(), child.Upper())
	}
	child.Raise(40, "search")
	want := shop.Subsolver{Name: "search", States: 7, Improvements: 1}
	if counts := parent.Subsolvers(); !child.Proved() || parent.Lower() != 10 || len(counts) != 1 || counts[0] != want {
		t.Errorf("the parent has the bound %d, and the counts %v", parent.Lower(), counts)
	}
}

func TestARelaxationPassesOnItsBoundAndItsFaults(t *testing.T) {
	parent := start(func() {})
	in, first := oneJob(5)
	child := parent.Derive(Derived{Instance: in, First: first, FirstBound: 1, Bound: func(b int64) int64 { return b + 100 }}, "relaxation")
	child.Counter("search").Work.Add(3)
	child.Raise(2, "search")
	_, sooner := oneJob(0)
	child.Offer(sooner, "search")
	want := shop.Subsolver{Name: "relaxation", Work: 3, Improvements: 1}
	if counts := parent.Subsolvers(); parent.Lower() != 102 || parent.Upper() != 5000 || len(counts) != 1 || counts[0] != want {
		t.Errorf("the parent has %d to %d, and the counts %v", parent.Lower(), parent.Upper(), counts)
	}
	child.Raise(3, "search")
	if err := parent.Contradiction(); err == nil || !strings.HasPrefix(err.Error(), "in relaxation, search gave the bound 3") || parent.Lower() != 102 {
		t.Errorf("after a false bound, the parent has the bound %d and the error %v", parent.Lower(), err)
	}
}
