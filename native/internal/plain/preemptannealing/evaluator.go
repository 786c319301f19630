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
	underWay   int32 // above checkpointOperations, the checkpoint lacks its operations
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
	ev := evaluator{
		simulator:   simulator{jobs: in.Jobs, queueSpace: make([]operation, n)},
		pool:        in.InitialResource,
		list:        make([]entry, n+1),
		checkpoints: make([]checkpoint, n+1),
	}
	ev.list[n].job = jobIndex(n)
	return ev
}

func (ev *evaluator) checkpoint(position int) *checkpoint {
	return &ev.checkpoints[ev.list[position].job]
}

// load reads the list off a schedule. It is no longer than one without preemption.
func (ev *evaluator) load(in paper.Instance, schedule shop.Schedule) {
	orders := sim.OrdersOf(in.Shop(), schedule)
	starts := make([]int32, len(ev.jobs)) // by job, its position on M1
	ends := make([]int32, len(ev.jobs))   // by job, its position among the ends on M2
	var busyUntil int64
	for position, j := range orders.First {
		pieces := schedule[j].M1
		ev.list[position] = entry{job: jobIndex(j), preempts: pieces[0].Start < busyUntil}
		busyUntil = max(busyUntil, pieces[len(pieces)-1].End)
		starts[j] = int32(position)
		ends[orders.Second[position]] = int32(position)
	}
	ev.overtaken = func(j jobIndex) int32 {
		current := &ev.list[starts[j]]
		for i := len(ev.queue) - 1; i >= 0 && ends[ev.queue[i].job] > ends[j]; i-- {
			current.overtakes++
		}
		return current.overtakes
	}
	ev.decode(ev.list)
	ev.overtaken = nil

	ev.reset(ev.pool)
	for position := range ev.list {
		ev.simulateEntry(position, true)
	}
	ev.makespan = ev.now
}

// decode simulates a feasible list from end to end.
func (ev *evaluator) decode(list []entry) {
	ev.reset(ev.pool)
	for _, e := range list[:len(ev.jobs)] {
		ev.start(e)
	}
	ev.drain()
}

// schedule returns the schedule of a feasible list.
func (ev *evaluator) schedule(list []entry) shop.Schedule {
	schedule := make(shop.Schedule, len(ev.jobs))
	ev.record = schedule
	ev.decode(list)
	ev.record = nil
	return schedule
}

// simulateEntry simulates the entry at a position. It returns how much longer that took than
// its checkpoint says, or Never if its alpha never comes. With keep, it rewrites the checkpoint.
func (ev *evaluator) simulateEntry(position int, keep bool) int64 {
	m := ev.checkpoint(position)
	if keep {
		ev.save(m)
	}
	began := ev.now
	switch {
	case position == len(ev.jobs):
		ev.drain()
	case !ev.start(ev.list[position]):
		return constraint.Never
	}
	delay := ev.now - began - m.took
	if keep {
		m.took += delay
	}
	return delay
}

func (ev *evaluator) save(m *checkpoint) {
	m.level = ev.level
	m.backlog = ev.backlog
	m.onM1 = int32(len(ev.stack))
	m.underWay = int32(len(ev.stack) + len(ev.queue))
	if m.complete() {
		copy(m.stack(), ev.stack)
		copy(m.queue(), ev.queue)
	}
}

func (ev *evaluator) restore(m *checkpoint) {
	ev.reset(m.level)
	ev.backlog = m.backlog
	ev.stack = append(ev.stack, m.stack()...)
	ev.queue = append(ev.queue, m.queue()...)
}

func (ev *evaluator) isAt(m *checkpoint) bool {
	if ev.level != m.level || ev.backlog != m.backlog || !m.complete() {
		return false
	}
	return slices.Equal(ev.queue, m.queue()) && slices.Equal(ev.stack, m.stack())
}

// skip goes to the last complete checkpoint before a breakpoint, and returns its position. The checkpoints
// from the position from up to the breakpoint must hold, and the state must be that of from.
func (ev *evaluator) skip(from, breakpoint int) int {
	for position := breakpoint - 1; position > from; position-- {
		if ev.checkpoint(position).complete() {
			ev.restore(ev.checkpoint(position))
			return position
		}
		ev.steps++
	}
	return from
}

// try returns by how much a move, which has been made, delays the end. It returns
// Never if the list is infeasible, or if the trial is hopeless.
// With keep, it rewrites the checkpoints, and the move must be feasible.
//
// The breakpoints are the positions, rising, whose entry is new or follows another than it did.
func (ev *evaluator) try(breakpoints []int, allowed int64, keep bool) int64 {
	ev.reset(ev.pool)
	lastBreakpoint := breakpoints[len(breakpoints)-1]
	var delay int64
	for position := ev.skip(0, breakpoints[0]); position < len(ev.list); {
		longer := ev.simulateEntry(position, keep)
		if longer == constraint.Never {
			return constraint.Never
		}
		delay += longer
		position++
		for len(breakpoints) > 0 && breakpoints[0] <= position {
			breakpoints = breakpoints[1:]
		}
		switch {
		case position == len(ev.list):
		case ev.isAt(ev.checkpoint(position)):
			if len(breakpoints) == 0 {
				return delay
			}
			position = ev.skip(position, breakpoints[0])
		case len(breakpoints) == 0 && !keep && ev.hopeless(ev.checkpoint(position), position-lastBreakpoint, delay, allowed):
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
func (ev *evaluator) hopeless(m *checkpoint, past int, delay, allowed int64) bool {
	const longTrial = 64
	lag1 := delay + ev.backlog.m1 - m.backlog.m1
	lag2 := delay + ev.backlog.m2 - m.backlog.m2
	return min(lag1, lag2) > allowed || past > longTrial && lag1+lag2 >= 0
}
