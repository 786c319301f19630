// Package events is an exact search for every mode and every constraint. It is
// far slower than package layers, and serves where that proves nothing.
//
// It goes from one event to the next, and tries all that the machines could do in
// between. An event is the end of an operation, or a time that a constraint names.
// Some optimal schedule changes only at events. For a start that lies between two
// can move back to the first, since the pool does not change meanwhile; and given
// the starts, each machine may as well run whatever ended first in that schedule.
package events

import (
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

// MaxJobs is the most jobs that the search can hold.
const MaxJobs = 12

const (
	// idle stands for no job.
	idle = -1
	// visitWork is the work for one moment, and seenBytes its memory.
	visitWork, seenBytes = 600, 400
	// deepest is the most moments in one schedule. Each takes about a kilobyte of the stack.
	deepest = 20_000
)

// The stages of a job.
const (
	ahead = iota
	onFirst
	between
	onSecond
	ended
)

// waitingFor and begunOn return the stages of a job just before and while it is on a machine.
func waitingFor(machine constraint.Machine) uint8 { return 2 * uint8(machine) }
func begunOn(machine constraint.Machine) uint8    { return waitingFor(machine) + 1 }

// moment is the state of all jobs at a time.
type moment struct {
	time  int64
	left  [MaxJobs]int64 // of the operation that has begun
	stage [MaxJobs]uint8
	turn  [MaxJobs]uint8 // in the permutation mode, how many jobs are ahead in the line for M2
}

type search struct {
	*constrained.Model
	problem *subsolver.Problem
	task    *subsolver.Task
	times   []int64 // that the constraints name, rising
	seen    map[moment]struct{}
	room    int // for so many in seen
	trail   []stint
	depth   int  // the moments that are being visited
	stopped bool // with no proof
}

// New returns a search of one to MaxJobs jobs, which keeps within so many bytes.
// It gives up if a schedule spans many thousands of stops or deliveries.
func New(problem *subsolver.Problem, model *constrained.Model, memory int64) *subsolver.Task {
	return subsolver.NewTask(func(task *subsolver.Task) {
		s := search{Model: model, problem: problem, task: task, seen: map[moment]struct{}{}, room: int(memory / seenBytes)}
		s.listTimes()
		s.visit(moment{time: s.firstHead()})
		if !s.stopped {
			s.problem.Raise(s.problem.Upper())
		}
	})
}

// firstHead returns the time before which nothing can start.
func (s *search) firstHead() int64 {
	first := constraint.Never
	for j := range s.Jobs {
		first = min(first, s.Jobs[j].Head[constraint.M1])
	}
	return first
}

func (s *search) listTimes() {
	s.times = []int64{s.Now, constraint.Never}
	for j := range s.Jobs {
		s.times = append(s.times, s.Jobs[j].Head[constraint.M1], s.Jobs[j].Fixed[constraint.M2], s.Jobs[j].Head[constraint.M2])
	}
	for _, step := range s.Supply {
		s.times = append(s.times, step.Time)
	}
	for _, stop := range slices.Concat(s.Stops[constraint.M1], s.Stops[constraint.M2]) {
		s.times = append(s.times, stop.Start, stop.End)
	}
	slices.Sort(s.times)
	s.times = slices.Compact(s.times)
}

// visit goes on from a moment, unless that is of no use or has been done.
func (s *search) visit(m moment) {
	s.stopped = s.stopped || s.depth == deepest || !s.task.Spend(visitWork)
	if s.stopped || s.bound(&m) >= s.problem.Upper() {
		return
	}
	if _, seen := s.seen[m]; seen {
		return
	}
	if len(s.seen) >= s.room {
		clear(s.seen)
	}
	s.seen[m] = struct{}{}
	if !slices.ContainsFunc(m.stage[:len(s.Jobs)], func(stage uint8) bool { return stage != ended }) {
		s.problem.Offer(s.schedule())
		return
	}
	s.task.Count(1)
	s.depth++
	s.branch(m)
	s.depth--
}

// branch tries every way to go on from a moment: first each operation that begins
// without being worked on, and then each pair of operations to work on.
func (s *search) branch(m moment) {
	stints := len(s.trail)
	for _, machine := range []constraint.Machine{constraint.M2, constraint.M1} {
		for j := range s.Jobs {
			if job := &s.Jobs[j]; (job.Length[machine] == 0 || job.Fixed[machine] == m.time) && s.mayBegin(&m, machine, j) {
				s.visit(s.begin(m, machine, j))
				s.trail = s.trail[:stints]
			}
		}
	}
	for _, second := range s.choices(&m, constraint.M2) {
		for _, first := range s.choices(&m, constraint.M1) {
			s.work(m, [2]int{first, second})
			s.trail = s.trail[:stints]
		}
	}
}

// work runs a job on each machine until the next event.
func (s *search) work(m moment, jobs [2]int) {
	at, _ := slices.BinarySearch(s.times, m.time+1)
	until := s.times[at]
	for _, machine := range constraint.Machines {
		j := jobs[machine]
		if j == idle {
			continue
		}
		if m.stage[j] == waitingFor(machine) {
			m = s.begin(m, machine, j)
		}
		until = min(until, m.time+m.left[j])
	}
	if until == constraint.Never || !s.mayLeave(&m) {
		return
	}
	for _, machine := range constraint.Machines {
		j := jobs[machine]
		if j == idle {
			continue
		}
		s.trail = append(s.trail, stint{machine: machine, job: j, Piece: shop.Piece{Start: m.time, End: until}})
		if m.left[j] -= until - m.time; m.left[j] == 0 {
			m.stage[j]++
		}
	}
	m.time = until
	s.visit(m)
}

// bound returns a makespan that no schedule beats from a moment on, or Never if
// one of them would be late: the work that each job and each machine has left.
func (s *search) bound(m *moment) int64 {
	var loads [2]int64
	bound, tail := m.time, constraint.Never
	for j := range s.Jobs {
		job, stage := &s.Jobs[j], m.stage[j]
		left, from := job.Length, m.time
		switch stage {
		case ahead:
			from = max(from, job.Head[constraint.M1])
		case onFirst:
			left[constraint.M1] = m.left[j]
		case between:
			left[constraint.M1] = 0
		case onSecond:
			left = [2]int64{0, m.left[j]}
		case ended:
			continue
		}
		ready := from + left[constraint.M1]
		end := ready + left[constraint.M2]
		if end > job.Due || stage == ahead && from > job.Latest || stage < onSecond && ready > job.Fixed[constraint.M2] {
			return constraint.Never
		}
		bound = max(bound, end+job.Tail)
		loads[constraint.M1] += left[constraint.M1]
		loads[constraint.M2] += left[constraint.M2]
		if stage < between {
			tail = min(tail, left[constraint.M2]+job.Tail)
		}
	}
	if tail < constraint.Never {
		bound = max(bound, s.Stops[constraint.M1].Finish(m.time, loads[constraint.M1])+tail)
	}
	return max(bound, s.Stops[constraint.M2].Finish(m.time, loads[constraint.M2]))
}
