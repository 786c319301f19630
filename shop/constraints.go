package shop

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
)

// MaxEntries bounds each of three lists: the deliveries, the downtime, and the
// entries of After in all jobs together.
const MaxEntries = 2_000_000

// Constraints are what a real plan adds to the paper's problem. The zero value
// adds nothing. They mean the same in all three modes, and no time is negative.
type Constraints struct {
	// Jobs is empty, or has an entry for each of [Instance.Jobs].
	Jobs       []JobConstraints
	Deliveries []Delivery
	Downtime   []Downtime
	// Now is the present. Nothing starts sooner, except at a fixed start, and
	// what began sooner ran unbroken until then.
	Now int64
	// Crews lets a machine run several jobs at once. Only the [NonPermutation] mode has them.
	Crews Crews
	// CostScale is the scale of each job's LateCost.
	CostScale Scale
}

// Crews is how many equal crews each machine has. Zero is one. An operation keeps one
// crew from start to end, and downtime stops all of a machine's crews.
type Crews struct{ M1, M2 int }

// On returns the number of crews of machine 1 or 2.
func (c Crews) On(machine int) int { return max(1, [...]int{1: c.M1, 2: c.M2}[machine]) }

// Several reports whether some machine has more than one crew.
func (c Crews) Several() bool { return max(c.M1, c.M2) > 1 }

// JobConstraints are the constraints on one job. A nil time is no constraint.
type JobConstraints struct {
	Release  int64  // the job starts on M1 no sooner
	Deadline *int64 // it ends on M2 no later, unless it has a LateCost
	// After lists jobs by their index. This one starts on M1 no sooner than each
	// of them ends on M2. Only the times are compared.
	After   []int
	M1Start *int64 // the job starts on M1 exactly then
	M2Start *int64 // the job starts on M2 exactly then
	// LateCost, if above 0, lets the job end after its Deadline, at that cost for each unit of
	// time. The best plan has the least total cost, and among those the least makespan.
	LateCost int64
}

// Delivery adds units to the pool. They can be taken at that very time.
type Delivery struct {
	Time   int64
	Amount int64
}

// Downtime is a stop of one machine. An operation ends by Start or begins from
// End on, unless the mode lets it pause. Stops may overlap.
type Downtime struct {
	Machine int // 1 or 2
	Start   int64
	End     int64
}

// Of returns the constraints on job j, which are none if c.Jobs is empty.
func (c Constraints) Of(j int) JobConstraints {
	if len(c.Jobs) == 0 {
		return JobConstraints{}
	}
	return c.Jobs[j]
}

// Constrained reports whether the instance is more than the paper's problem.
// It looks at every field of [Constraints] and [JobConstraints], so a new one counts by itself.
func (in Instance) Constrained() bool {
	c := in.Constraints
	c.Jobs, c.CostScale = nil, 0
	if !c.Crews.Several() {
		c.Crews = Crews{}
	}
	if setsAField(reflect.ValueOf(c)) {
		return true
	}
	for j := range in.Constraints.Jobs {
		if setsAField(reflect.ValueOf(&in.Constraints.Jobs[j]).Elem()) {
			return true
		}
	}
	return false
}

// setsAField reports whether a struct has a field that is neither zero nor an empty list.
func setsAField(v reflect.Value) bool {
	for i := range v.NumField() {
		if field := v.Field(i); !field.IsZero() && (field.Kind() != reflect.Slice || field.Len() > 0) {
			return true
		}
	}
	return false
}

// validateConstraints takes the sums of all p and q, and of V and all beta.
func (in Instance) validateConstraints(work, supplied int64) error {
	c := in.Constraints
	switch {
	case len(c.Jobs) != 0 && len(c.Jobs) != len(in.Jobs):
		return fmt.Errorf("there are constraints for %d jobs, and %d jobs; give an entry for each job, or none",
			len(c.Jobs), len(in.Jobs))
	case max(len(c.Deliveries), len(c.Downtime)) > MaxEntries:
		return fmt.Errorf("there are more than %d deliveries or stops; merge some", MaxEntries)
	case min(c.Crews.M1, c.Crews.M2) < 0 || max(c.Crews.M1, c.Crews.M2) > MaxJobs:
		return fmt.Errorf("the crews are %d and %d; expected 1 to %d on each machine", c.Crews.M1, c.Crews.M2, MaxJobs)
	}
	// All the work must fit behind any time that a job may have to wait for.
	latest := MaxTotal - work
	if err := checkTime(c.Now, latest); err != nil {
		return fmt.Errorf("now %w", err)
	}
	for i, delivery := range c.Deliveries {
		if err := checkTime(delivery.Time, latest); err != nil {
			return fmt.Errorf("the time of delivery %d %w", i+1, err)
		}
		if delivery.Amount < 0 || delivery.Amount > MaxTotal-supplied {
			return fmt.Errorf("the amount of delivery %d is negative, or takes the total resource past 2^53", i+1)
		}
		supplied += delivery.Amount
	}
	for i, stop := range c.Downtime {
		if err := stop.validate(latest); err != nil {
			return fmt.Errorf("downtime %d %w", i+1, err)
		}
	}
	entries := 0
	for j, job := range c.Jobs {
		if err := job.validate(len(in.Jobs), latest); err != nil {
			return fmt.Errorf("job %q: %w", in.JobID(j), err)
		}
		entries += len(job.After)
	}
	if entries > MaxEntries {
		return fmt.Errorf("after has %d entries in all; the limit is %d", entries, MaxEntries)
	}
	return cmp.Or(in.findCircle(), in.validateLateCosts(work))
}

func (stop Downtime) validate(latest int64) error {
	switch {
	case stop.Machine != 1 && stop.Machine != 2:
		return fmt.Errorf("is on machine %d; expected 1 or 2", stop.Machine)
	case stop.End < stop.Start:
		return errors.New("ends before it starts; swap the two times")
	case stop.Start < 0:
		return checkTime(stop.Start, latest)
	}
	return checkTime(stop.End, latest)
}

func (job JobConstraints) validate(jobs int, latest int64) error {
	for _, time := range [...]struct {
		key    Rule
		value  *int64
		latest int64
	}{
		{RuleRelease, &job.Release, latest},
		{RuleDeadline, job.Deadline, MaxTotal},
		{RuleM1Start, job.M1Start, latest},
		{RuleM2Start, job.M2Start, latest},
	} {
		if time.value == nil {
			continue
		}
		if err := checkTime(*time.value, time.latest); err != nil {
			return fmt.Errorf("%s %w", time.key, err)
		}
	}
	for _, other := range job.After {
		if other < 0 || other >= jobs {
			return fmt.Errorf("after has the index %d, which is no job", other)
		}
	}
	return nil
}

func checkTime(time, latest int64) error {
	switch {
	case time < 0:
		return errors.New("is negative; times count from 0")
	case time > latest:
		return errors.New("takes the total time past 2^53; use a larger unit")
	}
	return nil
}
