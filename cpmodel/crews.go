package cpmodel

import (
	"cmp"

	"example.com/f2rp/cpmodel/internal/satpb"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
)

// Crews are equal, so the model only counts them. The simulator assigns them afterwards.

func (p problem) hasCrews() bool { return max(p.crews[m1], p.crews[m2]) > 1 }

// crewsAreCumulative gives each operation a demand of one crew, and each downtime one of all.
// A cumulative does not see an operation of length zero, so each of those is counted by itself.
func (m *model) crewsAreCumulative(machine constraint.Machine) {
	crews := &satpb.Cumulative{Capacity: constant(m.crews[machine]).expression()}
	demand := func(interval int32, amount int64) {
		crews.Intervals = append(crews.Intervals, interval)
		crews.Demands = append(crews.Demands, constant(amount).expression())
	}
	for _, interval := range m.downtimeIntervals(machine) {
		demand(interval, m.crews[machine])
	}
	for j, o := range m.on(machine) {
		if o.length > 0 {
			demand(m.interval(o.start, constant(o.length), o.end), 1)
		} else {
			m.startFindsACrew(machine, j)
		}
	}
	m.add(&satpb.Constraint{Kind: &satpb.Constraint_Cumulative{Cumulative: crews}})
}

// crewsCoverEachStart is the pairwise form. It adds crews * makespan >= sum(length(k)).
func (m *model) crewsCoverEachStart(machine constraint.Machine) {
	var load int64
	for j, o := range m.on(machine) {
		m.startFindsACrew(machine, j)
		load += o.length
	}
	m.ordered(constant((load+m.crews[machine]-1)/m.crews[machine]), m.makespan)
}

// startFindsACrew counts the crews that are busy when task j starts. With a sum over k != j:
//
//	sum([k starts first] - [C(k) <= S(j)]) <= crews - 1
func (m *model) startFindsACrew(machine constraint.Machine, j int) {
	free := []product{{1, constant(m.crews[machine] - 1)}}
	for k, other := range m.on(machine) {
		if k != j && other.length > 0 {
			began, ended := m.startsFirst(machine, k, j), m.orderLiteral(other.end, m.operations[j][machine].start)
			m.require(began, ended)
			m.orderedIfSafe(m.operations[j][machine].start.plus(1), other.end, not(ended))
			free = append(append(free, times(-1, began)...), times(1, ended)...)
		}
	}
	m.nonNegative(free)
}

// startsFirst returns the literal that task a comes before task b in the order of starts on a
// machine. At one instant the operations of length zero go first. Among those, the tasks
// without any work lead in the order of Lemma 1, which needs the least pool.
func (m *model) startsFirst(machine constraint.Machine, a, b int) literal {
	if l, exists := m.started[machine][pair{a, b}]; exists {
		return l
	}
	x, y := m.tasks[a].Job, m.tasks[b].Job
	tie := cmp.Or(cmp.Compare(machine.Length(x), machine.Length(y)), cmp.Compare(x.Q, y.Q), cmp.Compare(sim.Lemma1Key(x), sim.Lemma1Key(y)), a-b)
	if tie > 0 {
		return not(m.startsFirst(machine, b, a))
	}
	first, second := m.operations[a][machine].start, m.operations[b][machine].start
	l := m.orderLiteral(first, second)
	m.ordered(second.plus(1), first, not(l))
	m.started[machine][pair{a, b}] = l
	return l
}

// orderOfStartsWithCrews is the order in which the takers take, if M1 has several crews.
func (m *model) orderOfStartsWithCrews(takers []int) map[pair]literal {
	order := map[pair]literal{}
	for _, a := range takers {
		for _, b := range takers {
			if a != b {
				order[pair{a, b}] = m.startsFirst(m1, a, b)
			}
		}
	}
	return order
}
