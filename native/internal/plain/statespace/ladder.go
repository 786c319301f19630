package statespace

import (
	"math"
	"slices"

	"example.com/f2rp/native/internal/plain/transition"
)

// ladder counts the progress of some jobs in whole rungs. Each job climbs at
// least one, and about as many as its gain or its loss is worth.
//
// The rounding costs no validity. For each rung the ladder knows the most that
// any set of jobs on that rung adds to the pool, from their exact gains.
type ladder struct {
	climb []int   // by job of the model: its rungs, or 0 if it is on the other ladder
	most  []int64 // by rung: the greatest net gain of a set that ends there, or noSet
	slack float64 // on average, how far that is above the least such gain
}

// noSet marks a rung on which no set of jobs ends.
const noSet = math.MinInt64 / 4

// newLadders returns a ladder for the jobs that lose units, and one for all the
// others. Each has at most about so many rungs for each of its jobs.
func newLadders(jobs []transition.Job, rungsPerJob float64) (gains, losses ladder) {
	var gaining, losing []transition.JobIndex
	for j := range jobs {
		if jobs[j].Gain() >= 0 {
			gaining = append(gaining, transition.JobIndex(j))
		} else {
			losing = append(losing, transition.JobIndex(j))
		}
	}
	return bestLadder(jobs, gaining, rungsPerJob), bestLadder(jobs, losing, rungsPerJob)
}

// bestLadder tries many units for a rung, and keeps the largest that has nearly
// the least slack. Gains that are close to multiples of some unit find that unit.
func bestLadder(jobs []transition.Job, members []transition.JobIndex, rungsPerJob float64) ladder {
	const tries, worthwhile = 24, 0.95
	var total float64
	for _, j := range members {
		total += math.Abs(float64(jobs[j].Gain()))
	}
	best := newLadder(jobs, members, math.Inf(1))
	for try := 1; try <= tries && best.slack > 0; try++ {
		rungs := float64(len(members)) * rungsPerJob * float64(try) / tries
		if l := newLadder(jobs, members, total/rungs); l.slack < worthwhile*best.slack {
			best = l
		}
	}
	return best
}

// newLadder returns the ladder of some jobs on which a rung is worth about unit.
func newLadder(jobs []transition.Job, members []transition.JobIndex, unit float64) ladder {
	l := ladder{climb: make([]int, len(jobs)), most: []int64{0}}
	mostLost := []int64{0}
	for _, j := range members {
		gain := jobs[j].Gain()
		l.climb[j] = max(1, int(math.Round(math.Abs(float64(gain))/unit)))
		l.most = include(l.most, l.climb[j], gain)
		mostLost = include(mostLost, l.climb[j], -gain)
	}
	for rung, most := range l.most {
		if most != noSet {
			l.slack += float64(most+mostLost[rung]) / float64(len(l.most))
		}
	}
	return l
}

// include is a step of the knapsack. Given the greatest sum on each rung, it
// returns that sum when the sets may have one more job.
func include(most []int64, climb int, amount int64) []int64 {
	most = append(most, slices.Repeat([]int64{noSet}, climb)...)
	for rung := len(most) - 1; rung >= climb; rung-- {
		if below := most[rung-climb]; below != noSet {
			most[rung] = max(most[rung], below+amount)
		}
	}
	return most
}
