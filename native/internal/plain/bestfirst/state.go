package bestfirst

import (
	"math"
	"slices"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/shop"
)

// never is later than any schedule ends.
const never = math.MaxInt64

// jobIndex is a job's place in [side.jobs].
type jobIndex int32

// none is the job of an idle machine.
const none jobIndex = -1

// side is the instance or its mirror.
type side struct {
	jobs     []shop.Job // in the order of Lemma 1, with equal jobs together
	original []int      // by jobIndex, the job's place in the instance
	pool     int64      // V
	load     perMachine // all the work
	mirrored bool
}

func newSide(in paper.Instance, mirrored bool) *side {
	if mirrored {
		in = in.Mirror()
	}
	s := &side{
		jobs:     make([]shop.Job, len(in.Jobs)),
		original: sim.ThriftyGroups(in.Jobs),
		pool:     in.InitialResource,
		mirrored: mirrored,
	}
	s.load.m1, s.load.m2 = in.Loads()
	for j, place := range s.original {
		job := in.Jobs[place]
		s.jobs[j] = shop.Job{P: job.P, Q: job.Q, Alpha: job.Alpha, Beta: job.Beta}
	}
	return s
}

// perMachine is an amount of time for each machine.
type perMachine struct {
	m1, m2 int64
}

// stage is how far a job has come.
type stage uint8

const (
	ahead stage = iota // it has not taken its alpha
	onM1               // it has taken its alpha, and has not left M1
	onM2               // it has left M1, and has work left on M2
	done               // it has given back its beta
)

// progress is the state of one job.
type progress struct {
	stage stage
	left  int64 // of its operation on M1 or M2, and zero at the other stages
}

// state is a moment of a schedule, and all that matters of what came before.
type state struct {
	*side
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

func newState(s *side) *state {
	return &state{
		side:     s,
		moment:   moment{level: s.pool, settled: s.pool},
		progress: make([]progress, len(s.jobs)),
	}
}

// take lets job j take its alpha.
func (s *state) take(j jobIndex) {
	job := &s.jobs[j]
	s.progress[j] = progress{stage: onM1, left: job.P}
	s.underWay++
	s.level -= job.Alpha
	s.settled += job.Beta - job.Alpha
}

// work takes time off job j, and moves it on if its operation ends. Work of
// length zero on M2 is done at once, since it delays nothing.
func (s *state) work(j jobIndex, time int64) {
	p := &s.progress[j]
	p.left -= time
	if p.stage == onM1 && p.left == 0 {
		*p = progress{stage: onM2, left: s.jobs[j].Q}
		s.layer++
	}
	if p.stage == onM2 && p.left == 0 {
		p.stage = done
		s.underWay--
		s.level += s.jobs[j].Beta
	}
}

// remaining returns the work that job j has left.
func (s *state) remaining(j jobIndex) perMachine {
	switch p := s.progress[j]; p.stage {
	case ahead:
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

// stint is a stretch of time in which each machine keeps to one job, or to none.
// It begins where the one before it ends.
type stint struct {
	first  jobIndex // on M1
	second jobIndex // on M2
	end    int64
}

// schedule returns the schedule of the instance that begins with stints, which
// lead to this state. Every job must have left M1. M2 does the rest in any order.
func (s *state) schedule(stints []stint) shop.Schedule {
	stints = slices.Clip(stints)
	end := s.now
	for j, p := range s.progress {
		if p.stage == onM2 {
			end += p.left
			stints = append(stints, stint{first: none, second: jobIndex(j), end: end})
		}
	}

	schedule := make(shop.Schedule, len(s.jobs))
	var piece shop.Piece
	for _, stint := range stints {
		piece = shop.Piece{Start: piece.End, End: stint.end}
		if stint.first != none {
			timing := &schedule[s.original[stint.first]]
			timing.M1 = append(timing.M1, piece)
		}
		if stint.second != none {
			timing := &schedule[s.original[stint.second]]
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
