package moves

import "slices"

// Step is one way to start a job. It is valid during the call to Visit.
type Step struct {
	Free1, Free2 int64
	Level        int64
	Running      uint32
	Backlog      int64 // the work that waits for M2, the new job's included
}

// Stepper lists the steps from a floor. It allocates nothing once it is warm.
//
// Every schedule can be shifted left until it is made of these steps, which
// leave out only two kinds of waiting. M1 does not wait once alpha is there,
// since nobody else could take those units first. M2 does not stay idle over a
// gap that a waiting job fits in, since running it only returns its beta sooner.
type Stepper struct {
	*Model
	// Visit is called for each step, and returns false to end the listing.
	Visit func(*Step) bool

	from    *Floor
	backlog int64
	job     *Job
	step    Step
	used    []bool   // by place in from.Waiting; with one order, the first len(begun) are
	begun   []uint32 // the classes that M2 has begun in this step
	next    Floor
	work    int64
	detours int // choices tried since the last step was found
}

// maxDetours is how many choices in a row may lead to no step before a listing
// gives up. The subsets of a long queue are too many to wait for.
const maxDetours = 1 << 14

// From sets the floor that steps start from.
func (s *Stepper) From(floor *Floor) {
	s.from, s.backlog = floor, 0
	for _, class := range floor.Waiting {
		s.backlog += s.Classes[class].Q
	}
	s.used = slices.Grow(s.used[:0], len(floor.Waiting))[:len(floor.Waiting)]
	clear(s.used)
}

// Start visits each step that starts job, and reports whether it got through
// them all. The pool must hold the job's alpha once M2 has finished everything.
func (s *Stepper) Start(job *Job) bool {
	f := s.from
	s.detours = 0
	s.job, s.begun, s.step.Backlog = job, s.begun[:0], s.backlog+job.Q
	level := f.Level
	if f.Running != Idle {
		if level >= job.Alpha && f.Free1+job.P < f.Free2 {
			return s.visit(f.Free1+job.P, f.Free2, level-job.Alpha, f.Running)
		}
		level += s.Classes[f.Running].Beta
	}
	switch {
	case f.Level >= job.Alpha:
		return s.overlap(f.Free2, f.Free1+job.P, level-job.Alpha, 0)
	case level >= job.Alpha:
		return s.overlap(f.Free2, f.Free2+job.P, level-job.Alpha, 0)
	default:
		return s.unblock(f.Free2, level, 0)
	}
}

// choices returns the range of places in the queue that M2 may choose from.
func (s *Stepper) choices() (first, end int) {
	if s.OneOrder {
		return len(s.begun), min(len(s.begun)+1, len(s.used))
	}
	return 0, len(s.used)
}

// open reports whether the job at place i is still waiting, and the first such of its class.
func (s *Stepper) open(i int) bool {
	return !s.used[i] && (i == 0 || s.used[i-1] || s.from.Waiting[i-1] != s.from.Waiting[i])
}

func (s *Stepper) begin(i int) Class {
	class := s.Classes[s.from.Waiting[i]]
	s.used[i], s.begun = true, append(s.begun, s.from.Waiting[i])
	s.step.Backlog -= class.Q
	return class
}

func (s *Stepper) undo(i int) {
	s.used[i], s.begun = false, s.begun[:len(s.begun)-1]
	s.step.Backlog += s.Classes[s.from.Waiting[i]].Q
}

// unblock runs jobs on M2 from now until alpha is there. Only the last one's
// place in that run matters, so the others go in the order of the queue, from least.
func (s *Stepper) unblock(now, level int64, least int) bool {
	if s.detours++; s.detours > len(s.used) && !s.OneOrder {
		if ahead, skipped := s.around(least); level+ahead.Beta+skipped.Beta < s.job.Alpha || s.detours > maxDetours {
			return s.detours <= maxDetours
		}
	}
	going := true
	for i, end := s.choices(); i < end && going; i++ {
		if !s.open(i) {
			continue
		}
		switch class := s.begin(i); {
		case level+class.Beta >= s.job.Alpha:
			going = s.overlap(now+class.Q, now+class.Q+s.job.P, level+class.Beta-s.job.Alpha, 0)
		case i >= least:
			going = s.unblock(now+class.Q, level+class.Beta, i)
		}
		s.undo(i)
	}
	return going
}

// overlap fills M2 from now until M1 is free. Jobs that end by then go in the
// order of the queue, from least.
func (s *Stepper) overlap(now, free1, level int64, least int) bool {
	if s.detours++; s.detours > len(s.used) && !s.OneOrder {
		// A job that was passed over, and fits whatever follows, leaves no step here.
		if ahead, skipped := s.around(least); skipped.Q > 0 && now+ahead.Q+skipped.Q <= free1 || s.detours > maxDetours {
			return s.detours <= maxDetours
		}
	}
	going, mayIdle := true, true
	for i, end := s.choices(); i < end && going; i++ {
		if !s.open(i) {
			continue
		}
		switch class := s.begin(i); {
		case now+class.Q <= free1:
			mayIdle = false
			going = i < least || s.overlap(now+class.Q, free1, level+class.Beta, i)
		case now < free1:
			mayIdle = mayIdle && !s.OneOrder
			going = s.visit(free1, now+class.Q, level, s.from.Waiting[i])
		}
		s.undo(i)
	}
	if going && mayIdle {
		return s.visit(free1, free1, level, Idle)
	}
	return going
}

// around returns the sums of the waiting jobs from place least on, and the
// largest values of those before it.
func (s *Stepper) around(least int) (ahead, skipped Class) {
	s.work += int64(10 * len(s.used))
	for i, used := range s.used {
		switch class := s.Classes[s.from.Waiting[i]]; {
		case used:
		case i >= least:
			ahead = Class{Q: ahead.Q + class.Q, Beta: ahead.Beta + class.Beta}
		default:
			skipped = Class{Q: max(skipped.Q, class.Q), Beta: max(skipped.Beta, class.Beta)}
		}
	}
	return ahead, skipped
}

func (s *Stepper) visit(free1, free2, level int64, running uint32) bool {
	s.step.Free1, s.step.Free2, s.step.Level, s.step.Running = free1, free2, level, running
	s.detours = 0
	return s.Visit(&s.step)
}

// Work returns the work, since it was last asked, of choices that led nowhere.
func (s *Stepper) Work() (work int64) {
	work, s.work = s.work, 0
	return work
}

// Begun returns the classes that M2 begins during the present step, in order.
func (s *Stepper) Begun() []uint32 { return s.begun }

// Floor returns the floor after the present step. It is valid until the next call.
func (s *Stepper) Floor() *Floor {
	waiting := s.next.Waiting[:0]
	if s.OneOrder {
		waiting = append(append(waiting, s.from.Waiting[len(s.begun):]...), s.job.Class)
	} else {
		placed := false
		for i, class := range s.from.Waiting {
			if !placed && class > s.job.Class {
				waiting, placed = append(waiting, s.job.Class), true
			}
			if !s.used[i] {
				waiting = append(waiting, class)
			}
		}
		if !placed {
			waiting = append(waiting, s.job.Class)
		}
	}
	s.next.Free1, s.next.Free2, s.next.Level, s.next.Running, s.next.Waiting = s.step.Free1, s.step.Free2, s.step.Level, s.step.Running, waiting
	return &s.next
}

// Settle lets time pass on a floor for as long as the pool holds less than
// leastAlpha and M2 has no choice to make, so that more states look alike. It
// returns the classes that M2 ran from the queue.
func (m *Model) Settle(f *Floor, leastAlpha int64, ran []uint32) []uint32 {
	if f.Level < leastAlpha && f.Running != Idle {
		f.Free1, f.Level, f.Running = f.Free2, f.Level+m.Classes[f.Running].Beta, Idle
	}
	count := 0
	for ; f.Level < leastAlpha && count < len(f.Waiting) && (m.OneOrder || f.Waiting[count] == f.Waiting[len(f.Waiting)-1]); count++ {
		class := m.Classes[f.Waiting[count]]
		f.Free1, f.Free2, f.Level = f.Free1+class.Q, f.Free1+class.Q, f.Level+class.Beta
	}
	if count > 0 {
		ran = append(ran, f.Waiting[:count]...)
		f.Waiting = f.Waiting[:copy(f.Waiting, f.Waiting[count:])]
	}
	return ran
}
