package statespace

import (
	"math"
	"slices"

	"example.com/f2rp/native/internal/plain/transition"
)

// axis counts the gains, or the losses, of the started jobs in whole buckets. A job
// moves a path on by its stride, max(1, round(|gain| / unit)), so every set of jobs
// has one bucket, and only the set of all has the last.
//
// The rounding costs no validity, since most is computed from the exact gains.
type axis struct {
	stride []int   // by job of the model; 0 if it is on the other axis
	most   []int64 // by bucket: the greatest net gain of a set in it, or noSet
	slack  float64 // the mean over the buckets of the greatest less the least such gain
}

// noSet marks a bucket that holds no set of jobs.
const noSet = math.MinInt64 / 4

// newAxes returns an axis for the jobs with a loss, and one for all the others.
// Each has at most about bucketsPerJob buckets for each of its jobs.
func newAxes(jobs []transition.Job, bucketsPerJob float64) (gains, losses axis) {
	var gaining, losing []transition.JobIndex
	for j := range jobs {
		if jobs[j].Gain() >= 0 {
			gaining = append(gaining, transition.JobIndex(j))
		} else {
			losing = append(losing, transition.JobIndex(j))
		}
	}
	return bestAxis(jobs, gaining, bucketsPerJob), bestAxis(jobs, losing, bucketsPerJob)
}

// bestAxis tries many units, and keeps the largest that has nearly the least slack.
// Gains that are close to multiples of some unit find that unit.
func bestAxis(jobs []transition.Job, members []transition.JobIndex, bucketsPerJob float64) axis {
	const tries, worthwhile = 24, 0.95
	var total float64
	for _, j := range members {
		total += math.Abs(float64(jobs[j].Gain()))
	}
	best := newAxis(jobs, members, math.Inf(1))
	for try := 1; try <= tries && best.slack > 0; try++ {
		buckets := float64(len(members)) * bucketsPerJob * float64(try) / tries
		if a := newAxis(jobs, members, total/buckets); a.slack < worthwhile*best.slack {
			best = a
		}
	}
	return best
}

// newAxis returns the axis of some jobs on which a bucket stands for about unit.
func newAxis(jobs []transition.Job, members []transition.JobIndex, unit float64) axis {
	a := axis{stride: make([]int, len(jobs)), most: []int64{0}}
	mostLost := []int64{0}
	for _, j := range members {
		gain := jobs[j].Gain()
		a.stride[j] = max(1, int(math.Round(math.Abs(float64(gain))/unit)))
		a.most = include(a.most, a.stride[j], gain)
		mostLost = include(mostLost, a.stride[j], -gain)
	}
	for at, most := range a.most {
		if most != noSet {
			a.slack += float64(most+mostLost[at]) / float64(len(a.most))
		}
	}
	return a
}

// include is a step of the 0-1 knapsack recursion, for one more job:
// most[b] = max(most[b], most[b - stride] + amount).
func include(most []int64, stride int, amount int64) []int64 {
	most = append(most, slices.Repeat([]int64{noSet}, stride)...)
	for at := len(most) - 1; at >= stride; at-- {
		if below := most[at-stride]; below != noSet {
			most[at] = max(most[at], below+amount)
		}
	}
	return most
}
