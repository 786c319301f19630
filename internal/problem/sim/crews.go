package sim

import (
	"cmp"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// crewTimer is [Earliest] for crews. On each machine the jobs start in their order, each with the
// crew that is free first. They may end in another order, so their returns wait in a queue.
type crewTimer struct {
	in       shop.Instance
	stops    [2]constraint.Downtimes
	schedule shop.Schedule
	crews    [2]Queue // by when each is free
	last     [2]int64 // the latest start on each machine
	returns  Queue    // that are not yet counted
}

func earliestWithCrews(in shop.Instance, orders Orders) (shop.Schedule, error) {
	t := crewTimer{in: in, stops: constraint.DowntimesOfBoth(in), schedule: make(shop.Schedule, len(in.Jobs))}
	for _, m := range constraint.Machines {
		t.crews[m] = make(Queue, constraint.CrewsOn(in, m))
	}
	supply, second := constraint.SupplyOf(in), orders.Second
	var owed int64 // all that was taken, less the returns that are counted
	for _, j := range orders.First {
		limits := in.Constraints.Of(j)
		from := max(t.last[constraint.M1], limits.Release)
		for _, other := range limits.After {
			if t.schedule[other].M2 == nil {
				return nil, Fault{Rule: shop.RuleAfter, Job: j, Machine: constraint.M1, Time: from, Other: other}
			}
			from = max(from, t.schedule[other].End())
		}
		for owed += in.Jobs[j].Alpha; max(from, t.returns.First()) < supply.Reaches(owed); {
			from = max(from, t.returns.First())
			owed -= in.Jobs[t.returns.Pop()].Beta
		}
		if owed > supply.Total() {
			return nil, shortage(j, max(from, supply.Reaches(supply.Total())), owed-supply.Total())
		}
		t.place(j, constraint.M1, max(from, supply.Reaches(owed)))
		for ; len(second) > 0 && t.schedule[second[0]].M1 != nil; second = second[1:] {
			k := second[0]
			t.returns.Push(t.place(k, constraint.M2, t.schedule[k].M1[0].End), int32(k))
		}
	}
	return t.schedule, nil
}

// place starts an operation from a time on, and returns its end.
func (t *crewTimer) place(j int, m constraint.Machine, from int64) int64 {
	length := m.Length(t.in.Jobs[j])
	t.last[m] = t.stops[m].Fit(max(from, t.last[m], t.crews[m].First(), constraint.FixedOrNow(t.in, j, m)), length)
	*m.Pieces(&t.schedule[j]) = []shop.Piece{{Start: t.last[m], End: t.last[m] + length}}
	t.crews[m].ReplaceFirst(t.last[m]+length, 0)
	return t.last[m] + length
}

// WithoutCrews returns a schedule that names no crews.
func WithoutCrews(schedule shop.Schedule) shop.Schedule {
	if !slices.ContainsFunc(schedule, func(t shop.Timing) bool { return t.M1Crew != 0 || t.M2Crew != 0 }) {
		return schedule
	}
	schedule = slices.Clone(schedule)
	for j := range schedule {
		schedule[j].M1Crew, schedule[j].M2Crew = 0, 0
	}
	return schedule
}

// WithCrews returns a schedule with a crew for each operation on a machine that has several. Crews
// are equal, so any that is free at its start will do. It is the one that the job has in old, which may
// be nil, or else the lowest that no work under way at now will need. Where none is free, the first to be is taken.
func WithCrews(in shop.Instance, schedule, old shop.Schedule) shop.Schedule {
	if !in.Constraints.Crews.Several() || schedule == nil {
		return schedule
	}
	schedule = slices.Clone(schedule)
	for _, m := range constraint.Machines {
		if count := in.Constraints.Crews.On(m.Number()); count > 1 {
			assignCrews(in, m, count, schedule, old)
		}
	}
	return schedule
}

func assignCrews(in shop.Instance, m constraint.Machine, count int, schedule, old shop.Schedule) {
	span := func(j int) shop.Piece {
		pieces := *m.Pieces(&schedule[j])
		return shop.Piece{Start: pieces[0].Start, End: pieces[len(pieces)-1].End}
	}
	wanted := func(j int) int {
		if old == nil || *m.Crew(&old[j]) < 1 || *m.Crew(&old[j]) > count {
			return 0
		}
		return *m.Crew(&old[j])
	}
	freeAt, keptFrom := make([]int64, count+1), slices.Repeat([]int64{constraint.Never}, count+1) // by crew
	jobs := schedule.ByStart()
	for _, j := range jobs {
		if now := in.Constraints.Now; span(j).Start < now && span(j).End > now {
			keptFrom[wanted(j)] = span(j).Start
		}
	}
	slices.SortStableFunc(jobs, func(j, k int) int { return cmp.Or(comparePieces(span(j), span(k)), wanted(k)-wanted(j)) })
	var busy, idle Queue // by their end, and by their number. A crew that was wanted may be in either by mistake.
	for crew := range int32(count) {
		idle.Push(int64(crew+1), crew+1)
	}
	for _, j := range jobs {
		piece := span(j)
		for busy.First() <= piece.Start {
			crew := busy.Pop()
			idle.Push(int64(crew), crew)
		}
		crew := wanted(j)
		isKept := func(crew int) bool {
			isOwn := crew == wanted(j) && keptFrom[crew] == piece.Start
			return !isOwn && piece.Start <= keptFrom[crew] && keptFrom[crew] < piece.End
		}
		if crew == 0 || freeAt[crew] > piece.Start || isKept(crew) {
			crew = takeIdle(&idle, func(crew int) bool { return freeAt[crew] <= piece.Start }, isKept)
		}
		if crew == 0 {
			crew = 1 + slices.Index(freeAt[1:], slices.Min(freeAt[1:]))
		}
		*m.Crew(&schedule[j]), freeAt[crew] = crew, max(freeAt[crew], piece.End)
		busy.Push(freeAt[crew], int32(crew))
	}
}

// takeIdle takes the lowest free crew from a queue, and one that is kept only for want of another. It returns 0 if none is free.
func takeIdle(idle *Queue, isFree, isKept func(int) bool) (crew int) {
	var kept []int
	for len(*idle) > 0 && crew == 0 {
		switch next := int(idle.Pop()); {
		case !isFree(next):
		case isKept(next):
			kept = append(kept, next)
		default:
			crew = next
		}
	}
	if crew == 0 && kept != nil {
		crew, kept = kept[0], kept[1:]
	}
	for _, other := range kept {
		idle.Push(int64(other), int32(other))
	}
	return crew
}
