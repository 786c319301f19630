package preempt

import (
	"math"
	"math/rand/v2"
	"slices"

	"example.com/f2rp/native/internal/race"
	"example.com/f2rp/native/internal/sim"
)

// The temperature falls from hot to cold, in typical lengths of an operation.
const hot, cold = 0.06, 0.008

// Annealer is one worker's local search over plans. It cools again and again,
// each time from the best schedule of the race and for twice as long.
type Annealer struct {
	*decoder
	race    *race.Race
	random  *rand.Rand
	cooling race.Cooling

	current, trial, best   plan
	makespan, bestMakespan int64
}

// NewAnnealer returns an annealer. No cooling takes more work than longest.
func NewAnnealer(r *race.Race, seed int64, worker int, longest int64) *Annealer {
	n := len(r.In.Jobs)
	return &Annealer{
		decoder: newDecoder(r.In), race: r, random: rand.New(rand.NewPCG(uint64(seed), uint64(worker))), cooling: race.NewCooling(r.In, hot, cold, longest),
		current: newPlan(n), trial: newPlan(n), best: newPlan(n), bestMakespan: never,
	}
}

// Run anneals until the budget runs out, and offers the best that it found.
func (a *Annealer) Run(budget *race.Budget) {
	n := int64(len(a.in.Jobs))
	moves := max(1, 2000/n)
	for work := int64(0); n > 1 && budget.Spend(work); work = moves * (50 + 25*n) {
		temperature, fresh := a.cooling.After(work)
		if fresh {
			a.restart()
		}
		for range moves {
			a.step(temperature)
		}
	}
	a.offer()
}

func (a *Annealer) offer() {
	if a.bestMakespan < a.race.Upper() {
		a.race.Offer(a.schedule(a.best), "preemptive local search")
	}
}

// restart reads a plan off the best schedule. Without interruptions on M1, the
// plan is no longer than the schedule.
func (a *Annealer) restart() {
	a.offer()
	schedule := a.race.Schedule()
	orders := sim.OrdersOf(a.in, schedule)
	var busyUntil int64
	for i, j := range orders.First {
		pieces := schedule[j].M1
		a.trial.order[i], a.trial.urgent[j] = int32(j), pieces[0].Start < busyUntil
		busyUntil = max(busyUntil, pieces[len(pieces)-1].End)
		a.trial.rank[orders.Second[i]] = int32(i)
	}
	a.accept(a.decoder.makespan(a.trial, never))
}

func (a *Annealer) accept(makespan int64) {
	a.current, a.trial, a.makespan = a.trial, a.current, makespan
	if makespan < min(a.bestMakespan, a.race.Upper()) {
		a.best.copyFrom(a.current)
		a.bestMakespan = makespan
	}
}

func (a *Annealer) step(temperature float64) {
	a.trial.copyFrom(a.current)
	a.mutate(a.trial)
	limit := a.makespan + int64(math.Round(temperature*a.random.ExpFloat64()))
	if makespan := a.decoder.makespan(a.trial, limit); makespan <= limit {
		a.accept(makespan)
	}
}

func (a *Annealer) mutate(p plan) {
	n := len(p.order)
	i, k := a.random.IntN(n), a.random.IntN(n)
	kind := a.random.IntN(10)
	if kind < 4 {
		k = min(max(i+a.random.IntN(7)-3, 0), n-1)
	}
	x, y := p.order[i], p.order[k]
	switch kind {
	case 0:
		p.urgent[x] = !p.urgent[x]
	case 1:
		p.moveRank(x, p.rank[y])
	case 2, 4, 5, 6:
		p.order[i], p.order[k] = y, x
		p.rank[x], p.rank[y] = p.rank[y], p.rank[x]
		p.urgent[x], p.urgent[y] = p.urgent[y], p.urgent[x]
	default:
		p.order = slices.Insert(slices.Delete(p.order, i, i+1), k, x)
		if kind != 3 {
			p.moveRank(x, p.rank[y])
			p.urgent[x] = a.random.IntN(3) == 0
		}
	}
}

// moveRank gives job j a new rank, and shifts those between.
func (p plan) moveRank(j, to int32) {
	from := p.rank[j]
	for other, rank := range p.rank {
		switch {
		case from < rank && rank <= to:
			p.rank[other]--
		case to <= rank && rank < from:
			p.rank[other]++
		}
	}
	p.rank[j] = to
}
