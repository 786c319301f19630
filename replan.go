package f2rp

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/bits"
	"time"

	"example.com/f2rp/internal/planning/past"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

// Moving the schedule near the old plan gets stabilityTime if there is no limit. Otherwise
// it gets TimeLimit / stabilityDivisor, or TimeLimit / stableDivisor if the plan may be longer for it.
const stabilityDivisor, stableDivisor, stabilityTime = 10, 3, 5 * time.Second

// Replan makes a plan again, from in.Constraints.Now on. Each operation that began
// before then in the old plan keeps its start, unless the instance fixes another.
// Lengths come from the instance, so old need not be valid for it. It has a timing
// for each of in.Jobs, which is empty for a new job.
//
// Of equally short schedules Replan prefers one whose starts lie near the old
// ones, so jobs may wait. It spends up to a tenth of the time limit on that, and
// proves nothing about it. [shop.Result.Moves] says what moved, or only what had
// begun if there is no schedule. With options.Stable the schedule may be longer
// for that, and a third of the time goes to it. Work under way keeps its crew.
//
// It returns the instance with those starts fixed, which the result's schedule
// and conflict refer to. In the preemptive mode the past also keeps its pauses,
// which [native.Check] reports under [shop.RuleNow]; if such a past breaks another
// rule, that is an error. Stops and other errors are as for [Solve].
func Replan(ctx context.Context, in shop.Instance, old shop.Schedule, options Options) (shop.Instance, shop.Result, error) {
	r := replanning{search: search{run: runEngine, began: time.Now()}, options: options}
	if err := cmp.Or(in.Validate(), past.CheckForm(in, old)); err != nil {
		return in, shop.Result{}, err
	}
	in, r.inherited = past.Fix(in, old)
	if err := checkRequest(in, options); err != nil {
		return in, shop.Result{}, err
	}
	var result shop.Result
	var err error
	if paused, is := past.Pause(in, old); is && options.Mode == shop.Preemptive {
		result, err = r.afterPauses(ctx, paused, old)
	} else {
		result, err = r.solveNear(ctx, in, old)
	}
	if result.Status != "" {
		result.Schedule = sim.WithCrews(in, result.Schedule, old)
		result.Moves = past.Compare(in, old, result.Schedule)
		result.Moves.OldOrder = r.oldOrder
	}
	return in, result, err
}

// replanning is one call of Replan.
type replanning struct {
	search
	options   Options
	inherited map[shop.Constraint]bool // the fixed starts that come from the old plan
	oldOrder  *shop.OldOrder
}

// solveNear solves an instance that holds the past, and then moves its schedule near the old plan.
func (r *replanning) solveNear(ctx context.Context, in shop.Instance, old shop.Schedule) (shop.Result, error) {
	options, follower := r.options, native.Follow(in, r.options.Mode, old)
	if options.Start == nil && !options.Cold {
		options.Start = follower.Retimed()
	}
	slice := stabilityTime
	if options.TimeLimit > 0 {
		if slice = options.TimeLimit / stabilityDivisor; options.Stable > 0 {
			slice = options.TimeLimit / stableDivisor
		}
		options.TimeLimit -= slice
	}
	result, err := r.solveOrExplain(ctx, in, options, r.inherited)
	if err != nil || len(result.Schedule) == 0 {
		return result, err
	}
	ctx, cancel := context.WithTimeout(ctx, slice)
	defer cancel()
	near := follower.Approach(ctx, result.Schedule, result.Makespan+shareOf(result.Makespan, options.Stable), options.Seed)
	if kept := follower.PushedBack(); kept != nil {
		r.oldOrder = &shop.OldOrder{Makespan: kept.Makespan(), LateCost: kept.LateCost(in), Movement: past.Movement(in, old, kept)}
	}
	result.Elapsed = time.Since(r.began) - result.SecondOpinion
	err = adopt(&result, near, near.LateCost(in))
	if stopReason(ctx) == shop.StoppedByInterrupt && result.StoppedBy != shop.StoppedByEngineFailure {
		result.StoppedBy = shop.StoppedByInterrupt // even after a proof, since jobs may move more than they need to
	}
	return result, err
}

// shareOf returns floor(share * ticks) exactly, for a share from 0 to 1 that is read to 12 decimal places.
func shareOf(ticks int64, share float64) int64 {
	const one = 1e12
	high, low := bits.Mul64(uint64(ticks), uint64(math.Round(share*one)))
	quotient, _ := bits.Div64(high, low, one)
	return int64(quotient)
}

// adopt gives a result another valid schedule, which costs no more, and may be better by chance.
func adopt(result *shop.Result, schedule shop.Schedule, cost int64) (err error) {
	makespan := schedule.Makespan()
	switch result.Status = shop.Feasible; {
	case makespan < result.LowerBound || cost < result.LateCostLowerBound:
		err = fmt.Errorf("%w: a schedule near the old plan has the makespan %d and the late cost %d, against the bounds %d and %d",
			ErrEngineFailure, makespan, cost, result.LowerBound, result.LateCostLowerBound)
		result.StoppedBy, result.LowerBound, result.LateCostLowerBound = shop.StoppedByEngineFailure, 0, 0
		result.Notes, result.History = append(result.Notes, err.Error()), nil
	case makespan == result.LowerBound && cost == result.LateCostLowerBound:
		result.Status, result.StoppedBy = shop.Optimal, shop.StoppedByProof
	}
	if makespan < result.Makespan || cost < result.LateCost {
		result.History = append(result.History, shop.Progress{
			Elapsed: result.Elapsed, Makespan: makespan, LowerBound: result.LowerBound, Source: "the old plan",
			LateCost: cost, LateCostLowerBound: result.LateCostLowerBound,
		})
	}
	result.Schedule, result.Makespan, result.LateCost = schedule, makespan, cost
	return err
}

// afterPauses solves what is left after a past with interruptions.
func (r *replanning) afterPauses(ctx context.Context, paused past.Paused, old shop.Schedule) (shop.Result, error) {
	whole := paused.Judge()
	for _, fault := range native.Check(whole, shop.Preemptive, paused.Sketch()) {
		if fault.Time < paused.Rest.Constraints.Now {
			return shop.Result{}, fmt.Errorf("the old plan, with today's lengths, breaks a rule before now: %w; "+
				"correct its pieces, or plan again from an earlier now", fault)
		}
	}
	r.options.Start = nil // it is for the whole instance
	if tell := r.options.OnSchedule; tell != nil {
		r.options.OnSchedule = func(rest shop.Schedule) { tell(paused.Join(rest)) }
	}
	result, err := r.solveNear(ctx, paused.Rest, paused.Cut(old))
	result.MinimumResource = max(0, result.MinimumResource+whole.InitialResource-result.InitialResource)
	result.InitialResource = whole.InitialResource
	if result.Conflict != nil {
		result.Conflict.Message += " The work before now stays as it was in the old plan, and may play a part."
	}
	if result.Schedule == nil {
		return result, err
	}
	result.Schedule = paused.Join(result.Schedule)
	if faults := native.Check(whole, shop.Preemptive, result.Schedule); len(faults) > 0 {
		return shop.Result{}, fmt.Errorf("%w: the past and the rest do not join: %w", ErrEngineFailure, faults[0])
	}
	return result, err
}
