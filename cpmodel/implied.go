package cpmodel

import "example.com/f2rp/shop"

// Implied rules follow from the others, so they rule out no makespan. They let
// CP-SAT reason about orders, where intervals and a reservoir show it only times.
//
// Think of a valid schedule as a sequence of takes and returns, in which the pool
// is never negative. Each rule holds if the literals describe that sequence.

const (
	// pairedJobs is the most jobs for the rules about pairs, which are quadratic in size.
	pairedJobs = 40
	// pairedDeliveries is the most deliveries for them, each of which adds a literal for each job.
	pairedDeliveries = 100
)

// withImpliedRules returns the problem with all the implied rules that it is small
// enough for. It must not be a window, for which the rules about pairs are not valid.
func (p problem) withImpliedRules() problem {
	p.strong = true
	p.paired = len(p.tasks) <= pairedJobs && len(p.deliveries) <= pairedDeliveries
	return p
}

// impliedRulesHold lists the implied rules. Each pair's order on a machine comes with the machines.
func (m *model) impliedRulesHold() {
	if m.constrained && m.form != pairwise && m.form != cumulative && !m.hasLargeNumbers() {
		m.poolIsCumulative() // which weighs the jobs' demands against the time that they have
	}
	if !m.paired {
		return
	}
	if m.form != pairwise {
		m.poolCoversEachStart() // which the pairwise form has already
	}
	if m.mode == shop.Preemptive {
		m.clashingJobsTakeTurns()
	} else {
		m.poolCoversEachEnd()
	}
	alone := m.measureWorkAlone()
	m.makespanCoversWorkDoneAlone(alone)
	if m.relaxationHelps() {
		m.makespanCoversWorkAfterDeliveries(alone[1])
	}
}

// size is the room that a task needs beside others: its alpha, and the gain that
// it cannot yet have added to the pool.
func (t task) size() int64 { return max(t.Alpha, t.Beta) }

// capacity returns V plus every gain and delivery. Tasks that are under way together
// take their alphas from V, the deliveries and the gains of the other tasks, so
// their sizes sum to at most the capacity.
func (p problem) capacity() int64 {
	capacity := p.pool + p.delivered()
	for _, t := range p.tasks {
		capacity += max(0, t.Beta-t.Alpha)
	}
	return capacity
}

// clash reports whether the implied rules know that two tasks are never under way together.
func (m *model) clash(a, b int) bool {
	return m.paired && m.tasks[a].size()+m.tasks[b].size() > m.room
}

// clashingJobsTakeTurns serves preemption. Without it, one literal orders two such jobs everywhere.
func (m *model) clashingJobsTakeTurns() {
	for b := range m.tasks {
		for a := range b {
			if m.clash(a, b) {
				m.implies(not(m.returnsInTime(a, b)), m.returnsInTime(b, a))
			}
		}
	}
}

// poolCoversEachEnd checks the pool just before each return. It has then lost the
// alpha of each task that did not wait for this one, and has the beta of each that
// is ahead on M2. Every delivery is counted, which can only weaken the rule.
func (m *model) poolCoversEachEnd() {
	supply := m.pool + m.delivered()
	for j, t := range m.tasks {
		level := []product{{1, constant(supply - t.Alpha)}}
		for k, other := range m.tasks {
			if k != j {
				level = append(level, times(-other.Alpha, not(m.returnsInTime(j, k)))...)
				level = append(level, times(other.Beta, m.precedes[1][pair{k, j}])...)
			}
		}
		m.nonNegative(level)
	}
}
