// Package anneal finds schedules under side constraints: a first order by a
// construction, and better ones by simulated annealing.
//
// An order is timed as early as it can be. Lateness, and units that the pool
// lacks, draw a penalty, whose weight rises while there is any and falls while
// there is none. In the preemptive mode an operation pauses for stops, but not
// for other jobs.
package anneal

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"example.com/f2rp/internal/paper"
	"example.com/f2rp/native/internal/plan"
	"example.com/f2rp/native/internal/race"
	"example.com/f2rp/native/internal/sim"
	"example.com/f2rp/shop"
)

const source = "local search"

const (
	// The temperature falls from hot to cold, in typical lengths of an operation.
	hot, cold = 0.2, 0.01
	// The weight of the penalty stays in this range, and changes by this factor after each batch.
	lightest, heaviest, weightStep = 0.2, 1000, 1.03
	// farthest is about the longest way that a job moves, unless it draws a penalty.
	farthest = 128
)

// Annealer is one worker's local search.
type Annealer struct {
	*chain
	contest *plan.Contest
	random  *rand.PCG
	draw    *rand.Rand
	cooling race.Cooling

	bySize   []int32 // the jobs by rising alpha
	sizeRank []int32 // each job's place in bySize

	window    span    // the places that may change
	weight    float64 // of the penalty
	tolerance float64 // the delay that a trial may hope to make up later
	oneOrder  bool    // this cooling lets no job pass another
	coolings  int
	saved     []slot
	steps     int64 // places simulated in this batch

	best         []slot // the best order without a penalty, if bestMakespan is not Never
	bestMakespan int64
	timed        bool // the chain has an order
}

// New returns an annealer that has no order yet. The contest must have a job.
// No cooling takes more work than longest.
func New(contest *plan.Contest, seed int64, worker int, longest int64) *Annealer {
	a := &Annealer{
		chain:        newChain(contest.Model),
		contest:      contest,
		random:       rand.NewPCG(uint64(seed), uint64(worker)),
		cooling:      race.NewCooling(paper.Relax(contest.In), hot, cold, longest),
		weight:       1,
		coolings:     worker,
		bestMakespan: plan.Never,
	}
	a.draw = rand.New(a.random)
	a.window = span{0, len(a.Jobs)}
	a.sizeRank = make([]int32, len(a.Jobs))
	for j := range a.Jobs {
		a.bySize = append(a.bySize, int32(j))
	}
	slices.SortFunc(a.bySize, func(j, k int32) int { return cmp.Compare(a.Jobs[j].Alpha, a.Jobs[k].Alpha) })
	for rank, j := range a.bySize {
		a.sizeRank[j] = int32(rank)
	}
	return a
}

// Follow constructs an order from a guide, which is any order of the jobs. It goes
// on from there if that is better than its own. Caution, from 0 to 1, is how much
// time it leaves for the jobs that are pressed.
func (a *Annealer) Follow(guide []int, caution float64) {
	own, before := slices.Clone(a.order), worst
	if a.timed {
		before = a.retimeAll()
	}
	a.timed = true
	if a.construct(guide, caution).beats(before) {
		a.noteBest()
		a.offer("construction")
		return
	}
	a.setOrder(own)
	a.retimeAll()
}

// Adopt offers what comes of a schedule of the jobs without their constraints:
// its own orders if they keep to the constraints, and a construction that follows it.
func (a *Annealer) Adopt(guide shop.Schedule) {
	orders := sim.OrdersOf(a.In, guide)
	if a.Mode == shop.Permutation {
		orders.Second = orders.First
	}
	a.setOrders(orders)
	if a.timed = a.retimeAll() != worst; a.timed {
		a.noteBest()
	}
	a.Follow(orders.First, 0)
	a.offer("construction")
}

// HasOrder reports whether the annealer has an order to go on from.
func (a *Annealer) HasOrder() bool { return a.timed }

// Run anneals until the budget runs out, and offers the best that it found. It
// needs an order from Follow.
func (a *Annealer) Run(budget *race.Budget) {
	for work := int64(0); len(a.Jobs) > 1 && budget.Spend(work); {
		temperature, fresh := a.cooling.After(work)
		if fresh {
			a.restart()
		}
		work = a.batch(temperature)
		if !a.contest.Found() {
			a.offer(source)
		}
	}
	a.offer(source)
}

func (a *Annealer) noteBest() {
	if now := a.outcome(); now.penalty == 0 && now.makespan < min(a.bestMakespan, a.contest.Upper()) {
		a.best, a.bestMakespan = append(a.best[:0], a.order...), now.makespan
	}
}

func (a *Annealer) offer(source string) {
	if a.bestMakespan >= a.contest.Upper() {
		return
	}
	own := slices.Clone(a.order)
	a.setOrder(a.best)
	a.contest.Offer(a.schedule(), source)
	a.setOrder(own)
	a.retimeAll()
}

// restart begins a cooling from the best schedule, if there is one that an order can follow.
func (a *Annealer) restart() {
	a.offer(source)
	a.coolings++
	a.oneOrder = a.Mode == shop.Permutation
	if !a.contest.Found() {
		return
	}
	own := slices.Clone(a.order)
	a.setOrders(sim.OrdersOf(a.In, a.contest.Schedule()))
	if a.retimeAll() == worst {
		a.setOrder(own)
		a.retimeAll()
	}
}

// batch tries moves at one temperature for a short while, and returns the work done.
func (a *Annealer) batch(temperature float64) int64 {
	const enough, perMove, perStep = 100_000, 80, 14
	moves := int64(0)
	a.tolerance = 0 * a.typical
	for a.steps = 0; perMove*moves+perStep*a.steps < enough; moves++ {
		changed := a.move()
		a.notePlaces(changed.from, changed.to)
		if a.try(changed, temperature*a.draw.ExpFloat64()) {
			a.noteBest()
			continue
		}
		copy(a.order[changed.from:], a.saved)
		a.notePlaces(changed.from, changed.to)
	}
	if a.outcome().penalty > 0 {
		a.weight = min(a.weight*weightStep, heaviest)
	} else {
		a.weight = max(a.weight/weightStep, lightest)
	}
	return perMove*moves + perStep*a.steps
}
