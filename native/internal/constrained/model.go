// Package constrained is the native engine's view of an instance with side constraints,
// and the bounds that need no search. The packages below it search.
//
// Nothing here rests on the paper's results, except through a relaxation: an
// instance of the paper's problem whose optimum is no longer.
package constrained

import (
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// Job is a job with the limits that hold for it in every schedule. They follow
// from its own constraints, and from those of the jobs before and after it.
type Job struct {
	Length [2]int64 // p and q
	Alpha  int64
	Beta   int64
	Head   [2]int64 // it starts on each machine no sooner
	Fixed  [2]int64 // its fixed starts, or Never
	Latest int64    // it starts on M1 no later
	Done   int64    // it ends no sooner
	Due    int64    // it ends no later
	Tail   int64    // the schedule goes on for at least this long after it ends

	Before []int32 // the jobs that must end before it starts
	Behind []int32 // the jobs that start only once it has ended
}

// Gain returns beta less alpha.
func (j *Job) Gain() int64 { return j.Beta - j.Alpha }

// Instant reports whether the job takes no time on either machine.
func (j *Job) Instant() bool { return j.Length == [2]int64{} }

// Model is an instance in one mode. It does not change once it is made.
type Model struct {
	In     shop.Instance
	Mode   shop.Mode
	Jobs   []Job
	Stops  [2]constraint.Stops
	Supply constraint.Supply
	Now    int64
	// Horizon is a time by which some schedule ends, if there is any.
	Horizon int64

	shortest int64 // the least p + q of any job
}

// New returns the model of a valid instance, in O(n log n).
func New(in shop.Instance, mode shop.Mode) *Model {
	m := &Model{
		In:     in,
		Mode:   mode,
		Jobs:   make([]Job, len(in.Jobs)),
		Stops:  [2]constraint.Stops{constraint.StopsOf(in, constraint.M1), constraint.StopsOf(in, constraint.M2)},
		Supply: constraint.SupplyOf(in),
		Now:    in.Constraints.Now,
	}
	for j, given := range in.Jobs {
		job, limits := &m.Jobs[j], in.Constraints.Of(j)
		job.Length = [2]int64{given.P, given.Q}
		job.Alpha, job.Beta = given.Alpha, given.Beta
		job.Head[constraint.M1] = max(limits.Release, constraint.Opens(in, j, constraint.M1))
		job.Head[constraint.M2] = constraint.Opens(in, j, constraint.M2)
		job.Fixed = [2]int64{orNever(limits.M1Start), orNever(limits.M2Start)}
		job.Due = orNever(limits.Deadline)
		for _, other := range limits.After {
			job.Before = append(job.Before, int32(other))
			m.Jobs[other].Behind = append(m.Jobs[other].Behind, int32(j))
		}
	}
	order := m.afterOrder()
	m.pushHeads(order)
	m.awaitPool()
	m.pushHeads(order)
	m.pullDues(order)
	m.shortest = constraint.Never
	for j, given := range in.Jobs {
		m.Horizon = max(m.Horizon, m.Jobs[j].Due)
		m.shortest = min(m.shortest, given.P+given.Q)
	}
	m.Horizon = min(m.Horizon, constraint.Horizon(in))
	return m
}

func orNever(time *int64) int64 {
	if time == nil {
		return constraint.Never
	}
	return *time
}

// UsefulSupply returns the units that a schedule can count on if it is to beat a
// makespan. A later delivery leaves no time for even the shortest job.
func (m *Model) UsefulSupply(toBeat int64) int64 { return m.Supply.At(max(0, toBeat-1-m.shortest)) }

// Pauses reports whether an operation may pause.
func (m *Model) Pauses() bool { return m.Mode == shop.Preemptive }

// Place returns the earliest start and end of an operation, from a time on, on
// a machine that has nothing but its stops in the way.
func (m *Model) Place(machine constraint.Machine, from, length int64) (start, end int64) {
	stops := m.Stops[machine]
	if !m.Pauses() {
		start = stops.Fit(from, length)
		return start, start + length
	}
	start = stops.Fit(from, min(length, max(0, m.Now-from))) // it runs unbroken until now
	return start, stops.Finish(start, length)
}

// Tangled reports whether one instant job comes after another. The two may then
// share an instant and use the pool in the other order, so that some schedules
// are the earliest schedule of no order that keeps to after.
func (m *Model) Tangled() bool {
	for j := range m.Jobs {
		for _, other := range m.Jobs[j].Before {
			if m.Jobs[j].Instant() && m.Jobs[other].Instant() {
				return true
			}
		}
	}
	return false
}
