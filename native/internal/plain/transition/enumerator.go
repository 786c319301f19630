package transition

import "slices"

// Transition is the result of starting a job: the machines and the pool when it leaves M1.
type Transition struct {
	Free1   int64
	Free2   int64
	Level   int64
	Running ClassIndex
	Backlog int64 // the work that waits for M2, the new job's included
}

// Enumerator lists the transitions from a machine state. It reuses its buffers.
//
// Every schedule can be shifted left until it is made of these transitions, in both
// modes, since they leave out only two kinds of waiting:
//   - M1 does not wait once alpha is there, since no other job could take those units first.
//   - M2 does not stay idle over a gap that its next job fits in, since running
//     that job only returns its beta sooner. With two orders any waiting job can be next.
type Enumerator struct {
	*Model
	// Visit is called for each transition, and returns false to end the enumeration.
	// The transition is valid only during the call.
	Visit func(*Transition) bool

	from    *MachineState
	backlog int64 // of from
	job     *Job
	current Transition
	next    MachineState

	taken []bool       // by position in the queue: M2 has begun that job in this transition
	begun []ClassIndex // those jobs, in order

	backtracks int   // choices tried since the last transition was found
	work       int64 // spent on looking through the queue
}

// From sets the machine state that transitions start from.
func (e *Enumerator) From(ms *MachineState) {
	e.from = ms
	e.backlog = e.Backlog(ms)
	e.taken = slices.Grow(e.taken[:0], len(ms.Waiting))[:len(ms.Waiting)]
	clear(e.taken)
}

// Start visits each transition that starts job, and reports whether it got through
// them all. The pool must hold the job's alpha once M2 has finished everything.
func (e *Enumerator) Start(job *Job) (complete bool) {
	ms := e.from
	e.job = job
	e.backtracks = 0
	e.begun = e.begun[:0]
	e.current.Backlog = e.backlog + job.Q

	startsNow := ms.Level >= job.Alpha
	level := ms.Level // once M2 is free
	if ms.Running != Idle {
		if startsNow && ms.Free1+job.P < ms.Free2 {
			return e.visit(ms.Free1+job.P, ms.Free2, ms.Level-job.Alpha, ms.Running)
		}
		level += e.Classes[ms.Running].Beta
	}
	switch {
	case startsNow:
		return e.fill(ms.Free2, ms.Free1+job.P, level-job.Alpha, 0)
	case level >= job.Alpha:
		return e.fill(ms.Free2, ms.Free2+job.P, level-job.Alpha, 0)
	default:
		return e.unblock(ms.Free2, level, 0)
	}
}

// unblock runs jobs on M2 from now until the job's alpha is there. It matters only
// which of them is last, so the others go in the order of the queue, from the
// position onwards.
func (e *Enumerator) unblock(now, level int64, onwards int) (complete bool) {
	if e.stalled() {
		if e.backtracks > e.MaxBacktracks {
			return false
		}
		// Even all that may still run, and the best last job, give back too little.
		ahead, passed := e.splitQueue(onwards)
		if level+ahead.Beta+passed.Beta < e.job.Alpha {
			return true
		}
	}
	complete = true
	first, end := e.choices()
	for position := first; position < end && complete; position++ {
		if !e.worthTrying(position) {
			continue
		}
		class := e.begin(position)
		ended := now + class.Q
		if level+class.Beta >= e.job.Alpha {
			complete = e.fill(ended, ended+e.job.P, level+class.Beta-e.job.Alpha, 0)
		} else if position >= onwards {
			complete = e.unblock(ended, level+class.Beta, position)
		}
		e.undo(position)
	}
	return complete
}

// fill keeps M2 busy from now until the job leaves M1, at free1. The order of
// the jobs that end by then does not matter, so they go in the order of the
// queue, from the position onwards. Any job may be the one that runs on past free1.
func (e *Enumerator) fill(now, free1, level int64, onwards int) (complete bool) {
	if e.stalled() {
		if e.backtracks > e.MaxBacktracks {
			return false
		}
		// Every job that was passed over fits after all that may still run. So M2
		// can neither go idle nor run on past free1, and there is no transition here.
		ahead, passed := e.splitQueue(onwards)
		if passed.Q > 0 && now+ahead.Q+passed.Q <= free1 {
			return true
		}
	}
	complete = true
	mayIdle := true
	first, end := e.choices()
	for position := first; position < end && complete; position++ {
		if !e.worthTrying(position) {
			continue
		}
		class := e.begin(position)
		ended := now + class.Q
		if ended <= free1 {
			mayIdle = false
			if position >= onwards {
				complete = e.fill(ended, free1, level+class.Beta, position)
			}
		} else if now < free1 {
			// With two orders, M2 may instead stay free for the new job.
			mayIdle = mayIdle && !e.Permutation
			complete = e.visit(free1, ended, level, e.from.Waiting[position])
		}
		e.undo(position)
	}
	if complete && mayIdle {
		return e.visit(free1, free1, level, Idle)
	}
	return complete
}

func (e *Enumerator) visit(free1, free2, level int64, running ClassIndex) bool {
	e.current.Free1 = free1
	e.current.Free2 = free2
	e.current.Level = level
	e.current.Running = running
	e.backtracks = 0
	return e.Visit(&e.current)
}

// Work returns the work, since it was last asked, of looking through the queue.
func (e *Enumerator) Work() int64 {
	work := e.work
	e.work = 0
	return work
}

// Begun returns the classes that M2 begins during the present transition, in order.
func (e *Enumerator) Begun() []ClassIndex { return e.begun }

// Successor returns the machine state after the present transition. It is valid until the next call.
func (e *Enumerator) Successor() *MachineState {
	waiting := e.next.Waiting[:0]
	placed := false
	for position, class := range e.from.Waiting {
		if !e.Permutation && !placed && class > e.job.Class {
			waiting = append(waiting, e.job.Class)
			placed = true
		}
		if !e.taken[position] {
			waiting = append(waiting, class)
		}
	}
	if !placed {
		waiting = append(waiting, e.job.Class)
	}
	e.next.Free1 = e.current.Free1
	e.next.Free2 = e.current.Free2
	e.next.Level = e.current.Level
	e.next.Running = e.current.Running
	e.next.Waiting = waiting
	return &e.next
}
