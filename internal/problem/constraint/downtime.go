package constraint

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"sort"

	"example.com/f2rp/shop"
)

// No work runs on a machine while it is down.
var downtime = &Kind{
	Key: shop.RuleDowntime, Set: Downtime, field: "Downtime", HasIndex: true,
	has: func(c shop.Constraints) bool { return len(c.Downtime) > 0 },
	entries: func(list []shop.Constraint, in *shop.Instance, _ int) []shop.Constraint {
		for i := range in.Constraints.Downtime {
			list = append(list, shop.Constraint{Key: shop.RuleDowntime, Index: i})
		}
		return list
	},
	keep: func(kept, given *shop.Instance, e shop.Constraint) {
		kept.Constraints.Downtime = append(kept.Constraints.Downtime, given.Constraints.Downtime[e.Index])
	},
	scale: func(c *shop.Constraints, time, _ func(int64) int64) {
		c.Downtime = slices.Clone(c.Downtime)
		for i, down := range c.Downtime {
			c.Downtime[i].Start, c.Downtime[i].End = time(down.Start), time(down.End)
		}
	},
	Hash: func(numbers []int64, c *shop.Constraints, _ int) []int64 {
		for _, down := range c.Downtime {
			numbers = append(numbers, int64(down.Machine), down.Start, down.End)
		}
		return numbers
	},
	checkOperation: func(c *checker, j int, m Machine) {
		for _, piece := range c.pieces(j, m) { // each is reported for the first downtime that it meets
			if ahead := c.stops[m].From(piece.Start); len(ahead) > 0 && ahead[0].Start < piece.End {
				start, end := max(piece.Start, ahead[0].Start), min(piece.End, ahead[0].End)
				c.report(Fault{Rule: shop.RuleDowntime, Job: j, Machine: m, Time: start, Amount: end - start, Piece: ahead[0].Piece})
			}
		}
	},
	Breach: func(w *Words, f Fault) string {
		if f.Piece.Start == f.Piece.End {
			return fmt.Sprintf("runs on %s across its downtime, an instant %s", w.Machine(f.Machine), w.AtStart(f.Time))
		}
		return fmt.Sprintf("runs on %s %s, during its downtime from %s to %s",
			w.Machine(f.Machine), w.AtStart(f.Time), w.Start(f.Piece.Start), w.End(f.Piece.End))
	},
	Demand: func(w *Words, e shop.Constraint) string {
		m, down := DowntimeAt(w.Instance, e.Index)
		return fmt.Sprintf("%s is down %s (entry %d)", w.Machine(m), w.Period(down), e.Index+1)
	},
	Clause: func(w *Words, e shop.Constraint) string {
		m, down := DowntimeAt(w.Instance, e.Index)
		return w.Machine(m) + " is down " + w.During(down)
	},
	Remedy: func(w *Words, e shop.Constraint) string {
		m, down := DowntimeAt(w.Instance, e.Index)
		return fmt.Sprintf("move the stop of %s %s", w.Machine(m), w.AtStart(down.Start))
	},
}

// DowntimeAt returns the machine and the time of one entry of an instance's downtime.
func DowntimeAt(in shop.Instance, index int) (Machine, shop.Piece) {
	down := in.Constraints.Downtime[index]
	return Numbered(down.Machine), shop.Piece{Start: down.Start, End: down.End}
}

// Downtimes is the downtime of one machine, in order of time. No two intervals overlap,
// but they may touch: an operation of length zero fits between them. One of
// length zero is an instant that no piece of work may run across.
type Downtimes []Stop

// Stop is one interval of a [Downtimes], with an index for searches that pass many.
type Stop struct {
	shop.Piece
	worked int64 // the time before it in which the machine is not down
	// As in a Fenwick tree, stop i knows the widest of the gaps before the next span = lowbit(i) stops, its own first.
	widest int64
	span   int
}

// DowntimesOf returns the downtime of a machine, with intervals that overlap joined.
func DowntimesOf(in shop.Instance, machine Machine) Downtimes {
	var all []shop.Piece
	for i := range in.Constraints.Downtime {
		if m, down := DowntimeAt(in, i); m == machine {
			all = append(all, down)
		}
	}
	return Union(all)
}

// DowntimesOfBoth returns [DowntimesOf] for each machine.
func DowntimesOfBoth(in shop.Instance) [2]Downtimes {
	return [2]Downtimes{DowntimesOf(in, M1), DowntimesOf(in, M2)}
}

// Union sorts some intervals in place, and returns them with those that overlap joined.
func Union(all []shop.Piece) (joined Downtimes) {
	slices.SortFunc(all, func(a, b shop.Piece) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
	})
	for _, down := range all {
		if last := len(joined) - 1; last >= 0 && down.Start < joined[last].End {
			joined[last].End = max(joined[last].End, down.End)
		} else {
			joined = append(joined, Stop{Piece: down})
		}
	}
	var last Stop
	for i := range joined {
		stop := &joined[i]
		stop.widest, stop.span = stop.Start-last.End, min(max(1, i&-i), len(joined)-i)
		stop.worked = last.worked + stop.widest
		last = *stop
	}
	for i := len(joined) - 1; i >= 0; i-- {
		for k := 1; k < joined[i].span; k *= 2 {
			joined[i].widest = max(joined[i].widest, joined[i+k].widest)
		}
	}
	return joined
}

// From returns the intervals that end after a time, in O(log n).
func (s Downtimes) From(time int64) Downtimes {
	return s[sort.Search(len(s), func(i int) bool { return s[i].End > time }):]
}

// Fit returns the first start, from a time on, of an unbroken operation that meets no downtime, in O(log^2 n).
func (s Downtimes) Fit(from, length int64) int64 {
	ahead := s.From(from)
	for i := 0; i < len(ahead) && from+length > ahead[i].Start; from = ahead[i-1].End {
		if i > 0 && ahead[i].widest < length {
			i += ahead[i].span
		} else {
			i++
		}
	}
	return from
}

// Split yields the pieces of some work that starts at a time and pauses for downtime.
// The first piece always begins at that time, so it is empty if the machine is down then.
// A piece is also empty between two intervals that touch.
func (s Downtimes) Split(from, work int64) iter.Seq[shop.Piece] {
	return func(yield func(shop.Piece) bool) {
		for _, down := range s.From(from) {
			if from+work <= down.Start {
				break
			}
			done := max(0, down.Start-from)
			if !yield(shop.Piece{Start: from, End: from + done}) {
				return
			}
			from, work = down.End, work-done
		}
		yield(shop.Piece{Start: from, End: from + work})
	}
}

// Finish returns when the last piece of [Downtimes.Split] ends, in O(log n).
func (s Downtimes) Finish(from, work int64) int64 {
	ahead := s.From(from)
	if len(ahead) == 0 || from+work <= ahead[0].Start {
		return from + work
	}
	worked := ahead[0].worked - max(0, ahead[0].Start-from) + work
	last := ahead[sort.Search(len(ahead)-1, func(i int) bool { return ahead[i+1].worked >= worked })]
	return last.End + worked - last.worked
}
