package tree

import (
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/shop"
)

// underWay is the operations of a node that end after its time.
type underWay struct {
	ends   [2][MaxJobs]sim.Entry // by machine, in order
	count  [2]int
	freeAt [2]int64 // when each machine can take another
	owed   int64    // by the jobs that have not ended
}

func (s *search) findUnderWay(n *node, busy *underWay) {
	busy.count, busy.owed, busy.freeAt = [2]int{}, n.owed, [2]int64{n.time, n.time}
	for j := range s.Jobs {
		end, machine := s.end(n, j), n.begun[m2]>>j&1
		if !n.has(m1, j) || end <= n.time {
			continue
		}
		ends, at := &busy.ends[machine], busy.count[machine]
		for ; at > 0 && ends[at-1].Key > end; at-- {
			ends[at] = ends[at-1]
		}
		ends[at] = sim.Entry{Key: end, Job: int32(j)}
		busy.count[machine]++
		busy.owed += int64(machine) * s.Jobs[j].Beta
	}
	for _, machine := range constraint.Machines {
		if first := busy.count[machine] - s.Crews[machine]; first >= 0 {
			busy.freeAt[machine] = busy.ends[machine][first].Key
		}
	}
}

// fit returns the first start of an operation from a time on, by its head and the downtime.
func (s *search) fit(machine constraint.Machine, job *constrained.Job, from int64) int64 {
	if from = max(from, job.Head[machine]); len(s.Downtime[machine]) == 0 {
		return from
	}
	return s.Downtime[machine].Fit(from, job.Length[machine])
}

// poolTime returns when the pool first holds some units, by the returns that are known and the deliveries.
func (s *search) poolTime(busy *underWay, units int64) int64 {
	owed := busy.owed + units
	time := s.Supply.Reaches(owed)
	for _, next := range busy.ends[m2][:busy.count[m2]] {
		if next.Key >= time {
			break
		}
		owed -= s.Jobs[next.Job].Beta
		time = max(next.Key, s.Supply.Reaches(owed))
	}
	return time
}

// steps lists what may come next. IsSettled is false while a job has begun ahead of a predecessor.
//
// An operation on M2 takes nothing from the pool. So if one could end by the time that another
// starts, it may as well come first, as in the active schedules of Giffler and Thompson.
func (s *search) steps(n *node, busy *underWay, steps []step) (_ []step, isSettled bool) {
	settled, latest := s.Supply.Total(), constraint.Never
	soonest, soonestEnd := step{job: -1}, constraint.Never
	for j := range s.Jobs {
		job := &s.Jobs[j]
		if !n.has(m1, j) {
			continue
		}
		settled += job.Gain()
		if job.Instant() && slices.ContainsFunc(job.Predecessors, func(k int32) bool { return !n.has(m2, int(k)) }) {
			latest = n.time
		}
		if !n.has(m2, j) {
			next := step{j, m2, s.fit(m2, job, max(s.ends[j][m1], busy.freeAt[m2]))}
			if steps = append(steps, next); next.start+job.Length[m2] < soonestEnd {
				soonest, soonestEnd = next, next.start+job.Length[m2]
			}
		}
	}
	filter := sim.NewFilter(settled)
	for _, j := range s.lemma1 {
		if job := &s.Jobs[j]; !n.has(m1, j) && filter.Admits(job.Alpha, job.Beta) {
			steps = s.appendStarts(steps, n, busy, j)
		}
	}
	return slices.DeleteFunc(steps, func(next step) bool {
		return next.start >= soonestEnd && next != soonest || !s.keepsLimits(busy, next, latest)
	}), latest == constraint.Never
}

// keepsLimits reports whether a step is in time. While a predecessor is still due, no time may pass.
func (s *search) keepsLimits(busy *underWay, next step, latest int64) bool {
	job := &s.Jobs[next.job]
	if next.start > min(job.Fixed[next.machine], latest, s.Horizon) {
		return false
	}
	end := next.start + job.Length[next.machine]
	if next.machine == m1 && s.Mode == shop.Permutation {
		next = step{next.job, m2, s.fit(m2, job, max(end, busy.freeAt[m2]))}
		return s.keepsLimits(busy, next, latest) && (latest == constraint.Never || job.Instant())
	}
	return end <= min(s.LatestEndOn(next.machine, job), s.Horizon)
}

// appendStarts adds the earliest start of a job, if it has one.
//
// Precedences compare only times, so a job with p = q = 0 may use the pool ahead of such a predecessor
// at one instant. That instant may be any at which something changes, so each of those is a step.
func (s *search) appendStarts(steps []step, n *node, busy *underWay, j int) []step {
	job := &s.Jobs[j]
	from, isAhead := busy.freeAt[m1], false
	for _, k := range job.Predecessors {
		switch {
		case n.has(m2, int(k)):
			from = max(from, s.ends[k][m2])
		case job.Instant() && s.Jobs[k].Instant():
			isAhead = true
		default:
			return steps
		}
	}
	if from = max(from, s.poolTime(busy, job.Alpha)); from > s.Horizon {
		return steps
	}
	steps = append(steps, step{j, m1, s.fit(m1, job, from)})
	if isAhead {
		for _, time := range s.eventsAfter(busy, from) {
			steps = append(steps, step{j, m1, s.fit(m1, job, time)})
		}
	}
	return steps
}

func (s *search) eventsAfter(busy *underWay, from int64) (times []int64) {
	for _, machine := range constraint.Machines {
		for _, next := range busy.ends[machine][:busy.count[machine]] {
			times = append(times, next.Key)
		}
		for _, stop := range s.Downtime[machine] {
			times = append(times, stop.End)
		}
		for j := range s.Jobs {
			times = append(times, s.Jobs[j].Head[machine])
		}
	}
	for _, delivery := range s.Supply {
		times = append(times, delivery.Time)
	}
	slices.Sort(times)
	return slices.DeleteFunc(slices.Compact(times), func(time int64) bool { return time <= from || time > s.Horizon })
}
