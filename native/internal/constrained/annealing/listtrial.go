package annealing

import (
	"math"
	"slices"
	"sort"

	"example.com/f2rp/internal/problem/sim"
)

// energy is what the annealer lowers, for a state before a position. Any delay is taken to
// last, and so to add to the cost of each late job that follows.
func (a *ListChain) energy(s *shopState, position int) float64 {
	time := a.progress(s)
	if position == len(a.order) {
		const smoothing = 0.1 // so that it pays to shorten the crews that do not end last
		time = smoothing*time + (1-smoothing)*float64(s.makespan())
	}
	lateBehind := a.stateAt(a.window.to).lateWeight - a.stateAt(position).lateWeight + a.lateBehind[a.window.to]
	return (a.timeWeight+a.costWeight*lateBehind)*time + a.costWeight*float64(s.cost) + a.penalty.Weight*s.penalty
}

// score ranks the orders of a window. At the end of the list that is by their outcome.
type score struct {
	outcome
	energy float64
}

func (a *ListChain) scoreAtTheEnd() score {
	s := a.stateAt(a.window.to)
	if a.window.to == a.passEnd {
		return score{outcome: outcome{s.penalty, s.cost, s.makespan()}}
	}
	return score{outcome{penalty: s.penalty}, a.energy(s, a.window.to) - a.penalty.Weight*s.penalty}
}

// Step implements [anneal.Chain].
func (a *ListChain) Step(threshold, temperature float64) (work int64) {
	const perMove, perStep = 200, 55
	changed := a.nextMove()
	a.notePositions(changed.from, changed.to)
	if a.addsDelay(changed) {
		threshold -= temperature
	}
	if !a.try(changed, threshold) {
		a.undo(changed)
	} else if reached := a.scoreAtTheEnd(); reached.beats(a.bestAt.outcome) || reached.outcome == a.bestAt.outcome && reached.energy <= a.bestAt.energy {
		a.best, a.bestAt = append(a.best[:0], a.order[a.window.from:a.window.to]...), reached
	}
	work, a.steps = perMove+(perStep+int64(a.Crews[0]+a.Crews[1]))*a.steps, 0
	return work
}

func (a *ListChain) windowPenalty() float64 {
	return a.stateAt(a.window.to).penalty - a.states[0].penalty
}

func (a *ListChain) nextMove() span {
	if a.windowPenalty() == 0 || a.random.Below(4) > 0 {
		return a.move()
	}
	drawn := a.states[0].penalty + a.random.Float64()*a.windowPenalty()
	return a.repair(a.window.from + sort.Search(a.window.to-a.window.from-1, func(i int) bool { return a.states[i+1].penalty > drawn }))
}

// try simulates the window after a change, and keeps the result if it raises the energy by no more than allowed.
func (a *ListChain) try(changed span, allowed float64) bool {
	s, last := &a.trial, a.window.to
	s.copyFrom(a.stateAt(changed.from))
	position, checkAt, rise := changed.from, changed.from+1+firstLook, math.Inf(1)
	var worth float64 // of the jobs so far, less that of those which had their positions
	for a.start(s, position) {
		if position < changed.to {
			worth += a.worth[a.order[position].job] - a.worth[a.saved[position-changed.from].job]
		}
		position++
		old := a.stateAt(position)
		if position >= changed.to && s.time == old.time && s.hasTimesOf(old) && a.endsAreSettled(s.time) {
			rise = a.costWeight*float64(s.cost-old.cost) + a.penalty.Weight*(s.penalty-old.penalty)
			break
		}
		if position == last {
			rise = a.energy(s, last) - a.energy(old, last)
			break
		}
		// It gives up on a change that would cost too much if its delay lasted.
		if position == changed.to {
			checkAt = position + firstLook
		}
		if position == checkAt && position < changed.to {
			checkAt += position - changed.from
			if a.timeWeight == 1 && a.windowPenalty() == 0 && a.progress(s)-a.progress(old)-worth > allowed+marginWithin*a.unit {
				break
			}
		} else if position == checkAt {
			if checkAt += position - changed.to + 2; a.energy(s, position)-a.energy(old, position) > allowed+marginAfter*a.unit/a.timeWeight/a.timeWeight {
				break
			}
		}
	}
	a.steps += int64(position - changed.from)
	for _, old := range slices.Backward(a.oldEnds) {
		a.end[old.Job] = old.Key
	}
	if a.oldEnds = a.oldEnds[:0]; rise > allowed {
		return false
	}
	old := *a.stateAt(position)
	a.retime(changed.from, position)
	for later := position + 1; later <= last && (s.cost != old.cost || s.penalty != old.penalty || s.lateWeight != old.lateWeight); later++ {
		next := a.stateAt(later)
		next.cost, next.lateWeight = next.cost+s.cost-old.cost, next.lateWeight+s.lateWeight-old.lateWeight
		if next.penalty += s.penalty - old.penalty; next.penalty < 1e-6 {
			next.penalty = 0
		}
	}
	return true
}

// endsAreSettled reports whether each end that a trial has changed lies before a time, and so holds up no successor.
func (a *ListChain) endsAreSettled(time int64) bool {
	return !slices.ContainsFunc(a.oldEnds, func(old sim.Entry) bool { return old.Key != a.end[old.Job] && max(old.Key, a.end[old.Job]) > time })
}

// EndBatch adapts the penalty. The first schedule of all is offered at once.
func (a *ListChain) EndBatch() {
	a.penalty.Adapt(a.windowPenalty() > 0)
	if !a.problem.Found() && a.window.to == len(a.order) && a.bestAt.penalty == 0 {
		a.Offer()
	}
}
