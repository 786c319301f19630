package f2rp

import (
	"cmp"
	"context"
	"errors"
	"time"

	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

// deadlineSlices is how many first looks fit in the time limit.
const deadlineSlices = 30

// MeetDeadline returns the least V that it finds with which all jobs end by the
// deadline, as the result's InitialResource, and the best schedule for that V.
// This is the paper's role swap. The result's Deadline says whether that V is
// proved to be the least. If no V will do, the status is [shop.Infeasible].
// options.GapLimit applies to that schedule, and not to the search for V.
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
	result := shop.Result{
		Mode:            options.Mode,
		Engine:          options.Engine,
		Status:          shop.Infeasible,
		StoppedBy:       shop.StoppedByProof,
		MinimumResource: f.minimum,
		InitialResource: f.points[len(f.points)-1].InitialResource,
		Deadline:        &shop.Deadline{Time: deadline, Shortest: f.shortest},
	}
	if deadline >= f.shortest {
		ctx, cancel := f.within(ctx)
		defer cancel()
		if err := f.narrow(ctx, deadline); err != nil {
			return shop.Result{}, err
		}
		f.answer(&result, stopReason(ctx))
	}
	result.Notes, result.SecondOpinion = f.notes, f.secondOpinions
	result.Elapsed = time.Since(f.began) - f.secondOpinions
	return result, f.failure
}

// answer fills in the least V found for the result's deadline, and what is proved of it.
func (f *frontier) answer(result *shop.Result, stopped shop.StopReason) {
	best := f.meeting(result.Deadline.Time)
	// Slowing a schedule down can reach a V that no search has had a schedule for.
	if failure := f.audit(); failure != nil {
		f.distrust(failure)
	}
	result.InitialResource, result.Schedule, result.Makespan = best.InitialResource, best.Schedule, best.Makespan
	result.LowerBound = f.lower(best.InitialResource)
	result.Deadline.ResourceLowerBound = f.leastPool(result.Deadline.Time)
	result.Status = shop.Optimal
	if result.LowerBound < result.Makespan {
		result.Status = shop.Feasible
	}
	if result.ResourceStatus() == shop.Optimal && f.settled(best.InitialResource) {
		stopped = shop.StoppedByGapLimit
	}
	if f.failure != nil || result.Status != shop.Optimal || result.ResourceStatus() != shop.Optimal {
		result.StoppedBy = cmp.Or(f.gaveUp, stopped)
	}
}

// meeting returns the known schedule that meets a deadline with the least V,
// after letting the best one slow down as far as the deadline allows.
func (f *frontier) meeting(deadline int64) shop.Point {
	first := func() shop.Point {
		i := 0
		for f.points[i].Makespan > deadline {
			i++
		}
		return f.points[i]
	}
	p := first()
	f.addPoint(native.Economise(f.at(p.InitialResource), p.Schedule, deadline))
	return first()
}

// narrow bisects between a V that is proved too small and one that is enough.
// Where a search ends undecided, it bisects above and then below that V, and
// then starts over with twice the time. Last it improves the schedule itself.
func (f *frontier) narrow(ctx context.Context, deadline int64) error {
	decided := func(p shop.Progress) bool { return p.Makespan <= deadline || p.LowerBound > deadline }
	slice := f.firstSlice(deadlineSlices)
	var undecided poolRange
	for ctx.Err() == nil && f.gaveUp == "" {
		low, high := f.leastPool(deadline), f.meeting(deadline).InitialResource
		switch {
		case low > high:
			return nil // a bound is false, which the audit of the answer reports
		case low == high && !f.settled(high):
			return f.probe(ctx, high, f.options.TimeLimit, nil)
		case low == high:
			return nil
		case !undecided.exists:
			// The whole range is still to be tried.
		case max(low, undecided.greatest+1) < high:
			low = max(low, undecided.greatest+1)
		case low < min(high, undecided.least):
			high = min(high, undecided.least)
		default:
			slice, undecided = 2*slice, poolRange{}
		}
		pool := low + (high-low)/2
		if err := f.probe(ctx, pool, slice, decided); err != nil {
			return err
		}
		if !decided(shop.Progress{Makespan: f.upper(pool), LowerBound: f.lower(pool)}) {
			undecided = undecided.including(pool)
		}
	}
	return nil
}

// poolRange is every V from least to greatest. The zero value holds none.
type poolRange struct {
	exists          bool
	least, greatest int64
}

// including returns the smallest range that holds r and pool.
func (r poolRange) including(pool int64) poolRange {
	if !r.exists {
		return poolRange{exists: true, least: pool, greatest: pool}
	}
	return poolRange{exists: true, least: min(r.least, pool), greatest: max(r.greatest, pool)}
}
