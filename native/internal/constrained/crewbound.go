package constrained

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"example.com/f2rp/internal/problem/constraint"
)

// This file has the bounds for crews.

// crewBound is Carlier's bound for parallel machines. There is a schedule of equal length in
// which every crew has work, so the k crews have k different first jobs, and k different last ones:
//
//	the sum over the crews of (makespan - tail - head - the downtime in between) >= the machine's load,
//
// with the k least heads and tails. The i-th job reaches M2 no sooner than M1's crews can do the i
// shortest p, and the i-th last to leave M1 is followed by the i shortest q likewise.
func (m *Model) crewBound(machine constraint.Machine) int64 {
	const mostCrews = 256 // whose times can be summed
	crews, other := m.Crews[machine], machine.Other()
	if crews > mostCrews {
		return 0
	}
	least := func(value func(*Job) int64) []int64 {
		values := make([]int64, len(m.Jobs))
		for j := range m.Jobs {
			values[j] = min(value(&m.Jobs[j]), m.Horizon)
		}
		slices.Sort(values)
		return values[:crews]
	}
	heads := least(func(job *Job) int64 { return job.Head[machine] })
	tails := least(func(job *Job) int64 { return job.Tail + int64(other)*job.Length[constraint.M2] })
	delayed, from := tails, int64(0)
	if machine == constraint.M2 {
		delayed, from = heads, least(func(job *Job) int64 { return job.Head[constraint.M1] })[0]
	}
	var work int64
	for i, length := range least(func(job *Job) int64 { return job.Length[other] }) {
		work += length
		delayed[i] = max(delayed[i], from+(work+int64(m.Crews[other])-1)/int64(m.Crews[other]))
	}
	load1, load2 := m.In.Loads()
	clock := newWorkClock(m.Downtime[machine])
	return int64(sort.Search(int(m.Horizon+1), func(makespan int) bool {
		var room int64
		for i := range crews {
			room += clock.at(int64(makespan)-tails[i]) - clock.at(heads[i])
		}
		return room >= [2]int64{load1, load2}[machine]
	}))
}

// energyBound is energetic reasoning on a pool that changes. From the first start to the makespan,
// the area under supply(t) + all gains must hold, for each job with d = p + q:
//
//	min(alpha, beta) * d,
//	its gain, from the first start until it ends, and
//	its loss, from when it starts until the makespan.
//
// The gains cannot all come at once, nor the losses all at the end: see withheld.
func (m *Model) energyBound() int64 {
	first := constraint.Never
	for j := range m.Jobs {
		if m.Jobs[j].Alpha > 0 {
			first = min(first, m.Jobs[j].Head[constraint.M1])
		}
	}
	if first > m.Horizon {
		return 0
	}
	var area, allGains float64
	var gains, losses []growth
	final := m.Supply.Total()
	for j := range m.Jobs {
		job := &m.Jobs[j]
		d, gain := float64(job.Length[constraint.M1]+job.Length[constraint.M2]), float64(job.Gain())
		energy := float64(min(job.Alpha, job.Beta)) * d
		area, allGains, final = area+energy, allGains+max(0, gain), final+job.Gain()
		if gain > 0 {
			gains = append(gains, growth{gain, energy, d, float64(max(0, job.EarliestEnd-first))})
		} else if gain < 0 {
			losses = append(losses, growth{-gain, energy, d, d + float64(job.Tail)})
		}
	}
	supply := constraint.Supply{{Units: m.Supply.At(first)}}
	for _, step := range m.Supply {
		if step.Time -= first; step.Time > 0 {
			supply = append(supply, step)
		}
	}
	const roundingError = 1e-9
	area = (area + withheld(gains, supply) + withheld(losses, constraint.Supply{{Units: final}})) * (1 - roundingError)
	for i := 0; area > 0; i++ {
		height := float64(supply[i].Units) + allGains
		if i+1 == len(supply) || area <= height*float64(supply[i+1].Time-supply[i].Time) {
			return first + supply[i].Time + int64(min(math.Ceil(area/height), float64(constraint.Never)))
		}
		area -= height * float64(supply[i+1].Time-supply[i].Time)
	}
	return 0
}

// growth is a job that adds to the pool at its end. For a loss, time runs backwards.
type growth struct {
	gain, energy, length, earliestEnd float64
}

// withheld returns a lower bound on the sum of gain * end. Let each gain x come evenly during its job,
// which is on average length / 2 before its end. The jobs use energy at a rate of at most supply + x.
// So x is greatest at every time if the best gain for its energy goes first, and then grows as
//
//	dx/dt = (supply + x) * gain / energy.
func withheld(jobs []growth, supply constraint.Supply) float64 {
	slices.SortFunc(jobs, func(a, b growth) int { return cmp.Compare(a.energy/a.gain, b.energy/b.gain) })
	var alone, fluid, all, x, time float64
	for _, job := range jobs {
		alone, all = alone+job.gain*job.earliestEnd, all+job.gain
	}
	for _, job := range jobs {
		if job.energy == 0 {
			fluid, x = fluid+job.gain*job.earliestEnd, x+job.gain
			continue
		}
		fluid += job.gain * job.length / 2
		for left, rate := job.gain, job.gain/job.energy; left > 0; {
			level := float64(supply[0].Units) + x
			span, gained := math.Log1p(left/level)/rate, left
			if len(supply) > 1 && time+span > float64(supply[1].Time) {
				span = max(0, float64(supply[1].Time)-time)
				gained = min(left, level*math.Expm1(min(rate*span, 700)))
				supply = supply[1:]
			} else if level <= 0 {
				return alone // no job can start
			}
			fluid += max(0, (level+all-x)*span-gained/rate)
			time, x, left = time+span, x+gained, left-gained
		}
	}
	return max(alone, fluid)
}
