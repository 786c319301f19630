package native

import (
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/shop"
)

// Economise returns the least V for which a schedule's orders still end by the
// given time and keep every constraint, and their schedule for that V. A schedule
// with interruptions keeps its times. The schedule must be valid for the instance,
// and end by then.
func Economise(in shop.Instance, schedule shop.Schedule, by int64) (least int64, best shop.Schedule) {
	keepTimes := func(in shop.Instance) (shop.Schedule, bool) {
		return schedule, len(sim.Check(in, shop.Preemptive, schedule)) == 0
	}
	attempt := keepTimes
	if !sim.Interrupted(schedule) {
		orders := sim.OrdersOf(in, schedule)
		attempt = func(in shop.Instance) (shop.Schedule, bool) {
			retimed, err := retime(in, orders)
			if err != nil && in.Constrained() {
				// Jobs that share an instant may keep their constraints in no order at all.
				return keepTimes(in)
			}
			return retimed, err == nil && retimed.Makespan() <= by
		}
	}
	// With more units no operation is later, so what succeeds at one V does at each larger one.
	least, best = in.InitialResource, schedule
	for low := int64(0); low < least; {
		in.InitialResource = low + (least-low)/2
		if retimed, ok := attempt(in); ok {
			least, best = in.InitialResource, retimed
		} else {
			low = in.InitialResource + 1
		}
	}
	return least, best
}
