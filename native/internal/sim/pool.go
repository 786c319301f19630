package sim

import (
	"cmp"
	"slices"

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
func poolEvents(in shop.Instance, schedule shop.Schedule, jobs []int) []poolEvent {
	events := make([]poolEvent, 0, 2*len(jobs))
	for _, j := range jobs {
		if start, end := schedule[j].Start(), schedule[j].End(); start == end {
			events = append(events, poolEvent{start, j, takesAndGives})
		} else {
			events = append(events, poolEvent{start, j, takes}, poolEvent{end, j, gives})
		}
	}
	slices.SortFunc(events, func(a, b poolEvent) int {
		if a.time != b.time {
			return cmp.Compare(a.time, b.time)
		}
		return cmp.Or(cmp.Compare(a.kind, b.kind), ByThrift(in.Jobs[a.job], in.Jobs[b.job]), a.job-b.job)
	})
	return events
}
