// Package constraint holds the facts about side constraints that the simulator
// and both engines share.
package constraint

import "example.com/f2rp/shop"

// Never is the engines' one infinity: later than any time of a valid instance, and so far
// from overflow that four of it can be added. It is the deadline of a job that has none, the
// makespan while there is no schedule, and as a lower bound the proof that there is none.
const Never int64 = 1 << 60

// Horizon returns a time by which some schedule ends, if there is any. After the
// last time that a job may have to wait for, one machine can always be kept busy.
func Horizon(in shop.Instance) int64 {
	c := in.Constraints
	latest := c.Now
	for j, job := range c.Jobs {
		latest = max(latest, job.Release, Opens(in, j, M1), Opens(in, j, M2))
	}
	for _, delivery := range c.Deliveries {
		latest = max(latest, delivery.Time)
	}
	for _, stop := range c.Downtime {
		latest = max(latest, stop.End)
	}
	load1, load2 := in.Loads()
	return latest + load1 + load2
}

// Fixed returns the fixed start of job j on a machine, or nil.
func Fixed(in shop.Instance, j int, machine Machine) *int64 {
	if machine == M1 {
		return in.Constraints.Of(j).M1Start
	}
	return in.Constraints.Of(j).M2Start
}

// Opens returns the fixed start of job j on a machine, or else now.
func Opens(in shop.Instance, j int, machine Machine) int64 {
	if fixed := Fixed(in, j, machine); fixed != nil {
		return *fixed
	}
	return in.Constraints.Now
}
