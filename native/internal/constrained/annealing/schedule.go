package annealing

import (
	"cmp"
	"math"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/shop"
)

// setOrders makes the list follow two orders, without timing them.
func (a *list) setOrders(orders sim.Orders) {
	for position, j := range orders.First {
		a.order[position] = entry{job: int32(j)}
		a.position[j] = int32(position)
	}
	priority := int64(-1)
	for _, j := range orders.Second {
		own := spacing * int64(a.position[j])
		priority = max(priority+1, own)
		a.order[a.position[j]].delay = int32(priority - own)
	}
}

// setOrder makes the list follow an order, without timing it.
func (a *list) setOrder(order []entry) {
	copy(a.order, order)
	a.notePositions(0, len(order))
}

func (a *list) notePositions(from, to int) {
	for position := from; position < to; position++ {
		a.position[a.order[position].job] = int32(position)
	}
}

// retime simulates the positions in a range afresh, and reports whether they keep the precedences.
func (e *evaluator) retime(from, to int) bool {
	from = e.lastWithNoneWaiting(from)
	m := e.current.checkpoints[from]
	e.clearWaiting()
	for position := from; position < to; position++ {
		e.oldEnds = e.oldEnds[:0]
		if !e.start(&m, e.current.completions, position) {
			return false
		}
		e.current.checkpoints[position+1] = m
	}
	return true
}

// lastWithNoneWaiting returns the last position, up to the given one, before which no job waits.
func (e *evaluator) lastWithNoneWaiting(position int) int {
	for int(e.current.checkpoints[position].placed) != position {
		position--
	}
	return position
}

// outcome is the result of a whole order.
type outcome struct {
	penalty  float64
	cost     int64 // of lateness
	makespan int64
}

// worst is the outcome of an order that does not keep the precedences.
var worst = outcome{penalty: math.Inf(1)}

func (o outcome) beats(other outcome) bool {
	return cmp.Or(cmp.Compare(o.penalty, other.penalty), cmp.Compare(o.cost, other.cost), cmp.Compare(o.makespan, other.makespan)) < 0
}

// retimeAll simulates the whole order afresh.
func (e *evaluator) retimeAll() outcome {
	if !e.retime(0, len(e.order)) {
		return worst
	}
	return e.outcome()
}

func (e *evaluator) outcome() outcome {
	last := &e.current.checkpoints[len(e.order)]
	return outcome{penalty: last.penalty, makespan: last.free[constraint.M2]}
}

// schedule returns the schedule of the order, which must keep the precedences.
func (e *evaluator) schedule() shop.Schedule {
	schedule := make(shop.Schedule, len(e.order))
	e.recording = schedule
	e.retimeAll()
	e.recording = nil
	return schedule
}

// record writes an operation down, split around the downtime in its span.
func record(model *constrained.Model, schedule shop.Schedule, machine constraint.Machine, j int32, span shop.Piece) {
	var pieces []shop.Piece
	isFixed := model.Jobs[j].Fixed[machine] == span.Start
	for piece := range model.Downtime[machine].Split(span.Start, model.Jobs[j].Length[machine]) {
		// Only a fixed start is worth a piece of length zero, if the operation is longer.
		if piece.Start < piece.End || piece.End == span.End || isFixed && pieces == nil {
			pieces = append(pieces, piece)
		}
	}
	*machine.Pieces(&schedule[j]) = pieces
}
