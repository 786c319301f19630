package constrained

import (
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/shop"
)

// Mirror returns an instance that has a schedule if the model has one that ends
// by a given time: that schedule, read backwards from then.
//
// It is the mirror of Lemma 2, with the useful supply there from the start. A head
// becomes a deadline, a latest end a release, and precedences and downtime are reversed.
func (m *Model) Mirror(by int64) shop.Instance {
	relaxed := paper.Instance{InitialResource: m.UsefulSupply(by + 1), Jobs: m.In.Jobs}
	mirror := relaxed.Mirror().Shop()
	mirror.InitialResource = max(0, mirror.InitialResource)
	c := &mirror.Constraints
	for j := range m.Jobs {
		job := &m.Jobs[j]
		limits := shop.JobConstraints{Release: max(0, by-job.LatestEnd), Deadline: new(max(0, by-job.Head[constraint.M1]))}
		for _, other := range job.Successors {
			limits.After = append(limits.After, int(other))
		}
		c.Jobs = append(c.Jobs, limits)
	}
	for _, machine := range constraint.Machines {
		for _, stop := range m.Downtime[machine] {
			if stop.Start < by {
				reversed := shop.Downtime{Machine: machine.Other().Number(), Start: max(0, by-stop.End), End: by - stop.Start}
				c.Downtime = append(c.Downtime, reversed)
			}
		}
	}
	return mirror
}
