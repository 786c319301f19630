package tree

import (
	"math"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
)

// bound returns the late cost if each job ended as soon as it could alone, and a makespan. That is
// Never if some job must miss a limit, and else the highest of these, from the node's time on:
//
//	for each job:  makespan >= its earliest end + its tail
//	for M1:        crews * makespan >= the sum of when each is free + the work left + the least q + tail, one for each crew
//	for M2:        crews * makespan >= the sum of when each is free and a job has come for it + the work left
//	for the pool:  capacity * makespan >= the area that the jobs hold, as in the model's energy bound
func (s *search) bound(n *node, busy *underWay) (cost, makespan int64) {
	var tailRoom, arrivalRoom [MaxJobs]int64
	var loads [2]int64
	var area float64
	tails, arrivals, capacity := tailRoom[:0], arrivalRoom[:0], s.Supply.Total()
	cost, makespan = n.cost, n.time
	for j := range s.Jobs {
		job := &s.Jobs[j]
		end, held := s.ends[j][m2], float64(min(job.Alpha, job.Beta))
		if !n.has(m2, j) {
			ready := s.ends[j][m1]
			if !n.has(m1, j) {
				from := s.fit(m1, job, max(n.time, busy.freeAt[m1]))
				if from > job.LatestStart {
					return cost, constraint.Never
				}
				ready, loads[m1], held = from+job.Length[m1], loads[m1]+job.Length[m1], float64(job.Alpha)
			}
			start := s.fit(m2, job, max(ready, busy.freeAt[m2], n.time))
			if end = start + job.Length[m2]; start > job.Fixed[m2] || end > min(job.LatestEnd, s.Horizon) {
				return cost, constraint.Never
			}
			if ready > n.time || !n.has(m1, j) {
				tails = append(tails, job.Length[m2]+job.Tail)
			}
			cost, loads[m2], arrivals = cost+job.Cost(end), loads[m2]+job.Length[m2], append(arrivals, start)
		}
		makespan = max(makespan, end+job.Tail)
		busyFor := max(0, end-n.time)
		if !n.has(m1, j) {
			busyFor = job.Length[m1] + job.Length[m2] // since it may start later, and then need not wait
		}
		area += held*float64(busyFor) + float64(max(0, job.Gain()))*float64(max(0, end-n.time))
		if n.has(m1, j) || job.Gain() > 0 {
			capacity += job.Gain()
		}
	}
	if area > 0 {
		const roundingError = 1e-12
		makespan = max(makespan, n.time+int64(min(math.Ceil(area/float64(capacity)*(1-roundingError)), float64(constraint.Never))))
	}
	slices.Sort(tails)
	slices.Sort(arrivals)
	return cost, max(makespan, s.crewBound(n, busy, m1, loads[m1], nil, tails), s.crewBound(n, busy, m2, loads[m2], arrivals, nil))
}

// crewBound pairs the crews, from the first to be free, with the arrivals and the tails.
func (s *search) crewBound(n *node, busy *underWay, machine constraint.Machine, load int64, arrivals, tails []int64) int64 {
	crews, sum := s.Crews[machine], load
	for i := range crews {
		free := n.time
		if k := busy.count[machine] - crews + i; k >= 0 {
			free = max(free, busy.ends[machine][k].Key)
		}
		if i < len(arrivals) {
			free = max(free, arrivals[i])
		}
		if sum += free; i < len(tails) {
			sum += tails[i]
		}
	}
	bound := (sum + int64(crews) - 1) / int64(crews)
	if stops := s.Downtime[machine]; len(stops) > 0 && load > 0 {
		bound = max(bound, stops.Finish(max(n.time, busy.freeAt[machine]), load/int64(crews)))
	}
	return bound
}
