package f2rp

import (
	"context"
	"time"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

const (
	// A second opinion gets TimeLimit / opinionDivisor, from shortestOpinion to longestOpinion.
	opinionDivisor  = 10
	shortestOpinion = 250 * time.Millisecond
	longestOpinion  = time.Second
	opinionMemory   = 64 << 20

	opinionSource = "the native engine's second opinion"
)

// opinionTime returns how long a second opinion may take.
func opinionTime(options Options) time.Duration {
	if options.TimeLimit == 0 {
		return longestOpinion
	}
	return min(max(options.TimeLimit/opinionDivisor, shortestOpinion), longestOpinion)
}

// secondOpinion lets the native engine look for a schedule that beats the bound
// in best, and returns how long that took. The audit cannot see a false bound that
// is no higher than every schedule at hand. If there is such a schedule, best gets
// it and records the contradiction. Otherwise best stays as CP-SAT left it.
func secondOpinion(
	ctx context.Context, in shop.Instance, options Options, root incumbent.Root, best *incumbent.Incumbent,
) time.Duration {
	began, claim, cost := time.Now(), best.Lower(), best.UpperCost()
	limit := opinionTime(options)
	// A bound that came at the last moment is checked like any other.
	ctx, stop := context.WithTimeout(context.WithoutCancel(ctx), limit)
	defer stop()
	second := best.Derive(incumbent.Derived{
		Instance:   in,
		Mode:       options.Mode,
		First:      best.Schedule(),
		FirstBound: root.Bound,
		Bound: func(bound int64) int64 {
			if bound >= claim && best.LowerCost() <= root.CostBound {
				stop() // it is confirmed
			}
			return 0
		},
		Lift: func(schedule shop.Schedule) shop.Schedule {
			if own := schedule.LateCost(in); own > cost || own == cost && schedule.Makespan() >= claim {
				return nil
			}
			return schedule
		},
	}, opinionSource)
	second.RaiseCost(root.CostBound, opinionSource)
	native.Search(ctx, in, Options{
		Mode:        options.Mode,
		Engine:      shop.EngineNative,
		TimeLimit:   limit,
		Workers:     options.Workers,
		Seed:        options.Seed,
		MemoryLimit: min(options.MemoryLimit, opinionMemory),
	}, second)
	return time.Since(began)
}
