package steady

import (
	"cmp"
	"context"
	"slices"

	"example.com/f2rp/internal/planning/past"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/shop"
)

// workPiece is one piece of work in a replay.
type workPiece struct {
	job     int
	machine constraint.Machine
	piece   shop.Piece // at its time in the guide, with today's length
	last    bool       // of its operation
}

// workPieces lists the pieces of a guide in order of time.
func (o Old) workPieces(guide shop.Schedule) []workPiece {
	var workPieces []workPiece
	for j := range guide {
		for _, machine := range constraint.Machines {
			pieces := past.Resized(*machine.Pieces(&guide[j]), machine.Length(o.in.Jobs[j]))
			for i, piece := range pieces {
				workPieces = append(workPieces, workPiece{job: j, machine: machine, piece: piece, last: i == len(pieces)-1})
			}
		}
	}
	slices.SortStableFunc(workPieces, func(a, b workPiece) int {
		return cmp.Or(cmp.Compare(a.piece.Start, b.piece.Start), cmp.Compare(a.piece.End, b.piece.End))
	})
	return workPieces
}

// replay runs the pieces of a guide in their order, each as soon as it can or,
// with wait, no sooner than in the guide. Each keeps its crew. It is the retiming for
// preemption and for crews, and returns nil without either, or if the pool runs short for good.
func (o Old) replay(guide shop.Schedule, wait bool) shop.Schedule {
	if o.mode != shop.Preemptive && !o.in.Constraints.Crews.Several() {
		return nil
	}
	guide = sim.WithCrews(o.in, guide, o.crewed)
	schedule, ready := make(shop.Schedule, len(guide)), make([]int64, len(guide))
	pool := ledger{jobs: o.in.Jobs, supply: constraint.SupplyOf(o.in)}
	free := [2]map[int]int64{{}, {}} // by machine and crew
	for _, s := range o.workPieces(guide) {
		job, limits, pieces := o.in.Jobs[s.job], o.in.Constraints.Of(s.job), s.machine.Pieces(&schedule[s.job])
		crew, work := *s.machine.Crew(&guide[s.job]), s.piece.End-s.piece.Start
		from := max(free[s.machine][crew], ready[s.job], constraint.FixedOrNow(o.in, s.job, s.machine), limits.Release)
		if wait {
			from = max(from, s.piece.Start)
		}
		if s.machine == constraint.M1 && len(*pieces) == 0 {
			for _, other := range limits.After {
				from = max(from, ready[other])
			}
			if from = pool.take(job.Alpha, from); from >= constraint.Never {
				return nil
			}
		}
		if o.mode != shop.Preemptive {
			from = o.downtime[s.machine].Fit(from, work)
		}
		*pieces = appendWork(*pieces, o.downtime[s.machine], from, work)
		end := (*pieces)[len(*pieces)-1].End
		free[s.machine][crew], ready[s.job] = end, end
		if s.machine == constraint.M2 && s.last {
			pool.returns.Push(end, int32(s.job))
		}
	}
	return schedule
}

// ledger is the pool of a replay.
type ledger struct {
	jobs    []shop.Job
	supply  constraint.Supply
	owed    int64     // all that was taken, less the returns that were counted
	counted int64     // the time of the last of those
	returns sim.Queue // not yet counted
}

// take returns the first time, from one on, at which the units are there, or Never.
func (l *ledger) take(units, from int64) int64 {
	for l.owed += units; max(from, l.counted, l.returns.First()) < l.supply.Reaches(l.owed); {
		l.counted = max(l.counted, l.returns.First())
		l.owed -= l.jobs[l.returns.Pop()].Beta
	}
	return max(from, l.counted, l.supply.Reaches(l.owed))
}

// appendWork adds the pieces of some work that starts from a time on, and is split around downtime.
func appendWork(pieces []shop.Piece, stops constraint.Downtimes, from, work int64) []shop.Piece {
	end := stops.Finish(from, work)
	for piece := range stops.Split(from, work) {
		last := len(pieces) - 1
		switch {
		case last >= 0 && pieces[last].End == piece.Start && stops.Fit(piece.Start-1, 2) == piece.Start-1:
			pieces[last].End = piece.End
		case piece.Start < piece.End || piece.End == end:
			pieces = append(pieces, piece)
		}
	}
	return pieces
}

// shiftOperations moves one operation at a time towards its old time, while all else stays.
// It is the timetabling for schedules with interruptions, and asks the simulator at each try.
func (b *approach) shiftOperations(ctx context.Context) {
	for before := constraint.Never; b.best.Upper() < before; {
		before = b.best.Upper()
		for _, j := range slices.Backward(b.best.Schedule().ByStart()) {
			if ctx.Err() != nil {
				return
			}
			if b.has(j) {
				b.shiftJob(j)
			}
		}
	}
}

func (b *approach) shiftJob(j int) {
	job := b.in.Jobs[j]
	was := shop.Timing{M1: past.Resized(b.plan[j].M1, job.P), M2: past.Resized(b.plan[j].M2, job.Q)}
	try := func(timing shop.Timing) bool {
		schedule := slices.Clone(b.best.Schedule())
		schedule[j] = timing
		return b.best.Try(schedule, source)
	}
	if try(was) {
		return
	}
	for _, machine := range []constraint.Machine{constraint.M2, constraint.M1} {
		tryOn := func(pieces []shop.Piece) bool {
			timing := b.best.Schedule()[j]
			*machine.Pieces(&timing) = pieces
			return try(timing)
		}
		old := *machine.Pieces(&was)
		if tryOn(old) {
			continue
		}
		for by := old[0].Start - (*machine.Pieces(&b.best.Schedule()[j]))[0].Start; by != 0; by /= 2 {
			tryOn(shifted(*machine.Pieces(&b.best.Schedule()[j]), by))
		}
	}
}
