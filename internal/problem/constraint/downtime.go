package constraint

import (
	"cmp"
	"iter"
	"slices"

	"example.com/f2rp/shop"
)

// Stops is the downtime of one machine, in order of time. No two stops overlap,
// but they may touch: an operation of length zero fits between them. A stop of
// length zero is an instant that no piece of work may run across.
type Stops []shop.Piece

// StopsOf returns the downtime of a machine, with stops that overlap joined.
func StopsOf(in shop.Instance, machine Machine) Stops {
	var all Stops
	for _, stop := range in.Constraints.Downtime {
		if stop.Machine == machine.Number() {
			all = append(all, shop.Piece{Start: stop.Start, End: stop.End})
		}
	}
	slices.SortFunc(all, func(a, b shop.Piece) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
	})
	var joined Stops
	for _, stop := range all {
		if last := len(joined) - 1; last >= 0 && stop.Start < joined[last].End {
			joined[last].End = max(joined[last].End, stop.End)
		} else {
			joined = append(joined, stop)
		}
	}
	return joined
}

// From returns the stops that end after a time, in O(log n).
func (s Stops) From(time int64) Stops {
	low, high := 0, len(s)
	for low < high {
		if middle := (low + high) / 2; s[middle].End <= time {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return s[low:]
}

// Fit returns the first start, from a time on, of an unbroken operation that meets no stop.
func (s Stops) Fit(from, length int64) int64 {
	for _, stop := range s.From(from) {
		if from+length <= stop.Start {
			break
		}
		from = stop.End
	}
	return from
}

// Split yields the pieces of some work that starts at a time and pauses for each stop.
// The first piece always begins at that time, so it is empty if the machine is down then.
// A piece is also empty between two stops that touch.
func (s Stops) Split(from, work int64) iter.Seq[shop.Piece] {
	return func(yield func(shop.Piece) bool) {
		for _, stop := range s.From(from) {
			if from+work <= stop.Start {
				break
			}
			done := max(0, stop.Start-from)
			if !yield(shop.Piece{Start: from, End: from + done}) {
				return
			}
			from, work = stop.End, work-done
		}
		yield(shop.Piece{Start: from, End: from + work})
	}
}

// Finish returns when the last piece of [Stops.Split] ends.
func (s Stops) Finish(from, work int64) (end int64) {
	for piece := range s.Split(from, work) {
		end = piece.End
	}
	return end
}
