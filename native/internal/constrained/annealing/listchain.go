package annealing

import (
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native/internal/anneal"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

// Temperatures and margins are in units of the time that a job adds to the schedule.
const (
	// A pass for the makespan cools to listCold: from shortHot if the order has up to
	// shortJobs, and else from longHot. Late costs need lateHot, and a pass for the cost itself far more.
	shortHot, longHot, lateHot, listCold = 0.12, 0.05, 0.5, 0.025
	costHot, costCold                    = 5, 0.1
	sweepHot, sweepCold                  = 0.08, 0.01

	// Above shortJobs, passes that cool the whole order alternate with sweeps. Above longJobs there are only sweeps.
	shortJobs, longJobs, sweepWindow = 64, 2000, 24
	// With several crews on M2, one job seldom needs to pass another on the way there. Only up to passingJobs do they try.
	passingJobs = 30

	// A trial is given up if it is worse than allowed by a margin: within the change, or after it.
	marginWithin, marginAfter = 0.4, 0.15
	// firstLook is how many positions it goes on before it first looks.
	firstLook = 2

	// The first pass takes firstWorkPerJob * n, and each later one passGrowth times the last.
	firstWorkPerJob, passGrowth = 20_000, 3
)

// ListChain is one worker's [anneal.Chain] for crews and late costs. It lowers
//
//	energy = timeWeight * time + costWeight * late cost + penalty weight * penalty
//
// at the end of a window. A short order is one window. A long one is swept from the
// front, in windows that overlap by half: a rolling horizon.
type ListChain struct {
	*list
	*listTimer
	utilisation
	problem *subsolver.Problem
	whole   *listTimer // for the whole order, which leaves the ends of the window alone

	hasDeadlines bool
	meanCost     float64 // of the jobs that have a late cost

	kept   []entry
	keptAt outcome

	passes                 int   // over the whole order
	passEnd                int   // the position at which the present one ends
	passWork, longest      int64 // of the present one, and of any
	timeWeight, costWeight float64
	penalty                anneal.Penalty
	lateBehind             []float64 // by position, the lateWeight of all that followed when the pass began

	states []shopState // before each position of the window, and after the last
	trial  shopState
	best   []entry // of the window
	bestAt score
	steps  int64 // positions simulated since the last step
}

// NewList returns a chain that has no order yet. No pass over the order takes more work than longest.
func NewList(problem *subsolver.Problem, model *constrained.Model, random *anneal.Random, worker int, longest int64) *ListChain {
	l := newList(model, random)
	a := &ListChain{
		list: l, listTimer: newListTimer(model, l), whole: newListTimer(model, l), utilisation: utilisationOf(model),
		problem: problem, keptAt: worst, passes: worker, longest: longest,
		penalty: anneal.Penalty{Weight: 1, Least: 0.2, Most: 1000, Factor: 1.03},
	}
	var costs, withCost float64
	for j := range model.Jobs {
		job := &model.Jobs[j]
		costs, withCost = costs+float64(job.LateCost), withCost+float64(min(1, job.LateCost))
		a.hasDeadlines = a.hasDeadlines || job.HasLatestStart() || job.LateCost > 0
	}
	a.meanCost = costs / max(1, withCost)
	return a
}

// HasOrder reports whether the chain has an order to go on from.
func (a *ListChain) HasOrder() bool { return a.keptAt != worst }

// keepIfBetter keeps the present order if it is the best of this chain.
func (a *ListChain) keepIfBetter() {
	if reached := a.whole.timeAll(nil); reached != worst && !a.keptAt.beats(reached) {
		a.kept, a.keptAt = append(a.kept[:0], a.order...), reached
	}
	a.steps += int64(len(a.order))
}

// Offer offers the best order, with the best of the present window in it if that is better.
func (a *ListChain) Offer() {
	own := slices.Clone(a.order)
	if len(a.best) > 0 {
		a.takeBest()
		a.keepIfBetter()
	}
	if at := a.keptAt; at.penalty == 0 && a.problem.IsBeatenBy(at.cost, at.makespan) {
		a.setOrder(a.kept)
		a.problem.Offer(a.whole.schedule())
	}
	a.setOrder(own)
}

func (a *ListChain) takeBest() {
	copy(a.order[a.window.from:], a.best)
	a.notePositions(a.window.from, a.window.to)
	for position := a.window.from; position < a.window.to && a.window.to < len(a.order); position++ {
		e := &a.order[position]
		e.delay = min(e.delay, int32(spacing*(a.window.to-position)-1)) // as in the window, no job from beyond it passes
	}
}

// Restart ends the cooling of one window, and begins the next.
func (a *ListChain) Restart() anneal.Cooling {
	if len(a.best) > 0 {
		a.takeBest()
	}
	if a.window.to == a.passEnd {
		a.beginPass()
	} else {
		size := a.window.to - a.window.from
		a.retime(a.window.from, a.window.from+size/2)
		a.states[0].copyFrom(&a.states[size/2])
		a.window = span{a.window.from + size/2, min(a.passEnd, a.window.to+size/2)}
	}
	size := a.window.to - a.window.from
	a.neighbourhood, a.last = a.window, a.window.to-1
	for len(a.states) <= size {
		a.states = append(a.states, shopState{})
	}
	a.retime(a.window.from, a.window.to)
	a.best, a.bestAt = append(a.best[:0], a.order[a.window.from:a.window.to]...), a.scoreAtTheEnd()
	if size < a.passEnd {
		return anneal.Cooling{Hot: sweepHot * a.unit, Cold: sweepCold * a.unit, Work: 1 + a.passWork/int64(a.passEnd)*int64(size/2)}
	}
	cooling := anneal.Cooling{Hot: shortHot * a.unit, Cold: listCold * a.unit, Work: a.passWork}
	if size > shortJobs {
		cooling.Hot = longHot * a.unit
	} else if a.meanCost > 0 {
		cooling.Hot = lateHot * a.unit
	}
	if a.timeWeight < 1 {
		cooling.Hot, cooling.Cold = costHot*a.unit, costCold*a.unit
	} else if a.keptAt.cost > 0 && !a.problem.IsCostProved() {
		cooling.Work = 1 + cooling.Work/3
	}
	return cooling
}

// beginPass goes back to the best order that is known, and to its first window.
func (a *ListChain) beginPass() {
	n := len(a.order)
	if a.passEnd > 0 {
		a.keepIfBetter()
	}
	if a.best = a.best[:0]; a.problem.Found() {
		orders := subsolver.OrdersIn(a.In, a.Mode, a.problem.Schedule())
		a.setOrders(orders)
		a.keepIfBetter()
		a.setOrders(sim.Permutation(orders.First))
		a.keepIfBetter()
	}
	if !a.HasOrder() || a.keptAt.penalty > 0 && a.passWork == 0 {
		a.Construct(func() bool { return false })
	}
	a.setOrder(a.kept)
	a.passes++
	a.passWork = max(1, min(max(passGrowth*a.passWork, firstWorkPerJob*int64(n)), a.longest))

	// Passes for the late cost alternate with passes for the makespan, which weigh that cost more or less.
	a.timeWeight, a.costWeight, a.passEnd = 1, [...]float64{30, 1, 4}[a.passes%3]/max(1, a.meanCost), n
	if a.keptAt.cost > 0 && a.passes%2 == 0 && !a.problem.IsCostProved() {
		a.timeWeight, a.costWeight = 0.1, 1/a.meanCost
		a.postponeFillers()
	}
	a.oneOrder = a.Mode == shop.Permutation || a.Crews[constraint.M2] > 1 && (n > passingJobs || a.passes%2 == 0)
	a.window = span{0, min(a.passEnd, sweepWindow)}
	if a.passEnd <= shortJobs || a.passEnd <= longJobs && (a.passes%2 == 0 || a.keptAt.cost > 0) {
		a.window.to = a.passEnd
	}
	a.lateBehind = slices.Grow(a.lateBehind[:0], n+1)[:n+1]
	a.whole.timeAll(func(position int, s *shopState) {
		a.lateBehind[position], a.lateBehind[n] = -s.lateWeight, -s.lateWeight
	})
	for position := range a.lateBehind {
		a.lateBehind[position] -= a.lateBehind[n]
	}
	a.states = append(a.states[:0], a.initial())
}

// postponeFillers moves to the end each job that cannot help another to be in time, and ends the pass
// before those. It leaves the order alone if that would break a constraint.
func (a *ListChain) postponeFillers() {
	var rest, fillers []entry
	matters := make([]bool, len(a.order))
	for _, e := range slices.Backward(a.order) {
		job := &a.Jobs[e.job]
		holdsUp := func(next int32) bool { return matters[next] }
		matters[e.job] = job.LateCost > 0 || job.HasLatestStart() || job.Gain() > 0 && (len(rest) > 0 || a.passes%4 == 0) || slices.ContainsFunc(job.Successors, holdsUp)
		if matters[e.job] {
			rest = append(rest, entry{job: e.job})
		} else {
			fillers = append(fillers, entry{job: e.job})
		}
	}
	order := slices.Concat(fillers, rest)
	slices.Reverse(order)
	if a.setOrder(order); len(rest) > 1 && a.whole.timeAll(nil).penalty <= a.keptAt.penalty {
		a.passEnd = len(rest)
	} else {
		a.setOrder(a.kept)
	}
}

func (a *ListChain) stateAt(position int) *shopState { return &a.states[position-a.window.from] }

// retime simulates some positions of the window, which must keep the precedences, and stores their states.
func (a *ListChain) retime(from, to int) {
	for position := from; position < to; position++ {
		next := a.stateAt(position + 1)
		next.copyFrom(a.stateAt(position))
		a.start(next, position)
	}
	a.oldEnds, a.steps = a.oldEnds[:0], a.steps+int64(to-from)
}
