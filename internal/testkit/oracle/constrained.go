package oracle

import (
	"slices"

	"example.com/f2rp/shop"
)

// tickJobs is the most jobs that the search by ticks can hold.
const tickJobs = 7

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

// Best is the optimum of an instance: the least late cost, and at that the least makespan, which may be Infeasible.
type Best struct{ LateCost, Makespan int64 }

// BestOf is [Optimum] with the late cost, for an instance with small times.
func BestOf(in shop.Instance, mode shop.Mode) Best {
	s := tickSearch{in: in, mode: mode}
	best := Best{Infeasible, Infeasible}
	reached := map[moment]int64{{}: 0} // each with the least cost so far
	for last := lastTick(in); s.time <= last && len(reached) > 0; s.time++ {
		seen := map[moment]int64{}
		for m, cost := range reached {
			s.beginAny(m, cost, seen)
		}
		clear(reached)
		for m, cost := range seen {
			switch {
			case !s.mayLeave(m) || cost >= best.LateCost:
			case !slices.ContainsFunc(m.stage[:len(in.Jobs)], func(stage uint8) bool { return stage != ended }):
				best = Best{cost, s.time}
			default:
				s.passATick(m, cost, reached)
			}
		}
	}
	if best.Makespan == Infeasible {
		best.LateCost = 0
	}
	return best
}

func (s *tickSearch) passATick(m moment, cost int64, reached map[moment]int64) {
	for j, limits := range s.in.Constraints.Jobs {
		if limits.LateCost > 0 && *limits.Deadline <= s.time && m.stage[j] != ended {
			cost += limits.LateCost
		}
	}
	for _, first := range s.work(m, 1) {
		for _, second := range s.work(m, 2) {
			next := m
			for _, j := range slices.Concat(first, second) {
				next = s.advance(next, j)
			}
			if old, isReached := reached[next]; !isReached || cost < old {
				reached[next] = cost
			}
		}
	}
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
func (s *tickSearch) beginAny(m moment, cost int64, seen map[moment]int64) {
	if old, isSeen := seen[m]; isSeen && old <= cost {
		return
	}
	seen[m] = cost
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
		s.beginAny(s.endIfDone(next, j), cost, seen)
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
	return onTime && !s.down(machine, s.time, s.time) && (s.mayPause() || len(s.begun(m, machine)) < s.in.Constraints.Crews.On(machine))
}

// mayLeave reports whether all that had to happen by this instant has happened.
func (s *tickSearch) mayLeave(m moment) bool {
	due := func(time *int64) bool { return time != nil && *time <= s.time }
	for j, limits := range s.in.Constraints.Jobs {
		stage := m.stage[j]
		switch {
		case due(limits.M1Start) && stage < onFirst,
			due(limits.M2Start) && stage < onSecond,
			due(limits.Deadline) && limits.LateCost == 0 && stage < ended:
			return false
		case stage != ahead && slices.ContainsFunc(limits.After, func(k int) bool { return m.stage[k] != ended }):
			return false
		}
	}
	return true
}

// work lists each set of jobs that a machine may work on during the next unit of time.
func (s *tickSearch) work(m moment, machine int) [][]int {
	begun, choices := s.begun(m, machine), [][]int{nil}
	if !s.mayPause() {
		if slices.ContainsFunc(begun, func(j int) bool { return s.down(machine, s.time-int64(m.done[j]), s.time+1) }) {
			return nil
		}
		return [][]int{begun}
	}
	for i := 0; i < len(begun) && !s.down(machine, s.time, s.time+1); i++ {
		choices = append(choices, begun[i:i+1])
	}
	return choices
}

func (s *tickSearch) advance(m moment, j int) moment {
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
