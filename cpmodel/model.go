package cpmodel

import (
	"fmt"
	"iter"
	"slices"

	"example.com/f2rp/cpmodel/internal/satpb"
	"example.com/f2rp/shop"
)

// model is a problem as CP-SAT sees it. Its times are in ticks, except the makespan.
type model struct {
	builder
	problem
	form       form
	tick       int64 // ticks in a unit of time
	horizon    int64
	makespan   term
	operations [][2]operation // by task and machine
	// precedes says, by machine, that one task ends there before another starts.
	// It lacks the pairs for which the machine's rules need no such literal.
	precedes [2]map[pair]literal
	// takesFirst says that one task takes from the pool before another does.
	takesFirst map[pair]literal
	returned   map[pair]literal // see returnsInTime
	arrived    [][]literal      // by task and delivery: it has come when the task takes; see deliveredBefore
	room       int64            // the problem's capacity
	ranks      map[int32]term   // by the variable of a time; see ranks.go
}

// pair is two tasks, in an order.
type pair struct{ first, second int }

// operation runs from start to end. Its work lies from workStart to end, which
// with preemption is a span that may be longer than the work in it. The two starts
// differ only where a first piece of length zero can meet a fixed start.
type operation struct {
	start, workStart, end term
	length                int64
}

// build returns the model of a problem. It departs from the encoding where that is not safe.
func build(p problem, encoding shop.Encoding) *model { return buildIn(p, p.safeForm(encoding)) }

// buildIn lists the rules of the model.
func buildIn(p problem, f form) *model {
	m := &model{builder: builder{message: &satpb.Model{}}, problem: p, form: f, tick: p.ticks(f)}
	m.precedes = [2]map[pair]literal{{}, {}}
	m.returned, m.room = map[pair]literal{}, p.capacity()
	m.arrived = make([][]literal, len(p.tasks))
	m.horizon = (p.upper+1)*m.tick - 1
	m.minimiseMakespan()
	m.createOperations()
	if f == pairwise {
		m.rankTimes()
	}
	m.firstMachineComesFirst()
	switch {
	case p.mode == shop.Preemptive:
		m.spansAreApartOrNested()
	case f == pairwise:
		m.machinesOrderEachPair()
		m.cutOperationsKeepTheirEdge()
	default:
		m.machinesRunOneAtATime()
		m.cutOperationsKeepTheirEdge()
		if p.mode == shop.Permutation || p.paired {
			m.machinesOrderEachPair()
		}
	}
	m.keptTasksStayInOrder()
	m.sideConstraintsHold()
	switch f {
	case pairwise:
		m.machinesNeedTimeForTheirWork()
		m.poolCoversEachStart()
	case cumulative:
		m.poolIsCumulative()
	case reservoir, expandedReservoir:
		m.poolIsReservoir()
	}
	if p.strong {
		m.impliedRulesHold()
	}
	m.suggestHint()
	return m
}

func (m *model) minimiseMakespan() {
	m.makespan = m.integer("makespan", m.lower, m.upper, m.upper)
	m.message.Objective = &satpb.Objective{Vars: []int32{m.makespan.variable}, Coeffs: []int64{1}}
}

func (m *model) createOperations() {
	m.operations = make([][2]operation, len(m.tasks))
	for j := range m.tasks {
		m.operations[j] = [2]operation{m.newOperation(j, 0), m.newOperation(j, 1)}
	}
}

// newOperation names variables by position, since ids are the user's text.
func (m *model) newOperation(j, machine int) operation {
	t := m.tasks[j]
	length := t.length(machine) * m.tick
	if machine == 1 && t.instant() && m.tick > 1 {
		length = 1
	}
	hint := []shop.Piece{{}}
	if m.hint != nil {
		hint = [2][]shop.Piece{m.hint[j].M1, m.hint[j].M2}[machine]
	}
	variable := func(name string, earliest, hint int64) term {
		name = fmt.Sprintf("%s_m%d_%d", name, machine+1, j+1)
		return m.integer(name, earliest, earliest+m.horizon-length, hint*m.tick)
	}
	start := variable("start", 0, hint[0].Start)
	o := operation{start: start, workStart: start, end: start.plus(length), length: length}
	if m.mode != shop.Preemptive || t.length(machine) == 0 {
		return o
	}
	o.end = variable("end", length, hint[len(hint)-1].End)
	if fixed := t.fixed(machine); fixed != nil && *fixed >= m.now {
		firstWork := max(0, slices.IndexFunc(hint, func(piece shop.Piece) bool { return piece.Start < piece.End }))
		o.workStart = variable("work_start", 0, hint[firstWork].Start)
		m.ordered(o.start, o.workStart)
	}
	return o
}

// on yields the tasks that have an operation on a machine.
func (m *model) on(machine int) iter.Seq2[int, operation] {
	return func(yield func(int, operation) bool) {
		for j, t := range m.tasks {
			if !t.edges[machine].absent && !yield(j, m.operations[j][machine]) {
				return
			}
		}
	}
}

func (m *model) firstMachineComesFirst() {
	for _, o := range m.operations {
		m.ordered(o[0].end, o[1].start)
		m.nonNegative([]product{{m.tick, m.makespan}, {1, constant(m.tick - 1)}, {-1, o[1].end}})
	}
}

// machinesRunOneAtATime relies on CP-SAT to keep an interval of size zero out of
// the inside of another, which is our rule too.
func (m *model) machinesRunOneAtATime() {
	for machine := range 2 {
		line := &satpb.NoOverlap{Intervals: m.stopIntervals(machine)}
		for _, o := range m.on(machine) {
			line.Intervals = append(line.Intervals, m.interval(o.start, constant(o.length), o.end))
		}
		m.add(&satpb.Constraint{Kind: &satpb.Constraint_NoOverlap{NoOverlap: line}})
	}
}

// cutOperationsKeepTheirEdge holds an operation that a window cuts against that
// edge of the window, so that it joins up with its other part.
func (m *model) cutOperationsKeepTheirEdge() {
	for machine := range 2 {
		for j, cut := range m.on(machine) {
			edge := m.tasks[j].edges[machine]
			if !edge.before && !edge.after {
				continue
			}
			if edge.before {
				m.ordered(cut.start, constant(0))
			}
			if edge.after {
				m.nonNegative([]product{{1, cut.end}, {-m.tick, m.makespan}})
			}
			for k, other := range m.on(machine) {
				if k != j && edge.before {
					m.ordered(cut.end, other.start)
				}
				if k != j && edge.after {
					m.ordered(other.end, cut.start)
				}
			}
		}
	}
}

// machinesShareOneOrder has one literal per pair serve both machines. A window
// lists its tasks in their present order, and those that reach outside keep it.
func (m *model) machinesShareOneOrder() {
	for b := range m.tasks {
		for a := range b {
			first, second := m.operations[a], m.operations[b]
			var aFirst literal
			if m.tasks[a].edges[0].before || m.tasks[b].edges[1].after {
				aFirst = m.integer("", 1, 1, 1).variable
			} else {
				aFirst = m.boolean(m.hintedBefore(first[0], second[0]) && m.hintedBefore(first[1], second[1]))
			}
			for machine := range 2 {
				if !m.tasks[a].edges[machine].absent && !m.tasks[b].edges[machine].absent {
					m.orderPair(machine, a, b, aFirst)
				}
			}
		}
	}
}

// orderPair puts task a ahead of task b on a machine if aFirst is true, and else behind it.
func (m *model) orderPair(machine, a, b int, aFirst literal) {
	m.ordered(m.operations[a][machine].end, m.operations[b][machine].start, aFirst)
	m.ordered(m.operations[b][machine].end, m.operations[a][machine].start, not(aFirst))
	m.precedes[machine][pair{a, b}] = aFirst
	m.precedes[machine][pair{b, a}] = not(aFirst)
}

func (m *model) hintedBefore(a, b operation) bool {
	return a.end.in(m.hinted) <= b.workStart.in(m.hinted)
}

func (m *model) suggestHint() {
	if m.hint == nil {
		return
	}
	m.message.SolutionHint = &satpb.Hint{Values: m.hinted}
	for variable := range m.hinted {
		m.message.SolutionHint.Vars = append(m.message.SolutionHint.Vars, int32(variable))
	}
}
