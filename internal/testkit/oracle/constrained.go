package oracle

import (
	"slices"

	"example.com/f2rp/shop"
)

// tickJobs is the most jobs that the search by ticks can hold.
const tickJobs = 6

// The stages of a job.
const (
	ahead = iota
	onFirst
	between
	onSecond
	ended
)

// moment is the state of all jobs at some time.
type moment struct {
	stage [tickJobs]uint8
	done  [tickJobs]uint8 // of the operation that has begun
	queue [tickJobs]uint8 // in the permutation mode, how many started before the job
}

// tickSearch follows every schedule of an instance with constraints, one unit of
// time after another. It suits five jobs with times up to 4; see [Stretch] for more.
type tickSearch struct {
	in   shop.Instance
	mode shop.Mode
	time int64
}

func underConstraints(in shop.Instance, mode shop.Mode) int64 {
	s := tickSearch{in: in, mode: mode}
	reached := map[moment]bool{{}: true}
	for last := lastTick(in); s.time <= last && len(reached) > 0; s.time++ {
		seen := map[moment]bool{}
		for m := range reached {
			s.beginAny(m, seen)
		}
		clear(reached)
		for m := range seen {
			if !s.mayLeave(m) {
				continue
			}
			if !slices.ContainsFunc(m.stage[:len(in.Jobs)], func(stage uint8) bool { return stage != ended }) {
				return s.time
			}
			for _, first := range s.work(m, 1) {
				for _, second := range s.work(m, 2) {
					reached[s.advance(s.advance(m, first), second)] = true
				}
			}
		}
	}
	return Infeasible
}

// lastTick is the sum of every time in the instance, which is more than enough.
func lastTick(in shop.Instance) int64 {
	load1, load2 := in.Loads()
	last := load1 + load2 + in.Constraints.Now
	for _, job := range in.Constraints.Jobs {
		last += job.Release
		for _, fixed := range []*int64{job.M1Start, job.M2Start} {
			if fixed != nil {
				last += *fixed
			}
		}
	}
	for _, delivery := range in.Constraints.Deliveries {
		last += delivery.Time
	}
	for _, stop := range in.Constraints.Downtime {
		last += stop.End
	}
	return last
}

// beginAny adds every moment that can follow from beginning operations at this instant.
func (s *tickSearch) beginAny(m moment, seen map[moment]bool) {
	if seen[m] {
		return
	}
	seen[m] = true
	for j, job := range s.in.Jobs {
		next, limits := m, s.in.Constraints.Of(j)
		switch {
		case m.stage[j] == ahead && s.mayBegin(m, 1, limits.M1Start) && s.time >= limits.Release && s.pool(m) >= job.Alpha:
			if s.mode == shop.Permutation {
				next.queue[j] = s.count(m, onFirst)
			}
		case m.stage[j] == between && s.mayBegin(m, 2, limits.M2Start):
			if s.mode == shop.Permutation && m.queue[j] != s.count(m, onSecond) {
				continue
			}
			next.queue[j] = 0
		default:
			continue
		}
		next.stage[j]++
		s.beginAny(s.endIfDone(next, j), seen)
	}
}

// count returns how many jobs have reached a stage.
func (s *tickSearch) count(m moment, stage uint8) (count uint8) {
	for j := range s.in.Jobs {
		if m.stage[j] >= stage {
			count++
		}
	}
	return count
}

func (s *tickSearch) pool(m moment) int64 {
	level := s.in.InitialResource
	for _, delivery := range s.in.Constraints.Deliveries {
		if delivery.Time <= s.time {
			level += delivery.Amount
		}
	}
	for j, job := range s.in.Jobs {
		if m.stage[j] != ahead {
			level -= job.Alpha
		}
		if m.stage[j] == ended {
			level += job.Beta
		}
	}
	return level
}

func (s *tickSearch) mayPause() bool {
	return s.mode == shop.Preemptive && s.time >= s.in.Constraints.Now
}

// begun lists the jobs that have begun on a machine and not ended there.
func (s *tickSearch) begun(m moment, machine int) (jobs []int) {
	for j := range s.in.Jobs {
		if int(m.stage[j]) == 2*machine-1 {
			jobs = append(jobs, j)
		}
	}
	return jobs
}

// down reports whether a piece of work from start to end would meet a stop.
func (s *tickSearch) down(machine int, start, end int64) bool {
	return slices.ContainsFunc(s.in.Constraints.Downtime, func(stop shop.Downtime) bool {
		return stop.Machine == machine && start < stop.End && stop.Start < end
	})
}

func (s *tickSearch) mayBegin(m moment, machine int, fixed *int64) bool {
	onTime := fixed == nil && s.time >= s.in.Constraints.Now || fixed != nil && s.time == *fixed
	return onTime && !s.down(machine, s.time, s.time) && (s.mayPause() || len(s.begun(m, machine)) == 0)
}

// mayLeave reports whether all that had to happen by this instant has happened.
func (s *tickSearch) mayLeave(m moment) bool {
	due := func(time *int64) bool { return time != nil && *time <= s.time }
	for j, limits := range s.in.Constraints.Jobs {
		stage := m.stage[j]
		switch {
		case due(limits.M1Start) && stage < onFirst,
			due(limits.M2Start) && stage < onSecond,
			due(limits.Deadline) && stage < ended:
			return false
		case stage != ahead && slices.ContainsFunc(limits.After, func(k int) bool { return m.stage[k] != ended }):
			return false
		}
	}
	return true
}

// work lists what a machine may do during the next unit of time.
func (s *tickSearch) work(m moment, machine int) []int {
	begun := s.begun(m, machine)
	switch {
	case len(begun) == 0:
		return []int{idle}
	case !s.mayPause():
		if s.down(machine, s.time-int64(m.done[begun[0]]), s.time+1) {
			return nil
		}
		return begun
	case s.down(machine, s.time, s.time+1):
		return []int{idle}
	}
	return append(begun, idle)
}

func (s *tickSearch) advance(m moment, j int) moment {
	if j == idle {
		return m
	}
	m.done[j]++
	return s.endIfDone(m, j)
}

func (s *tickSearch) endIfDone(m moment, j int) moment {
	length := s.in.Jobs[j].P
	if m.stage[j] == onSecond {
		length = s.in.Jobs[j].Q
	}
	if int64(m.done[j]) == length {
		m.stage[j]++
		m.done[j] = 0
	}
	return m
}
