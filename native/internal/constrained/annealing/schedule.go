package annealing

import (
	"math"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/shop"
)

// setOrders makes the evaluator follow two orders, without timing them.
func (c *evaluator) setOrders(orders sim.Orders) {
	for position, j := range orders.First {
		c.order[position] = entry{job: int32(j)}
		c.position[j] = int32(position)
	}
	priority := int64(-1)
	for _, j := range orders.Second {
		own := spacing * int64(c.position[j])
		priority = max(priority+1, own)
		c.order[c.position[j]].delay = int32(priority - own)
	}
}

// setOrder makes the evaluator follow an order, without timing it.
func (c *evaluator) setOrder(order []entry) {
	copy(c.order, order)
	c.notePositions(0, len(order))
}

func (c *evaluator) notePositions(from, to int) {
	for position := from; position < to; position++ {
		c.position[c.order[position].job] = int32(position)
	}
}

// retime simulates the positions in a range afresh, and reports whether they keep the precedences.
func (c *evaluator) retime(from, to int) bool {
	from = c.lastWithNoneWaiting(from)
	m := c.current.checkpoints[from]
	c.waiting = c.waiting[:0]
	for position := from; position < to; position++ {
		c.oldEnds = c.oldEnds[:0]
		if !c.start(&m, c.current.completions, position) {
			return false
		}
		c.current.checkpoints[position+1] = m
	}
	return true
}

// lastWithNoneWaiting returns the last position, up to the given one, before which no job waits.
func (c *evaluator) lastWithNoneWaiting(position int) int {
	for int(c.current.checkpoints[position].placed) != position {
		position--
	}
	return position
}

// outcome is the result of a whole order.
type outcome struct {
	penalty  float64
	makespan int64
}

// worst is the outcome of an order that does not keep the precedences.
var worst = outcome{penalty: math.Inf(1)}

func (o outcome) beats(other outcome) bool {
	return o.penalty < other.penalty || o.penalty == other.penalty && o.makespan < other.makespan
}

// retimeAll simulates the whole order afresh.
func (c *evaluator) retimeAll() outcome {
	if !c.retime(0, len(c.order)) {
		return worst
	}
	return c.outcome()
}

func (c *evaluator) outcome() outcome {
	last := &c.current.checkpoints[len(c.order)]
	return outcome{penalty: last.penalty, makespan: last.free[constraint.M2]}
}

// schedule returns the schedule of the order, which must keep the precedences.
func (c *evaluator) schedule() shop.Schedule {
	schedule := make(shop.Schedule, len(c.order))
	c.recording = schedule
	c.retimeAll()
	c.recording = nil
	return schedule
}

// record writes an operation down, split around the downtime in its span.
func (c *evaluator) record(machine constraint.Machine, j int32, span shop.Piece) {
	var pieces []shop.Piece
	isFixed := c.Jobs[j].Fixed[machine] == span.Start
	for piece := range c.Downtime[machine].Split(span.Start, c.Jobs[j].Length[machine]) {
		// Only a fixed start is worth a piece of length zero, if the operation is longer.
		if piece.Start < piece.End || piece.End == span.End || isFixed && pieces == nil {
			pieces = append(pieces, piece)
		}
	}
	*machine.Pieces(&c.recording[j]) = pieces
}
