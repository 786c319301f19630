package annealing

import (
	"math"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/shop"
)

// setOrders makes the chain follow two orders, without timing them.
func (c *chain) setOrders(orders sim.Orders) {
	for place, j := range orders.First {
		c.order[place] = slot{job: int32(j)}
		c.place[j] = int32(place)
	}
	rank := int64(-1)
	for _, j := range orders.Second {
		own := spacing * int64(c.place[j])
		rank = max(rank+1, own)
		c.order[c.place[j]].delay = int32(rank - own)
	}
}

// setOrder makes the chain follow an order, without timing it.
func (c *chain) setOrder(order []slot) {
	copy(c.order, order)
	c.notePlaces(0, len(order))
}

func (c *chain) notePlaces(from, to int) {
	for place := from; place < to; place++ {
		c.place[c.order[place].job] = int32(place)
	}
}

// retime simulates the places in a range afresh, and reports whether they keep to after.
func (c *chain) retime(from, to int) bool {
	from = c.settledBefore(from)
	m := c.current.marks[from]
	c.waiting = c.waiting[:0]
	for place := from; place < to; place++ {
		c.oldEnds = c.oldEnds[:0]
		if !c.start(&m, c.current.line, place) {
			return false
		}
		c.current.marks[place+1] = m
	}
	return true
}

// settledBefore returns the last place, up to the given one, before which no job waits.
func (c *chain) settledBefore(place int) int {
	for int(c.current.marks[place].placed) != place {
		place--
	}
	return place
}

// outcome is the result of a whole order.
type outcome struct {
	penalty  float64
	makespan int64
}

// worst is the outcome of an order that does not keep to after.
var worst = outcome{penalty: math.Inf(1)}

func (o outcome) beats(other outcome) bool {
	return o.penalty < other.penalty || o.penalty == other.penalty && o.makespan < other.makespan
}

// retimeAll simulates the whole order afresh.
func (c *chain) retimeAll() outcome {
	if !c.retime(0, len(c.order)) {
		return worst
	}
	return c.outcome()
}

func (c *chain) outcome() outcome {
	last := &c.current.marks[len(c.order)]
	return outcome{penalty: last.penalty, makespan: last.free[constraint.M2]}
}

// schedule returns the schedule of the order, which must keep to after.
func (c *chain) schedule() shop.Schedule {
	schedule := make(shop.Schedule, len(c.order))
	c.recording = schedule
	c.retimeAll()
	c.recording = nil
	return schedule
}

// record writes an operation down, with a pause for each stop in its span.
func (c *chain) record(machine constraint.Machine, j int32, span shop.Piece) {
	var pieces []shop.Piece
	isFixed := c.Jobs[j].Fixed[machine] == span.Start
	for piece := range c.Stops[machine].Split(span.Start, c.Jobs[j].Length[machine]) {
		// Only a fixed start is worth a piece of length zero, if the operation is longer.
		if piece.Start < piece.End || piece.End == span.End || isFixed && pieces == nil {
			pieces = append(pieces, piece)
		}
	}
	*machine.Pieces(&c.recording[j]) = pieces
}
