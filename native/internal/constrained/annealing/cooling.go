package annealing

import (
	"math"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native/internal/anneal"
)

const (
	// The temperature falls to cold, in mean lengths of an operation: from hot
	// for the whole order, and from warm for a neighbourhood.
	hot, warm, cold = 0.25, 0.15, 0.012

	// A neighbourhood of k positions is cooled for neighbourhoodWork * k^2.
	minNeighbourhood, maxNeighbourhood, neighbourhoodWork = 6, 32, 3000
	// A neighbourhood with a penalty begins with a weight from minResetWeight to 1.
	minResetWeight = 0.03
	// reach is how far a window goes beyond its neighbourhood, on either side.
	reach = 128

	// wholeJobs is the most jobs for which the whole order is ever cooled.
	wholeJobs = 2 * reach
	// The first epoch takes firstEpochWork * n^2.
	firstEpochWork = 20_000
	// One epoch in epochsPerIncumbent goes on from the incumbent. The others begin
	// afresh, and spend wholeFraction of their work on cooling the whole order.
	epochsPerIncumbent, wholeFraction = 3, 0.6
)

// epoch is the coolings from one full restart to the next. Each starts from the best order
// of the epoch so far. Epochs double in length.
type epoch struct {
	count   int // from the worker's number, so that the workers are out of phase
	longest int64
	length  int64
	spent   int64
}

// cooling is one fall of the temperature, for the whole order or a neighbourhood. Distant positions
// hardly depend on each other, and a cooling of the whole seldom gets all right at once.
type cooling struct {
	best   []entry // of the window; empty until a move is accepted
	bestAt outcome
}

// Restart ends one cooling, and begins the next.
func (a *Chain) Restart() anneal.Cooling {
	if !a.HasOrder() && !a.keepIncumbent() {
		a.Construct(sim.Order(a.In.Jobs, sim.Lemma1Key), 2*a.random.Float64())
	}
	n := len(a.order)
	isKept := false
	if len(a.best) > 0 {
		copy(a.order[a.window.from:], a.best)
		a.notePositions(a.window.from, a.window.to)
		a.retime(a.window.from, n)
		isKept = a.keepIfBetter(a.outcome())
	}
	a.cooling = cooling{best: a.best[:0], bestAt: worst}
	afresh := false
	if a.epoch.spent >= a.epoch.length {
		afresh, isKept = a.nextEpoch(), false
	}
	if !isKept {
		a.setOrder(a.kept)
		a.retimeAll()
	}
	a.steps += 2 * int64(n) // for all of this
	if afresh {
		a.keptAt = outcome{penalty: math.MaxFloat64} // so that this cooling's best is kept
		a.neighbourhood, a.window = span{0, n}, span{0, n}
		return anneal.Cooling{Hot: hot * a.meanLength, Cold: cold * a.meanLength, Work: 1 + int64(wholeFraction*float64(a.epoch.length))}
	}
	return a.chooseNeighbourhood()
}

// chooseNeighbourhood sets up the cooling of a random neighbourhood, or of one that draws a penalty.
func (a *Chain) chooseNeighbourhood() anneal.Cooling {
	n := len(a.order)
	size := min(n, minNeighbourhood+a.random.Below(maxNeighbourhood-minNeighbourhood))
	centre := a.random.Below(n)
	if a.outcome().penalty > 0 {
		centre = a.drawViolation(span{0, n})
		// The weight has risen until nothing moves. A way out may lead through more lateness.
		a.penalty.Weight = math.Pow(minResetWeight, a.random.Float64())
	}
	from := min(max(0, centre-size/2), n-size)
	a.neighbourhood = span{from, from + size}
	a.window = span{max(0, from-reach), min(n, from+size+reach)}
	return anneal.Cooling{Hot: warm * a.meanLength, Cold: cold * a.meanLength, Work: neighbourhoodWork * int64(size*size)}
}

// nextEpoch reports whether the new epoch begins afresh.
func (a *Chain) nextEpoch() bool {
	a.Offer()
	n := int64(len(a.order))
	a.epoch.count++
	a.epoch.length = min(max(2*a.epoch.length, firstEpochWork*n*n), a.epoch.longest)
	a.epoch.spent = 0
	if n <= wholeJobs && (a.epoch.count%epochsPerIncumbent != 0 || !a.problem.Found()) {
		return true
	}
	a.keepIncumbent()
	return false
}

// noteBest remembers the window if it is the best of this cooling, or as good.
func (a *Chain) noteBest() {
	end := &a.current.checkpoints[a.window.to]
	reached := outcome{penalty: end.penalty, makespan: end.free[constraint.M2]}
	if a.window.to < len(a.order) {
		reached.makespan += end.free[constraint.M1]
	}
	if !a.bestAt.beats(reached) {
		a.best, a.bestAt = append(a.best[:0], a.order[a.window.from:a.window.to]...), reached
	}
}
