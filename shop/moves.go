package shop

// Moves says how a plan that was made again differs from the old one. Each list
// is in the order in which the jobs start in the new plan. A job of the old plan
// that is not in Moved starts and ends when it did. If there is no new plan, only
// Begun is filled in, in the order of the instance.
type Moves struct {
	Moved []Move
	Added []int // the indices of the jobs that the old plan lacks
	// Begun has the indices of the jobs that began before now, and so keep their
	// start. Such a job is in Moved too if the rest of it has moved.
	Begun []int

	// Movement is the sum of |new start - old start| over the operations that had not begun, up to 2^62.
	Movement int64
	// OldOrder is nil if the old orders no longer keep the constraints, or there is no new plan.
	OldOrder *OldOrder
}

// OldOrder is what the old plan would give if it kept its orders, and was only pushed back as far as it must be.
type OldOrder struct{ Makespan, LateCost, Movement int64 }

// Move says how much later a job runs than in the old plan. A negative time is
// sooner, and at least one of the three is not zero.
type Move struct {
	Job     int   // the job's index
	M1Start int64 // the change in its start on M1
	M2Start int64 // the change in its start on M2
	End     int64 // the change in its end on M2
}
