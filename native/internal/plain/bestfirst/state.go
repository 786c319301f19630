package bestfirst

import (
	"slices"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/shop"
)

// jobIndex is a job's position in [direction.jobs].
type jobIndex int32

// none is the job of an idle machine.
const none jobIndex = -1

// direction is the instance or its mirror.
type direction struct {
	jobs     []shop.Job // in the order of Lemma 1, with equal jobs together
	original []int      // by jobIndex, the job's index in the instance
	pool     int64      // V
	load     perMachine // all the work
	mirrored bool
}

func newDirection(in paper.Instance, mirrored bool) *direction {
	if mirrored {
		in = in.Mirror()
	}
	d := &direction{
		jobs:     make([]shop.Job, len(in.Jobs)),
		original: sim.Lemma1Groups(in.Jobs),
		pool:     in.InitialResource,
		mirrored: mirrored,
	}
	d.load.m1, d.load.m2 = in.Loads()
	for j, index := range d.original {
		job := in.Jobs[index]
		d.jobs[j] = shop.Job{P: job.P, Q: job.Q, Alpha: job.Alpha, Beta: job.Beta}
	}
	return d
}

// perMachine is an amount of time for each machine.
type perMachine struct {
	m1, m2 int64
}

// status is how far a job has come.
type status uint8

const (
	unstarted status = iota // it has not taken its alpha
	onM1                    // it has taken its alpha, and has not left M1
	onM2                    // it has left M1, and has work left on M2
	done                    // it has given back its beta
)

// progress is the state of one job.
type progress struct {
	status status
	left   int64 // of its operation on M1 or M2, and zero at the other statuses
}

// state is a moment of a schedule, and all that matters of what came before.
type state struct {
	*direction
	moment
	progress []progress // by jobIndex
}

// moment is the part of a state that is not about single jobs.
type moment struct {
	now      int64
	level    int64 // of the pool
	settled  int64 // the pool once every job under way has ended
	layer    int   // how many jobs have left M1
	underWay int   // how many have taken their alpha and are not done
}

func newState(d *direction) *state {
	return &state{
		direction: d,
		moment:    moment{level: d.pool, settled: d.pool},
		progress:  make([]progress, len(d.jobs)),
	}
}

// take lets job j take its alpha.
func (s *state) take(j jobIndex) {
	job := &s.jobs[j]
	s.progress[j] = progress{status: onM1, left: job.P}
	s.underWay++
	s.level -= job.Alpha
	s.settled += job.Beta - job.Alpha
}

// work takes time off job j, and moves it on if its operation ends. Work of
// length zero on M2 is done at once, since it delays nothing.
func (s *state) work(j jobIndex, time int64) {
	p := &s.progress[j]
	p.left -= time
	if p.status == onM1 && p.left == 0 {
		*p = progress{status: onM2, left: s.jobs[j].Q}
		s.layer++
	}
	if p.status == onM2 && p.left == 0 {
		p.status = done
		s.underWay--
		s.level += s.jobs[j].Beta
	}
}

// remaining returns the work that job j has left.
func (s *state) remaining(j jobIndex) perMachine {
	switch p := s.progress[j]; p.status {
	case unstarted:
		return perMachine{m1: s.jobs[j].P, m2: s.jobs[j].Q}
	case onM1:
		return perMachine{m1: p.left, m2: s.jobs[j].Q}
	default:
		return perMachine{m2: p.left}
	}
}

// workLeft returns the work that all jobs have left.
func (s *state) workLeft() perMachine {
	var sum perMachine
	for j := range jobIndex(len(s.jobs)) {
		left := s.remaining(j)
		sum.m1 += left.m1
		sum.m2 += left.m2
	}
	return sum
}

// segment is an interval in which each machine keeps to one job, or to none.
// It begins where the one before it ends.
type segment struct {
	m1, m2 jobIndex
	end    int64
}

// schedule returns the schedule of the instance that begins with segments, which
// lead to this state. Every job must have left M1. M2 does the rest in any order.
func (s *state) schedule(segments []segment) shop.Schedule {
	segments = slices.Clip(segments)
	end := s.now
	for j, p := range s.progress {
		if p.status == onM2 {
			end += p.left
			segments = append(segments, segment{m1: none, m2: jobIndex(j), end: end})
		}
	}

	schedule := make(shop.Schedule, len(s.jobs))
	var piece shop.Piece
	for _, segment := range segments {
		piece = shop.Piece{Start: piece.End, End: segment.end}
		if segment.m1 != none {
			timing := &schedule[s.original[segment.m1]]
			timing.M1 = append(timing.M1, piece)
		}
		if segment.m2 != none {
			timing := &schedule[s.original[segment.m2]]
			timing.M2 = append(timing.M2, piece)
		}
	}
	for j, timing := range schedule {
		if timing.M2 == nil { // q is zero
			instant := timing.M1[len(timing.M1)-1].End
			schedule[j].M2 = []shop.Piece{{Start: instant, End: instant}}
		}
	}
	if s.mirrored {
		return schedule.Mirror()
	}
	return schedule
}
