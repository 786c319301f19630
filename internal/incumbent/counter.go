package incumbent

import (
	"sync/atomic"

	"example.com/f2rp/shop"
)

// Counter is what one subsolver has done: see [shop.Subsolver].
type Counter struct {
	Work, States atomic.Int64

	source       string
	improvements int64 // under the incumbent's lock
}

// Counter returns the counter of a source. From then on it counts that source's improvements.
func (b *Incumbent) Counter(source string) *Counter {
	if b.parent != nil {
		return b.parent.Counter(b.creditFor(source))
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	counter := b.findCounter(source)
	if counter == nil {
		counter = &Counter{source: source}
		b.counters = append(b.counters, counter)
	}
	return counter
}

// Subsolvers returns the counts of each source that has done anything.
func (b *Incumbent) Subsolvers() []shop.Subsolver {
	b.mu.Lock()
	defer b.mu.Unlock()
	var all []shop.Subsolver
	for _, c := range b.counters {
		counts := shop.Subsolver{Name: c.source, Work: c.Work.Load(), States: c.States.Load(), Improvements: c.improvements}
		if counts != (shop.Subsolver{Name: c.source}) {
			all = append(all, counts)
		}
	}
	return all
}

func (b *Incumbent) findCounter(source string) *Counter {
	for _, counter := range b.counters {
		if counter.source == source {
			return counter
		}
	}
	return nil
}
