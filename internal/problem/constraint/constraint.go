// Package constraint defines the side constraints. Each kind has a file, which
// fills in a [Kind], and whatever treats all kinds alike loops over [Kinds].
package constraint

import (
	"slices"

	"example.com/f2rp/shop"
)

// Never is the engines' one infinity: later than any time of a valid instance, and so far
// from overflow that four of it can be added. It is the deadline of a job that has none, the
// makespan while there is no schedule, and as a lower bound the proof that there is none.
const Never int64 = 1 << 60

// Horizon returns a time by which some schedule ends, if there is any. After the
// last time that a job may have to wait for, one machine can always be kept busy.
func Horizon(in shop.Instance) int64 {
	var latest int64
	EachTime(in, ^Deadline, func(time int64) { latest = max(latest, time) })
	load1, load2 := in.Loads()
	return latest + load1 + load2
}

// EachTime visits every time in the constraints of some kinds.
func EachTime(in shop.Instance, kinds Set, visit func(int64)) {
	same := func(value int64) int64 { return value }
	for _, kind := range Kinds {
		if kind.Set&kinds&^Loosening != 0 {
			kind.scale(&in.Constraints, func(time int64) int64 { visit(time); return time }, same)
		}
	}
}

// Scaled returns a copy of the constraints, with each time and each amount of resource converted.
func Scaled(c shop.Constraints, time, amount func(int64) int64) shop.Constraints {
	c.Jobs = slices.Clone(c.Jobs)
	for _, kind := range Kinds {
		if kind.Set&Loosening == 0 { // which have no time and no amount
			kind.scale(&c, time, amount)
		}
	}
	return c
}

// Entries lists each constraint of an instance once: now, those of each job, and
// the rest. It leaves out those that say nothing, such as a release at zero.
func Entries(in shop.Instance) []shop.Constraint {
	list, kinds := now.entries(nil, &in, 0), InOrder(shop.RuleDeadline, shop.RuleAfter)
	kinds = slices.DeleteFunc(kinds, func(kind *Kind) bool { return kind.Set&Loosening != 0 })
	in = CostingAtMost(in, Never)
	for j := range in.Constraints.Jobs {
		for _, kind := range kinds {
			if kind.OfJob {
				list = kind.entries(list, &in, j)
			}
		}
	}
	for _, kind := range kinds {
		if !kind.OfJob && kind != now {
			list = kind.entries(list, &in, 0)
		}
	}
	return list
}

// Keep returns the instance with its crews, and no constraints but the listed entries. Unless
// those include the deliveries, they are all there from the start.
func Keep(in shop.Instance, list []shop.Constraint) shop.Instance {
	kept := in
	kept.InitialResource += Delivered(in)
	kept.Constraints = shop.Constraints{Jobs: make([]shop.JobConstraints, len(in.Constraints.Jobs)), Crews: in.Constraints.Crews}
	for _, entry := range list {
		if kind := KindOf(entry.Key); kind != nil && kind.keep != nil {
			kind.keep(&kept, &in, entry)
		}
	}
	return kept
}
