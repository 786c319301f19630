// Package constrained is constraint propagation for an instance with side constraints: a time
// window for each job, the bounds that follow without a search, and relaxations. The packages
// below it search.
//
// The paper's results do not hold under constraints. They serve here only through a relaxation.
package constrained

import (
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// kinds are those under which this package's windows, bounds and residual hold. Its relaxations do not hold with crews.
const kinds = constraint.Release | constraint.Deadline | constraint.After | constraint.FixedStart |
	constraint.Deliveries | constraint.Downtime | constraint.Now | constraint.Crews | constraint.LateCost

// Supports reports whether an instance may be given to this package. A new kind of
// constraint may loosen the problem, as crews do, so none may by default.
func Supports(in shop.Instance) bool { return constraint.Of(in)&^kinds == 0 }

// Job is a job with the time window that it has in every schedule. That follows from its own
// constraints, and from those of its predecessors and successors. A limit that is absent is
// near [constraint.Never].
type Job struct {
	Length        [2]int64 // p and q
	Alpha         int64
	Beta          int64
	Head          [2]int64 // the earliest start on each machine
	Fixed         [2]int64 // its fixed starts, or Never
	LatestStart   int64    // on M1
	EarliestEnd   int64    // on M2
	LatestEnd     int64    // on M2
	Tail          int64    // makespan >= its end + Tail
	Due, LateCost int64    // a deadline that may be missed, and the cost of each tick after it

	Predecessors []int32 // the jobs that must end before it starts
	Successors   []int32 // the jobs that start only once it has ended
}

// Gain returns beta - alpha.
func (j *Job) Gain() int64 { return j.Beta - j.Alpha }

// Cost returns the late cost of an end, which must not be past the horizon.
func (j *Job) Cost(end int64) int64 { return j.LateCost * max(0, end-j.Due) }

// Instant reports whether the job takes no time on either machine.
func (j *Job) Instant() bool { return j.Length == [2]int64{} }

// Model is an instance in one mode. It does not change once it is made.
type Model struct {
	In       shop.Instance
	Mode     shop.Mode
	Jobs     []Job
	Downtime [2]constraint.Downtimes
	Supply   constraint.Supply
	Now      int64
	Crews    [2]int // no more than there are jobs
	// Horizon is a time by which some schedule ends, if there is any.
	Horizon int64

	shortest int64 // the least p + q of any job
}

// New returns the model of a valid instance, in O(n log n).
func New(in shop.Instance, mode shop.Mode) *Model {
	m := &Model{
		In:       in,
		Mode:     mode,
		Jobs:     make([]Job, len(in.Jobs)),
		Downtime: constraint.DowntimesOfBoth(in),
		Supply:   constraint.SupplyOf(in),
		Now:      in.Constraints.Now,
		Crews:    [2]int{constraint.CrewsOn(in, constraint.M1), constraint.CrewsOn(in, constraint.M2)},
	}
	for j, given := range in.Jobs {
		job, limits := &m.Jobs[j], in.Constraints.Of(j)
		job.Length = [2]int64{given.P, given.Q}
		job.Alpha, job.Beta = given.Alpha, given.Beta
		job.Head[constraint.M1] = max(limits.Release, constraint.FixedOrNow(in, j, constraint.M1))
		job.Head[constraint.M2] = constraint.FixedOrNow(in, j, constraint.M2)
		job.Fixed = [2]int64{valueOrNever(limits.M1Start), valueOrNever(limits.M2Start)}
		job.LatestEnd = valueOrNever(constraint.HardDeadline(limits))
		job.Due, job.LateCost = valueOrNever(limits.Deadline), limits.LateCost
		for _, other := range limits.After {
			job.Predecessors = append(job.Predecessors, int32(other))
			m.Jobs[other].Successors = append(m.Jobs[other].Successors, int32(j))
		}
	}
	order := m.topologicalOrder()
	m.propagateHeads(order)
	m.raiseHeadsForPool()
	m.propagateHeads(order)
	m.propagateDeadlines(order)
	m.shortest = constraint.Never
	for j, given := range in.Jobs {
		m.Horizon = max(m.Horizon, m.Jobs[j].LatestEnd)
		m.shortest = min(m.shortest, given.P+given.Q)
	}
	m.Horizon = min(m.Horizon, constraint.Horizon(in))
	return m
}

func valueOrNever(time *int64) int64 {
	if time == nil {
		return constraint.Never
	}
	return *time
}

// UsefulSupply returns the supply at the time toBeat - 1 - min(p + q). No job of a schedule
// with makespan < toBeat starts later than that, so none can use a later delivery.
func (m *Model) UsefulSupply(toBeat int64) int64 { return m.Supply.At(max(0, toBeat-1-m.shortest)) }

// Preemptive reports whether an operation may be interrupted.
func (m *Model) Preemptive() bool { return m.Mode == shop.Preemptive }

// EarliestFit returns the earliest start and end of an operation, from a time on, on
// a machine that has nothing but its downtime in the way.
func (m *Model) EarliestFit(machine constraint.Machine, from, length int64) (start, end int64) {
	stops := m.Downtime[machine]
	if !m.Preemptive() {
		start = stops.Fit(from, length)
		return start, start + length
	}
	start = stops.Fit(from, min(length, max(0, m.Now-from))) // it runs unbroken until now
	return start, stops.Finish(start, length)
}

// HasInstantPrecedence reports whether a job with p = q = 0 precedes another such job. The two
// may then share an instant and use the pool in the other order, so that some schedules are
// the earliest schedule of no order that keeps the precedences.
func (m *Model) HasInstantPrecedence() bool {
	for j := range m.Jobs {
		for _, other := range m.Jobs[j].Predecessors {
			if m.Jobs[j].Instant() && m.Jobs[other].Instant() {
				return true
			}
		}
	}
	return false
}
