package cpmodel

import (
	"errors"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// supported is the kinds of side constraint that the model has. Add a kind here only
// once sideConstraintsHold posts it, and cutWindow, cutBlock and subset carry it over.
var supported = constraint.Release | constraint.Deadline | constraint.After | constraint.FixedStart |
	constraint.Now | constraint.Downtime | constraint.Deliveries | constraint.Crews | constraint.LateCost

var errUnsupported = errors.New("the instance has a kind of constraint that CP-SAT's model lacks; use the native engine")

func checkSupported(in shop.Instance, mode shop.Mode) error {
	if constraint.Of(in)&^supported != 0 {
		return errUnsupported
	}
	return constraint.CheckMode(in, mode)
}

// sideConstraintsHold lists the side constraints. Deliveries are posted with the pool, and crews with the machines.
func (m *model) sideConstraintsHold() {
	m.releaseDatesHold()
	m.deadlinesHold()
	m.lateCostIsWithinItsLimit()
	m.precedencesHold()
	m.fixedStartsHold()
	m.nothingElseStartsBeforeNow()
	if m.mode == shop.Preemptive {
		m.workBeforeNowIsUnbroken() // downtime is posted with the spans
	} else {
		m.operationsAvoidDowntime()
	}
}

// firstTick returns the first tick that is rounded down to a time. It and
// lastTick clamp a time that is out of the model's range to just outside it.
func (m *model) firstTick(time int64) term { return constant(min(max(time, -1), m.upper+1) * m.tick) }

// lastTick returns the last tick that is rounded down to a time.
func (m *model) lastTick(time int64) term { return m.firstTick(time).plus(m.tick - 1) }

func (m *model) releaseDatesHold() {
	for j, t := range m.tasks {
		if t.Release > 0 {
			m.ordered(m.firstTick(t.Release), m.start(j))
		}
	}
}

func (m *model) deadlinesHold() {
	for j, t := range m.tasks {
		if deadline := constraint.HardDeadline(t.JobConstraints); deadline != nil {
			m.ordered(m.end(j), m.lastTick(*deadline))
		}
	}
}

// precedencesHold requires C2(k) <= S1(j) for each predecessor k of j. Two tasks without
// work may use the pool in either order at one time, so theirs compares times, not ticks:
// floor(C2(k) / tick) <= between <= floor(S1(j) / tick).
func (m *model) precedencesHold() {
	for j, t := range m.tasks {
		for _, k := range t.After {
			if m.tick == 1 || t.hasWork() || m.tasks[k].hasWork() {
				m.ordered(m.end(k), m.start(j))
				continue
			}
			between := m.integer("", 0, m.upper, m.start(j).in(m.hinted)/m.tick)
			m.nonNegative([]product{{m.tick, between}, {1, constant(m.tick - 1)}, {-1, m.end(k)}})
			m.nonNegative([]product{{1, m.start(j)}, {-m.tick, between}})
		}
	}
}

func (m *model) fixedStartsHold() {
	for _, machine := range constraint.Machines {
		for j, o := range m.on(machine) {
			if fixed := m.tasks[j].fixedStart(machine); fixed != nil {
				m.ordered(m.firstTick(*fixed), o.start)
				m.ordered(o.start, m.lastTick(*fixed))
			}
		}
	}
}

func (m *model) nothingElseStartsBeforeNow() {
	for _, machine := range constraint.Machines {
		for j, o := range m.on(machine) {
			if m.now > 0 && m.tasks[j].fixedStart(machine) == nil {
				m.ordered(m.firstTick(m.now), o.start)
			}
		}
	}
}

// workBeforeNowIsUnbroken concerns only fixed starts, since nothing else is before now.
// An operation that began then runs on by itself, unless downtime or another fixed
// start is in its way, and in that case the model is infeasible.
func (m *model) workBeforeNowIsUnbroken() {
	for _, machine := range constraint.Machines {
		for j := range m.on(machine) {
			past, began := m.past(j, machine)
			if !began {
				continue
			}
			broken := m.downtime[machine].Fit(past.Start, past.End-past.Start) != past.Start
			for k := range m.on(machine) {
				other, alsoBegan := m.past(k, machine)
				broken = broken || k != j && alsoBegan && other.Start < past.End && past.Start < other.End
			}
			if broken {
				m.nonNegative([]product{{1, constant(-1)}})
			}
		}
	}
}

// past returns what task j has run of an operation by now, if it began before.
func (p problem) past(j int, machine constraint.Machine) (piece shop.Piece, began bool) {
	fixed := p.tasks[j].fixedStart(machine)
	if fixed == nil || *fixed >= p.now {
		return shop.Piece{}, false
	}
	return shop.Piece{Start: *fixed, End: min(p.now, *fixed+machine.Length(p.tasks[j].Job))}, true
}
