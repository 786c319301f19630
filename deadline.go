package f2rp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

// A first search at one V gets TimeLimit / deadlineSlices.
const deadlineSlices = 30

// MeetDeadline returns the least V that it finds with which all jobs end by the
// deadline, as the result's InitialResource, and the best schedule for that V.
// This is the paper's role swap. The result's Deadline says whether that V is
// proved to be the least. If no V will do, the status is [shop.Infeasible].
// With constraints it is [shop.Unknown] if none was found, and not all were ruled out.
// options.GapLimit applies to that schedule, and not to the search for V.
// The result's Subsolvers are summed over the searches.
// The instance's own V plays no part, and all else is as for [Tradeoff].
func MeetDeadline(ctx context.Context, in shop.Instance, deadline int64, options Options) (shop.Result, error) {
	return meetDeadline(ctx, in, deadline, options, runEngine)
}

func meetDeadline(
	ctx context.Context, in shop.Instance, deadline int64, options Options, run engine,
) (shop.Result, error) {
	if deadline < 0 {
		return shop.Result{}, errors.New("the deadline is negative; give a time of 0 or more")
	}
	f, err := newFrontier(ctx, in, options, run)
	if err != nil {
		return shop.Result{}, err
	}
	ctx, cancel := withTimeLimit(ctx, f.began, options.TimeLimit)
	defer cancel()
	by := min(deadline, anyTime)
	if err := f.searchAmple(ctx, by); err != nil {
		return shop.Result{}, err
	}
	result := shop.Result{
		Mode:            options.Mode,
		Engine:          options.Engine,
		StoppedBy:       shop.StoppedByProof,
		MinimumResource: f.minimum,
		Deadline:        &shop.Deadline{Time: deadline},
	}
	if f.upper(f.ample) <= by {
		if err := f.bisect(ctx, by); err != nil {
			return shop.Result{}, err
		}
		f.answer(&result, by, stopReason(ctx))
	} else {
		result.Conflict, result.StoppedBy = f.explain(ctx)
		f.answerUnmet(&result, by, stopReason(ctx))
	}
	result.Deadline.Shortest, result.Deadline.ShortestUnknown = f.shortest()
	result.Notes, result.SecondOpinion, result.Subsolvers = f.notes, f.secondOpinions, f.subsolvers
	result.Elapsed = time.Since(f.began) - f.secondOpinions
	return result, f.failure
}

// searchAmple searches at the ample V, which only constraints leave open, until a schedule
// meets the deadline. If none can, it goes on to find how short one can be.
func (f *frontier) searchAmple(ctx context.Context, deadline int64) error {
	if f.solved(f.ample) && (f.upper(f.ample) <= deadline || f.lower(f.ample) > deadline) {
		return nil
	}
	// A first search is worth its time anyway, since its bound holds at every V.
	err := f.solveAt(ctx, f.ample, f.firstSlice(deadlineSlices), nil)
	met := func(p shop.Progress) bool { return p.Makespan <= deadline }
	isOpen := func() bool { return f.upper(f.ample) > max(deadline, f.lower(f.ample)) }
	for err == nil && isOpen() && ctx.Err() == nil && f.gaveUp == "" {
		err = f.solveAt(ctx, f.ample, f.options.TimeLimit, met)
	}
	return err
}

// shortest returns the makespan with an unlimited pool, or a lower bound if that is unknown.
func (f *frontier) shortest() (makespan int64, unknown bool) {
	upper, lower := f.upper(f.ample), f.lower(f.ample)
	switch {
	case lower == constraint.Never:
		return 0, true
	case lower < upper && f.in.Constrained():
		return lower, true
	}
	return upper, false
}

// answerUnmet fills in the result for a deadline that no known schedule meets.
func (f *frontier) answerUnmet(result *shop.Result, deadline int64, stopped shop.StopReason) {
	result.Status, result.InitialResource = shop.Infeasible, f.ample
	if f.lower(f.ample) <= deadline {
		result.Status, result.LowerBound = shop.Unknown, f.lower(f.ample)
		result.Deadline.ResourceLowerBound = f.leastPool(deadline)
	}
	if result.Status == shop.Unknown || f.failure != nil {
		result.StoppedBy = cmp.Or(f.gaveUp, stopped)
	}
	if len(f.points) == 0 {
		return
	}
	last := f.points[len(f.points)-1]
	if _, unknown := f.shortest(); unknown {
		f.addNote(fmt.Sprintf("the shortest schedule found has a makespan of %s, with a pool of %s",
			f.in.TimeScale.Format(last.Makespan), f.in.ResourceScale.Format(last.InitialResource)))
	} else {
		result.InitialResource = last.InitialResource
	}
}

// answer fills in the least V found for a deadline, and what is proved of it.
func (f *frontier) answer(result *shop.Result, deadline int64, stopped shop.StopReason) {
	best := f.meeting(deadline)
	// Slowing a schedule down can reach a V that no search has had a schedule for.
	if failure := f.audit(); failure != nil {
		f.discardBounds(failure)
	}
	result.InitialResource, result.Schedule, result.Makespan = best.InitialResource, best.Schedule, best.Makespan
	result.LowerBound = f.lower(best.InitialResource)
	result.Deadline.ResourceLowerBound = f.leastPool(deadline)
	result.Status = shop.Optimal
	if result.LowerBound < result.Makespan {
		result.Status = shop.Feasible
	}
	if result.ResourceStatus() == shop.Optimal && f.solved(best.InitialResource) {
		stopped = shop.StoppedByGapLimit
	}
	if f.failure != nil || result.Status != shop.Optimal || result.ResourceStatus() != shop.Optimal {
		result.StoppedBy = cmp.Or(f.gaveUp, stopped)
	}
}

// meeting returns the known schedule that meets a deadline with the least V,
// after letting the best one slow down as far as the deadline allows.
func (f *frontier) meeting(deadline int64) shop.Point {
	meets := func(p shop.Point) bool { return p.Makespan <= deadline }
	p := f.points[slices.IndexFunc(f.points, meets)]
	f.addPoint(native.Economise(f.at(p.InitialResource), p.Schedule, deadline))
	return f.points[slices.IndexFunc(f.points, meets)]
}

// bisect is a binary search between a V that is proved too small and one that is enough.
// Where a search ends undecided, it bisects above and then below that V, and
// then starts over with twice the time slice. Last it improves the schedule itself.
func (f *frontier) bisect(ctx context.Context, deadline int64) error {
	decided := func(p shop.Progress) bool { return p.Makespan <= deadline || p.LowerBound > deadline }
	slice := f.firstSlice(deadlineSlices)
	var undecided []int64 // each V at which this time slice was too short
	for ctx.Err() == nil && f.gaveUp == "" {
		low, high := f.leastPool(deadline), f.meeting(deadline).InitialResource
		switch {
		case low > high:
			return nil // a bound is false, which the audit of the answer reports
		case low == high && !f.solved(high):
			return f.solveAt(ctx, high, f.options.TimeLimit, nil)
		case low == high:
			return nil
		case undecided == nil:
			// The whole range is still to be tried.
		case max(low, slices.Max(undecided)+1) < high:
			low = max(low, slices.Max(undecided)+1)
		case low < min(high, slices.Min(undecided)):
			high = min(high, slices.Min(undecided))
		default:
			slice, undecided = 2*slice, nil
		}
		pool := low + (high-low)/2
		if err := f.solveAt(ctx, pool, slice, decided); err != nil {
			return err
		}
		if !decided(shop.Progress{Makespan: f.upper(pool), LowerBound: f.lower(pool)}) {
			undecided = append(undecided, pool)
		}
	}
	return nil
}
