package shop

import "time"

// Status says what is known about a result. Without constraints it is never
// Unknown, since Lemma 1 then decides feasibility and gives a schedule.
type Status string

// The statuses.
const (
	Optimal    Status = "optimal"    // the lower bound equals the makespan, and that on any late cost equals the cost
	Feasible   Status = "feasible"   // a valid schedule, not proved to be the best
	Infeasible Status = "infeasible" // V is below the minimum, or the constraints cannot all hold
	Unknown    Status = "unknown"    // no schedule was found, and none was ruled out
)

// StopReason says why a search ended.
type StopReason string

// The reasons to stop.
const (
	StoppedByProof         StopReason = "proof"
	StoppedByTimeLimit     StopReason = "time_limit" // or the context's deadline
	StoppedByInterrupt     StopReason = "interrupt"  // the context was cancelled
	StoppedByMemoryLimit   StopReason = "memory_limit"
	StoppedByEngineFailure StopReason = "engine_failure"
	StoppedByGapLimit      StopReason = "gap_limit" // the gap is proved to be within Options.GapLimit
	// StoppedByWorkLimit ends a branch and bound alone, if a queue for M2 has too many orders to list.
	StoppedByWorkLimit StopReason = "work_limit"
)

// Result is the answer for one instance. Its numbers are at the instance's scales.
type Result struct {
	Mode      Mode
	Engine    Engine // the one asked for
	Status    Status
	StoppedBy StopReason

	// Schedule has passed the simulator, and no schedule is shorter than
	// LowerBound. All three are zero if the instance is infeasible. If the status
	// is Unknown, there is only the bound.
	Schedule   Schedule
	Makespan   int64
	LowerBound int64
	// LateCost is the schedule's total, at [Instance.LateCostScale], and no schedule costs less
	// than LateCostLowerBound. LowerBound then holds for the schedules that cost no more.
	LateCost, LateCostLowerBound int64

	InitialResource int64 // the V that was solved for
	// MinimumResource is the least V that admits a schedule (Lemma 1). With
	// constraints no smaller V does, but more may be needed.
	MinimumResource int64
	Shortage        *Shortage // set if V is below MinimumResource
	Conflict        *Conflict // set if an instance with constraints is infeasible
	Deadline        *Deadline // if V was chosen to meet one, else nil
	Moves           *Moves    // set if the result was made from an old plan

	Elapsed time.Duration
	// SecondOpinion is how long the native engine tried to refute a proof by
	// CP-SAT. Elapsed leaves it out.
	SecondOpinion time.Duration

	// Subsolvers says what each method has done. It is empty if no search was needed.
	Subsolvers []Subsolver

	History []Progress // improvements in order of time, thinned if there were many
	Notes   []string   // what a person should know about the run
}

// Gap returns the share of the makespan that is not proved necessary, from 0 to 1.
func (r Result) Gap() float64 {
	return Progress{Makespan: r.Makespan, LowerBound: r.LowerBound}.Gap()
}

// ResourceStatus says whether the V of a result with a Deadline is proved to be
// the least that meets it: Optimal if so, Feasible if not, Infeasible if no V
// does, and Unknown if none was found. Status speaks only of the makespan at that
// V. Without a Deadline it is empty.
func (r Result) ResourceStatus() Status {
	switch {
	case r.Deadline == nil:
		return ""
	case r.Status == Infeasible || r.Status == Unknown:
		return r.Status
	case r.Deadline.ResourceLowerBound < r.InitialResource:
		return Feasible
	}
	return Optimal
}

// Subsolver counts what one method of search has done. Which there are, and their
// names, may change from release to release.
type Subsolver struct {
	Name string
	// Work is deterministic time, summed over the workers: a count of operations, weighted
	// so that a unit is about a nanosecond of one core.
	Work int64
	// States is the nodes that a branch and bound expanded, the moves that a local search
	// tried, or the times that a bound was evaluated.
	States int64
	// Improvements is how often it gave a better schedule or a higher bound.
	Improvements int64
}

// Shortage is the place where even the order of Lemma 1, which needs the least pool, runs out.
// Every delivery counts as there from the start.
type Shortage struct {
	Job       int   // index of the first job that cannot start
	Position  int   // the number of jobs before it in that order
	Available int64 // the level of the pool when they have all ended
}

// Progress is the state of a search just after an improvement. There is none
// before the first schedule.
type Progress struct {
	Elapsed    time.Duration
	Makespan   int64
	LowerBound int64
	Source     string // who improved it, in words for people

	LateCost, LateCostLowerBound int64 // as in a [Result]. Where the cost falls, the makespan may rise.
}

// Gap returns the share of the makespan that is not proved necessary, from 0 to 1.
func (p Progress) Gap() float64 {
	if p.Makespan == 0 {
		return 0
	}
	return float64(p.Makespan-p.LowerBound) / float64(p.Makespan)
}
