// Package sim is the simulator. It turns orders into the earliest schedule, and
// checks any timed schedule against every rule. Engines propose; it decides.
package sim

import (
	"cmp"
	"slices"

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

// OrdersOf returns the orders in which jobs start on M1 and end on M2, or with crews start there. For a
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
	key := func(i int) int64 { return schedule[first[i]].End() }
	if in.Constraints.Crews.Several() {
		key = func(i int) int64 { return schedule[first[i]].M2[0].Start }
	}
	second := sorted(len(first), key, func(a, b int) int { return comparePieces(span(schedule[first[a]].M2), span(schedule[first[b]].M2)) })
	for k, i := range second {
		second[k] = first[i]
	}
	return Orders{First: first, Second: second}
}

func comparePieces(a, b shop.Piece) int {
	return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
}
