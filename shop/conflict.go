package shop

// Conflict says why an instance with constraints has no schedule.
type Conflict struct {
	// Constraints cannot hold together, even without all the others. The list is
	// empty if the pool is too small with every delivery there from the start.
	Constraints []Constraint
	// Minimal is set if each of them was shown to be needed: without any one, the
	// rest can hold.
	Minimal bool
	// ExtraResource is the least addition to V with which a schedule was found, or 0 if none was.
	ExtraResource int64
	// Message says the same in words, with what to loosen.
	Message string
}

// Constraint names one constraint of an instance. The times of all deliveries
// count as one, and without it every delivery is there from the start.
type Constraint struct {
	Key   Rule // from RuleRelease to RuleNow
	Job   int  // the job's index, for a key of [JobConstraints]
	Other int  // for RuleAfter, the index of the job that comes first
	Index int  // for RuleDowntime, the index in [Constraints.Downtime]
}
