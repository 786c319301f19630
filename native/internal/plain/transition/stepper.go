package transition

import "slices"

// Step is one way to start a job: the clocks and the pool when it leaves M1.
type Step struct {
	Free1   int64
	Free2   int64
	Level   int64
	Running ClassIndex
	Backlog int64 // the work that waits for M2, the new job's included
}

// Stepper lists the steps from a floor. It allocates nothing once it is warm.
//
// Every schedule can be shifted left until it is made of these steps, which
// leave out only two kinds of waiting:
//   - M1 does not wait once alpha is there, since nobody else could take those units first.
//   - M2 does not stay idle over a gap that a waiting job fits in, since running
//     it only returns its beta sooner.
type Stepper struct {
	*Model
	// Visit is called for each step, and returns false to end the listing.
	// The step is valid only during the call.
	Visit func(*Step) bool

	from    *Floor
	backlog int64 // of from
	job     *Job
	step    Step
	next    Floor

	taken []bool       // by place in the queue: M2 has begun that job in this step
	begun []ClassIndex // those jobs, in order

	detours int   // choices tried since the last step was found
	work    int64 // spent on looking through the queue
}

// From sets the floor that steps start from.
func (s *Stepper) From(floor *Floor) {
	s.from = floor
	s.backlog = s.Backlog(floor)
	s.taken = slices.Grow(s.taken[:0], len(floor.Waiting))[:len(floor.Waiting)]
	clear(s.taken)
}

// Start visits each step that starts job, and reports whether it got through
// them all. The pool must hold the job's alpha once M2 has finished everything.
func (s *Stepper) Start(job *Job) (complete bool) {
	f := s.from
	s.job = job
	s.detours = 0
	s.begun = s.begun[:0]
	s.step.Backlog = s.backlog + job.Q

	startsNow := f.Level >= job.Alpha
	level := f.Level // once M2 is free
	if f.Running != Idle {
		if startsNow && f.Free1+job.P < f.Free2 {
			return s.visit(f.Free1+job.P, f.Free2, f.Level-job.Alpha, f.Running)
		}
		level += s.Classes[f.Running].Beta
	}
	switch {
	case startsNow:
		return s.fill(f.Free2, f.Free1+job.P, level-job.Alpha, 0)
	case level >= job.Alpha:
		return s.fill(f.Free2, f.Free2+job.P, level-job.Alpha, 0)
	default:
		return s.unblock(f.Free2, level, 0)
	}
}

// unblock runs jobs on M2 from now until the job's alpha is there. Only the last
// one's place in that run matters, so the others go in the order of the queue,
// from the place onwards.
func (s *Stepper) unblock(now, level int64, onwards int) (complete bool) {
	if s.wandering() {
		if s.detours > s.MaxDetours {
			return false
		}
		// Even all that may still run, and the best last job, give back too little.
		ahead, passed := s.around(onwards)
		if level+ahead.Beta+passed.Beta < s.job.Alpha {
			return true
		}
	}
	complete = true
	first, end := s.choices()
	for place := first; place < end && complete; place++ {
		if !s.worthTrying(place) {
			continue
		}
		class := s.begin(place)
		ended := now + class.Q
		if level+class.Beta >= s.job.Alpha {
			complete = s.fill(ended, ended+s.job.P, level+class.Beta-s.job.Alpha, 0)
		} else if place >= onwards {
			complete = s.unblock(ended, level+class.Beta, place)
		}
		s.undo(place)
	}
	return complete
}

// fill keeps M2 busy from now until the job leaves M1, at free1. The order of
// the jobs that end by then does not matter, so they go in the order of the
// queue, from the place onwards. Any job may be the one that runs on past free1.
func (s *Stepper) fill(now, free1, level int64, onwards int) (complete bool) {
	if s.wandering() {
		if s.detours > s.MaxDetours {
			return false
		}
		// Every job that was passed over fits after all that may still run. So M2
		// can neither go idle nor run on past free1, and there is no step here.
		ahead, passed := s.around(onwards)
		if passed.Q > 0 && now+ahead.Q+passed.Q <= free1 {
			return true
		}
	}
	complete = true
	mayIdle := true
	first, end := s.choices()
	for place := first; place < end && complete; place++ {
		if !s.worthTrying(place) {
			continue
		}
		class := s.begin(place)
		ended := now + class.Q
		if ended <= free1 {
			mayIdle = false
			if place >= onwards {
				complete = s.fill(ended, free1, level+class.Beta, place)
			}
		} else if now < free1 {
			// With two orders, M2 may instead keep itself free for the new job.
			mayIdle = mayIdle && !s.OneOrder
			complete = s.visit(free1, ended, level, s.from.Waiting[place])
		}
		s.undo(place)
	}
	if complete && mayIdle {
		return s.visit(free1, free1, level, Idle)
	}
	return complete
}

func (s *Stepper) visit(free1, free2, level int64, running ClassIndex) bool {
	s.step.Free1 = free1
	s.step.Free2 = free2
	s.step.Level = level
	s.step.Running = running
	s.detours = 0
	return s.Visit(&s.step)
}

// Work returns the work, since it was last asked, of looking through the queue.
func (s *Stepper) Work() int64 {
	work := s.work
	s.work = 0
	return work
}

// Begun returns the classes that M2 begins during the present step, in order.
func (s *Stepper) Begun() []ClassIndex { return s.begun }

// Floor returns the floor after the present step. It is valid until the next call.
func (s *Stepper) Floor() *Floor {
	waiting := s.next.Waiting[:0]
	placed := false
	for place, class := range s.from.Waiting {
		if !s.OneOrder && !placed && class > s.job.Class {
			waiting = append(waiting, s.job.Class)
			placed = true
		}
		if !s.taken[place] {
			waiting = append(waiting, class)
		}
	}
	if !placed {
		waiting = append(waiting, s.job.Class)
	}
	s.next.Free1 = s.step.Free1
	s.next.Free2 = s.step.Free2
	s.next.Level = s.step.Level
	s.next.Running = s.step.Running
	s.next.Waiting = waiting
	return &s.next
}
