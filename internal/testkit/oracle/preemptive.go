package oracle

import "example.com/f2rp/shop"

// idle stands for the job of a machine that runs none.
const idle = -1

// remainder is what one job has still to do.
type remainder struct {
	started bool     // it has taken its alpha
	work    [2]int64 // by machine
}

// backlog is the remainder of each job. With the time, it is a whole state.
type backlog [8]remainder

// preemptiveSearch goes from the end of one operation to the end of the next, so
// its cost does not depend on the unit of time. At each, it tries every job, and
// no job, on each machine.
//
// It assumes only that some optimal schedule changes jobs at no other time. To
// see that, keep the order in which an optimal schedule takes from the pool and
// gives back, take as early as that order allows, and let each machine run the
// available operation that ended first. Nothing ends later than before, and work
// becomes available only when an operation ends.
type preemptiveSearch struct {
	jobs     []shop.Job
	earliest map[backlog]int64 // the least time at which each backlog was met
	best     int64
}

// byEvents solves the preemptive problem, given a makespan that is known to be possible.
func byEvents(in shop.Instance, possible int64) int64 {
	s := preemptiveSearch{jobs: in.Jobs, earliest: map[backlog]int64{}, best: possible}
	var all backlog
	for j, job := range in.Jobs {
		all[j].work = [2]int64{job.P, job.Q}
	}
	s.extend(all, in.InitialResource, 0)
	return s.best
}

func (s *preemptiveSearch) extend(left backlog, level, now int64) {
	if now+s.leastTime(left) >= s.best {
		return
	}
	if before, met := s.earliest[left]; met && before <= now {
		return
	}
	s.earliest[left] = now

	finished := true
	first, second := []int{idle}, []int{idle}
	for j, job := range s.jobs {
		finished = finished && left[j] == remainder{started: true}
		switch {
		case !left[j].started && job.Alpha > level:
		case left[j].work[0] > 0:
			first = append(first, j)
		case !left[j].started:
			s.startWithoutM1(left, level, now, j)
		case left[j].work[1] > 0:
			second = append(second, j)
		}
	}
	if finished {
		s.best = now
	}
	for _, a := range first {
		for _, b := range second {
			if a != idle || b != idle {
				s.run(left, level, now, [2]int{a, b})
			}
		}
	}
}

// startWithoutM1 lets job j, whose p is zero, take its alpha now.
func (s *preemptiveSearch) startWithoutM1(left backlog, level, now int64, j int) {
	left[j].started = true
	level -= s.jobs[j].Alpha
	if s.jobs[j].Q == 0 {
		level += s.jobs[j].Beta
	}
	s.extend(left, level, now)
}

// run lets each machine work on its job until one of the operations ends.
func (s *preemptiveSearch) run(left backlog, level, now int64, running [2]int) {
	step := int64(Infeasible)
	for machine, j := range running {
		if j != idle {
			step = min(step, left[j].work[machine])
		}
	}
	for machine, j := range running {
		if j == idle {
			continue
		}
		if !left[j].started {
			left[j].started = true
			level -= s.jobs[j].Alpha
		}
		left[j].work[machine] -= step
		if left[j].work == [2]int64{} {
			level += s.jobs[j].Beta
		}
	}
	s.extend(left, level, now+step)
}

// leastTime returns the most work that is left for one machine or in one job.
func (s *preemptiveSearch) leastTime(left backlog) int64 {
	var onM1, onM2, longestJob int64
	for _, job := range left[:len(s.jobs)] {
		onM1 += job.work[0]
		onM2 += job.work[1]
		longestJob = max(longestJob, job.work[0]+job.work[1])
	}
	return max(onM1, onM2, longestJob)
}
