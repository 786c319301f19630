package events

import (
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// mayPause reports whether operations may pause at a moment. In the past they never did.
func (s *search) mayPause(m *moment) bool { return s.Pauses() && m.time >= s.Now }

// begunOn lists the jobs that have begun on a machine and not ended there.
func (s *search) begunOn(m *moment, machine constraint.Machine) (jobs []int) {
	for j := range s.Jobs {
		if m.stage[j] == begunOn(machine) {
			jobs = append(jobs, j)
		}
	}
	return jobs
}

// mayBegin reports whether a job may begin on a machine at a moment.
func (s *search) mayBegin(m *moment, machine constraint.Machine, j int) bool {
	job := &s.Jobs[j]
	if m.stage[j] != waitingFor(machine) || m.time < job.Head[machine] || m.time > job.Fixed[machine] {
		return false
	}
	if start, _ := s.Place(machine, m.time, job.Length[machine]); start != m.time {
		return false
	}
	if !s.mayPause(m) && len(s.begunOn(m, machine)) > 0 {
		return false
	}
	if machine == constraint.M2 {
		return m.turn[j] == 0
	}
	// An instant job may yet end at this time, which mayLeave holds it to.
	holdsUp := func(other int32) bool { return m.stage[other] != ended && !s.Jobs[other].Instant() }
	return s.pool(m) >= job.Alpha && !slices.ContainsFunc(job.Before, holdsUp)
}

func (s *search) pool(m *moment) int64 {
	level := s.Supply.At(m.time)
	for j := range s.Jobs {
		if m.stage[j] > ahead {
			level -= s.Jobs[j].Alpha
		}
		if m.stage[j] == ended {
			level += s.Jobs[j].Beta
		}
	}
	return level
}

// begin returns the moment after a job has begun on a machine.
func (s *search) begin(m moment, machine constraint.Machine, j int) moment {
	s.trail = append(s.trail, stint{machine: machine, job: j, Piece: shop.Piece{Start: m.time, End: m.time}})
	for k := range s.Jobs {
		isInLine := s.Mode == shop.Permutation && k != j && (m.stage[k] == onFirst || m.stage[k] == between)
		if isInLine && machine == constraint.M1 {
			m.turn[j]++
		} else if isInLine {
			m.turn[k]--
		}
	}
	m.stage[j]++
	if m.left[j] = s.Jobs[j].Length[machine]; m.left[j] == 0 {
		m.stage[j]++
	}
	return m
}

// choices lists what a machine may work on from a moment until the next event.
//
// Where operations may pause, work that is done early harms nothing. So a machine
// idles only if all its work would need a new alpha from the pool.
func (s *search) choices(m *moment, machine constraint.Machine) []int {
	jobs := s.begunOn(m, machine)
	if !s.mayPause(m) && len(jobs) > 0 {
		return jobs
	}
	if s.Stops[machine].Fit(m.time, 1) != m.time {
		return []int{idle}
	}
	hasWork := len(jobs) > 0
	for j := range s.Jobs {
		if s.Jobs[j].Length[machine] > 0 && s.mayBegin(m, machine, j) {
			jobs = append(jobs, j)
			hasWork = hasWork || machine == constraint.M2
		}
	}
	if hasWork && s.mayPause(m) {
		return jobs
	}
	return append(jobs, idle)
}

// mayLeave reports whether each job that has started has all jobs ended that it comes after.
func (s *search) mayLeave(m *moment) bool {
	isOpen := func(other int32) bool { return m.stage[other] != ended }
	for j := range s.Jobs {
		if m.stage[j] > ahead && slices.ContainsFunc(s.Jobs[j].Before, isOpen) {
			return false
		}
	}
	return true
}
