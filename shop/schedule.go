package shop

import (
	"cmp"
	"slices"
)

// Piece is an uninterrupted stretch of an operation, from Start up to End.
type Piece struct {
	Start, End int64
}

// Timing says when one job runs. Each operation is a list of pieces in order of
// time: exactly one piece unless the mode is [Preemptive].
type Timing struct {
	M1, M2 []Piece
	// M1Crew and M2Crew count from 1. They are 0 where the machine has one crew. A
	// schedule that names none is valid if some assignment of the crews is.
	M1Crew, M2Crew int
}

// Start returns when the job first starts on M1, and takes its alpha.
// M1 must not be empty.
func (t Timing) Start() int64 { return t.M1[0].Start }

// End returns when the job last ends on M2, and gives back its beta.
// M2 must not be empty.
func (t Timing) End() int64 { return t.M2[len(t.M2)-1].End }

// Schedule holds a Timing for each job, in the order of [Instance.Jobs].
type Schedule []Timing

// Makespan returns the time at which the last operation on M2 ends.
func (s Schedule) Makespan() int64 {
	var makespan int64
	for _, timing := range s {
		if len(timing.M2) > 0 {
			makespan = max(makespan, timing.End())
		}
	}
	return makespan
}

// Mirror returns the schedule read backwards. It is valid for [Instance.Mirror]
// exactly when s is valid for the instance, if that has no constraints (Lemma 2).
func (s Schedule) Mirror() Schedule {
	makespan := s.Makespan()
	reverse := func(pieces []Piece) []Piece {
		reversed := make([]Piece, len(pieces))
		for i, piece := range pieces {
			reversed[len(pieces)-1-i] = Piece{Start: makespan - piece.End, End: makespan - piece.Start}
		}
		return reversed
	}
	mirror := make(Schedule, len(s))
	for j, timing := range s {
		mirror[j] = Timing{M1: reverse(timing.M2), M2: reverse(timing.M1), M1Crew: timing.M2Crew, M2Crew: timing.M1Crew}
	}
	return mirror
}

// ByStart returns the indices of the jobs in the order in which they start.
// A job with no pieces on one of the machines is left out.
func (s Schedule) ByStart() []int {
	type start struct {
		time int64
		job  int
	}
	starts := make([]start, 0, len(s))
	for j, timing := range s {
		if len(timing.M1) > 0 && len(timing.M2) > 0 {
			starts = append(starts, start{timing.Start(), j})
		}
	}
	slices.SortFunc(starts, func(a, b start) int {
		if a.time != b.time {
			return cmp.Compare(a.time, b.time)
		}
		x, y := s[a.job], s[b.job]
		return cmp.Or(cmp.Compare(x.M1[0].End, y.M1[0].End), cmp.Compare(x.M2[0].Start, y.M2[0].Start), cmp.Compare(x.End(), y.End()), a.job-b.job)
	})
	order := make([]int, len(starts))
	for i, s := range starts {
		order[i] = s.job
	}
	return order
}

// Level is the content of the pool from Time until the next change.
type Level struct {
	Time, Units int64
}

// Levels returns the content of the pool at time zero and after each later
// instant at which a job takes or gives, or a delivery comes.
func (s Schedule) Levels(in Instance) []Level {
	changes := make([]Level, 1, 2*len(s)+1)
	changes[0].Units = in.InitialResource
	for j, timing := range s {
		if len(timing.M1) > 0 && len(timing.M2) > 0 {
			changes = append(changes, Level{timing.Start(), -in.Jobs[j].Alpha}, Level{timing.End(), in.Jobs[j].Beta})
		}
	}
	for _, delivery := range in.Constraints.Deliveries {
		changes = append(changes, Level{delivery.Time, delivery.Amount})
	}
	slices.SortFunc(changes, func(a, b Level) int { return cmp.Compare(a.Time, b.Time) })
	levels := changes[:1]
	for _, change := range changes[1:] {
		last := &levels[len(levels)-1]
		if change.Time == last.Time {
			last.Units += change.Units
		} else {
			levels = append(levels, Level{change.Time, last.Units + change.Units})
		}
	}
	return levels
}
