package cpmodel

import (
	"fmt"
	"iter"
	"slices"

	"example.com/f2rp/cpmodel/internal/satpb"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// model is a problem as CP-SAT sees it. Its times are in ticks, except the makespan.
//
// In comments, task j runs from S1(j) to C1(j) on M1 and from S2(j) to C2(j) on M2,
// and [x] is a literal: 1 if x is true, and else 0.
type model struct {
	builder
	problem
	formulation formulation
	tick        int64 // ticks in a unit of time
	horizon     int64 // the last tick
	capacity    int64 // see totalCapacity
	makespan    term
	operations  [][2]operation // by task and machine
	ranks       map[int32]term // by the variable of a time; see ranks.go

	// precedes says, by machine, that one task ends there before another starts.
	// It lacks the pairs for which the machine's constraints need no such literal.
	precedes   [2]map[pair]literal
	started    [2]map[pair]literal // see startsFirst
	takesFirst map[pair]literal    // one task takes from the pool before another does
	returned   map[pair]literal    // see returnsBefore
	arrived    [][]literal         // by task and delivery: it has come when the task starts
}

// pair is an ordered pair of tasks.
type pair struct{ first, second int }

// operation runs from start to end. Its work lies from workStart to end, which
// with preemption is a span that may be longer than the work in it. The two starts
// differ only where a first piece of length zero can meet a fixed start.
type operation struct {
	start, workStart, end term
	length                int64
}

// build returns the model of a problem. It departs from the encoding where that is not safe.
func build(p problem, encoding shop.Encoding) *model { return buildAs(p, p.safeFormulation(encoding)) }

// buildAs lists the constraints of the model.
func buildAs(p problem, f formulation) *model {
	m := &model{builder: builder{message: &satpb.Model{}}, problem: p, formulation: f, tick: p.ticks(f)}
	m.horizon, m.capacity = (p.upper+1)*m.tick-1, p.totalCapacity()
	m.precedes, m.returned = [2]map[pair]literal{{}, {}}, map[pair]literal{}
	m.started = [2]map[pair]literal{{}, {}}
	m.arrived = make([][]literal, len(p.tasks))
	m.minimiseMakespan()
	m.createOperations()
	if f == pairwise {
		m.rankTimes()
	}
	m.firstMachineComesFirst()
	switch {
	case p.mode == shop.Preemptive:
		m.spansAreDisjointOrNested()
	case f == pairwise:
		m.machinesOrderEachPair()
		m.cutOperationsKeepTheirEdge()
	default:
		m.machinesRunOneAtATime()
		m.cutOperationsKeepTheirEdge()
		if p.mode == shop.Permutation || p.impliedPairs {
			m.machinesOrderEachPair()
		}
	}
	m.sideConstraintsHold()
	switch f {
	case pairwise:
		m.headsAndTailsCoverTheLoad()
		m.poolCoversEachStart()
	case cumulative:
		m.poolIsCumulative()
	default:
		m.poolIsReservoir()
	}
	if p.implied {
		m.impliedConstraintsHold()
	}
	m.addHint()
	return m
}

func (m *model) minimiseMakespan() {
	m.makespan = m.integer("makespan", m.lower, m.upper, m.upper)
	m.message.Objective = &satpb.Objective{Vars: []int32{m.makespan.variable}, Coeffs: []int64{1}}
}

func (m *model) createOperations() {
	m.operations = make([][2]operation, len(m.tasks))
	for j := range m.tasks {
		m.operations[j] = [2]operation{m.newOperation(j, m1), m.newOperation(j, m2)}
	}
}

// newOperation names variables by position, since ids are the user's text.
func (m *model) newOperation(j int, machine constraint.Machine) operation {
	t := m.tasks[j]
	length := machine.Length(t.Job) * m.tick
	if machine == m2 && t.needsTick() && m.tick > 1 {
		length = 1
	}
	hint := []shop.Piece{{}}
	if m.hint != nil {
		hint = *machine.Pieces(&m.hint[j])
	}
	variable := func(name string, earliest, hint int64) term {
		name = fmt.Sprintf("%s_m%d_%d", name, machine.Number(), j+1)
		return m.integer(name, earliest, earliest+m.horizon-length, hint*m.tick)
	}
	start := variable("start", 0, hint[0].Start)
	o := operation{start: start, workStart: start, end: start.plus(length), length: length}
	if m.mode != shop.Preemptive || machine.Length(t.Job) == 0 {
		return o
	}
	o.end = variable("end", length, hint[len(hint)-1].End)
	if fixed := t.fixedStart(machine); fixed != nil && *fixed >= m.now {
		firstWork := max(0, slices.IndexFunc(hint, func(piece shop.Piece) bool { return piece.Start < piece.End }))
		o.workStart = variable("work_start", 0, hint[firstWork].Start)
		m.ordered(o.start, o.workStart)
	}
	return o
}

// start and end return S1(j) and C2(j), at which task j takes from the pool and gives back.
func (m *model) start(j int) term { return m.operations[j][m1].start }
func (m *model) end(j int) term   { return m.operations[j][m2].end }

// on yields the tasks that have an operation on a machine.
func (m *model) on(machine constraint.Machine) iter.Seq2[int, operation] {
	return func(yield func(int, operation) bool) {
		for j, t := range m.tasks {
			if !t.edges[machine].absent && !yield(j, m.operations[j][machine]) {
				return
			}
		}
	}
}

// firstMachineComesFirst requires C1(j) <= S2(j) and floor(C2(j) / tick) <= makespan.
func (m *model) firstMachineComesFirst() {
	for _, o := range m.operations {
		m.ordered(o[m1].end, o[m2].start)
		m.nonNegative([]product{{m.tick, m.makespan}, {1, constant(m.tick - 1)}, {-1, o[m2].end}})
	}
}

// machinesRunOneAtATime relies on CP-SAT to keep an interval of size zero out of
// the inside of another, which is our rule too.
func (m *model) machinesRunOneAtATime() {
	for _, machine := range constraint.Machines {
		if m.crews[machine] > 1 {
			m.crewsAreCumulative(machine)
			continue
		}
		noOverlap := &satpb.NoOverlap{Intervals: m.downtimeIntervals(machine)}
		for _, o := range m.on(machine) {
			noOverlap.Intervals = append(noOverlap.Intervals, m.interval(o.start, constant(o.length), o.end))
		}
		m.add(&satpb.Constraint{Kind: &satpb.Constraint_NoOverlap{NoOverlap: noOverlap}})
	}
}

// orderLiteral returns a new literal that implies early <= late.
func (m *model) orderLiteral(early, late term) literal {
	l := m.boolean(early.in(m.hinted) <= late.in(m.hinted))
	m.ordered(early, late, l)
	return l
}

// hintedBefore reports whether a ends before the work of b starts, in the hint.
func (m *model) hintedBefore(a, b operation) bool {
	return a.end.in(m.hinted) <= b.workStart.in(m.hinted)
}

func (m *model) addHint() {
	if m.hint == nil {
		return
	}
	m.message.SolutionHint = &satpb.Hint{Values: m.hinted}
	for variable := range m.hinted {
		m.message.SolutionHint.Vars = append(m.message.SolutionHint.Vars, int32(variable))
	}
}
