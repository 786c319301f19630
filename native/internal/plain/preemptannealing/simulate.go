// Package preemptannealing is the local search of the preemptive mode.
//
// It anneals an agenda: the order in which jobs start, which of them interrupt
// M1, and how far each goes forward in the line for M2. Some agenda gives an
// optimal schedule, by the first three rules of the walk in the package preempt.
package preemptannealing

import (
	"math"

	"example.com/f2rp/shop"
)

// never is later than any schedule ends.
const never = math.MaxInt64

// jobIndex is a job's place in the instance.
type jobIndex int32

// entry is a job's part of an agenda. It speaks only of the jobs around it, so it
// keeps its meaning when others move.
type entry struct {
	job jobIndex
	// passes is how many jobs it goes ahead of when it joins the line for M2. If
	// that is all of them, it interrupts the one that M2 runs.
	passes int32
	// urgent says that it starts as soon as its alpha is there, and interrupts M1.
	urgent bool
}

// operation is the work that a job has left on one machine.
type operation struct {
	job    jobIndex
	passes int32 // of its entry while it is on M1, and then zero
	left   int64
}

// backlog is the work that each machine has before it.
type backlog struct {
	m1 int64 // in the stack
	m2 int64 // in the line
}

// simulator plays an agenda. It allocates nothing unless it records.
type simulator struct {
	jobs    []shop.Job
	now     int64
	level   int64
	backlog backlog
	stack   []operation // on M1, which runs the last
	line    []operation // on M2, which runs the first

	lineSpace []operation // that the line moves through
	steps     int64       // for the caller to count as work

	record shop.Schedule // filled in if not nil
	// seat, if not nil, says how many jobs a job passes, in place of its entry.
	seat func(j jobIndex) int32
}

func newSimulator(jobs []shop.Job) simulator {
	return simulator{jobs: jobs, lineSpace: make([]operation, len(jobs))}
}

// start runs the machines until the job of an entry may start, and starts it. It
// returns false if its alpha never comes.
func (s *simulator) start(e entry) bool {
	job := &s.jobs[e.job]
	for s.level < job.Alpha || len(s.stack) > 0 && !e.urgent {
		if s.idle() {
			return false
		}
		s.advance()
	}
	s.level -= job.Alpha
	s.backlog.m1 += job.P
	s.stack = append(s.stack, operation{job: e.job, passes: e.passes, left: job.P})
	return true
}

// drain runs the machines until all work is done.
func (s *simulator) drain() {
	for !s.idle() {
		s.advance()
	}
}

func (s *simulator) idle() bool { return len(s.stack) == 0 && len(s.line) == 0 }

// advance runs the machines until an operation ends.
func (s *simulator) advance() {
	s.steps++
	top := len(s.stack) - 1
	time := int64(never)
	if top >= 0 {
		time = s.stack[top].left
	}
	if len(s.line) > 0 {
		time = min(time, s.line[0].left)
	}
	if s.record != nil {
		s.recordPieces(time)
	}
	s.now += time
	if len(s.line) > 0 {
		s.line[0].left -= time
		s.backlog.m2 -= time
		if s.line[0].left == 0 {
			s.level += s.jobs[s.line[0].job].Beta
			s.line = s.line[1:]
		}
	}
	if top >= 0 {
		s.stack[top].left -= time
		s.backlog.m1 -= time
		if s.stack[top].left == 0 {
			s.join(s.stack[top])
			s.stack = s.stack[:top]
		}
	}
}

// join takes a job from M1 to the line for M2. Work of length zero is done at once.
func (s *simulator) join(o operation) {
	job := &s.jobs[o.job]
	if job.Q == 0 {
		s.level += job.Beta
		if s.record != nil {
			s.record[o.job].M2 = []shop.Piece{{Start: s.now, End: s.now}}
		}
		return
	}
	if s.seat != nil {
		o.passes = s.seat(o.job)
	}
	s.backlog.m2 += job.Q
	i := len(s.line)
	s.line = s.line[:i+1]
	for seat := max(0, i-int(o.passes)); i > seat; i-- {
		s.line[i] = s.line[i-1]
		s.steps++
	}
	s.line[i] = operation{job: o.job, left: job.Q}
}

// recordPieces notes the work of the next stretch of time. The judge joins pieces that touch.
func (s *simulator) recordPieces(time int64) {
	piece := shop.Piece{Start: s.now, End: s.now + time}
	if len(s.stack) > 0 {
		timing := &s.record[s.stack[len(s.stack)-1].job]
		timing.M1 = append(timing.M1, piece)
	}
	if len(s.line) > 0 && time > 0 {
		timing := &s.record[s.line[0].job]
		timing.M2 = append(timing.M2, piece)
	}
}

// reset empties the machines, and sets the clock to zero.
func (s *simulator) reset(level int64) {
	s.now = 0
	s.level = level
	s.backlog = backlog{}
	s.stack = s.stack[:0]
	s.line = s.lineSpace[:0]
}
