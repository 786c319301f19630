package annealing

import (
	"slices"

	"example.com/f2rp/internal/problem/constraint"
)

// settling is how many places after a change are simulated before its effect is judged.
const settling = 3

// span is the places from one up to, but not including, another.
type span struct {
	from, to int
}

// cost is what the annealer lowers, for the simulation up to the end of its window.
func (a *Chain) cost(m *mark) float64 {
	time := float64(m.free[constraint.M2])
	if a.window.to < len(a.order) {
		time = (time + float64(m.free[constraint.M1])) / 2
	}
	return time + a.penalty.Weight*m.penalty
}

// try simulates the order after a change, and keeps the result if it raises the
// cost by no more than allowed.
func (a *Chain) try(changed span, allowed float64) bool {
	from := a.settledBefore(changed.from)
	a.waiting, a.oldEnds = a.waiting[:0], a.oldEnds[:0]
	to, promising := a.simulate(from, changed.to, allowed)
	a.steps += int64(to - from)
	end, old := &a.trial.marks[to], &a.current.marks[to]
	if !promising || end.placed < old.placed || a.cost(end) > a.cost(old)+allowed {
		for _, old := range slices.Backward(a.oldEnds) {
			a.end[old.Job] = old.Key
		}
		return false
	}
	copy(a.current.marks[from+1:to+1], a.trial.marks[from+1:])
	copy(a.current.line[from:end.placed], a.trial.line[from:])
	return true
}

// simulate runs a trial from one place to the end of the window, or until it is in
// step with the current order again. It returns the place that it has reached.
//
// It gives up on a change that delays both machines, and would cost too much if
// that delay lasted. So even where a later wait would swallow the delay, the order
// is kept tight, and has room for the moves that do shorten it.
func (a *Chain) simulate(from, changedTo int, allowed float64) (to int, promising bool) {
	current, trial, last := &a.current, &a.trial, a.window.to
	m := current.marks[from]
	copy(trial.line[m.returned:m.placed], current.line[m.returned:m.placed])
	judgedAt := min(changedTo+settling, last)
	judge := &current.marks[judgedAt]
	mostPenalty := current.marks[last].penalty + (allowed+2*a.typical)/a.penalty.Weight
	for to = from; to < last; {
		started := a.start(&m, trial.line, to)
		if to++; !started || m.penalty > mostPenalty {
			return to, false
		}
		trial.marks[to] = m
		if to <= judgedAt {
			delay := min(m.idle(constraint.M1)-judge.idle(constraint.M1), m.idle(constraint.M2)-judge.idle(constraint.M2))
			if float64(delay)+a.penalty.Weight*(m.penalty-judge.penalty) > allowed {
				return to, false
			}
		}
		if to >= changedTo && a.inStep(&m, to, changedTo) {
			break
		}
	}
	return to, true
}

// inStep reports whether a trial would go on just as the current order does: its
// mark is the same, and all that is still under way started after the change.
func (a *Chain) inStep(m *mark, place, changedTo int) bool {
	old := &a.current.marks[place]
	if m.free != old.free || *m != *old || int(m.placed) != place {
		return false
	}
	lastSettled := a.settledBefore(int(m.returned))
	return lastSettled >= changedTo && int(a.trial.marks[lastSettled].placed) == lastSettled &&
		slices.Equal(a.trial.line[m.returned:place], a.current.line[m.returned:place])
}
