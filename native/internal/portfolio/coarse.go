package portfolio

import (
	"fmt"
	"math"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native/internal/plain/coarse"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

const (
	// A coarse instance is worth a search if it has at most this share of the variety.
	simpler = 0.75

	// Its bound can rise no higher than its best makespan. That must lie above these shares
	// of the parent's gap, for its search to begin and to go on.
	shareToBegin, shareToGoOn = 0.4, 0.2

	coarseCooling = 200_000_000 // work
)

// coarsening is the series of coarse instances, each finer than the one before. They are
// relaxations, whose schedules are near the parent's best.
type coarsening struct {
	parent    *portfolio
	member    *member
	variety   float64 // of the parent's instance
	tolerance int64   // the most work that the next coarse instance may lose
}

func startCoarse(p *portfolio, m *member) solver {
	n := &nested{series: &coarsening{parent: p, member: m, variety: coarse.Variety(p.Instance.Jobs), tolerance: math.MaxInt64}}
	n.begin() // most instances have none, and then no other subsolver should wait
	return n
}

func (c *coarsening) next() *portfolio {
	p := c.parent
	for c.tolerance > 0 {
		c.tolerance = min(c.tolerance, 2*(p.Upper()-p.Lower()))
		in, made := coarse.Of(p.Plain(), c.tolerance)
		if !made || coarse.Variety(in.Jobs) > simpler*c.variety {
			return nil // a finer one is no simpler
		}
		c.tolerance /= 2
		first, err := sim.Earliest(in.Shop(), in.Project(p.Orders()))
		if err != nil {
			p.best.Contradict(fmt.Errorf("a coarse instance has lost the best schedule: %w", err))
			return nil
		}
		if len(in.Jobs) > 0 && c.spansGap(first.Makespan(), shareToBegin) {
			settings := p.settings.without(stricterModes, coarseInstances)
			settings.cooling = coarseCooling
			return p.derive(c.member, c.derived(in, first), settings)
		}
	}
	return nil
}

func (c *coarsening) derived(in coarse.Instance, first shop.Schedule) incumbent.Derived {
	given, mode := c.parent.Plain(), c.parent.Mode
	lift := func(schedule shop.Schedule) shop.Schedule {
		// This is nil if the jobs that were left out do not fit where they are put back.
		lifted, _ := sim.Earliest(given.Shop(), in.Lift(given, subsolver.OrdersIn(in.Shop(), mode, schedule)))
		return lifted
	}
	return incumbent.Derived{Instance: in.Shop(), Mode: mode, Bound: incumbent.Same[int64], Lift: lift, First: first}
}

func (c *coarsening) pays(child *portfolio) bool {
	exact := child.member(beamSearch)
	hasGivenUp := exact != nil && exact.solver != nil && !exact.Ready()
	return !hasGivenUp && c.spansGap(child.Upper(), shareToGoOn)
}

// spansGap reports whether makespan - lower > share * (upper - lower), for the parent's bounds.
func (c *coarsening) spansGap(makespan int64, share float64) bool {
	lower := c.parent.Lower()
	return float64(makespan-lower) > share*float64(c.parent.Upper()-lower)
}
