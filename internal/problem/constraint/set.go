package constraint

import "example.com/f2rp/shop"

// Set is a set of kinds of constraint.
type Set uint32

// The kinds.
const (
	Release Set = 1 << iota
	Deadline
	After
	FixedStart
	Deliveries
	Downtime
	Now
)

// Of returns the kinds that an instance has.
func Of(in shop.Instance) (kinds Set) {
	add := func(kind Set, has bool) {
		if has {
			kinds |= kind
		}
	}
	c := in.Constraints
	add(Deliveries, len(c.Deliveries) > 0)
	add(Downtime, len(c.Downtime) > 0)
	add(Now, c.Now != 0)
	for _, job := range c.Jobs {
		add(Release, job.Release != 0)
		add(Deadline, job.Deadline != nil)
		add(After, len(job.After) > 0)
		add(FixedStart, job.M1Start != nil || job.M2Start != nil)
	}
	return kinds
}
