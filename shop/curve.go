package shop

import "time"

// Curve is the makespan against V, from the least V that admits a schedule to
// the V beyond which more stops helping.
//
// With constraints, both ends take a search. The least V is proved if the first
// bound and the first point have the same V, and the other end if the last bound
// is the last point's makespan. There are no points if the status is Infeasible,
// which says that no V admits a schedule, or Unknown.
type Curve struct {
	Mode      Mode
	Engine    Engine
	Status    Status // Optimal if the makespan is proved at every V
	StoppedBy StopReason
	Conflict  *Conflict // why the status is Infeasible

	// Points has each V at which the best known makespan drops, by rising V.
	Points []Point
	// Bounds has each V at which the lower bound drops, by rising V. No V below
	// the first admits a schedule.
	Bounds []PoolBound

	Elapsed time.Duration
	Notes   []string
}

// Point is the best known schedule for every V from its own up to the next point's.
type Point struct {
	InitialResource int64
	Makespan        int64
	LowerBound      int64  // at InitialResource
	Status          Status // Optimal if LowerBound equals Makespan
	// ResourceLowerBound is a V below which no schedule is this short. The drop
	// is proved to lie at InitialResource if the two are equal.
	ResourceLowerBound int64
	Schedule           Schedule
}

// PoolBound is a makespan that no schedule beats, for every V from its own up
// to the next bound's.
type PoolBound struct {
	InitialResource int64
	LowerBound      int64
}

// Deadline is the part of a [Result] that answers "how few units for this deadline?".
type Deadline struct {
	Time int64
	// ResourceLowerBound is a V below which the deadline cannot be met. The
	// result's V is proved to be the least if the two are equal.
	ResourceLowerBound int64
	// Shortest is the makespan with an unlimited pool. If it is past Time, the
	// result is Infeasible, and its V is one that reaches Shortest.
	Shortest int64
	// ShortestUnknown is set if constraints left that makespan open, or leave no
	// schedule at all. Shortest is then only a lower bound, and no V may reach it.
	ShortestUnknown bool
}
