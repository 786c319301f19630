package shop

// Explanation says why a plan takes as long as it does, and what would shorten it.
type Explanation struct {
	// Result is the best that was found with nothing changed. If it has no schedule, all else is empty.
	Result Result
	// Schedule is the one that is explained: the one that was given, or else the result's.
	Schedule Schedule
	// Chain is a critical path. Each of its operations starts when the one before it ends, and the last ends the plan.
	Chain []Wait
	// WhatIf has the changes that were solved for, the most helpful first.
	WhatIf []WhatIf
}

// Wait says why an operation, or one piece of it, starts no sooner.
type Wait struct {
	Job     int // the job's index
	Machine int // 1 or 2
	Piece
	For   Cause
	Other int // the index of the job that it waited for, or -1
}

// Cause is what an operation waited for.
type Cause string

// The causes.
const (
	CauseCrew     Cause = "crew"     // all of the machine's crews were busy, until the other job left it
	CauseOwnM1    Cause = "own_m1"   // its own end on M1
	CausePool     Cause = "pool"     // what the other job gave back
	CauseAfter    Cause = "after"    // the end of the other job, which must come first
	CauseRelease  Cause = "release"  // its release
	CauseDelivery Cause = "delivery" // a delivery to the pool
	CauseDowntime Cause = "downtime" // the end of a stop
	CauseFixed    Cause = "fixed"    // its start is fixed
	CauseNow      Cause = "now"      // the present
	CauseNothing  Cause = "nothing"  // it starts at time zero, or could start sooner
)

// WhatIf is the best that was found after one change to the instance.
type WhatIf struct {
	// Change says it in the user's words, such as "20 more flats".
	Change string
	// InitialResource and Crews are those of the changed instance.
	InitialResource int64
	Crews           Crews
	// Dropped is the release or the link that was taken out, or nil.
	Dropped *Constraint

	Makespan, LowerBound         int64
	LateCost, LateCostLowerBound int64
	// Certain is set if this beats the bounds of the unchanged instance, so that no plan without the change is as good.
	Certain bool
}
