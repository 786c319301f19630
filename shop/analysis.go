package shop

// Analysis is what can be said about an instance without searching.
//
// Lemma 1, Johnson's rule and the special cases are about the paper's problem. With
// constraints, no V below MinimumResource admits a schedule, but more may be needed,
// and MinimumOrder, AmpleResource, AmpleMakespan and Cases are empty.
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

	Bounds        []Bound       // each holds in every mode
	LateCostBound int64         // a late cost that no schedule beats
	Cases         []SpecialCase // the results of the paper that apply

	// Clash is set if there is no Shortage, but the constraints are seen to leave no
	// schedule in any mode. Bounds is then empty. If neither is set, an instance with
	// constraints may still have no schedule.
	Clash bool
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
