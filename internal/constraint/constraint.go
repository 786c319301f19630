// Package constraint holds the facts about side constraints that the simulator
// and both engines share. Machines are numbered 1 and 2 here, as in package shop.
package constraint

import "example.com/f2rp/shop"

// Horizon returns a time by which some schedule ends, if there is any. After the
// last time that a job may have to wait for, one machine can always be kept busy.
func Horizon(in shop.Instance) int64 {
	c := in.Constraints
	latest := c.Now
	for j, job := range c.Jobs {
		latest = max(latest, job.Release, Opens(in, j, 1), Opens(in, j, 2))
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
func Fixed(in shop.Instance, j, machine int) *int64 {
	if machine == 1 {
		return in.Constraints.Of(j).M1Start
	}
	return in.Constraints.Of(j).M2Start
}

// Opens returns the fixed start of job j on a machine, or else now.
func Opens(in shop.Instance, j, machine int) int64 {
	if fixed := Fixed(in, j, machine); fixed != nil {
		return *fixed
	}
	return in.Constraints.Now
}

// Length returns the time that job j needs on a machine.
func Length(in shop.Instance, j, machine int) int64 {
	if machine == 1 {
		return in.Jobs[j].P
	}
	return in.Jobs[j].Q
}
