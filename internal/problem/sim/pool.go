package sim

import (
	"cmp"
	"iter"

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

// poolEvents lists the changes that jobs make to the pool, in the order most
// favourable to the schedule: jobs that last an instant follow Lemma 1.
func poolEvents(in shop.Instance, schedule shop.Schedule, jobs []int) iter.Seq[poolEvent] {
	events := make([]poolEvent, 0, 2*len(jobs))
	for _, j := range jobs {
		if start, end := schedule[j].Start(), schedule[j].End(); start == end {
			events = append(events, poolEvent{start, j, takesAndGives})
		} else {
			events = append(events, poolEvent{start, j, takes}, poolEvent{end, j, gives})
		}
	}
	order := sorted(len(events), func(i int) int64 { return events[i].time }, func(a, b int) int {
		x, y := events[a], events[b]
		if x.kind != y.kind {
			return cmp.Compare(x.kind, y.kind)
		}
		return cmp.Compare(Lemma1Key(in.Jobs[x.job]), Lemma1Key(in.Jobs[y.job]))
	})
	return func(yield func(poolEvent) bool) {
		for _, i := range order {
			if !yield(events[i]) {
				return
			}
		}
	}
}
