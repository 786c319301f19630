package native

import (
	"errors"
	"fmt"

	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/text/summary"
	"example.com/f2rp/shop"
)

// Simulate returns the earliest schedule in which M1 takes the jobs in the order
// first and M2 in the order second, in O(n). Orders list indices of in.Jobs, and
// a nil second is the same as first. If the pool runs short, the error is a
// [shop.Fault]. Any other error means that the instance or an order is malformed.
//
// With constraints it takes O(n log n), and a broken one is a fault too. If that
// is a deadline or a fixed start, the schedule that misses it comes with the error.
func Simulate(in shop.Instance, first, second []int) (shop.Schedule, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	if second == nil {
		second = first
	}
	for machine, order := range [][]int{first, second} {
		if err := checkOrder(in, order); err != nil {
			return nil, fmt.Errorf("the order on M%d %w; list each job once", machine+1, err)
		}
	}
	schedule, err := retime(in, sim.Orders{First: first, Second: second})
	schedule = sim.WithCrews(in, schedule, nil)
	if fault, ok := errors.AsType[sim.Fault](err); ok {
		err = summary.Faults(in, fault)[0]
	}
	return schedule, err
}

// retime is Simulate for an instance and orders that are well formed. Its error is a [sim.Fault].
func retime(in shop.Instance, orders sim.Orders) (shop.Schedule, error) {
	schedule, err := sim.Earliest(in, orders)
	if err != nil || !in.Constrained() {
		return schedule, err
	}
	if faults := sim.Check(in, shop.NonPermutation, schedule); len(faults) > 0 {
		return schedule, faults[0]
	}
	return schedule, nil
}

func checkOrder(in shop.Instance, order []int) error {
	listed := make([]bool, len(in.Jobs))
	for _, j := range order {
		switch {
		case j < 0 || j >= len(listed):
			return fmt.Errorf("has the index %d, which is no job", j)
		case listed[j]:
			return fmt.Errorf("has %s twice", in.JobID(j))
		}
		listed[j] = true
	}
	for j := range listed {
		if !listed[j] {
			return fmt.Errorf("lacks %s", in.JobID(j))
		}
	}
	return nil
}

// Check returns every way in which a schedule breaks the rules of a mode, in
// order of time, in O(n log n). A valid schedule has none. The instance must
// pass [shop.Instance.Validate].
func Check(in shop.Instance, mode shop.Mode, schedule shop.Schedule) []shop.Fault {
	return summary.Faults(in, sim.Check(in, mode, schedule)...)
}
