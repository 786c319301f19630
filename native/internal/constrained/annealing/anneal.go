// Package annealing finds schedules under side constraints: a first order by a
// construction, and better ones by simulated annealing.
//
// An order is timed as early as it can be. Lateness, and units that the pool
// lacks, draw a penalty, whose weight rises while there is any and falls while
// there is none. In the preemptive mode an operation pauses for stops, but not
// for other jobs.
package annealing

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

const source = "local search"

const (
	// The weight of the penalty stays in this range, and changes by this factor after each batch.
	lightest, heaviest, weightStep = 0.2, 1000, 1.03
	// A job lets another pass only if that gains about so many times the temperature.
	// Where passing does not pay, it only adds orders to get lost in.
	delayCharge = 8
)

// Annealer is one worker's local search.
type Annealer struct {
	*chain
	cooling
	contest *constrained.Contest
	random  *rand.PCG
	draw    *rand.Rand

	bySize   []int32 // the jobs by rising alpha
	sizeRank []int32 // each job's place in bySize

	life   life
	kept   []slot  // the order that each cooling starts from, and goes back to if it fails
	keptAt outcome // its outcome
	weight float64 // of the penalty
	saved  []slot  // what the last move has overwritten
	steps  int64   // places simulated in this batch
}

// New returns an annealer that has no order yet. The contest must have a job.
// No life takes more work than longest.
func New(contest *constrained.Contest, seed int64, worker int, longest int64) *Annealer {
	a := &Annealer{
		chain:    newChain(contest.Model),
		contest:  contest,
		random:   rand.NewPCG(uint64(seed), uint64(worker)),
		life:     life{count: worker, longest: longest},
		keptAt:   worst,
		weight:   1,
		sizeRank: make([]int32, len(contest.Jobs)),
	}
	a.draw = rand.New(a.random)
	for j := range a.Jobs {
		a.bySize = append(a.bySize, int32(j))
	}
	slices.SortFunc(a.bySize, func(j, k int32) int { return cmp.Compare(a.Jobs[j].Alpha, a.Jobs[k].Alpha) })
	for rank, j := range a.bySize {
		a.sizeRank[j] = int32(rank)
	}
	return a
}

// Follow constructs an order from a guide, which is any order of the jobs, and
// keeps it if it is the best so far. Caution is how much time it leaves for the
// jobs that are pressed: at 0 it counts on the machines to overlap fully, and at 1 not at all.
// It must not be called after Run.
func (a *Annealer) Follow(guide []int, caution float64) {
	a.keepIfBetter(a.construct(guide, caution))
	a.offer(a.kept, a.keptAt, "construction")
}

// Adopt is Follow for a schedule of the jobs without their constraints. It also
// tries that schedule's own orders.
func (a *Annealer) Adopt(guide shop.Schedule) {
	orders := sim.OrdersOf(a.In, guide)
	if a.Mode == shop.Permutation {
		orders.Second = orders.First
	}
	a.setOrders(orders)
	a.keepIfBetter(a.retimeAll())
	a.Follow(orders.First, 0.5)
}

// HasOrder reports whether the annealer has an order to go on from.
func (a *Annealer) HasOrder() bool { return a.keptAt != worst }

// keepIfBetter keeps the chain's order if its outcome is no worse, and reports whether it did.
func (a *Annealer) keepIfBetter(reached outcome) bool {
	if reached == worst || a.keptAt.beats(reached) {
		return false
	}
	a.kept, a.keptAt = append(a.kept[:0], a.order...), reached
	return true
}

// keepContestsBest is keepIfBetter for the orders of the contest's schedule, if it has one.
func (a *Annealer) keepContestsBest() bool {
	if !a.contest.Found() {
		return false
	}
	a.setOrders(sim.OrdersOf(a.In, a.contest.Schedule()))
	return a.keepIfBetter(a.retimeAll())
}

// offer hands an order to the contest, if it is a new best. The chain stays as it is.
func (a *Annealer) offer(order []slot, at outcome, source string) {
	if at.penalty > 0 || at.makespan >= a.contest.Upper() {
		return
	}
	own := slices.Clone(a.order)
	a.setOrder(order)
	a.contest.Offer(a.schedule(), source)
	a.setOrder(own)
	a.retimeAll()
}

// offerBest offers the kept order, and the best one of a cooling whose window is the whole order.
func (a *Annealer) offerBest() {
	if len(a.best) == len(a.order) {
		a.offer(a.best, a.bestAt, source)
	}
	a.offer(a.kept, a.keptAt, source)
}

// Run anneals until the budget runs out, and offers the best that it found.
func (a *Annealer) Run(budget *subsolver.Budget) {
	if !a.HasOrder() && !a.keepContestsBest() {
		a.Follow(sim.Order(a.In.Jobs, sim.Thrift), 2*a.draw.Float64())
	}
	for work := int64(0); len(a.Jobs) > 1 && budget.Spend(work); {
		work = 0
		if a.spent >= a.length {
			work = a.nextCooling()
		}
		work += a.batch(a.temperature())
		a.spent += work
		a.life.spent += work
		if !a.contest.Found() {
			a.offerBest()
		}
	}
	a.offerBest()
}

// batch tries moves at one temperature for a short while, and returns the work done.
func (a *Annealer) batch(temperature float64) int64 {
	const enough, perMove, perStep = 50_000, 150, 28
	moves := int64(0)
	for a.steps = 0; perMove*moves+perStep*a.steps < enough; moves++ {
		changed := a.move()
		a.notePlaces(changed.from, changed.to)
		allowed := temperature * a.draw.ExpFloat64()
		if a.addsDelay(changed) {
			allowed -= delayCharge * temperature
		}
		if a.try(changed, allowed) {
			a.noteBest()
			continue
		}
		copy(a.order[changed.from:], a.saved)
		a.notePlaces(changed.from, changed.to)
	}
	if a.windowPenalty() > 0 {
		a.weight = min(a.weight*weightStep, heaviest)
	} else {
		a.weight = max(a.weight/weightStep, lightest)
	}
	return perMove*moves + perStep*a.steps
}

func (a *Annealer) windowPenalty() float64 {
	return a.current.marks[a.window.to].penalty - a.current.marks[a.window.from].penalty
}
