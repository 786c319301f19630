package bestfirst

import "unsafe"

// item is what the memo stores. None has a pointer for the collector to follow.
type item interface {
	node | uint64 | operation | stint
}

// pageItems is the size of a shelf's page, but for one that holds a single longer run.
const pageItems = 1 << 10

// place is where an item is on its shelf.
type place uint32

// span is a run of items on a shelf.
type span struct {
	first place
	count uint32
}

// shelf stores runs of items in pages, so that growing copies nothing.
type shelf[T item] struct {
	pages [][]T
	bytes int64 // that the items take, and the ends of pages that no run fitted
}

func (s *shelf[T]) add(items ...T) span {
	last := len(s.pages) - 1
	taken := len(items)
	if last < 0 || len(s.pages[last])+len(items) >= pageItems {
		if last >= 0 {
			taken += cap(s.pages[last]) - len(s.pages[last])
		}
		s.pages = append(s.pages, make([]T, 0, max(pageItems, len(items))))
		last++
	}
	s.bytes += int64(taken) * int64(unsafe.Sizeof(*new(T)))
	first := place(last*pageItems + len(s.pages[last]))
	s.pages[last] = append(s.pages[last], items...)
	return span{first: first, count: uint32(len(items))}
}

func (s *shelf[T]) at(p place) *T { return &s.pages[p/pageItems][p%pageItems] }

func (s *shelf[T]) get(run span) []T {
	return s.pages[run.first/pageItems][run.first%pageItems:][:run.count]
}
