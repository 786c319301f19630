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

// checkPool follows the changes that jobs make to the pool, in the order most
// favourable to the schedule: jobs that last an instant follow Lemma 1.
func (c *checker) checkPool() {
	events := make([]poolEvent, 0, 2*len(c.schedule))
	for j, timing := range c.schedule {
		if start, end := timing.Start(), timing.End(); start == end {
			events = append(events, poolEvent{start, j, takesAndGives})
		} else {
			events = append(events, poolEvent{start, j, takes}, poolEvent{end, j, gives})
		}
	}
	order := sorted(len(events), func(i int) int64 { return events[i].time }, func(a, b int) int {
		x, y := events[a], events[b]
		return cmp.Or(cmp.Compare(x.kind, y.kind), cmp.Compare(Lemma1Key(c.in.Jobs[x.job]), Lemma1Key(c.in.Jobs[y.job])))
	})
	supply := constraint.SupplyOf(c.in)
	var gained int64 // all that was given back, less all that was taken
	for _, i := range order {
		event := events[i]
		job := c.in.Jobs[event.job]
		if event.kind != gives {
			if level := supply.At(event.time) + gained; job.Alpha > 0 && level < job.Alpha {
				c.report(shortage(event.job, event.time, job.Alpha-level))
			}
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
