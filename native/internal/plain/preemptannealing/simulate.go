// Package preemptannealing is simulated annealing on a priority list with preemption
// flags, for the preemptive mode.
//
// The list is the order in which jobs start. The flags say which of them preempt M1,
// and how many jobs each overtakes in the queue for M2. Some such list gives an optimal
// schedule, by the first three branching rules of package bestfirst.
package preemptannealing

import (
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// jobIndex is a job's index in the instance.
type jobIndex int32

// entry is a job in the priority list, with its two flags. They are relative to the jobs
// around it, so they keep their meaning when others move.
type entry struct {
	job jobIndex
	// overtakes is how many jobs it goes ahead of when it joins the queue for M2. If
	// that is all of them, it preempts the one that M2 runs.
	overtakes int32
	// preempts says that it starts as soon as its alpha is there, even if M1 is busy.
	preempts bool
}

// operation is the work that a job has left on one machine.
type operation struct {
	job       jobIndex
	overtakes int32 // of its entry while it is on M1, and then zero
	left      int64
}

// backlog is the work that each machine has before it.
type backlog struct {
	m1 int64 // in the stack
	m2 int64 // in the queue
}

// simulator decodes a priority list. It allocates nothing unless it records.
type simulator struct {
	jobs    []shop.Job
	now     int64
	level   int64
	backlog backlog
	stack   []operation // on M1, which runs the last
	queue   []operation // on M2, which runs the first

	queueSpace []operation // that the queue moves through
	steps      int64       // for the caller to count as work

	record shop.Schedule // filled in if not nil
	// overtaken, if not nil, replaces the overtakes of each job's entry.
	overtaken func(j jobIndex) int32
}

// start runs the machines until the job of an entry may start, and starts it. It
// returns false if its alpha never comes.
func (s *simulator) start(e entry) bool {
	job := &s.jobs[e.job]
	for s.level < job.Alpha || len(s.stack) > 0 && !e.preempts {
		if s.idle() {
			return false
		}
		s.advance()
	}
	s.level -= job.Alpha
	s.backlog.m1 += job.P
	s.stack = append(s.stack, operation{job: e.job, overtakes: e.overtakes, left: job.P})
	return true
}

// drain runs the machines until all work is done.
func (s *simulator) drain() {
	for !s.idle() {
		s.advance()
	}
}

func (s *simulator) idle() bool { return len(s.stack) == 0 && len(s.queue) == 0 }

// advance runs the machines until an operation ends.
func (s *simulator) advance() {
	s.steps++
	top := len(s.stack) - 1
	time := constraint.Never
	if top >= 0 {
		time = s.stack[top].left
	}
	if len(s.queue) > 0 {
		time = min(time, s.queue[0].left)
	}
	if s.record != nil {
		s.recordPieces(time)
	}
	s.now += time
	if len(s.queue) > 0 {
		s.queue[0].left -= time
		s.backlog.m2 -= time
		if s.queue[0].left == 0 {
			s.level += s.jobs[s.queue[0].job].Beta
			s.queue = s.queue[1:]
		}
	}
	if top >= 0 {
		s.stack[top].left -= time
		s.backlog.m1 -= time
		if s.stack[top].left == 0 {
			s.enqueue(s.stack[top])
			s.stack = s.stack[:top]
		}
	}
}

// enqueue takes a job from M1 to the queue for M2. Work of length zero is done at once.
func (s *simulator) enqueue(o operation) {
	job := &s.jobs[o.job]
	if job.Q == 0 {
		s.level += job.Beta
		if s.record != nil {
			s.record[o.job].M2 = []shop.Piece{{Start: s.now, End: s.now}}
		}
		return
	}
	if s.overtaken != nil {
		o.overtakes = s.overtaken(o.job)
	}
	s.backlog.m2 += job.Q
	i := len(s.queue)
	s.queue = s.queue[:i+1]
	for position := max(0, i-int(o.overtakes)); i > position; i-- {
		s.queue[i] = s.queue[i-1]
		s.steps++
	}
	s.queue[i] = operation{job: o.job, left: job.Q}
}

// recordPieces notes the work of the next interval. The judge joins pieces that touch.
func (s *simulator) recordPieces(time int64) {
	piece := shop.Piece{Start: s.now, End: s.now + time}
	if len(s.stack) > 0 {
		timing := &s.record[s.stack[len(s.stack)-1].job]
		timing.M1 = append(timing.M1, piece)
	}
	if len(s.queue) > 0 && time > 0 {
		timing := &s.record[s.queue[0].job]
		timing.M2 = append(timing.M2, piece)
	}
}

// reset empties the machines, and sets the clock to zero.
func (s *simulator) reset(level int64) {
	s.now = 0
	s.level = level
	s.backlog = backlog{}
	s.stack = s.stack[:0]
	s.queue = s.queueSpace[:0]
}
