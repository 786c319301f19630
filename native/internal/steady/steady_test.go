package steady

import (
	"math/rand/v2"
	"testing"

	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/shop"
)

// eachCase gives random instances, at small and huge magnitudes, each with orders
// that work and their earliest schedule, and with an old plan at random times.
func eachCase(t *testing.T, visit func(o Old, orders sim.Orders, earliest shop.Schedule)) {
	t.Helper()
	random, visited := rand.New(rand.NewPCG(1, 2)), 0
	for i, in := range append(oracle.Plans(4000, 6, 4), oracle.Projects(3000, 6, 4)...) {
		stretch := int64(1 + i%2*1e12)
		in = oracle.Stretch(in, stretch, stretch)
		for range 5 {
			orders := sim.Orders{First: random.Perm(len(in.Jobs)), Second: random.Perm(len(in.Jobs))}
			if random.IntN(2) == 0 {
				orders.Second = orders.First
			}
			earliest, err := sim.Earliest(in, orders)
			if err != nil || sim.Check(in, shop.NonPermutation, earliest) != nil {
				continue
			}
			old := make(shop.Schedule, len(in.Jobs))
			for j, timing := range earliest {
				old[j].M1 = shifted(timing.M1, random.Int64N(8)*stretch)
				old[j].M2 = shifted(timing.M2, random.Int64N(8)*stretch)
			}
			visit(New(in, shop.NonPermutation, old), orders, earliest)
			visited++
		}
	}
	if visited < 1000 {
		t.Errorf("only %d cases had orders that work", visited)
	}
}

// The simulator would turn a faulty timing away, so only a direct look can find one.
func TestWaitingKeepsEveryRuleAndTheLastJobCouldWaitNoLonger(t *testing.T) {
	eachCase(t, func(o Old, orders sim.Orders, earliest shop.Schedule) {
		makespan := earliest.Makespan() + earliest.Makespan()%3
		schedule, late := newTimetabler(o, makespan, earliest.LateCost(o.in)).time(orders)
		if late != 0 || !o.valid(schedule) || schedule.Makespan() > makespan || schedule.LateCost(o.in) > earliest.LateCost(o.in) {
			t.Fatalf("%+v with %v: got %v, late by %d", o, orders, schedule, late)
		}
		j := orders.Second[len(orders.Second)-1]
		early := schedule[j].M2[0].Start < o.plan[j].M2[0].Start
		schedule[j].M2 = shifted(schedule[j].M2, 1)
		isAsGood := schedule.Makespan() <= makespan && schedule.LateCost(o.in) <= earliest.LateCost(o.in)
		if early && o.valid(schedule) && isAsGood && !o.in.Constraints.Crews.Several() {
			t.Fatalf("%+v with %v: the last job could wait longer, as in %v", o, orders, schedule)
		}
	})
}

func TestAReplayOfAValidScheduleIsValidAndNoLonger(t *testing.T) {
	eachCase(t, func(o Old, _ sim.Orders, earliest shop.Schedule) {
		for _, job := range o.in.Jobs {
			if job.P == 0 || job.Q == 0 {
				return // times alone do not put instants in order
			}
		}
		if !o.in.Constraints.Crews.Several() {
			o.mode = shop.Preemptive
		}
		if replayed := o.replay(earliest, true); !o.valid(replayed) || replayed.Makespan() != earliest.Makespan() {
			t.Fatalf("%+v: %v became %v", o.in, earliest, replayed)
		}
	})
}

// A pauses for the downtime, and so cannot be timed by its order. B has room to wait.
func TestAJobWaitsBesideOneThatPauses(t *testing.T) {
	in := shop.Instance{
		Jobs:        []shop.Job{{ID: "A", P: 1, Q: 10}, {ID: "B", P: 1, Q: 1}},
		Constraints: shop.Constraints{Downtime: []shop.Downtime{{Machine: 2, Start: 5, End: 6}}},
	}
	at := func(start, end int64) []shop.Piece { return []shop.Piece{{Start: start, End: end}} }
	old := shop.Schedule{{M1: at(0, 1), M2: at(20, 30)}, {M1: at(7, 8), M2: at(12, 13)}}
	found := shop.Schedule{{M1: at(0, 1), M2: append(at(1, 5), at(6, 12)...)}, {M1: at(1, 2), M2: at(12, 13)}}
	if near := New(in, shop.Preemptive, old).Approach(t.Context(), found, 13, 0); near[1].Start() != 7 || near.Makespan() != 13 {
		t.Errorf("got %v", near)
	}
}
