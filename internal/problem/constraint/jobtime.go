package constraint

import "example.com/f2rp/shop"

// Absent is no value of a valid instance. In a hash it stands for a time that is not given.
const Absent = -1

// jobTime completes a kind that is one time for each job, from its Time and SetTime.
// A job without the time is hashed as none.
func jobTime(none int64, k Kind) *Kind {
	k.OfJob = true
	k.has = func(c shop.Constraints) bool {
		for j := range c.Jobs {
			if k.Time(&c.Jobs[j]) != nil {
				return true
			}
		}
		return false
	}
	k.entries = func(list []shop.Constraint, in *shop.Instance, j int) []shop.Constraint {
		if k.Time(&in.Constraints.Jobs[j]) == nil {
			return list
		}
		return append(list, shop.Constraint{Key: k.Key, Job: j})
	}
	k.keep = func(kept, given *shop.Instance, e shop.Constraint) {
		if time := k.Time(&given.Constraints.Jobs[e.Job]); time != nil {
			k.SetTime(&kept.Constraints.Jobs[e.Job], *time)
		}
	}
	k.scale = func(c *shop.Constraints, convert, _ func(int64) int64) {
		for j := range c.Jobs {
			if time := k.Time(&c.Jobs[j]); time != nil {
				if scaled := convert(*time); scaled != *time {
					k.SetTime(&c.Jobs[j], scaled)
				}
			}
		}
	}
	k.Hash = func(numbers []int64, c *shop.Constraints, j int) []int64 {
		if len(c.Jobs) == 0 || k.Time(&c.Jobs[j]) == nil {
			return append(numbers, none)
		}
		return append(numbers, *k.Time(&c.Jobs[j]))
	}
	return &k
}
