package f2rp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

// frontier brackets the Pareto frontier of V and makespan: lower(V) <= optimum(V) <= upper(V).
// The optimum never rises with V, so a schedule serves every larger V, and a bound every smaller one.
//
// That holds with constraints too, but a V may then be infeasible. upper(V) is
// [constraint.Never] while no schedule is known, and so is lower(V) once that is proved.
type frontier struct {
	in      shop.Instance
	options Options
	run     engine
	began   time.Time

	// No V below minimum admits a schedule, and none above ample helps.
	minimum, ample int64

	points []shop.Point // non-dominated: V rises and the makespan falls
	bounds []boundUpTo  // V rises and the bound falls
	// rootBounds are the first bounds, which owe nothing to an engine.
	rootBounds []boundUpTo

	notes          []string
	gaveUp         shop.StopReason
	failure        error // wraps ErrEngineFailure, once an engine is refuted
	secondOpinions time.Duration
	subsolvers     []shop.Subsolver // summed over the searches
}

// finalReasons are the reasons to stop that another search would meet again.
var finalReasons = []shop.StopReason{shop.StoppedByEngineFailure, shop.StoppedByMemoryLimit, shop.StoppedByWorkLimit}

// boundUpTo is a lower bound for a V and every smaller one.
type boundUpTo struct {
	pool, bound int64
}

// anyTime is a time by which every schedule has ended.
const anyTime = constraint.Never - 1

// newFrontier starts from what is known at the two ends without a search. Without
// constraints that is a schedule at each, by Lemma 1 and Johnson's rule.
func newFrontier(ctx context.Context, in shop.Instance, options Options, run engine) (*frontier, error) {
	f := &frontier{in: in, options: options, run: run, began: time.Now()}
	f.in.InitialResource, f.options.Start, f.options.OnProgress, f.options.OnSchedule = 0, nil, nil, nil
	if in.HasLateCosts() {
		return nil, errors.New("the pool is weighed against the makespan alone, and cannot be with late costs; " +
			"take out each late_cost, and the deadlines that may be missed")
	}
	analysis, err := native.Inspect(f.in)
	if err != nil {
		return nil, err
	}
	f.minimum, f.ample = analysis.MinimumResource, analysis.AmpleResource
	unlimited := f.in
	for _, job := range in.Jobs {
		unlimited.InitialResource += job.Alpha
	}
	if in.Constrained() {
		f.ample = unlimited.InitialResource // with which no job ever waits for the pool
	}
	// The instance is checked with V = 0. A V that matters is at most the sum of
	// all alpha, so V and all beta stay within twice shop.MaxTotal, far from overflow.
	if err := errors.Join(checkRequest(f.in, f.options), checkStart(unlimited, options)); err != nil {
		return nil, err
	}
	ctx, cancel := withTimeLimit(ctx, f.began, options.TimeLimit)
	defer cancel()
	for _, pool := range []int64{f.ample, f.minimum} {
		if in.Constrained() && f.bounds != nil && ctx.Err() != nil {
			break // the least V needs a search anyway
		}
		root, err := prepare(ctx, f.at(pool), options.Mode)
		if err != nil {
			return nil, err
		}
		if root.Optimal != nil {
			root.Quick, root.Bound = root.Optimal, root.Optimal.Makespan()
		}
		if root.Quick != nil {
			f.addSchedule(f.at(pool), root.Quick)
		}
		f.addBound(pool, root.Bound)
	}
	f.rootBounds = slices.Clone(f.bounds)
	if options.Start != nil {
		f.addSchedule(unlimited, options.Start)
	}
	f.options.OnProgress = options.OnProgress
	return f, nil
}

func (f *frontier) at(pool int64) shop.Instance {
	in := f.in
	in.InitialResource = pool
	return in
}

// best returns the index in points of the best schedule for a V, or -1.
func (f *frontier) best(pool int64) int {
	i, _ := slices.BinarySearchFunc(f.points, pool+1, func(p shop.Point, pool int64) int { return cmp.Compare(p.InitialResource, pool) })
	return i - 1
}

func (f *frontier) upper(pool int64) int64 {
	if i := f.best(pool); i >= 0 {
		return f.points[i].Makespan
	}
	return constraint.Never
}

func (f *frontier) lower(pool int64) int64 {
	i, _ := slices.BinarySearchFunc(f.bounds, pool, func(b boundUpTo, pool int64) int { return cmp.Compare(b.pool, pool) })
	return f.bounds[min(i, len(f.bounds)-1)].bound
}

// solved reports whether a V is proved optimal or infeasible, or is within the gap limit.
func (f *frontier) solved(pool int64) bool {
	if f.upper(pool) == constraint.Never {
		return f.lower(pool) == constraint.Never
	}
	return withinGapLimit(f.options, f.upper(pool), f.lower(pool))
}

// leastPool returns a V below which no schedule ends by the given time.
func (f *frontier) leastPool(by int64) int64 {
	least := f.minimum
	for _, b := range f.bounds {
		if b.bound > by {
			least = b.pool + 1
		}
	}
	return least
}

// addSchedule adds a schedule that is valid for in, at the least V that it needs.
func (f *frontier) addSchedule(in shop.Instance, schedule shop.Schedule) {
	const economiseTime = 20 * time.Microsecond // for each job, at worst
	if limit := f.options.TimeLimit; limit > 0 && limit-time.Since(f.began) < economiseTime*time.Duration(len(in.Jobs)) {
		f.addPoint(sim.LeastPool(in, schedule), schedule)
		return
	}
	pool, schedule := native.Economise(in, schedule, schedule.Makespan())
	f.addPoint(pool, schedule)
	if in.Constrained() && f.points[0].InitialResource > f.leastPool(anyTime) {
		// The least V is open, and the same orders may do with fewer units if they take longer.
		f.addPoint(native.Economise(f.at(pool), schedule, anyTime))
	}
}

// addPoint adds a point unless it is dominated, and removes those that it dominates.
func (f *frontier) addPoint(pool int64, schedule shop.Schedule) {
	makespan := schedule.Makespan()
	if i := f.best(pool); i >= 0 && f.points[i].Makespan <= makespan {
		return
	}
	f.points = slices.DeleteFunc(f.points, func(p shop.Point) bool { return p.InitialResource >= pool && p.Makespan >= makespan })
	f.points = slices.Insert(f.points, f.best(pool)+1, shop.Point{InitialResource: pool, Makespan: makespan, Schedule: sim.WithCrews(f.in, schedule, nil)})
}

func (f *frontier) addBound(pool, bound int64) {
	if len(f.bounds) > 0 && f.lower(pool) >= bound {
		return
	}
	f.bounds = append(slices.DeleteFunc(f.bounds, func(b boundUpTo) bool { return b.pool <= pool && b.bound <= bound }), boundUpTo{pool, bound})
	slices.SortFunc(f.bounds, func(a, b boundUpTo) int { return cmp.Compare(a.pool, b.pool) })
}

// solveAt searches at one V for at most limit, warm-started from what is known there.
// It stops early once enough, if that is not nil, accepts the makespan and the bound.
// An engine that is refuted sets f.failure, and is no error here.
func (f *frontier) solveAt(ctx context.Context, pool int64, limit time.Duration, enough func(shop.Progress) bool) error {
	in, options := f.at(pool), f.options
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	options.TimeLimit = limit
	if enough != nil {
		options.GapLimit = 0 // a small gap need not answer the caller's question
	}
	options.OnProgress = func(p shop.Progress) {
		if enough != nil && enough(p) {
			cancel()
		}
	}
	s := search{run: f.run, began: time.Now(), anyBoundIsProof: true}
	if !options.Cold {
		options.Start, s.known = f.startFor(pool), f.lower(pool)
	}
	result, failure := s.once(ctx, in, options)
	if result.Status == "" {
		return failure
	}
	f.count(result)
	switch result.Status {
	case shop.Infeasible:
		f.addBound(pool, constraint.Never)
	case shop.Unknown:
		f.addBound(pool, result.LowerBound)
	default:
		f.addSchedule(in, result.Schedule)
		f.addBound(pool, result.LowerBound)
	}
	for _, note := range result.Notes {
		f.addNote(note)
	}
	if slices.Contains(finalReasons, result.StoppedBy) {
		f.gaveUp = result.StoppedBy
	}
	if failure = cmp.Or(failure, f.audit()); failure != nil {
		f.discardBounds(failure)
	}
	if f.options.OnProgress != nil && f.upper(pool) < constraint.Never {
		f.options.OnProgress(shop.Progress{
			Elapsed:    time.Since(f.began),
			Makespan:   f.upper(pool),
			LowerBound: f.lower(pool),
			Source:     "a pool of " + in.ResourceScale.Format(pool),
		})
	}
	return nil
}

// explain returns a conflict that no V resolves, if it is proved that none has a
// schedule. The reason is a proof, unless the search for that conflict was interrupted.
func (f *frontier) explain(ctx context.Context) (*shop.Conflict, shop.StopReason) {
	if f.lower(f.ample) < constraint.Never {
		return nil, shop.StoppedByProof
	}
	s := search{run: f.run, began: f.began, known: constraint.Never}
	result, failure := s.solveOrExplain(ctx, f.at(f.ample), f.options, nil)
	f.count(result)
	if failure != nil {
		f.discardBounds(failure)
		return nil, shop.StoppedByProof
	}
	return result.Conflict, result.StoppedBy
}

// count adds what one search took to the totals.
func (f *frontier) count(result shop.Result) {
	f.secondOpinions += result.SecondOpinion
	for _, s := range result.Subsolvers {
		i := slices.IndexFunc(f.subsolvers, func(total shop.Subsolver) bool { return total.Name == s.Name })
		if i < 0 {
			f.subsolvers = append(f.subsolvers, s)
			continue
		}
		f.subsolvers[i].Work += s.Work
		f.subsolvers[i].States += s.States
		f.subsolvers[i].Improvements += s.Improvements
	}
}

func (f *frontier) addNote(note string) {
	if !slices.Contains(f.notes, note) {
		f.notes = append(f.notes, note)
	}
}

// discardBounds ends the search after an engine was refuted. The schedules have passed
// the simulator and stay. The bounds that the engine gave, at any V, do not.
func (f *frontier) discardBounds(failure error) {
	f.failure, f.gaveUp = failure, shop.StoppedByEngineFailure
	f.addNote(failure.Error())
	f.bounds = f.rootBounds
	if f.audit() != nil {
		f.bounds = []boundUpTo{{pool: f.ample, bound: 0}}
	}
}

// startFor returns a warm start for a V: the best schedule for it, or if that is shorter,
// the next point's order of jobs simulated with this V. It is nil if there is neither.
func (f *frontier) startFor(pool int64) shop.Schedule {
	i := f.best(pool)
	if i+1 < len(f.points) {
		slowed, err := native.Simulate(f.at(pool), f.points[i+1].Schedule.ByStart(), nil)
		if err == nil && slowed.Makespan() < f.upper(pool) {
			return slowed
		}
	}
	if i < 0 {
		return nil
	}
	return f.points[i].Schedule
}

// audit checks lower(V) <= makespan at each point, whose figures may come from different searches.
func (f *frontier) audit() error {
	for _, p := range f.points {
		switch bound := f.lower(p.InitialResource); {
		case bound == constraint.Never:
			return fmt.Errorf("%w: a pool of %d was ruled out, but has a schedule", ErrEngineFailure, p.InitialResource)
		case bound > p.Makespan:
			return fmt.Errorf("%w: with a pool of %d, the bound %d is above a makespan of %d",
				ErrEngineFailure, p.InitialResource, bound, p.Makespan)
		}
	}
	return nil
}

// firstSlice returns the time slice of a first search at one V: TimeLimit / perLimit.
func (f *frontier) firstSlice(perLimit time.Duration) time.Duration {
	return max(cmp.Or(f.options.TimeLimit, 10*time.Second)/perLimit, time.Millisecond)
}
