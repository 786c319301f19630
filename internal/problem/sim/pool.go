package sim

import (
	"cmp"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// eventKind orders what happens to the pool at one instant.
type eventKind uint8

const (
	gives         eventKind = iota // units given back can be taken at once
	takesAndGives                  // a job that starts and ends here cannot pay for itself
	takes
)

type poolEvent struct {
	time int64
	job  int
	kind eventKind
}

// checkPool reports each start that overdraws the pool.
func (c *checker) checkPool() {
	followPool(c.in, c.schedule, func(j int, time, level int64) {
		if alpha := c.in.Jobs[j].Alpha; alpha > 0 && level < alpha {
			c.report(shortage(j, time, alpha-level))
		}
	})
}

// LeastPool returns the least V with which a valid schedule can keep its times.
func LeastPool(in shop.Instance, schedule shop.Schedule) (least int64) {
	followPool(in, schedule, func(j int, _, level int64) { least = max(least, in.InitialResource-level+in.Jobs[j].Alpha) })
	return least
}

// followPool tells the level of the pool before each start. It takes the changes in the
// order most favourable to the schedule: jobs that last an instant follow Lemma 1.
func followPool(in shop.Instance, schedule shop.Schedule, atStart func(j int, time, level int64)) {
	events := make([]poolEvent, 0, 2*len(schedule))
	for j, timing := range schedule {
		if start, end := timing.Start(), timing.End(); start == end {
			events = append(events, poolEvent{start, j, takesAndGives})
		} else {
			events = append(events, poolEvent{start, j, takes}, poolEvent{end, j, gives})
		}
	}
	order := sorted(len(events), func(i int) int64 { return events[i].time }, func(a, b int) int {
		x, y := events[a], events[b]
		return cmp.Or(cmp.Compare(x.kind, y.kind), cmp.Compare(Lemma1Key(in.Jobs[x.job]), Lemma1Key(in.Jobs[y.job])))
	})
	supply := constraint.SupplyOf(in)
	var gained int64 // all that was given back, less all that was taken
	for _, i := range order {
		event := events[i]
		job := in.Jobs[event.job]
		if event.kind != gives {
			atStart(event.job, event.time, supply.At(event.time)+gained)
			gained -= job.Alpha
		}
		if event.kind != takes {
			gained += job.Beta
		}
	}
}

// shortage is the fault of job j starting when the pool lacks some of its alpha.
func shortage(j int, time, lacking int64) Fault {
	return Fault{Rule: shop.RulePool, Job: j, Machine: constraint.M1, Time: time, Amount: lacking}
}
