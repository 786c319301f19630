// Package events is depth-first branch and bound over events, which is exact for every mode
// and every constraint but crews. It is far slower than package chronological, and serves where that
// proves nothing.
//
// It goes from one event to the next, and tries all that the machines could do in
// between. An event is the end of an operation, or a time that a constraint names.
// Some optimal schedule changes only at events. For a start that lies between two
// can move back to the first, since the pool does not change meanwhile; and given
// the starts, each machine may as well run whatever ended first in that schedule.
package events

import (
	"cmp"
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
	// visitWork is the work for one state, and seenBytes its memory.
	visitWork, seenBytes = 600, 400
	// maxDepth is the most states in one schedule. Each takes about a kilobyte of the stack.
	maxDepth = 20_000
)

// The statuses of a job.
const (
	unstarted = iota
	onM1
	queued
	onM2
	ended
)

// waitingFor and begunOn return the statuses of a job just before and while it is on a machine.
func waitingFor(machine constraint.Machine) uint8 { return 2 * uint8(machine) }
func begunOn(machine constraint.Machine) uint8    { return waitingFor(machine) + 1 }

// state is the progress of all jobs at a time.
type state struct {
	time          int64
	cost          int64          // of all lateness until then
	left          [MaxJobs]int64 // of the operation that has begun
	status        [MaxJobs]uint8
	queuePosition [MaxJobs]uint8 // in the permutation mode, how many jobs are ahead in the queue for M2
}

type search struct {
	*constrained.Model
	problem *subsolver.Problem
	task    *subsolver.Task
	times   []int64         // that the constraints name, rising
	seen    map[state]int64 // each without its cost, and the least that it had
	maxSeen int             // at which seen is cleared
	path    []segment
	depth   int  // the states that are being visited
	stopped bool // with no proof
}

// New returns a search of one to MaxJobs jobs, which keeps within memory bytes.
// It gives up if a schedule spans many thousands of downtimes or deliveries.
func New(problem *subsolver.Problem, model *constrained.Model, memory int64) *subsolver.Task {
	return subsolver.NewTask(func(task *subsolver.Task) {
		s := search{Model: model, problem: problem, task: task, seen: map[state]int64{}, maxSeen: int(memory / seenBytes)}
		s.listTimes()
		byHead := func(a, b constrained.Job) int { return cmp.Compare(a.Head[constraint.M1], b.Head[constraint.M1]) }
		var first state
		s.advance(&first, min(slices.MinFunc(s.Jobs, byHead).Head[constraint.M1], s.Horizon+1)) // nothing starts sooner
		if s.visit(first); !s.stopped {
			s.problem.Exhaust()
		}
	})
}

func (s *search) listTimes() {
	s.times = []int64{s.Now, constraint.Never}
	for j := range s.Jobs {
		s.times = append(s.times, s.Jobs[j].Head[constraint.M1], s.Jobs[j].Fixed[constraint.M2], s.Jobs[j].Head[constraint.M2])
	}
	for _, step := range s.Supply {
		s.times = append(s.times, step.Time)
	}
	for _, stop := range slices.Concat(s.Downtime[constraint.M1], s.Downtime[constraint.M2]) {
		s.times = append(s.times, stop.Start, stop.End)
	}
	slices.Sort(s.times)
	s.times = slices.Compact(s.times)
}

// visit goes on from a state, unless its bound prunes it or it has been seen.
func (s *search) visit(at state) {
	s.stopped = s.stopped || s.depth == maxDepth || !s.task.Spend(visitWork)
	if s.stopped || !s.problem.IsBeatenBy(s.bound(&at)) {
		return
	}
	key := at
	key.cost = 0
	if cost, seen := s.seen[key]; seen && cost <= at.cost {
		return
	}
	if len(s.seen) >= s.maxSeen {
		clear(s.seen)
	}
	s.seen[key] = at.cost
	if !slices.ContainsFunc(at.status[:len(s.Jobs)], func(status uint8) bool { return status != ended }) {
		s.problem.Offer(s.schedule())
		return
	}
	s.task.Count(1)
	s.depth++
	s.branch(at)
	s.depth--
}

// branch tries every way to go on from a state: first each operation that begins
// without being worked on, and then each pair of operations to work on.
func (s *search) branch(at state) {
	segments := len(s.path)
	for _, machine := range []constraint.Machine{constraint.M2, constraint.M1} {
		for j := range s.Jobs {
			if job := &s.Jobs[j]; (job.Length[machine] == 0 || job.Fixed[machine] == at.time) && s.mayBegin(&at, machine, j) {
				s.visit(s.begin(at, machine, j))
				s.path = s.path[:segments]
			}
		}
	}
	for _, second := range s.choices(&at, constraint.M2) {
		for _, first := range s.choices(&at, constraint.M1) {
			s.work(at, [2]int{first, second})
			s.path = s.path[:segments]
		}
	}
}

// work runs a job on each machine until the next event.
func (s *search) work(at state, jobs [2]int) {
	next, _ := slices.BinarySearch(s.times, at.time+1)
	until := s.times[next]
	for _, machine := range constraint.Machines {
		j := jobs[machine]
		if j == idle {
			continue
		}
		if at.status[j] == waitingFor(machine) {
			at = s.begin(at, machine, j)
		}
		until = min(until, at.time+at.left[j])
	}
	if until > s.Horizon || !s.precedencesHold(&at) {
		return
	}
	from := at.time
	s.advance(&at, until)
	for _, machine := range constraint.Machines {
		j := jobs[machine]
		if j == idle {
			continue
		}
		s.path = append(s.path, segment{machine: machine, job: j, Piece: shop.Piece{Start: from, End: until}})
		if at.left[j] -= until - from; at.left[j] == 0 {
			at.status[j]++
		}
	}
	s.visit(at)
}

// advance lets time pass, and charges for each job that has not ended.
func (s *search) advance(at *state, until int64) {
	for j := range s.Jobs {
		if at.status[j] != ended {
			at.cost += s.Jobs[j].Cost(until) - s.Jobs[j].Cost(at.time)
		}
	}
	at.time = until
}

// bound returns the late cost if each job ended as soon as it could alone, and a makespan. That is
// Never if some job must miss a deadline that it may not, and else the highest of these:
//
//	for each job:  makespan >= its earliest start + its work left + its tail
//	for M1:        makespan >= time + its work left + its downtime + the least q + tail of those jobs
//	for M2:        makespan >= time + its work left + its downtime
func (s *search) bound(at *state) (cost, makespan int64) {
	cost = at.cost
	var loads [2]int64
	bound, tail := at.time, constraint.Never
	for j := range s.Jobs {
		job, status := &s.Jobs[j], at.status[j]
		left, from := job.Length, at.time
		switch status {
		case unstarted:
			from = max(from, job.Head[constraint.M1])
		case onM1:
			left[constraint.M1] = at.left[j]
		case queued:
			left[constraint.M1] = 0
		case onM2:
			left = [2]int64{0, at.left[j]}
		case ended:
			continue
		}
		ready := from + left[constraint.M1]
		end := ready + left[constraint.M2]
		if end > min(job.LatestEnd, s.Horizon) || status == unstarted && from > job.LatestStart || status < onM2 && ready > job.Fixed[constraint.M2] {
			return cost, constraint.Never
		}
		cost += job.Cost(end) - job.Cost(at.time)
		bound = max(bound, end+job.Tail)
		loads[constraint.M1] += left[constraint.M1]
		loads[constraint.M2] += left[constraint.M2]
		if status < queued {
			tail = min(tail, left[constraint.M2]+job.Tail)
		}
	}
	if tail < constraint.Never {
		bound = max(bound, s.Downtime[constraint.M1].Finish(at.time, loads[constraint.M1])+tail)
	}
	return cost, max(bound, s.Downtime[constraint.M2].Finish(at.time, loads[constraint.M2]))
}

// segment is an interval of work on one job. Each operation begins with one of length zero.
type segment struct {
	shop.Piece
	machine constraint.Machine
	job     int
}

// schedule returns the schedule of the path. It joins the segments of an operation
// that follow each other with nothing in between, not even downtime of length zero.
func (s *search) schedule() shop.Schedule {
	schedule := make(shop.Schedule, len(s.Jobs))
	last := [2]int{idle, idle} // the job of the segment before
	for _, next := range s.path {
		pieces := next.machine.Pieces(&schedule[next.job])
		if count := len(*pieces); count > 0 && (*pieces)[count-1].End == next.Start {
			piece := &(*pieces)[count-1]
			isUnbroken := s.Downtime[next.machine].Fit(piece.Start, next.End-piece.Start) == piece.Start
			if isUnbroken && (last[next.machine] == next.job || piece.Start == piece.End) {
				piece.End, last[next.machine] = next.End, next.job
				continue
			}
		}
		*pieces, last[next.machine] = append(*pieces, next.Piece), next.job
	}
	return schedule
}
