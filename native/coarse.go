package native

import (
	"context"
	"fmt"
	"math"
	"time"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native/internal/plain/coarse"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

const (
	// A coarse instance is worth a search if it has at most this share of the variety.
	simpler = 0.75
	// coarseCooling is the most work for one cooling on a coarse instance.
	coarseCooling = 200_000_000
	// Its best makespan must lie above these shares of the race's gap, for its search to begin and to go on.
	shareToBegin, shareToGoOn = 0.4, 0.2

	coarseSource = "a coarser instance"
)

// coarseSearch serves a race by searching coarse instances, each finer than the
// one before. Their bounds hold for the race, and their schedules are near its best.
type coarseSearch struct {
	race      *subsolver.Race
	options   shop.Options
	variety   float64 // of the race's instance, once it is needed
	tolerance int64   // the most that the next coarse instance may lose; 0 once none will do

	// The present coarse instance, if stage is not nil:
	coarse   coarse.Instance
	stage    *stage
	bounders bounders
	best     *incumbent.Incumbent
	allowed  int64 // the work that its stage may have spent by now
	offered  int64 // the makespan of its last schedule that the race has seen
}

// newCoarseSearch returns nil if the options leave no room for one.
func newCoarseSearch(r *subsolver.Race, options shop.Options) *coarseSearch {
	if options.Method == shop.MethodLocalSearch || len(r.In.Jobs) > exactJobs {
		return nil
	}
	options.MemoryLimit /= 2
	return &coarseSearch{race: r, options: options, tolerance: math.MaxInt64}
}

// active begins on the next coarse instance if need be, and reports whether there is one.
func (c *coarseSearch) active() bool {
	for c.stage == nil && c.tolerance > 0 {
		c.tolerance = min(c.tolerance, 2*(c.race.Upper()-c.race.Lower()))
		c.begin()
		c.tolerance /= 2
	}
	return c.stage != nil
}

// holdsGap reports whether a coarse makespan lies above so much of the race's gap.
// Its bound can rise no higher.
func (c *coarseSearch) holdsGap(makespan int64, share float64) bool {
	lower := c.race.Lower()
	return float64(makespan-lower) > share*float64(c.race.Upper()-lower)
}

// begin starts on the coarse instance of the present tolerance, unless that has
// lost too much, or is hardly simpler.
func (c *coarseSearch) begin() {
	if c.variety == 0 {
		c.variety = coarse.Variety(c.race.In.Jobs)
	}
	in, made := coarse.Of(c.race.In, c.tolerance)
	if !made || coarse.Variety(in.Jobs) > simpler*c.variety {
		c.tolerance = 0 // a finer one is no simpler
		return
	}
	if len(in.Jobs) == 0 {
		return
	}
	first, err := sim.Earliest(in.Instance, in.Narrow(c.race.Orders()))
	if err != nil {
		c.race.Contradict(fmt.Errorf("a coarser instance has lost the best schedule: %w", err))
		return
	}
	if !c.holdsGap(first.Makespan(), shareToBegin) {
		return
	}
	config := incumbent.Config{Began: time.Now(), Judge: judgeOf(in.Instance, c.race.Mode), Stop: func() {}}
	c.coarse = in
	c.best = incumbent.New(config, first, 0, "the finer instance")
	c.allowed = 0
	c.offered = first.Makespan()
	r := subsolver.New(in.Instance, c.race.Mode, c.best, true)
	c.bounders = newBounders(r, c.options)
	c.stage = newStage(r, c.options, coarseCooling, c.bounders)
}

// play searches the present coarse instance for so much work, on average. It ends
// that search once a finer instance has more to give.
func (c *coarseSearch) play(ctx context.Context, work int64) {
	c.allowed += work
	c.stage.run(ctx, c.allowed)
	if err := c.best.Contradiction(); err != nil {
		c.race.Contradict(fmt.Errorf("on a coarser instance, %w", err))
		return
	}
	c.race.Raise(c.best.Bound(), coarseSource)
	if c.best.Makespan() < c.offered {
		c.offered = c.best.Makespan()
		// The jobs that were left out may not fit where they are put back.
		orders := c.coarse.Widen(c.race.In, c.stage.race.Orders())
		if schedule, err := sim.Earliest(c.race.In, orders); err == nil {
			c.race.Offer(schedule, coarseSource)
		}
	}
	over := c.stage.spent < c.allowed || c.stage.tree != nil && c.stage.tree.Ended()
	if over || !c.holdsGap(c.best.Makespan(), shareToGoOn) {
		c.close()
	}
}

func (c *coarseSearch) close() {
	if c.stage != nil {
		c.stage.close()
		c.bounders.close()
		c.stage = nil
	}
}
