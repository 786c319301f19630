package annealing

import (
	"slices"

	"example.com/f2rp/internal/problem/constraint"
)

// lookahead is how many positions after a change are simulated before its effect is judged.
const lookahead = 3

// span is the positions from one up to, but not including, another.
type span struct {
	from, to int
}

// cost is what the annealer lowers, for the simulation up to the end of its window.
func (a *Chain) cost(m *checkpoint) float64 {
	time := float64(m.free[constraint.M2])
	if a.window.to < len(a.order) {
		time = (time + float64(m.free[constraint.M1])) / 2
	}
	return time + a.penalty.Weight*m.penalty
}

// try simulates the order after a change, and keeps the result if it raises the
// cost by no more than allowed.
func (a *Chain) try(changed span, allowed float64) bool {
	from := a.lastWithNoneWaiting(changed.from)
	a.clearWaiting()
	a.oldEnds = a.oldEnds[:0]
	to, promising := a.simulate(from, changed.to, allowed)
	a.steps += int64(to - from)
	end, old := &a.trial.checkpoints[to], &a.current.checkpoints[to]
	if !promising || end.placed < old.placed || a.cost(end) > a.cost(old)+allowed {
		for _, old := range slices.Backward(a.oldEnds) {
			a.end[old.Job] = old.Key
		}
		return false
	}
	copy(a.current.checkpoints[from+1:to+1], a.trial.checkpoints[from+1:])
	copy(a.current.completions[from:end.placed], a.trial.completions[from:])
	return true
}

// simulate runs a trial from one position to the end of the window, or until it
// rejoins the current simulation. It returns the position that it has reached.
//
// It gives up on a change that delays both machines, and would cost too much if
// that delay lasted. So even where a later wait would absorb the delay, the order
// is kept tight, and has room for the moves that do shorten it.
func (a *Chain) simulate(from, changedTo int, allowed float64) (to int, promising bool) {
	current, trial, last := &a.current, &a.trial, a.window.to
	m := current.checkpoints[from]
	copy(trial.completions[m.returned:m.placed], current.completions[m.returned:m.placed])
	referenceAt := min(changedTo+lookahead, last)
	reference := &current.checkpoints[referenceAt]
	mostPenalty := current.checkpoints[last].penalty + (allowed+2*a.meanLength)/a.penalty.Weight
	for to = from; to < last; {
		started := a.start(&m, trial.completions, to)
		if to++; !started || m.penalty > mostPenalty {
			return to, false
		}
		trial.checkpoints[to] = m
		if to <= referenceAt {
			delay := min(m.idle(constraint.M1)-reference.idle(constraint.M1), m.idle(constraint.M2)-reference.idle(constraint.M2))
			if float64(delay)+a.penalty.Weight*(m.penalty-reference.penalty) > allowed {
				return to, false
			}
		}
		if to >= changedTo && a.rejoins(&m, to, changedTo) {
			break
		}
	}
	return to, true
}

// rejoins reports whether a trial would go on just as the current order does: its
// checkpoint is the same, and all that is still under way started after the change.
func (a *Chain) rejoins(m *checkpoint, position, changedTo int) bool {
	old := &a.current.checkpoints[position]
	if m.free != old.free || *m != *old || int(m.placed) != position {
		return false
	}
	noneWaiting := a.lastWithNoneWaiting(int(m.returned))
	return noneWaiting >= changedTo && int(a.trial.checkpoints[noneWaiting].placed) == noneWaiting &&
		slices.Equal(a.trial.completions[m.returned:position], a.current.completions[m.returned:position])
}
