package preemptannealing

import (
	"slices"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/shop"
)

// markOperations is the most jobs under way that a mark holds.
const markOperations = 12

// mark is the state in which the agenda comes to an entry, without the time.
type mark struct {
	took       int64 // from then until the entry's job starts
	level      int64
	backlog    backlog
	onM1       int32
	underWay   int32 // above markOperations, the mark lacks its operations
	operations [markOperations]operation
}

func (m *mark) whole() bool        { return m.underWay <= markOperations }
func (m *mark) stack() []operation { return m.operations[:m.onM1] }
func (m *mark) line() []operation  { return m.operations[m.onM1:m.underWay] }

// chain is an agenda with its marks, so that a trial simulates only what a move changes.
//
// A trial begins at the last mark before the move. Whenever it comes to an entry in
// the state of that entry's mark, all goes as before up to the next seam, and it leaps
// there. Marks hold no clock, so a move that is kept rewrites only those that it changes.
type chain struct {
	simulator
	pool     int64   // V
	agenda   []entry // and last an entry for the end, whose job is len(jobs)
	marks    []mark  // by job, and one for the end
	makespan int64
}

func newChain(in paper.Instance) chain {
	n := len(in.Jobs)
	c := chain{
		simulator: newSimulator(in.Jobs),
		pool:      in.InitialResource,
		agenda:    make([]entry, n+1),
		marks:     make([]mark, n+1),
	}
	c.agenda[n].job = jobIndex(n)
	return c
}

func (c *chain) mark(place int) *mark { return &c.marks[c.agenda[place].job] }

// load reads the agenda off a schedule. It is no longer than one without preemption.
func (c *chain) load(in paper.Instance, schedule shop.Schedule) {
	orders := sim.OrdersOf(in.Shop(), schedule)
	starts := make([]int32, len(c.jobs)) // by job, its place on M1
	ends := make([]int32, len(c.jobs))   // by job, its place among the ends on M2
	var busyUntil int64
	for place, j := range orders.First {
		pieces := schedule[j].M1
		c.agenda[place] = entry{job: jobIndex(j), urgent: pieces[0].Start < busyUntil}
		busyUntil = max(busyUntil, pieces[len(pieces)-1].End)
		starts[j] = int32(place)
		ends[orders.Second[place]] = int32(place)
	}
	c.seat = func(j jobIndex) int32 {
		e := &c.agenda[starts[j]]
		for i := len(c.line) - 1; i >= 0 && ends[c.line[i].job] > ends[j]; i-- {
			e.passes++
		}
		return e.passes
	}
	c.play(c.agenda)
	c.seat = nil

	c.reset(c.pool)
	for place := range c.agenda {
		c.pass(place, true)
	}
	c.makespan = c.now
}

// play simulates a feasible agenda from end to end.
func (c *chain) play(agenda []entry) {
	c.reset(c.pool)
	for _, e := range agenda[:len(c.jobs)] {
		c.start(e)
	}
	c.drain()
}

// schedule returns the schedule of a feasible agenda.
func (c *chain) schedule(agenda []entry) shop.Schedule {
	schedule := make(shop.Schedule, len(c.jobs))
	c.record = schedule
	c.play(agenda)
	c.record = nil
	return schedule
}

// pass simulates the entry at a place. It returns how much longer that took than
// its mark says, or never if its alpha never comes. With keep, it rewrites the mark.
func (c *chain) pass(place int, keep bool) int64 {
	m := c.mark(place)
	if keep {
		c.save(m)
	}
	began := c.now
	switch {
	case place == len(c.jobs):
		c.drain()
	case !c.start(c.agenda[place]):
		return never
	}
	delay := c.now - began - m.took
	if keep {
		m.took += delay
	}
	return delay
}

func (c *chain) save(m *mark) {
	m.level = c.level
	m.backlog = c.backlog
	m.onM1 = int32(len(c.stack))
	m.underWay = int32(len(c.stack) + len(c.line))
	if m.whole() {
		copy(m.stack(), c.stack)
		copy(m.line(), c.line)
	}
}

func (c *chain) restore(m *mark) {
	c.reset(m.level)
	c.backlog = m.backlog
	c.stack = append(c.stack, m.stack()...)
	c.line = append(c.line, m.line()...)
}

func (c *chain) isAt(m *mark) bool {
	if c.level != m.level || c.backlog != m.backlog || !m.whole() {
		return false
	}
	return slices.Equal(c.line, m.line()) && slices.Equal(c.stack, m.stack())
}

// leap goes to the last whole mark before a seam, and returns its place. The marks
// from the place from up to the seam must hold, and the state must be that of from.
func (c *chain) leap(from, seam int) int {
	for place := seam - 1; place > from; place-- {
		if c.mark(place).whole() {
			c.restore(c.mark(place))
			return place
		}
		c.steps++
	}
	return from
}

// try returns by how much a move, which has been made, delays the end. It returns
// never if the agenda is infeasible, or if the trial is hopeless.
// With keep, it rewrites the marks, and the move must be feasible.
//
// The seams are the places, rising, whose entry is new or follows another than it did.
func (c *chain) try(seams []int, allowed int64, keep bool) int64 {
	c.reset(c.pool)
	lastSeam := seams[len(seams)-1]
	var delay int64
	for place := c.leap(0, seams[0]); place < len(c.agenda); {
		longer := c.pass(place, keep)
		if longer == never {
			return never
		}
		delay += longer
		place++
		for len(seams) > 0 && seams[0] <= place {
			seams = seams[1:]
		}
		switch {
		case place == len(c.agenda):
		case c.isAt(c.mark(place)):
			if len(seams) == 0 {
				return delay
			}
			place = c.leap(place, seams[0])
		case len(seams) == 0 && !keep && c.hopeless(c.mark(place), place-lastSeam, delay, allowed):
			return never
		}
	}
	return delay
}

// hopeless reports whether a trial that is past its last seam by so many entries
// should be given up. It has reached a mark with its clock late by delay.
//
// A machine lags by how much later it would clear its backlog. If both lag by more
// than is allowed, that is seldom made up. And a trial that goes on for long must
// be ahead to be worth its cost.
func (c *chain) hopeless(m *mark, past int, delay, allowed int64) bool {
	const patience = 64
	lag1 := delay + c.backlog.m1 - m.backlog.m1
	lag2 := delay + c.backlog.m2 - m.backlog.m2
	return min(lag1, lag2) > allowed || past > patience && lag1+lag2 >= 0
}
