package transition

// This file is the stepper's view of the queue for M2, while it tries one job after another.

// choices returns the range of places in the queue that M2 may choose from.
func (s *Stepper) choices() (first, end int) {
	if s.OneOrder {
		return len(s.begun), min(len(s.begun)+1, len(s.taken))
	}
	s.work += int64(len(s.taken))
	return 0, len(s.taken)
}

// worthTrying reports whether the job at a place still waits, and is the first
// that does among those of its length.
func (s *Stepper) worthTrying(place int) bool {
	if s.taken[place] {
		return false
	}
	return place == 0 || s.taken[place-1] || !s.sameLength(s.from.Waiting[place-1], s.from.Waiting[place])
}

// begin gives M2 the job at a place.
func (s *Stepper) begin(place int) Class {
	index := s.from.Waiting[place]
	s.taken[place] = true
	s.begun = append(s.begun, index)
	s.step.Backlog -= s.Classes[index].Q
	return s.Classes[index]
}

// undo takes back the last begin.
func (s *Stepper) undo(place int) {
	s.taken[place] = false
	s.begun = s.begun[:len(s.begun)-1]
	s.step.Backlog += s.Classes[s.from.Waiting[place]].Q
}

// wandering counts a choice, and reports whether so many have led to no step that
// it pays to look ahead. With one order there is only one choice at a time.
func (s *Stepper) wandering() bool {
	s.detours++
	return s.detours > len(s.taken) && !s.OneOrder
}

// around splits the jobs that still wait at a place. It returns the sums of those
// from that place on, and the largest q and beta of those before it.
func (s *Stepper) around(split int) (ahead, passed Class) {
	s.work += int64(10 * len(s.taken))
	for place, taken := range s.taken {
		if taken {
			continue
		}
		class := s.Classes[s.from.Waiting[place]]
		if place >= split {
			ahead.Q += class.Q
			ahead.Beta += class.Beta
		} else {
			passed.Q = max(passed.Q, class.Q)
			passed.Beta = max(passed.Beta, class.Beta)
		}
	}
	return ahead, passed
}
