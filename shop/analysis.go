package shop

// Analysis is what can be said about an instance without searching.
type Analysis struct {
	// MinimumResource is the least V that admits a schedule, and MinimumOrder an
	// order of the jobs that needs no more (Lemma 1).
	MinimumResource int64
	MinimumOrder    []int
	// Shortage says why the instance is infeasible. If it is set, the fields
	// after AmpleMakespan are empty.
	Shortage *Shortage
	// AmpleResource is a V at which the pool no longer delays Johnson's schedule,
	// so that no larger V helps. AmpleMakespan is the length of that schedule.
	AmpleResource int64
	AmpleMakespan int64

	Bounds []Bound       // each holds in every mode
	Cases  []SpecialCase // the results of the paper that apply
}

// Bound is a makespan that no schedule beats.
type Bound struct {
	Name  string
	Value int64
}

// SpecialCase is a result of the paper whose conditions an instance meets.
type SpecialCase struct {
	Name      string
	Statement string
}
