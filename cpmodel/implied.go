package cpmodel

import "example.com/f2rp/shop"

// Implied constraints are redundant: they rule out no makespan. They let CP-SAT
// reason about orders, where intervals and a reservoir show it only times.
//
// Think of a valid schedule as a sequence of takes and returns, in which the pool
// is never negative. Each constraint holds if the literals describe that sequence.

// The constraints on pairs need O(n^2) literals, and n more for each delivery.
const maxImpliedJobs, maxImpliedDeliveries = 40, 100

// withImplied returns the problem with all the implied constraints that it is small
// enough for. Those on pairs are not valid for a window, which it must not be, nor with crews.
func (p problem) withImplied() problem {
	p.implied = true
	p.impliedPairs = !p.hasCrews() && len(p.tasks) <= maxImpliedJobs && len(p.deliveries) <= maxImpliedDeliveries
	return p
}

// impliedConstraintsHold lists them. The literals that order each pair are posted with the machines.
func (m *model) impliedConstraintsHold() {
	if m.constrained && m.formulation != pairwise && m.formulation != cumulative && !m.hasLargeNumbers() {
		m.poolIsCumulative() // which weighs the jobs' demands against their time windows
	}
	if !m.impliedPairs {
		return
	}
	if m.formulation != pairwise {
		m.poolCoversEachStart() // which the pairwise formulation has already
	}
	if m.mode == shop.Preemptive {
		m.conflictingTasksAreDisjoint()
	} else {
		m.poolCoversEachEnd()
	}
	idle := m.idleTimes()
	m.makespanCoversLoadAndIdleTime(idle)
	if m.lpHelps() {
		m.makespanCoversWorkAfterDeliveries(idle[m2])
	}
}

// size is alpha plus the gain that the task cannot yet have added to the pool.
func (t task) size() int64 { return max(t.Alpha, t.Beta) }

// totalCapacity returns supply + sum(gain). Tasks that are under way together take their
// alphas from the supply and the gains of the other tasks, so sum(size) <= capacity over them.
func (p problem) totalCapacity() int64 {
	capacity := p.supply()
	for _, t := range p.tasks {
		capacity += max(0, t.Beta-t.Alpha)
	}
	return capacity
}

// inConflict reports whether the model knows that two tasks are never under way together.
func (m *model) inConflict(a, b int) bool {
	return m.impliedPairs && m.tasks[a].size()+m.tasks[b].size() > m.capacity
}

// conflictingTasksAreDisjoint requires [a returns before b] + [b returns before a] >= 1
// for tasks in conflict. Without preemption, one literal orders them everywhere instead.
func (m *model) conflictingTasksAreDisjoint() {
	for b := range m.tasks {
		for a := range b {
			if m.inConflict(a, b) {
				m.implies(not(m.returnsBefore(a, b)), m.returnsBefore(b, a))
			}
		}
	}
}

// poolCoversEachEnd checks the level just before task j gives back. Every task that
// does not wait for that has taken by then, and only those ahead on M2 have given back.
// Counting every delivery can only weaken it. With sums over k != j:
//
//	supply - alpha(j) - sum(alpha(k) [not j returns before k]) + sum(beta(k) [k precedes j on M2]) >= 0
func (m *model) poolCoversEachEnd() {
	supply := m.supply()
	for j, t := range m.tasks {
		level := []product{{1, constant(supply - t.Alpha)}}
		for k, other := range m.tasks {
			if k != j {
				level = append(level, times(-other.Alpha, not(m.returnsBefore(j, k)))...)
				level = append(level, times(other.Beta, m.precedes[m2][pair{k, j}])...)
			}
		}
		m.nonNegative(level)
	}
}
