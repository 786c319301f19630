package sim

import (
	"cmp"
	"reflect"
	"slices"
	"sort"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// Waits finds what the operations of a valid schedule waited for. A cause is something that
// ends just as the operation starts, and without which it could not have started an instant sooner.
type Waits struct {
	in       shop.Instance
	schedule shop.Schedule
	stops    [2]constraint.Downtimes
	supply   constraint.Supply
	levels   []shop.Level
	starts   [2][]int64 // of the pieces that have a length, in order
	ends     [2][]int64
	byEnd    [2][]Place // all pieces, by their end and then their start
}

// Place is one piece of a schedule.
type Place struct {
	Job     int
	Machine constraint.Machine
	Index   int // among the operation's pieces
}

// WaitsOf takes O(n log n), and each question after it about O(log n).
func WaitsOf(in shop.Instance, schedule shop.Schedule) *Waits {
	w := &Waits{in: in, schedule: schedule, stops: constraint.DowntimesOfBoth(in), supply: constraint.SupplyOf(in), levels: schedule.Levels(in)}
	order := OrdersOf(in, schedule).First
	for _, m := range constraint.Machines {
		for _, j := range order {
			for i, piece := range *m.Pieces(&schedule[j]) {
				if w.byEnd[m] = append(w.byEnd[m], Place{j, m, i}); piece.Start < piece.End {
					w.starts[m], w.ends[m] = append(w.starts[m], piece.Start), append(w.ends[m], piece.End)
				}
			}
		}
		slices.Sort(w.starts[m])
		slices.Sort(w.ends[m])
		slices.SortStableFunc(w.byEnd[m], func(a, b Place) int {
			return cmp.Or(cmp.Compare(w.piece(a).End, w.piece(b).End), cmp.Compare(w.piece(a).Start, w.piece(b).Start))
		})
	}
	return w
}

func (w *Waits) piece(p Place) shop.Piece { return (*p.Machine.Pieces(&w.schedule[p.Job]))[p.Index] }

func (w *Waits) last(j int, m constraint.Machine) Place {
	return Place{j, m, len(*m.Pieces(&w.schedule[j])) - 1}
}

// endingAt returns the pieces of a machine that end at a time, the longest first.
func (w *Waits) endingAt(m constraint.Machine, time int64) []Place {
	from := func(time int64) int {
		return sort.Search(len(w.byEnd[m]), func(i int) bool { return w.piece(w.byEnd[m][i]).End >= time })
	}
	return w.byEnd[m][from(time):from(time+1)]
}

// Of returns what a piece waited for.
func (w *Waits) Of(p Place) shop.Wait {
	wait, _ := w.explain(p)
	return wait
}

// explain also returns the piece whose end it was, if it was one.
func (w *Waits) explain(p Place) (wait shop.Wait, before *Place) {
	wait = shop.Wait{Job: p.Job, Machine: p.Machine.Number(), Piece: w.piece(p), Other: -1}
	wait.For, before = w.cause(p, wait.Start)
	if before != nil && wait.For != shop.CauseOwnM1 {
		wait.Other = before.Job
	}
	return wait, before
}

func (w *Waits) cause(p Place, start int64) (shop.Cause, *Place) {
	limits, isFirst := w.in.Constraints.Of(p.Job), p.Index == 0
	takes := isFirst && p.Machine == constraint.M1
	switch own := w.last(p.Job, constraint.M1); {
	case isFirst && constraint.Fixed(w.in, p.Job, p.Machine) != nil:
		return shop.CauseFixed, nil
	case isFirst && !takes && w.piece(own).End == start:
		return shop.CauseOwnM1, &own
	case start == 0:
		return shop.CauseNothing, nil
	}
	for i := 0; takes && i < len(limits.After); i++ {
		if other := w.last(limits.After[i], constraint.M2); w.piece(other).End == start {
			return shop.CauseAfter, &other
		}
	}
	if w.areAllBusyUntil(p.Machine, start) {
		if others := w.endingAt(p.Machine, start); len(others) > 0 && others[0] != p {
			return shop.CauseCrew, w.sameCrewOrFirst(p, others)
		}
	}
	if takes {
		if cause, other := w.poolCause(p.Job, start); cause != shop.CauseNothing {
			return cause, other
		}
	}
	switch stops := w.stops[p.Machine].From(start - 1); {
	case takes && limits.Release == start:
		return shop.CauseRelease, nil
	case len(stops) > 0 && stops[0].End == start:
		return shop.CauseDowntime, nil
	case isFirst && w.in.Constraints.Now == start:
		return shop.CauseNow, nil
	}
	// It may yet have had to let an operation of length zero pass.
	if others := w.endingAt(p.Machine, start); len(others) > 0 && others[0] != p && constraint.CrewsOn(w.in, p.Machine) == 1 {
		return shop.CauseCrew, &others[0]
	}
	return shop.CauseNothing, nil
}

func (w *Waits) areAllBusyUntil(m constraint.Machine, time int64) bool {
	begun, _ := slices.BinarySearch(w.starts[m], time)
	ended, _ := slices.BinarySearch(w.ends[m], time)
	return begun-ended >= constraint.CrewsOn(w.in, m)
}

func (w *Waits) sameCrewOrFirst(p Place, others []Place) *Place {
	isSame := func(other Place) bool {
		return w.piece(other).Start < w.piece(other).End && *p.Machine.Crew(&w.schedule[other.Job]) == *p.Machine.Crew(&w.schedule[p.Job])
	}
	return &others[max(0, slices.IndexFunc(others, isSame))]
}

// poolCause blames a delivery only if what the jobs give back at that time would not have been enough.
func (w *Waits) poolCause(j int, start int64) (shop.Cause, *Place) {
	at := sort.Search(len(w.levels), func(i int) bool { return w.levels[i].Time >= start })
	lacking := w.in.Jobs[j].Alpha - w.levels[at-1].Units
	if lacking <= 0 {
		return shop.CauseNothing, nil
	}
	var largest *Place
	for _, other := range w.endingAt(constraint.M2, start) {
		if beta := w.in.Jobs[other.Job].Beta; other.Job != j && other == w.last(other.Job, constraint.M2) && beta > 0 {
			if lacking -= beta; largest == nil || beta > w.in.Jobs[largest.Job].Beta {
				largest = &other
			}
		}
	}
	if lacking > 0 && w.supply.At(start) > w.supply.At(start-1) || largest == nil {
		return shop.CauseDelivery, nil
	}
	return shop.CausePool, largest
}

// Chain returns a critical path, from its first piece to one that ends the schedule.
func (w *Waits) Chain() (chain []shop.Wait) {
	ending := w.endingAt(constraint.M2, w.schedule.Makespan())
	if len(ending) == 0 {
		return nil
	}
	seen := map[Place]bool{}
	for p := &ending[0]; p != nil; {
		seen[*p] = true
		wait, before := w.explain(*p)
		if p = before; p != nil && seen[*p] { // operations of length zero may each wait for the other
			wait.For, wait.Other, p = shop.CauseNothing, -1, nil
		}
		chain = append(chain, wait)
	}
	slices.Reverse(chain)
	return chain
}

// shiftLeft starts each operation that waits for nothing ahead of those that start with it, until there is
// none. With crews, [Earliest] may leave such a one behind a job that waits. The rounds are limited to 50,000 / n.
func shiftLeft(in shop.Instance, schedule shop.Schedule, keepIfValid func(shop.Schedule) bool) {
	for range 50_000 / max(1, len(schedule)) {
		waits, guide, isLoose := WaitsOf(in, schedule), slices.Clone(schedule), false
		for j := range schedule {
			for _, m := range constraint.Machines {
				if wait := waits.Of(Place{j, m, 0}); wait.For == shop.CauseNothing && wait.Start > 0 {
					*m.Pieces(&guide[j]), isLoose = []shop.Piece{{Start: wait.Start - 1, End: wait.End - 1}}, true
				}
			}
		}
		if !isLoose {
			return
		}
		shifted, err := Earliest(in, OrdersOf(in, guide))
		if err != nil || reflect.DeepEqual(shifted, schedule) || !keepIfValid(shifted) {
			return
		}
		schedule = shifted
	}
}
