package local

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"example.com/f2rp/native/internal/race"
	"example.com/f2rp/native/internal/sim"
	"example.com/f2rp/shop"
)

const source = "local search"

const (
	// The temperature falls from hot to cold, in typical lengths of an operation.
	hot, cold = 0.14, 0.006
	// Of a hundred moves, so many change one order alone where that is allowed,
	// and so many others stay near their place.
	oneSided, nearby = 12, 15
	// Of a hundred that change both orders, so many are swaps. Of a hundred
	// shifts, so many take the next few jobs along.
	swaps, blocks = 40, 65
)

// Annealer is one worker's local search. It cools again and again, each time
// from the best schedule of the race and for twice as long.
type Annealer struct {
	*chain
	race    *race.Race
	random  *rand.PCG
	cooling race.Cooling

	best         [2][]int32
	bestMakespan int64
}

// New returns an annealer. No cooling takes more work than longest.
func New(r *race.Race, seed int64, worker int, longest int64) *Annealer {
	a := &Annealer{chain: newChain(r.In), race: r, random: rand.NewPCG(uint64(seed), uint64(worker)), cooling: race.NewCooling(r.In, hot, cold, longest), bestMakespan: rejected}
	a.best = [2][]int32{slices.Clone(a.orders[0]), slices.Clone(a.orders[1])}
	return a
}

// Run anneals until the budget runs out, and offers the best that it found.
func (a *Annealer) Run(budget *race.Budget) {
	for work := int64(0); len(a.slots) > 1 && budget.Spend(work); {
		temperature, fresh := a.cooling.After(work)
		if fresh {
			a.restart()
		}
		work = a.batch(temperature)
	}
	a.offer()
}

func (a *Annealer) offer() {
	if a.bestMakespan < a.race.Upper() {
		a.race.OfferOrders(export(a.best), a.bestMakespan, source)
	}
}

func (a *Annealer) restart() {
	a.offer()
	schedule := a.race.Schedule()
	orders := sim.OrdersOf(a.race.In, schedule)
	if a.race.Mode == shop.Permutation || sim.Interrupted(schedule) {
		orders.Second = orders.First
	}
	a.load(orders)
}

// batch tries moves at one temperature for a short while, and returns the work done.
func (a *Annealer) batch(temperature float64) int64 {
	const enough, perMove, perStep = 50_000, 70, 9
	moves := int64(0)
	for a.steps = 0; perMove*moves+perStep*a.steps < enough; moves++ {
		// The move is accepted if it stays below a limit that is drawn first,
		// so that the trial can stop as soon as it is past it.
		limit := a.makespan + int64(temperature*exponentials[a.below(len(exponentials))])
		mv := a.propose()
		makespan, from := a.try(mv, limit)
		if makespan > limit {
			a.undo(mv)
			continue
		}
		if a.commit(from); a.makespan < min(a.bestMakespan, a.race.Upper()) {
			a.bestMakespan = a.makespan
			copy(a.best[0], a.orders[0])
			copy(a.best[1], a.orders[1])
		}
	}
	return perMove*moves + perStep*a.steps
}

// exponentials are evenly spaced quantiles of the exponential distribution.
var exponentials = func() (table [1024]float64) {
	for i := range table {
		table[i] = -math.Log((float64(i) + 0.5) / float64(len(table)))
	}
	return table
}()

func (a *Annealer) below(n int) int {
	high, _ := bits.Mul64(a.random.Uint64(), uint64(n))
	return int(high)
}

// place draws a place. Some draws are near the ends, which decide many instances.
func (a *Annealer) place() int {
	n := len(a.slots)
	switch a.below(16) {
	case 0:
		return a.below(min(n, 6))
	case 1:
		return n - 1 - a.below(min(n, 6))
	default:
		return a.below(n)
	}
}

// near draws a place within reach of i.
func (a *Annealer) near(i, reach int) int {
	low, high := max(0, i-reach), min(len(a.slots)-1, i+reach)
	k := low + a.below(high-low)
	if k >= i {
		k++
	}
	return k
}

// propose draws a move. One that moves a job on M1 does the same on M2, relative
// to the job whose place it takes.
func (a *Annealer) propose() move {
	n, from, kind := len(a.slots), a.place(), a.below(100)
	if a.race.Mode != shop.Permutation && kind < oneSided {
		mv := move{unchanged(n), unchanged(n)}
		mv[a.below(2)] = shifting(from, 1, a.near(from, 2))
		return mv
	}
	to := a.place()
	if to == from || kind >= 100-nearby {
		to = a.near(from, 4)
	}
	second := func(place int) int { return int(a.slots[a.orders[0][place]].place[1]) }
	if a.below(100) < swaps {
		return move{swapping(from, to), swapping(second(from), second(to))}
	}
	// A block keeps neighbours that suit each other together. They must be neighbours on M2 too.
	length, first, last := 1, second(from), second(from)
	if a.below(100) < blocks {
		for tried, want := 1, 2+a.below(maxBlock-1); tried < want && from+tried < n && from+tried != to; tried++ {
			low, high := min(first, second(from+tried)), max(last, second(from+tried))
			if high-low != tried {
				break
			}
			length, first, last = tried+1, low, high
		}
	}
	return move{shifting(from, length, to), shifting(first, length, second(to))}
}
