package shop

import (
	"fmt"
	"strconv"
)

// Limits on an instance. Within them no sum overflows, and every number in a
// result is exact in programs that read JSON numbers as floating point.
const (
	// MaxJobs is the largest number of jobs.
	MaxJobs = 1_000_000
	// MaxTotal bounds three sums, after scaling: of all p and q and any one time
	// that a job may wait for, of all alpha, and of V, all beta and all deliveries.
	MaxTotal int64 = 1 << 53
)

// Job is one unit of work. No field is negative.
type Job struct {
	ID    string // unique; if empty, the job is called J1, J2, ... by position
	P     int64  // time on M1
	Q     int64  // time on M2
	Alpha int64  // taken from the pool when the job starts on M1
	Beta  int64  // given back when the job ends on M2
}

// Instance is a set of jobs and the pool that they share. Elsewhere a job is
// known by its index in Jobs.
type Instance struct {
	Name            string
	InitialResource int64 // V, the units in the pool at time zero
	Jobs            []Job
	TimeScale       Scale // of P, Q and every time in a schedule or result
	ResourceScale   Scale // of Alpha, Beta and InitialResource

	Constraints Constraints
	Labels      Labels
	Calendar    *Calendar // nil if times are only numbers
}

// JobID returns the name of job j: its ID, or "J" and its position from 1.
func (in Instance) JobID(j int) string {
	if id := in.Jobs[j].ID; id != "" {
		return id
	}
	return "J" + strconv.Itoa(j+1)
}

// Validate reports the first reason why the instance cannot be worked on: a
// negative value, a repeated id, a circle in After, or a size past the limits. An
// instance whose pool is too small, or whose constraints conflict, is valid, and infeasible.
func (in Instance) Validate() error {
	switch {
	case len(in.Jobs) > MaxJobs:
		return fmt.Errorf("the instance has %d jobs; the limit is %d", len(in.Jobs), MaxJobs)
	case in.InitialResource < 0 || in.InitialResource > MaxTotal:
		return fmt.Errorf("the initial resource is %d; expected 0 to 2^53", in.InitialResource)
	case in.TimeScale > MaxScale || in.ResourceScale > MaxScale:
		return fmt.Errorf("the instance has more than %d decimal places; use a smaller unit", MaxScale)
	}
	seen := make(map[string]int, len(in.Jobs))
	time, taken, supplied := int64(0), int64(0), in.InitialResource
	for j, job := range in.Jobs {
		id := in.JobID(j)
		if first, repeated := seen[id]; repeated {
			return fmt.Errorf("jobs %d and %d are both called %q; give each job its own id", first+1, j+1, id)
		}
		seen[id] = j
		if min(job.P, job.Q, job.Alpha, job.Beta) < 0 {
			return fmt.Errorf("job %q has a negative value; p, q, alpha and beta are 0 or more", id)
		}
		time, taken, supplied = time+job.P+job.Q, taken+job.Alpha, supplied+job.Beta
		if max(job.P, job.Q, job.Alpha, job.Beta, time, taken, supplied) > MaxTotal {
			return fmt.Errorf("job %q takes the total time or resource past 2^53; use a larger unit", id)
		}
	}
	if err := in.Calendar.validate(); err != nil {
		return err
	}
	return in.validateConstraints(time, supplied)
}

// Loads returns the total time that the jobs need on M1 and on M2.
func (in Instance) Loads() (m1, m2 int64) {
	for _, job := range in.Jobs {
		m1 += job.P
		m2 += job.Q
	}
	return m1, m2
}

// FinalResource returns the level of the pool after the last job and the last
// delivery. It is negative only for an infeasible instance.
func (in Instance) FinalResource() int64 {
	level := in.InitialResource
	for _, job := range in.Jobs {
		level += job.Beta - job.Alpha
	}
	for _, delivery := range in.Constraints.Deliveries {
		level += delivery.Amount
	}
	return level
}

// Mirror returns the instance with time reversed (Lemma 2): p trades places with
// q and alpha with beta, and the pool starts at its final level. In every mode
// the two have the same optimum, and [Schedule.Mirror] maps their schedules.
//
// Lemma 2 is about the paper's problem. If the instance is [Instance.Constrained],
// the result mirrors it without its constraints, and with every delivery there
// from the start. Its optimum is then only a lower bound. Crews stay, and trade places.
func (in Instance) Mirror() Instance {
	mirror := in
	mirror.Constraints = Constraints{Crews: Crews{M1: in.Constraints.Crews.M2, M2: in.Constraints.Crews.M1}}
	mirror.Labels.M1, mirror.Labels.M2 = in.Labels.M2, in.Labels.M1
	mirror.InitialResource = in.FinalResource()
	mirror.Jobs = make([]Job, len(in.Jobs))
	for j, job := range in.Jobs {
		mirror.Jobs[j] = Job{ID: job.ID, P: job.Q, Q: job.P, Alpha: job.Beta, Beta: job.Alpha}
	}
	return mirror
}
