package sim

import (
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// Earliest returns the schedule that starts every operation as soon as the orders allow, in
// O(n log n), and in O(n) without constraints. Each order must hold every job once.
// With crews an order is that of the starts, and the schedule names no crews.
//
// It keeps every constraint that waiting can keep. Without interruptions, no timing of these orders
// has any operation sooner, so if this one misses a deadline or a fixed start, they all do: [Check]
// says so. If a job would wait for ever, for the pool or for another job, the error is a [Fault].
func Earliest(in shop.Instance, orders Orders) (shop.Schedule, error) {
	if in.Constraints.Crews.Several() {
		return earliestWithCrews(in, orders)
	}
	t := timer{
		in:       in,
		stops:    constraint.DowntimesOfBoth(in),
		supply:   constraint.SupplyOf(in),
		schedule: make(shop.Schedule, len(in.Jobs)),
		pieces:   make([]shop.Piece, 2*len(in.Jobs)),
		second:   orders.Second,
	}
	for _, j := range orders.First {
		if err := t.start(j); err != nil {
			return nil, err
		}
	}
	for len(t.second) > 0 {
		t.finishNext()
	}
	return t.schedule, nil
}

// timer places a job on M2 only once a start on M1 waits for it, so that every
// job that it has finished ends by the next start.
type timer struct {
	in       shop.Instance
	stops    [2]constraint.Downtimes
	supply   constraint.Supply
	schedule shop.Schedule
	pieces   []shop.Piece // the memory of the schedule
	second   []int        // the jobs that M2 has still to run
	free1    int64
	free2    int64
	owed     int64 // all that was taken, less all that was given back
}

func (t *timer) start(j int) error {
	job, limits := t.in.Jobs[j], t.in.Constraints.Of(j)
	from := max(t.free1, limits.Release, constraint.FixedOrNow(t.in, j, constraint.M1))
	for _, other := range limits.After {
		for t.schedule[other].M2 == nil {
			if t.nextEnd() == constraint.Never {
				return Fault{Rule: shop.RuleAfter, Job: j, Machine: constraint.M1, Time: from, Other: other}
			}
			from = max(from, t.finishNext())
		}
	}
	for {
		delivered := t.supply.Reaches(t.owed + job.Alpha)
		if delivered > from && t.nextEnd() < delivered {
			from = max(from, t.finishNext())
			continue
		}
		if delivered == constraint.Never { // no return and no delivery would let the job start
			total := t.supply.Total()
			return shortage(j, max(from, t.supply.Reaches(total)), t.owed+job.Alpha-total)
		}
		from = t.stops[constraint.M1].Fit(max(from, delivered), job.P)
		break
	}
	t.owed += job.Alpha
	t.free1 = from + job.P
	t.pieces[2*j] = shop.Piece{Start: from, End: t.free1}
	t.schedule[j].M1 = t.pieces[2*j : 2*j+1 : 2*j+1]
	return nil
}

// nextEnd returns when the next job on M2 would end, or Never if it has not started.
func (t *timer) nextEnd() int64 {
	k := t.second[0]
	if t.schedule[k].M1 == nil {
		return constraint.Never
	}
	from, length := max(t.free2, t.pieces[2*k].End, constraint.FixedOrNow(t.in, k, constraint.M2)), t.in.Jobs[k].Q
	// M2 is idle until then. To note that spares a later call the same scan of the downtime.
	t.free2 = t.stops[constraint.M2].Fit(from, length)
	return t.free2 + length
}

// finishNext places the next job on M2, and returns its end.
func (t *timer) finishNext() int64 {
	k := t.second[0]
	t.free2 = t.nextEnd()
	t.second = t.second[1:]
	t.owed -= t.in.Jobs[k].Beta
	t.pieces[2*k+1] = shop.Piece{Start: t.free2 - t.in.Jobs[k].Q, End: t.free2}
	t.schedule[k].M2 = t.pieces[2*k+1 : 2*k+2 : 2*k+2]
	return t.free2
}
