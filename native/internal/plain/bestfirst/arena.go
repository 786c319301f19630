package bestfirst

import "unsafe"

// storable is what the store holds. None has a pointer for the collector to follow.
type storable interface {
	node | uint64 | operation | segment
}

// pageItems is the size of an arena's page, but for one that holds a single longer run.
const pageItems = 1 << 10

// address is where an item is in its arena.
type address uint32

// span is a run of items in an arena.
type span struct {
	first address
	count uint32
}

// arena stores runs of items in pages, so that growing copies nothing.
type arena[T storable] struct {
	pages [][]T
	bytes int64 // that the items take, and the ends of pages that no run fitted
}

func (s *arena[T]) add(items ...T) span {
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
	first := address(last*pageItems + len(s.pages[last]))
	s.pages[last] = append(s.pages[last], items...)
	return span{first: first, count: uint32(len(items))}
}

func (s *arena[T]) at(p address) *T { return &s.pages[p/pageItems][p%pageItems] }

func (s *arena[T]) get(run span) []T {
	return s.pages[run.first/pageItems][run.first%pageItems:][:run.count]
}
