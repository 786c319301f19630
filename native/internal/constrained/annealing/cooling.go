package annealing

import (
	"math"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native/internal/anneal"
)

const (
	// The temperature falls to cold, in typical lengths of an operation: from hot
	// for the whole order, and from warm for a part.
	hot, warm, cold = 0.25, 0.15, 0.012

	// A part has from smallestPart to largestPart places, and partWork for each pair of them.
	smallestPart, largestPart, partWork = 6, 32, 3000
	// A part with a penalty begins with a weight from thawedWeight to 1.
	thawedWeight = 0.03
	// reach is how far a window goes beyond its part, on either side.
	reach = 128

	// wholeJobs is the most jobs for which the whole order is ever cooled.
	wholeJobs = 2 * reach
	// The first life has so much work for each pair of jobs.
	firstLife = 20_000
	// Of each so many lives, one goes on from the best schedule. The others begin
	// afresh, and spend wholeShare of their work on cooling the whole order.
	livesPerBest, wholeShare = 3, 0.6
)

// life is a run of coolings, each of which starts from the best order of the life
// so far. Lives double in length.
type life struct {
	count   int // from the worker's number, so that workers take different turns
	longest int64
	length  int64
	spent   int64
}

// cooling is one fall of the temperature, for the whole order or a part of it. Parts
// hardly depend on each other, and a cooling of the whole seldom gets all right at once.
type cooling struct {
	part   span // each move has one end here
	window span // and the other here; the simulation ends with it

	best   []slot // of the window; empty until a move is accepted
	bestAt outcome
}

// Restart ends one cooling, and begins the next.
func (a *Chain) Restart() anneal.Cooling {
	if !a.HasOrder() && !a.keepContestsBest() {
		a.Follow(sim.Order(a.In.Jobs, sim.Thrift), 2*a.random.Float64())
	}
	n := len(a.order)
	isKept := false
	if len(a.best) > 0 {
		copy(a.order[a.window.from:], a.best)
		a.notePlaces(a.window.from, a.window.to)
		a.retime(a.window.from, n)
		isKept = a.keepIfBetter(a.outcome())
	}
	a.cooling = cooling{best: a.best[:0], bestAt: worst}
	afresh := false
	if a.life.spent >= a.life.length {
		afresh, isKept = a.nextLife(), false
	}
	if !isKept {
		a.setOrder(a.kept)
		a.retimeAll()
	}
	a.steps += 2 * int64(n) // for all of this
	if afresh {
		a.keptAt = outcome{penalty: math.MaxFloat64} // so that this cooling's best is kept
		a.part, a.window = span{0, n}, span{0, n}
		return anneal.Cooling{Hot: hot * a.typical, Cold: cold * a.typical, Work: 1 + int64(wholeShare*float64(a.life.length))}
	}
	return a.choosePart()
}

// choosePart sets up the cooling of a random part, or of one that draws a penalty.
func (a *Chain) choosePart() anneal.Cooling {
	n := len(a.order)
	size := min(n, smallestPart+a.random.Below(largestPart-smallestPart))
	centre := a.random.Below(n)
	if a.outcome().penalty > 0 {
		centre = a.culprit(span{0, n})
		// The weight has risen until nothing moves. A way out may lead through more lateness.
		a.penalty.Weight = math.Pow(thawedWeight, a.random.Float64())
	}
	from := min(max(0, centre-size/2), n-size)
	a.part = span{from, from + size}
	a.window = span{max(0, from-reach), min(n, from+size+reach)}
	return anneal.Cooling{Hot: warm * a.typical, Cold: cold * a.typical, Work: partWork * int64(size*size)}
}

// nextLife reports whether the new life begins afresh.
func (a *Chain) nextLife() bool {
	a.Offer()
	n := int64(len(a.order))
	a.life.count++
	a.life.length = min(max(2*a.life.length, firstLife*n*n), a.life.longest)
	a.life.spent = 0
	if n <= wholeJobs && (a.life.count%livesPerBest != 0 || !a.problem.Found()) {
		return true
	}
	a.keepContestsBest()
	return false
}

// noteBest remembers the window if it is the best of this cooling, or as good.
func (a *Chain) noteBest() {
	end := &a.current.marks[a.window.to]
	reached := outcome{penalty: end.penalty, makespan: end.free[constraint.M2]}
	if a.window.to < len(a.order) {
		reached.makespan += end.free[constraint.M1]
	}
	if !a.bestAt.beats(reached) {
		a.best, a.bestAt = append(a.best[:0], a.order[a.window.from:a.window.to]...), reached
	}
}
