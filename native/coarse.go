package native

import (
	"context"
	"fmt"
	"time"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/native/internal/coarse"
	"example.com/f2rp/native/internal/race"
	"example.com/f2rp/native/internal/sim"
	"example.com/f2rp/shop"
)

const (
	// A coarse instance may lose one part in gapParts of the gap.
	gapParts = 4
	// It is worth a search if it has at most this share of the variety.
	simpler = 0.75
	// coarseCooling is the most work for one cooling on a coarse instance.
	coarseCooling = 200_000_000
)

// coarseSearch raises the bound of a race by searching coarse instances, each
// finer than the one before. A search ends once it cannot raise the bound by much.
type coarseSearch struct {
	race      *race.Race
	options   shop.Options
	variety   float64 // of the race's instance, once it is needed
	tolerance int64   // of the latest coarse instance, tried or not; -1 before the first

	// The search of that instance, if it is under way:
	stage    *stage
	bounders bounders
	best     *incumbent.Incumbent
}

// newCoarseSearch returns nil if the options leave no room for one.
func newCoarseSearch(r *race.Race, options shop.Options) *coarseSearch {
	if options.Method == shop.MethodLocalSearch || len(r.In.Jobs) > exactJobs {
		return nil
	}
	options.MemoryLimit /= 4
	return &coarseSearch{race: r, options: options, tolerance: -1}
}

// play searches for about so much work, and returns how much it was.
func (c *coarseSearch) play(ctx context.Context, work int64) int64 {
	if c.stage == nil {
		c.begin()
	}
	if c.stage == nil {
		return 0
	}
	before := c.stage.spent
	c.stage.run(ctx, before+work)
	spent := c.stage.spent - before
	if err := c.best.Contradiction(); err != nil {
		c.race.Contradict(fmt.Errorf("on a coarser instance, %w", err))
		return spent
	}
	c.race.Raise(c.stage.race.Lower(), "a coarser instance")
	// A finer instance has more to give, if most of the gap lies above this one's optimum.
	gap := c.race.Upper() - c.race.Lower()
	if spent == 0 || c.best.Makespan()-c.race.Lower() <= gap/gapParts {
		c.close()
	}
	return spent
}

// begin starts on a finer instance than the last, if the gap calls for one and it is simple enough.
func (c *coarseSearch) begin() {
	tolerance := (c.race.Upper() - c.race.Lower()) / gapParts
	if c.tolerance >= 0 && tolerance >= c.tolerance-c.tolerance/4 {
		return
	}
	c.tolerance = tolerance
	in, made := coarse.Of(c.race.In, tolerance)
	if !made {
		return
	}
	if c.variety == 0 {
		c.variety = coarse.Variety(c.race.In.Jobs)
	}
	if coarse.Variety(in.Jobs) > simpler*c.variety {
		return
	}
	first, err := sim.Earliest(in.Instance, in.Orders(startingOrders(c.race)))
	if err != nil {
		c.race.Contradict(fmt.Errorf("a coarser instance has lost the best schedule: %w", err))
		return
	}
	config := incumbent.Config{Began: time.Now(), Judge: judgeOf(in.Instance, c.race.Mode), Stop: func() {}}
	c.best = incumbent.New(config, first, 0, "the finer instance")
	r := race.New(in.Instance, c.race.Mode, c.best, true)
	c.bounders = newBounders(r, c.options)
	c.stage = newStage(r, c.options, coarseCooling, c.bounders)
}

// startingOrders returns feasible orders that are close to the best schedule of a race.
func startingOrders(r *race.Race) sim.Orders {
	orders := sim.OrdersOf(r.In, r.Schedule())
	if r.Mode == shop.Permutation || sim.Interrupted(r.Schedule()) {
		orders.Second = orders.First
	}
	return orders
}

func (c *coarseSearch) close() {
	if c.stage != nil {
		c.stage.close()
		c.bounders.close()
		c.stage = nil
	}
}

func judgeOf(in shop.Instance, mode shop.Mode) incumbent.Judge {
	return func(schedule shop.Schedule) (shop.Schedule, error) {
		if faults := sim.Check(in, mode, schedule); len(faults) > 0 {
			return nil, faults[0]
		}
		return sim.Tighten(in, schedule)
	}
}
