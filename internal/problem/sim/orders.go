// Package sim is the simulator. It turns orders into the earliest schedule, and
// checks any timed schedule against every rule. Engines propose; it decides.
package sim

import (
	"cmp"
	"slices"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/shop"
)

// Orders are the sequences of job indices on M1 and on M2.
type Orders struct {
	First, Second []int
}

// Permutation returns the orders in which both machines follow order.
func Permutation(order []int) Orders { return Orders{First: order, Second: order} }

// Mirror returns the orders of the same schedule read backwards.
func (o Orders) Mirror() Orders {
	mirror := Orders{First: slices.Clone(o.Second), Second: slices.Clone(o.First)}
	slices.Reverse(mirror.First)
	slices.Reverse(mirror.Second)
	return mirror
}

// Earliest returns the schedule that starts every operation as soon as the
// orders allow, in O(n): before each start on M1, it finishes jobs on M2 until
// alpha fits. Each order must hold every job once. If the pool runs short, the
// error is a [Fault].
func Earliest(in paper.Instance, orders Orders) (shop.Schedule, error) {
	n := len(in.Jobs)
	schedule := make(shop.Schedule, n)
	pieces := make([]shop.Piece, 2*n)
	var free1, free2 int64
	level, finished := in.InitialResource, 0
	finishNext := func() {
		k := orders.Second[finished]
		start := max(free2, pieces[2*k].End)
		free2 = start + in.Jobs[k].Q
		pieces[2*k+1] = shop.Piece{Start: start, End: free2}
		schedule[k].M2 = pieces[2*k+1 : 2*k+2 : 2*k+2]
		level += in.Jobs[k].Beta
		finished++
	}
	for _, j := range orders.First {
		job := in.Jobs[j]
		for level < job.Alpha {
			if schedule[orders.Second[finished]].M1 == nil {
				return nil, shortage(j, free1, job.Alpha-level)
			}
			finishNext()
			free1 = max(free1, free2)
		}
		level -= job.Alpha
		pieces[2*j] = shop.Piece{Start: free1, End: free1 + job.P}
		schedule[j].M1 = pieces[2*j : 2*j+1 : 2*j+1]
		free1 += job.P
	}
	for finished < n {
		finishNext()
	}
	return schedule, nil
}

// OrdersOf returns the orders in which jobs start on M1 and end on M2. For a
// valid schedule without preemption, their earliest schedule is no longer.
func OrdersOf(in shop.Instance, schedule shop.Schedule) Orders {
	// Operations of length zero share an instant. They follow their order on
	// the other machine, and jobs that tie there too go in the order of Lemma 1.
	span := func(pieces []shop.Piece) shop.Piece {
		return shop.Piece{Start: pieces[0].Start, End: pieces[len(pieces)-1].End}
	}
	first := sorted(len(schedule), func(j int) int64 { return schedule[j].Start() }, func(a, b int) int {
		x, y := schedule[a], schedule[b]
		return cmp.Or(comparePieces(span(x.M1), span(y.M1)), comparePieces(span(x.M2), span(y.M2)), cmp.Compare(Lemma1Key(in.Jobs[a]), Lemma1Key(in.Jobs[b])))
	})
	second := sorted(len(first), func(i int) int64 { return schedule[first[i]].End() }, func(a, b int) int {
		return cmp.Compare(schedule[first[a]].M2[0].Start, schedule[first[b]].M2[0].Start)
	})
	for k, i := range second {
		second[k] = first[i]
	}
	return Orders{First: first, Second: second}
}

func comparePieces(a, b shop.Piece) int {
	return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
}
