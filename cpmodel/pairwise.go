package cpmodel

import (
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// The pairwise formulation is a disjunctive model, with no interval, reservoir or
// cumulative constraint. A literal orders each two events by a difference constraint,
// so no time is ever multiplied by an amount. The implied constraints use its literals too.

// machinesOrderEachPair keeps operations disjoint without preemption. Any two on a
// machine come one after the other, so one of length zero is never inside another.
func (m *model) machinesOrderEachPair() {
	if m.mode == shop.Permutation {
		m.machinesShareOneOrder()
	} else {
		m.machinesHaveTheirOwnOrders()
	}
}

// machinesShareOneOrder has one literal per pair serve both machines. A window
// lists its tasks in their present order, and those that reach outside keep it.
func (m *model) machinesShareOneOrder() {
	for b := range m.tasks {
		for a := range b {
			first, second := m.operations[a], m.operations[b]
			var aFirst literal
			if m.tasks[a].edges[m1].before || m.tasks[b].edges[m2].after {
				aFirst = m.integer("", 1, 1, 1).variable
			} else {
				aFirst = m.boolean(m.hintedBefore(first[m1], second[m1]) && m.hintedBefore(first[m2], second[m2]))
			}
			for _, machine := range constraint.Machines {
				if !m.tasks[a].edges[machine].absent && !m.tasks[b].edges[machine].absent {
					m.disjunction(machine, a, b, aFirst)
				}
			}
		}
	}
}

// machinesHaveTheirOwnOrders shares a literal only between tasks in conflict.
func (m *model) machinesHaveTheirOwnOrders() {
	for _, machine := range constraint.Machines {
		if m.crews[machine] > 1 {
			m.crewsCoverEachStart(machine)
			continue
		}
		for b, second := range m.on(machine) {
			for a, first := range m.on(machine) {
				switch {
				case a >= b:
				case machine == m2 && m.inConflict(a, b):
					m.disjunction(machine, a, b, m.precedes[m1][pair{a, b}])
				default:
					m.disjunction(machine, a, b, m.boolean(m.hintedBefore(first, second)))
				}
			}
		}
	}
}

// disjunction puts task a before task b on a machine if aFirst is true, and else after it.
func (m *model) disjunction(machine constraint.Machine, a, b int, aFirst literal) {
	m.ordered(m.operations[a][machine].end, m.operations[b][machine].start, aFirst)
	m.ordered(m.operations[b][machine].end, m.operations[a][machine].start, not(aFirst))
	m.precedes[machine][pair{a, b}] = aFirst
	m.precedes[machine][pair{b, a}] = not(aFirst)
}

// headsAndTailsCoverTheLoad is implied by the orders, and gives bounds before they are
// all decided. On a machine with one crew:
//
//	S(j) >= sum(length(k) [k precedes j])
//	makespan - C(j) >= sum(length(k) [j precedes k])
//	makespan >= sum(length(k))
func (m *model) headsAndTailsCoverTheLoad() {
	for _, machine := range constraint.Machines {
		if m.crews[machine] > 1 {
			continue
		}
		var load int64
		for j, o := range m.on(machine) {
			load += o.length
			head := []product{{1, o.workStart}}
			tail := []product{{1, m.makespan}, {-1, o.end}}
			for k, other := range m.on(machine) {
				if kFirst, exists := m.precedes[machine][pair{k, j}]; exists {
					head = append(head, times(-other.length, kFirst)...)
					tail = append(tail, times(-other.length, m.precedes[machine][pair{j, k}])...)
				}
			}
			m.nonNegative(head)
			m.nonNegative(tail)
		}
		m.ordered(constant(load), m.makespan)
	}
}

// poolCoversEachStart checks the level just after task j takes, since it falls at no
// other time. With sums over k != j:
//
//	V + delivered(S1(j)) - alpha(j) - sum(alpha(k) [k takes first]) + sum(beta(k) [k returns before j]) >= 0
func (m *model) poolCoversEachStart() {
	takers := m.takers()
	m.takesFirst = m.precedes[m1]
	if m.mode == shop.Preemptive {
		m.takesFirst = m.orderOfPreemptiveStarts(takers)
	} else if m.crews[m1] > 1 {
		m.takesFirst = m.orderOfStartsWithCrews(takers)
	}
	m.simultaneousStartsAreAcyclic(takers)
	for _, j := range takers {
		level := []product{{1, constant(m.pool - m.tasks[j].Alpha)}}
		for k, other := range m.tasks {
			if k != j && other.Alpha > 0 {
				level = append(level, times(-other.Alpha, m.takesFirst[pair{k, j}])...)
			}
			if k != j && other.Beta > 0 {
				level = append(level, times(other.Beta, m.returnsBefore(k, j))...)
			}
		}
		m.nonNegative(append(level, m.deliveredAtStart(j)...))
	}
}

// deliveredAtStart returns sum(amount [time <= S1(j)]) over the deliveries.
func (m *model) deliveredAtStart(j int) (sum []product) {
	for _, delivery := range m.deliveries {
		arrival := m.firstTick(delivery.Time)
		arrived := m.orderLiteral(arrival, m.start(j))
		m.ordered(m.start(j).plus(1), arrival, not(arrived))
		m.arrived[j] = append(m.arrived[j], arrived)
		sum = append(sum, times(delivery.Amount, arrived)...)
	}
	return sum
}

// takers returns the tasks with alpha > 0.
func (m *model) takers() (takers []int) {
	for j, t := range m.tasks {
		if t.Alpha > 0 {
			takers = append(takers, j)
		}
	}
	return takers
}

// returnsBefore returns a literal that implies C2(k) <= S1(j), and that task k takes
// before task j. The times alone do not say the latter if k has p = q = 0.
func (m *model) returnsBefore(k, j int) literal {
	if returned, exists := m.returned[pair{k, j}]; exists {
		return returned
	}
	tookFirst, ordered := m.takesFirst[pair{k, j}]
	returned := tookFirst
	if m.mode == shop.Preemptive || !m.inConflict(k, j) {
		returned = m.boolean(m.end(k).in(m.hinted) <= m.start(j).in(m.hinted) && (!ordered || m.isHinted(tookFirst)))
		if ordered {
			m.require(tookFirst, returned)
		}
		if m.impliedPairs {
			// A task with work gives back before any task takes at that time.
			m.orderedIfSafe(m.start(j).plus(min(1, m.tasks[k].P+m.tasks[k].Q)), m.end(k), not(returned))
		}
	}
	m.ordered(m.end(k), m.start(j), returned)
	m.returned[pair{k, j}] = returned
	return returned
}

// orderOfPreemptiveStarts needs literals of its own, since spans may nest. Of the tasks
// that start at one time, those that may start with an empty piece go first. That loses
// nothing: any other gives nothing back at that time, so it may as well be last.
func (m *model) orderOfPreemptiveStarts(takers []int) map[pair]literal {
	order := map[pair]literal{}
	nextStart := func(j int) term { // the earliest of a task that takes after j
		if m.mayStartEmpty(j) {
			return m.start(j)
		}
		return m.start(j).plus(1)
	}
	for i, b := range takers {
		for _, a := range takers[:i] {
			aFirst := m.orderLiteral(nextStart(a), m.start(b))
			m.ordered(nextStart(b), m.start(a), not(aFirst))
			order[pair{a, b}] = aFirst
			order[pair{b, a}] = not(aFirst)
		}
	}
	return order
}

// mayStartEmpty reports whether the first piece of task j may have length zero.
func (m *model) mayStartEmpty(j int) bool {
	o := m.operations[j][m1]
	return o.length == 0 || o.start != o.workStart
}

// simultaneousStartsAreAcyclic gives a position to each taker that may start with an empty
// piece: [j takes before k] implies position(j) < position(k). Their times may be equal, so
// three of them could otherwise form a cycle, in which none sees all three alphas gone.
func (m *model) simultaneousStartsAreAcyclic(takers []int) {
	empty := slices.DeleteFunc(slices.Clone(takers), func(j int) bool { return !m.mayStartEmpty(j) })
	position := make(map[int]term, len(empty))
	for _, j := range empty {
		var hint int64
		for _, k := range empty {
			if k != j && m.isHinted(m.takesFirst[pair{k, j}]) {
				hint++
			}
		}
		position[j] = m.integer("", 0, int64(len(empty)-1), hint)
	}
	for _, j := range empty {
		for _, k := range empty {
			if k != j {
				m.ordered(position[j].plus(1), position[k], m.takesFirst[pair{j, k}])
			}
		}
	}
}
