package f2rp

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

const (
	// A first search at one V gets TimeLimit / curveSlices.
	curveSlices = 50
	// An interval of V is bisected if it is wider than the frontier's width / curveResolution.
	curveResolution = 24
	// Up to provableJobs, searches end in proofs. Cutting one short only wastes it, so it
	// gets TimeLimit / provableSlices. Each finds the next point exactly, so few bisections pay.
	provableJobs, provableSlices = 14, 5
	// With constraints, the ample V counts as the frontier's width / ampleDivisor. A V with
	// no schedule yet counts as a gap of at least the first point's makespan / unknownDivisor.
	ampleDivisor, unknownDivisor = 4, 4
)

// Tradeoff returns the Pareto frontier of V and makespan, from the least V that admits
// a schedule to the V beyond which more stops helping. The instance's own V plays
// no part. The number of searches depends on the points of the curve, not on how
// large V is, and options.TimeLimit covers them all. OnProgress is called after
// each that has a schedule, and options.GapLimit applies at every V.
//
// With constraints both ends take a search, and the curve may have no points: see [shop.Curve].
//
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
	ctx, cancel := withTimeLimit(ctx, f.began, options.TimeLimit)
	defer cancel()
	tries := map[int64]int{} // by V
	perLimit := time.Duration(curveSlices)
	if len(in.Jobs) <= provableJobs {
		perLimit = provableSlices
	}
	for bisect := false; ctx.Err() == nil && f.gaveUp == ""; {
		pool, open := f.nextPool(tries, bisect)
		if !open {
			return f.curve(ctx, shop.StoppedByGapLimit)
		}
		before, next := f.upper(pool), f.upper(f.nextBreakpoint(pool))
		if err := f.solveAt(ctx, pool, f.firstSlice(perLimit)<<min(tries[pool], 20), nil); err != nil {
			return shop.Curve{}, err
		}
		tries[pool]++
		// A point that only slides to a smaller V could do so a unit at a time.
		bisect = !bisect && (f.upper(pool) == next || before == constraint.Never && f.upper(pool) < before)
	}
	return f.curve(ctx, stopReason(ctx))
}

// nextBreakpoint returns the V of the first point above a V, or else the ample V.
func (f *frontier) nextBreakpoint(pool int64) int64 {
	if i := f.best(pool) + 1; i < len(f.points) {
		return f.points[i].InitialResource
	}
	return f.ample
}

// nextPool returns the V to search next, or false if the whole frontier is solved. It takes
// the interval of V with the highest priority, and then its middle or its upper end. The
// latter is the epsilon-constraint method: a proof there holds for every smaller V that
// has the same makespan.
func (f *frontier) nextPool(tries map[int64]int, bisect bool) (pool int64, open bool) {
	// The ample V comes first: it has a schedule if any V has, and its bound holds for all.
	if len(f.points) == 0 || tries[f.ample] == 0 && !f.solved(f.ample) {
		return f.ample, !f.solved(f.ample)
	}
	least, last := f.leastPool(anyTime), f.points[len(f.points)-1].InitialResource
	provable := len(f.in.Jobs) <= provableJobs
	resolution := (last - least) / curveResolution
	if provable {
		resolution *= 3
	}
	// At the least V the curve is at its steepest, so it gets a search of its own.
	if !provable && tries[f.minimum] == 0 && !f.solved(f.minimum) {
		return f.minimum, true
	}
	most := 0.0
	if !f.solved(f.ample) {
		pool, most = f.ample, f.priority(f.ample, 1+(last-least)/ampleDivisor, tries[f.ample])
	}
	start := least
	for _, end := range f.intervalEnds(tries, least, last) {
		width, choice, failures := end-start+1, end, tries[end]
		switch {
		case width > 1 && (bisect || width > resolution):
			choice, failures = start+(width-1)/2, 0
		case failures > 0:
			width = end - least + 1
			if i := f.best(end); i >= 0 {
				width = end - f.points[i].InitialResource + 1
			}
		}
		if area := f.priority(end, width, failures); area > most && !f.solved(end) {
			pool, most = choice, area
		}
		start = end + 1
	}
	return pool, most > 0
}

// intervalEnds returns the greatest V of each interval in [least, last), in order.
// An interval ends before a point, and at a V that was tried.
func (f *frontier) intervalEnds(tries map[int64]int, least, last int64) []int64 {
	ends := slices.Collect(maps.Keys(tries))
	for _, p := range f.points {
		ends = append(ends, p.InitialResource-1)
	}
	ends = slices.DeleteFunc(ends, func(end int64) bool { return end < least || end >= last })
	slices.Sort(ends)
	return slices.Compact(ends)
}

// priority returns (upper(end) - lower(end)) * width / 8^tries: the area of an interval's
// gap, discounted for each search that has failed to close it.
func (f *frontier) priority(end, width int64, tries int) float64 {
	height := f.upper(end) - f.lower(end)
	if f.upper(end) == constraint.Never {
		// Whether there is a schedule at all counts like a wide gap.
		first := f.points[0].Makespan
		height = max(first-f.lower(end), first/unknownDivisor, 1)
	}
	return float64(height) * float64(width) / float64(int64(1)<<min(3*tries, 60))
}

// curve ends the search, with a conflict if no V has a schedule.
func (f *frontier) curve(ctx context.Context, stopped shop.StopReason) (shop.Curve, error) {
	conflict, explained := f.explain(ctx)
	c := shop.Curve{
		Mode:      f.options.Mode,
		Engine:    f.options.Engine,
		Status:    f.status(),
		StoppedBy: explained,
		Conflict:  conflict,
		Points:    f.points,
		Notes:     f.notes,
	}
	if c.Status == shop.Feasible || c.Status == shop.Unknown || f.failure != nil {
		c.StoppedBy = cmp.Or(f.gaveUp, stopped)
	}
	for i := range c.Points {
		p := &c.Points[i]
		p.LowerBound, p.ResourceLowerBound, p.Status = f.lower(p.InitialResource), f.leastPool(p.Makespan), shop.Feasible
		if p.LowerBound == p.Makespan {
			p.Status = shop.Optimal
		}
	}
	from := f.minimum
	for _, b := range f.bounds {
		if b.bound < constraint.Never {
			c.Bounds = append(c.Bounds, shop.PoolBound{InitialResource: from, LowerBound: b.bound})
		}
		from = b.pool + 1
	}
	c.Elapsed = time.Since(f.began)
	return c, f.failure
}

// status says what is proved of the whole curve. The makespan is the same from one
// point to the next, so a proof at the upper end of each such interval is enough.
func (f *frontier) status() shop.Status {
	isOpen := func(pool int64) bool { return pool >= f.minimum && f.lower(pool) < f.upper(pool) }
	isOpenBelow := func(p shop.Point) bool { return isOpen(p.InitialResource - 1) }
	switch {
	case len(f.points) == 0 && isOpen(f.ample):
		return shop.Unknown
	case len(f.points) == 0:
		return shop.Infeasible
	case isOpen(f.ample) || slices.ContainsFunc(f.points, isOpenBelow):
		return shop.Feasible
	}
	return shop.Optimal
}
