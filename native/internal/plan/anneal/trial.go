package anneal

import (
	"math"
	"slices"

	"example.com/f2rp/native/internal/plan"
)

// settling is how many places after a change are simulated before its effect is judged.
const settling = 3

// span is the places from one up to, but not including, another.
type span struct {
	from, to int
}

// cost is what the annealer lowers, for the simulation up to the end of its window.
func (a *Annealer) cost(m *mark) float64 {
	time := float64(m.free[plan.M2])
	if a.window.to < len(a.order) {
		time = (time + float64(m.free[plan.M1])) / 2
	}
	return time + a.weight*m.penalty
}

// try simulates the order after a change, and keeps the result if it raises the
// cost by no more than allowed. It gives up early on a change that looks worse:
// one that has delayed both machines, and would cost too much if that delay lasted.
func (a *Annealer) try(changed span, allowed float64) bool {
	from, last := a.settledBefore(changed.from), a.window.to
	current, trial := &a.current, &a.trial
	m := current.marks[from]
	copy(trial.line[m.returned:m.placed], current.line[m.returned:m.placed])
	a.waiting, a.oldEnds = a.waiting[:0], a.oldEnds[:0]
	hopeless := current.marks[last].penalty + (allowed+2*a.typical)/a.weight
	judged := changed.to + settling
	place := from
	for ; place < last; place++ {
		if !a.start(&m, trial.line, place) || m.penalty > hopeless {
			break
		}
		trial.marks[place+1] = m
		if old := &current.marks[place+1]; place >= judged && m.placed == old.placed {
			delay := min(m.free[plan.M1]-old.free[plan.M1], m.free[plan.M2]-old.free[plan.M2])
			if float64(delay)+a.weight*(m.penalty-old.penalty) > allowed+a.tolerance {
				break
			}
			judged = math.MaxInt
		}
	}
	a.steps += int64(place - from + 1)
	if place < last || m.placed < current.marks[last].placed || a.cost(&m) > a.cost(&current.marks[last])+allowed {
		for _, old := range slices.Backward(a.oldEnds) {
			a.end[old.Job] = old.Key
		}
		return false
	}
	copy(current.marks[from+1:last+1], trial.marks[from+1:])
	copy(current.line[from:m.placed], trial.line[from:])
	return true
}
