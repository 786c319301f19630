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
}

// Move says how much later a job runs than in the old plan. A negative time is
// sooner, and at least one of the three is not zero.
type Move struct {
	Job     int   // the job's index
	M1Start int64 // the change in its start on M1
	M2Start int64 // the change in its start on M2
	End     int64 // the change in its end on M2
}
