package constrained

import (
	"cmp"
	"slices"
	"sort"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
)

// leastLateness returns the least max(end - due) of one machine's operations, with their heads
// and with preemption. Jackson's rule is optimal: always run the operation that is due first.
// It takes k crews for one that is k times as fast, which can do all that they can.
func (m *Model) leastLateness(machine constraint.Machine, due func(*Job) int64) int64 {
	clock := newWorkClock(m.Downtime[machine])
	arrivals := make([]sim.Entry, len(m.Jobs)) // keyed by the head on the work clock
	left := make([]int64, len(m.Jobs))
	for j := range m.Jobs {
		arrivals[j] = sim.Entry{Key: clock.at(m.Jobs[j].Head[machine]), Job: int32(j)}
		left[j] = m.Jobs[j].Length[machine]
	}
	slices.SortFunc(arrivals, func(a, b sim.Entry) int { return cmp.Compare(a.Key, b.Key) })

	var waiting sim.Queue
	time, lateness := int64(0), -constraint.Never
	speed, used := int64(m.Crews[machine]), int64(0) // the work in a tick, and what is done of the present one
	for i, a := range arrivals {
		if a.Key > time {
			time, used = a.Key, 0
		}
		waiting.Push(due(&m.Jobs[a.Job]), a.Job)
		until := 4 * constraint.Never
		if i+1 < len(arrivals) {
			until = arrivals[i+1].Key
		}
		for len(waiting) > 0 {
			first := waiting[0]
			work := used + left[first.Job]
			if ticks := (work + speed - 1) / speed; ticks > until-time {
				left[first.Job], time, used = work-(until-time)*speed, until, 0
				break
			}
			time, used = time+work/speed, work%speed
			lateness = max(lateness, clock.earliestTime(time+min(used, 1))-first.Key)
			waiting.Pop()
		}
	}
	return lateness
}

// workClock is a clock that stands still during the downtime of a machine.
type workClock struct {
	stops constraint.Downtimes
	lost  []int64 // the downtime before each interval, and in all
}

func newWorkClock(stops constraint.Downtimes) workClock {
	c := workClock{stops: stops, lost: make([]int64, len(stops)+1)}
	for i, stop := range stops {
		c.lost[i+1] = c.lost[i] + stop.End - stop.Start
	}
	return c
}

// at returns what the clock shows at a time.
func (c workClock) at(time int64) int64 {
	ahead := c.stops.From(time)
	if len(ahead) > 0 {
		time = min(time, ahead[0].Start)
	}
	return time - c.lost[len(c.stops)-len(ahead)]
}

// earliestTime returns the first time at which the clock shows a reading.
func (c workClock) earliestTime(reading int64) int64 {
	passed := sort.Search(len(c.stops), func(i int) bool { return c.stops[i].Start-c.lost[i] >= reading })
	return reading + c.lost[passed]
}
