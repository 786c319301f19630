package cpmodel

import (
	"example.com/f2rp/shop"
)

// sideConstraintsHold lists the side constraints. Deliveries come with the pool.
func (m *model) sideConstraintsHold() {
	m.jobsWaitForTheirRelease()
	m.jobsMeetTheirDeadline()
	m.jobsComeAfterOthers()
	m.fixedStartsAreKept()
	m.nothingElseStartsBeforeNow()
	if m.mode == shop.Preemptive {
		m.thePastIsUnbroken() // pauses for downtime come with the spans
	} else {
		m.operationsAvoidDowntime()
	}
}

// firstTick returns the first tick that is rounded down to a time. It and
// lastTick hold a time that is out of the model's range just outside it.
func (m *model) firstTick(time int64) term { return constant(min(max(time, -1), m.upper+1) * m.tick) }

// lastTick returns the last tick that is rounded down to a time.
func (m *model) lastTick(time int64) term { return m.firstTick(time).plus(m.tick - 1) }

func (m *model) jobsWaitForTheirRelease() {
	for j, t := range m.tasks {
		if t.Release > 0 {
			m.ordered(m.firstTick(t.Release), m.operations[j][0].start)
		}
	}
}

func (m *model) jobsMeetTheirDeadline() {
	for j, t := range m.tasks {
		if t.Deadline != nil {
			m.ordered(m.operations[j][1].end, m.lastTick(*t.Deadline))
		}
	}
}

// jobsComeAfterOthers compares times, not ticks. That matters only for two jobs
// without work, which may use the pool in either order at one time.
func (m *model) jobsComeAfterOthers() {
	for j, t := range m.tasks {
		for _, k := range t.After {
			end, start := m.operations[k][1].end, m.operations[j][0].start
			if m.tick == 1 || t.hasWork() || m.tasks[k].hasWork() {
				m.ordered(end, start)
				continue
			}
			between := m.integer("", 0, m.upper, start.in(m.hinted)/m.tick)
			m.nonNegative([]product{{m.tick, between}, {1, constant(m.tick - 1)}, {-1, end}})
			m.nonNegative([]product{{1, start}, {-m.tick, between}})
		}
	}
}

func (m *model) fixedStartsAreKept() {
	for machine := range 2 {
		for j, o := range m.on(machine) {
			if fixed := m.tasks[j].fixed(machine); fixed != nil {
				m.ordered(m.firstTick(*fixed), o.start)
				m.ordered(o.start, m.lastTick(*fixed))
			}
		}
	}
}

func (m *model) nothingElseStartsBeforeNow() {
	for machine := range 2 {
		for j, o := range m.on(machine) {
			if m.now > 0 && m.tasks[j].fixed(machine) == nil {
				m.ordered(m.firstTick(m.now), o.start)
			}
		}
	}
}

// thePastIsUnbroken concerns only fixed starts, since nothing else is before now.
// An operation that began then runs on by itself, unless a stop or another fixed
// start is in its way, and in that case there is no schedule.
func (m *model) thePastIsUnbroken() {
	for machine := range 2 {
		for j := range m.on(machine) {
			past, began := m.past(j, machine)
			if !began {
				continue
			}
			broken := m.stops[machine].Fit(past.Start, past.End-past.Start) != past.Start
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
func (p problem) past(j, machine int) (piece shop.Piece, began bool) {
	fixed := p.tasks[j].fixed(machine)
	if fixed == nil || *fixed >= p.now {
		return shop.Piece{}, false
	}
	return shop.Piece{Start: *fixed, End: min(p.now, *fixed+p.tasks[j].length(machine))}, true
}
