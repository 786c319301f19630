package events

import (
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// mayPreempt reports whether operations may be preempted in a state. Before now they never were.
func (s *search) mayPreempt(at *state) bool { return s.Preemptive() && at.time >= s.Now }

// activeOn lists the jobs that have begun on a machine and not ended there.
func (s *search) activeOn(at *state, machine constraint.Machine) (jobs []int) {
	for j := range s.Jobs {
		if at.status[j] == begunOn(machine) {
			jobs = append(jobs, j)
		}
	}
	return jobs
}

// mayBegin reports whether a job may begin on a machine in a state.
func (s *search) mayBegin(at *state, machine constraint.Machine, j int) bool {
	job := &s.Jobs[j]
	if at.status[j] != waitingFor(machine) || at.time < job.Head[machine] || at.time > job.Fixed[machine] {
		return false
	}
	if start, _ := s.EarliestFit(machine, at.time, job.Length[machine]); start != at.time {
		return false
	}
	if !s.mayPreempt(at) && len(s.activeOn(at, machine)) > 0 {
		return false
	}
	if machine == constraint.M2 {
		return at.queuePosition[j] == 0
	}
	// A predecessor with p = q = 0 may yet end at this time, and precedencesHold sees that it does.
	holdsUp := func(other int32) bool { return at.status[other] != ended && !s.Jobs[other].Instant() }
	return s.pool(at) >= job.Alpha && !slices.ContainsFunc(job.Predecessors, holdsUp)
}

func (s *search) pool(at *state) int64 {
	level := s.Supply.At(at.time)
	for j := range s.Jobs {
		if at.status[j] > unstarted {
			level -= s.Jobs[j].Alpha
		}
		if at.status[j] == ended {
			level += s.Jobs[j].Beta
		}
	}
	return level
}

// begin returns the state after a job has begun on a machine.
func (s *search) begin(at state, machine constraint.Machine, j int) state {
	s.path = append(s.path, segment{machine: machine, job: j, Piece: shop.Piece{Start: at.time, End: at.time}})
	for k := range s.Jobs {
		isInQueue := s.Mode == shop.Permutation && k != j && (at.status[k] == onM1 || at.status[k] == queued)
		if isInQueue && machine == constraint.M1 {
			at.queuePosition[j]++
		} else if isInQueue {
			at.queuePosition[k]--
		}
	}
	at.status[j]++
	if at.left[j] = s.Jobs[j].Length[machine]; at.left[j] == 0 {
		at.status[j]++
	}
	return at
}

// choices lists what a machine may work on from a state until the next event.
//
// Where operations may be preempted, work that is done early harms nothing. So a machine
// idles only if all its work would need a new alpha from the pool.
func (s *search) choices(at *state, machine constraint.Machine) []int {
	jobs := s.activeOn(at, machine)
	if !s.mayPreempt(at) && len(jobs) > 0 {
		return jobs
	}
	if s.Downtime[machine].Fit(at.time, 1) != at.time {
		return []int{idle}
	}
	hasWork := len(jobs) > 0
	for j := range s.Jobs {
		if s.Jobs[j].Length[machine] > 0 && s.mayBegin(at, machine, j) {
			jobs = append(jobs, j)
			hasWork = hasWork || machine == constraint.M2
		}
	}
	if hasWork && s.mayPreempt(at) {
		return jobs
	}
	return append(jobs, idle)
}

// precedencesHold reports whether the predecessors of each started job have ended. Time may pass only then.
func (s *search) precedencesHold(at *state) bool {
	isOpen := func(other int32) bool { return at.status[other] != ended }
	for j := range s.Jobs {
		if at.status[j] > unstarted && slices.ContainsFunc(s.Jobs[j].Predecessors, isOpen) {
			return false
		}
	}
	return true
}
