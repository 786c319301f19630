package constraint

import (
	"fmt"

	"example.com/f2rp/shop"
)

// NoJob is the job of a fault that belongs to the whole schedule.
const NoJob = -1

// Fault holds the facts of a [shop.Fault], for package summary to put into words.
type Fault struct {
	Rule         shop.Rule
	Job          int
	Machine      Machine
	Time, Amount int64

	Other   int        // the other job; with NoJob, how many jobs the schedule has; for RuleCrews, the crew
	Piece   shop.Piece // the piece that is malformed, or the downtime that is met
	Paused  bool       // the fault is that the operation is interrupted at Time
	Missing bool       // the job is on neither machine
}

// Error is for the failure of an engine. It counts jobs from 1, and its numbers are scaled.
func (f Fault) Error() string {
	if f.Job == NoJob {
		return fmt.Sprintf("the schedule, of %d jobs, breaks the rule %q", f.Other, f.Rule)
	}
	return fmt.Sprintf("job %d breaks the rule %q on M%d at time %d, by %d", f.Job+1, f.Rule, f.Machine.Number(), f.Time, f.Amount)
}

// Check appends the faults of some jobs under the constraints. Their pieces must be well formed.
func Check(faults []Fault, in shop.Instance, schedule shop.Schedule, jobs []int) []Fault {
	var kinds []*Kind
	for _, kind := range Kinds {
		if kind.In(in) {
			kinds = append(kinds, kind)
		}
	}
	if kinds == nil {
		return faults
	}
	c := checker{Constraints: in.Constraints, schedule: schedule, stops: DowntimesOfBoth(in), faults: faults}
	for _, j := range jobs {
		for _, kind := range kinds {
			if kind.checkJob != nil {
				kind.checkJob(&c, j)
			}
		}
		for _, m := range Machines {
			for _, kind := range kinds {
				if kind.checkOperation != nil {
					kind.checkOperation(&c, j, m)
				}
			}
		}
	}
	return c.faults
}

type checker struct {
	shop.Constraints
	schedule shop.Schedule
	stops    [2]Downtimes
	faults   []Fault
}

func (c *checker) report(fault Fault) { c.faults = append(c.faults, fault) }

func (c *checker) pieces(j int, m Machine) []shop.Piece { return *m.Pieces(&c.schedule[j]) }
