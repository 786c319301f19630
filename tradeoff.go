package f2rp

import (
	"cmp"
	"context"
	"slices"
	"time"

	"example.com/f2rp/shop"
)

const (
	// curveSlices is how many first looks fit in the time limit.
	curveSlices = 50
	// A stretch of V wider than one part in curveResolution is cut in the middle.
	curveResolution = 24
	// Up to provableJobs, searches end in proofs. Cutting one short only wastes
	// it, and each finds the next point exactly, so few cuts in the middle pay.
	provableJobs, provableSlices = 14, 5
)

// Tradeoff returns the makespan against V, from the least V that admits a
// schedule to the V beyond which more stops helping. The instance's own V plays
// no part. The number of searches depends on the points of the curve, not on how
// large V is, and options.TimeLimit covers them all. OnProgress is called after
// each, and options.GapLimit applies at every V.
// A stop and the errors are as for [Solve]: with [ErrEngineFailure] the curve
// keeps its schedules, and has only the bounds that owe nothing to the engines.
func Tradeoff(ctx context.Context, in shop.Instance, options Options) (shop.Curve, error) {
	return tradeoff(ctx, in, options, runEngine)
}

func tradeoff(ctx context.Context, in shop.Instance, options Options, run engine) (shop.Curve, error) {
	f, err := newFrontier(ctx, in, options, run)
	if err != nil {
		return shop.Curve{}, err
	}
	ctx, cancel := f.within(ctx)
	defer cancel()
	tries := map[int64]int{} // by V
	parts := time.Duration(curveSlices)
	if len(in.Jobs) <= provableJobs {
		parts = provableSlices
	}
	for bisect := false; ctx.Err() == nil && f.gaveUp == ""; {
		pool, open := f.nextPool(tries, bisect)
		if !open {
			return f.curve(shop.StoppedByGapLimit), f.failure
		}
		next := f.points[min(f.best(pool)+1, len(f.points)-1)]
		if err := f.probe(ctx, pool, f.firstSlice(parts)<<min(tries[pool], 20), nil); err != nil {
			return shop.Curve{}, err
		}
		tries[pool]++
		// A point that only slides to a smaller V could do so a unit at a time.
		bisect = !bisect && f.upper(pool) == next.Makespan
	}
	return f.curve(stopReason(ctx)), f.failure
}

// nextPool returns the V to search next, or false if the whole curve is settled.
// It takes the stretch of V with the most area between makespan and bound, for the
// time spent on it. A proof at the top of a stretch settles all of it, and all
// below that shares its makespan.
func (f *frontier) nextPool(tries map[int64]int, bisect bool) (pool int64, open bool) {
	last := f.points[len(f.points)-1].InitialResource
	var tops []int64
	for _, p := range f.points[1:] {
		tops = append(tops, p.InitialResource-1)
	}
	for tried := range tries {
		if tried < last {
			tops = append(tops, tried)
		}
	}
	slices.Sort(tops)
	provable := len(f.in.Jobs) <= provableJobs
	resolution := (last - f.minimum) / curveResolution
	if provable {
		resolution *= 3
	}
	// At the least V the curve is at its steepest, so it gets a look of its own.
	if !provable && tries[f.minimum] == 0 && !f.settled(f.minimum) {
		return f.minimum, true
	}
	most, bottom := 0.0, f.minimum
	for _, top := range slices.Compact(tops) {
		width, choice, effort := top-bottom+1, top, tries[top]
		switch {
		case width > 1 && (bisect || width > resolution):
			choice, effort = bottom+(width-1)/2, 0
		case effort > 0:
			width = top - f.points[f.best(top)].InitialResource + 1
		}
		area := float64(f.upper(top)-f.lower(top)) * float64(width) / float64(int64(1)<<min(3*effort, 60))
		if area > most && !f.settled(top) {
			pool, most = choice, area
		}
		bottom = top + 1
	}
	return pool, most > 0
}

func (f *frontier) curve(stopped shop.StopReason) shop.Curve {
	c := shop.Curve{Mode: f.options.Mode, Engine: f.options.Engine, Status: shop.Optimal, StoppedBy: shop.StoppedByProof, Points: f.points, Notes: f.notes}
	for i := range c.Points {
		p := &c.Points[i]
		p.LowerBound, p.ResourceLowerBound, p.Status = f.lower(p.InitialResource), f.leastPool(p.Makespan), shop.Feasible
		if p.LowerBound == p.Makespan {
			p.Status = shop.Optimal
		}
		if i > 0 && f.lower(p.InitialResource-1) < c.Points[i-1].Makespan {
			c.Status, c.StoppedBy = shop.Feasible, cmp.Or(f.gaveUp, stopped)
		}
	}
	if f.failure != nil {
		c.StoppedBy = shop.StoppedByEngineFailure
	}
	from := f.minimum
	for _, b := range f.bounds {
		c.Bounds, from = append(c.Bounds, shop.PoolBound{InitialResource: from, LowerBound: b.bound}), b.pool+1
	}
	c.Elapsed = time.Since(f.began)
	return c
}
