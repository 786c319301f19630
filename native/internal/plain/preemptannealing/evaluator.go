package preemptannealing

import (
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/shop"
)

// checkpointOperations is the most jobs under way that a checkpoint holds.
const checkpointOperations = 12

// checkpoint is the state in which the list comes to an entry, without the time.
type checkpoint struct {
	took       int64 // from then until the entry's job starts
	level      int64
	backlog    backlog
	onM1       int32
	underWay   int32 // above markOperations, the checkpoint lacks its operations
	operations [checkpointOperations]operation
}

func (m *checkpoint) complete() bool     { return m.underWay <= checkpointOperations }
func (m *checkpoint) stack() []operation { return m.operations[:m.onM1] }
func (m *checkpoint) queue() []operation { return m.operations[m.onM1:m.underWay] }

// evaluator is a priority list with its checkpoints, so that a trial simulates only what a move changes.
//
// A trial begins at the last checkpoint before the move. Whenever it comes to an entry in
// the state of that entry's checkpoint, all goes as before up to the next breakpoint, and it skips
// there. Checkpoints hold no clock, so a move that is kept rewrites only those that it changes.
type evaluator struct {
	simulator
	pool        int64        // V
	list        []entry      // and last an entry for the end, whose job is len(jobs)
	checkpoints []checkpoint // by job, and one for the end
	makespan    int64
}

func newEvaluator(in paper.Instance) evaluator {
	n := len(in.Jobs)
	c := evaluator{
		simulator:   newSimulator(in.Jobs),
		pool:        in.InitialResource,
		list:        make([]entry, n+1),
		checkpoints: make([]checkpoint, n+1),
	}
	c.list[n].job = jobIndex(n)
	return c
}

func (c *evaluator) checkpoint(position int) *checkpoint { return &c.checkpoints[c.list[position].job] }

// load reads the list off a schedule. It is no longer than one without preemption.
func (c *evaluator) load(in paper.Instance, schedule shop.Schedule) {
	orders := sim.OrdersOf(in.Shop(), schedule)
	starts := make([]int32, len(c.jobs)) // by job, its position on M1
	ends := make([]int32, len(c.jobs))   // by job, its position among the ends on M2
	var busyUntil int64
	for position, j := range orders.First {
		pieces := schedule[j].M1
		c.list[position] = entry{job: jobIndex(j), preempts: pieces[0].Start < busyUntil}
		busyUntil = max(busyUntil, pieces[len(pieces)-1].End)
		starts[j] = int32(position)
		ends[orders.Second[position]] = int32(position)
	}
	c.overtaken = func(j jobIndex) int32 {
		e := &c.list[starts[j]]
		for i := len(c.queue) - 1; i >= 0 && ends[c.queue[i].job] > ends[j]; i-- {
			e.overtakes++
		}
		return e.overtakes
	}
	c.decode(c.list)
	c.overtaken = nil

	c.reset(c.pool)
	for position := range c.list {
		c.simulateEntry(position, true)
	}
	c.makespan = c.now
}

// decode simulates a feasible list from end to end.
func (c *evaluator) decode(list []entry) {
	c.reset(c.pool)
	for _, e := range list[:len(c.jobs)] {
		c.start(e)
	}
	c.drain()
}

// schedule returns the schedule of a feasible list.
func (c *evaluator) schedule(list []entry) shop.Schedule {
	schedule := make(shop.Schedule, len(c.jobs))
	c.record = schedule
	c.decode(list)
	c.record = nil
	return schedule
}

// simulateEntry simulates the entry at a position. It returns how much longer that took than
// its checkpoint says, or Never if its alpha never comes. With keep, it rewrites the checkpoint.
func (c *evaluator) simulateEntry(position int, keep bool) int64 {
	m := c.checkpoint(position)
	if keep {
		c.save(m)
	}
	began := c.now
	switch {
	case position == len(c.jobs):
		c.drain()
	case !c.start(c.list[position]):
		return constraint.Never
	}
	delay := c.now - began - m.took
	if keep {
		m.took += delay
	}
	return delay
}

func (c *evaluator) save(m *checkpoint) {
	m.level = c.level
	m.backlog = c.backlog
	m.onM1 = int32(len(c.stack))
	m.underWay = int32(len(c.stack) + len(c.queue))
	if m.complete() {
		copy(m.stack(), c.stack)
		copy(m.queue(), c.queue)
	}
}

func (c *evaluator) restore(m *checkpoint) {
	c.reset(m.level)
	c.backlog = m.backlog
	c.stack = append(c.stack, m.stack()...)
	c.queue = append(c.queue, m.queue()...)
}

func (c *evaluator) isAt(m *checkpoint) bool {
	if c.level != m.level || c.backlog != m.backlog || !m.complete() {
		return false
	}
	return slices.Equal(c.queue, m.queue()) && slices.Equal(c.stack, m.stack())
}

// skip goes to the last complete checkpoint before a breakpoint, and returns its position. The checkpoints
// from the position from up to the breakpoint must hold, and the state must be that of from.
func (c *evaluator) skip(from, breakpoint int) int {
	for position := breakpoint - 1; position > from; position-- {
		if c.checkpoint(position).complete() {
			c.restore(c.checkpoint(position))
			return position
		}
		c.steps++
	}
	return from
}

// try returns by how much a move, which has been made, delays the end. It returns
// Never if the list is infeasible, or if the trial is hopeless.
// With keep, it rewrites the checkpoints, and the move must be feasible.
//
// The breakpoints are the positions, rising, whose entry is new or follows another than it did.
func (c *evaluator) try(breakpoints []int, allowed int64, keep bool) int64 {
	c.reset(c.pool)
	lastBreakpoint := breakpoints[len(breakpoints)-1]
	var delay int64
	for position := c.skip(0, breakpoints[0]); position < len(c.list); {
		longer := c.simulateEntry(position, keep)
		if longer == constraint.Never {
			return constraint.Never
		}
		delay += longer
		position++
		for len(breakpoints) > 0 && breakpoints[0] <= position {
			breakpoints = breakpoints[1:]
		}
		switch {
		case position == len(c.list):
		case c.isAt(c.checkpoint(position)):
			if len(breakpoints) == 0 {
				return delay
			}
			position = c.skip(position, breakpoints[0])
		case len(breakpoints) == 0 && !keep && c.hopeless(c.checkpoint(position), position-lastBreakpoint, delay, allowed):
			return constraint.Never
		}
	}
	return delay
}

// hopeless reports whether to give up a trial that has reached m, past entries after its
// last breakpoint, with its clock late by delay. It is a heuristic.
//
// A machine lags by how much later it would clear its backlog. If both lag by more
// than is allowed, that is seldom made up. And a trial that goes on for long must
// be ahead to be worth its cost.
func (c *evaluator) hopeless(m *checkpoint, past int, delay, allowed int64) bool {
	const longTrial = 64
	lag1 := delay + c.backlog.m1 - m.backlog.m1
	lag2 := delay + c.backlog.m2 - m.backlog.m2
	return min(lag1, lag2) > allowed || past > longTrial && lag1+lag2 >= 0
}
