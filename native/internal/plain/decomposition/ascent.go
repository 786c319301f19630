package decomposition

import (
	"slices"

	"example.com/f2rp/internal/problem/constraint"
)

// ascent is projected subgradient ascent, with momentum. Any multipliers give a valid
// bound, so no proof rests on it.
//
// The subgradient for w[a,b] is y[a,b] - x[a,b]. That for mu[u] is the number of
// intervals that cover u, less one.
type ascent struct {
	*relaxation
	typical float64 // the mean length of an operation

	// It maximises the mean bound of some states of a search: at first, of the root alone.
	unstarted []float64 // by job: the share of those states in which it has not started

	// The subgradients, with their momentum:
	pairs                  []float64
	rows, columns          []float64    // of all pairs of a job on M1, and on M2
	gainSlopes, lossSlopes []float64    // by section
	nestings               [][2]float64 // by job and machine
}

// As measured on estates, tight pools, storage and traces.
const (
	momentum       = 0.8  // the fraction of a subgradient that the next step keeps
	spillover      = 0.3  // the fraction of a pair's subgradient that also moves the other pairs of its two operations
	lengthOffset   = 0.1  // in mean lengths: added to each length that divides, so that none is tiny
	multiplierStep = 0.07 // the step for mu relative to that for w, in units of total / the axis's length
	nestingStep    = 1    // the step for pi relative to that for w, in mean lengths
	// maxMultiplier is in those units too. It keeps all sums within a few times the total work.
	maxMultiplier = 4
)

func newAscent(r *relaxation) *ascent {
	n := len(r.jobs)
	for pair := range r.weights {
		r.weights[pair] = 0.5
	}
	return &ascent{
		relaxation: r,
		typical:    max(1, r.total) / float64(2*n),
		unstarted:  slices.Repeat([]float64{1}, n),
		pairs:      make([]float64, n*n),
		rows:       make([]float64, n),
		columns:    make([]float64, n),
		nestings:   make([][2]float64, n),
		gainSlopes: make([]float64, len(r.gains.multipliers)),
		lossSlopes: make([]float64, len(r.losses.multipliers)),
	}
}

// step moves the multipliers along the subgradient of the last evaluation.
func (a *ascent) step(size float64) {
	for i := range a.jobs {
		a.addSubgradient(i)
	}
	a.moveWeights(size)
	if a.preemptive {
		a.moveNestings(size)
	}
	gains, losses := a.meanSpans(&a.gains), a.meanSpans(&a.losses)
	settled := max(a.gains.from, a.losses.from+losses-gains)
	a.moveMultipliers(&a.gains, a.gainSlopes, settled+gains, gains, size)
	a.moveMultipliers(&a.losses, a.lossSlopes, a.losses.from+losses, losses, size)
}

// addSubgradient adds one job's part of the subgradient.
func (a *ascent) addSubgradient(i int) {
	j := &a.jobs[i]
	chosen := j.both
	switch isFirst, isLast := j == a.firstJob, j == a.lastJob; {
	case isFirst && isLast:
		chosen = j.neither
	case isFirst:
		chosen = j.onlyM2
	case isLast:
		chosen = j.onlyM1
	}
	bucket := chosen.bucket
	for _, machine := range constraint.Machines {
		if chosen.isEmpty[machine] {
			a.nestings[i][machine]--
		} else {
			a.addStar(&j.stars[machine], bucket, machine, a.unstarted[i])
		}
	}
	switch j.axis {
	case &a.gains:
		j.axis.cover(a.gainSlopes, j.top(bucket), j.span, a.unstarted[i])
	case &a.losses:
		j.axis.cover(a.lossSlopes, j.top(bucket), j.span, a.unstarted[i])
	}
}

func (a *ascent) addStar(s *star, bucket int, machine constraint.Machine, share float64) {
	n, sign := pairIndex(len(a.jobs)), [2]float64{-share, share}[machine]
	for _, nb := range s.pieces[s.best[bucket].first:s.best[bucket].end] {
		onM1, onM2 := nb.pair/n, nb.pair%n
		if nb.pays {
			a.nestings[[2]pairIndex{onM2, onM1}[machine]][machine]++
		}
		// Overlaps are relative to the operations, so that short ones converge as fast as long ones.
		length1 := float64(a.jobs[onM1].P) + lengthOffset*a.typical
		length2 := float64(a.jobs[onM2].Q) + lengthOffset*a.typical
		a.pairs[nb.pair] += sign * nb.time / min(length1, length2)
		a.rows[onM1] += sign * nb.time / length1
		a.columns[onM2] += sign * nb.time / length2
	}
}

func (a *ascent) moveWeights(size float64) {
	n := len(a.jobs)
	for onM1, row := range a.rows {
		for onM2, column := range a.columns {
			pair := onM1*n + onM2
			slope := a.pairs[pair] + spillover*(row+column)
			a.weights[pair] = clamp(a.weights[pair] + size*slope)
			a.pairs[pair] = decay(a.pairs[pair])
		}
	}
	for j := range n {
		a.rows[j] = decay(a.rows[j])
		a.columns[j] = decay(a.columns[j])
	}
	a.knapsack.work += int64(3 * n * n)
}

func (a *ascent) moveNestings(size float64) {
	for i := range a.jobs {
		for machine, slope := range a.nestings[i] {
			pi := &a.jobs[i].nesting[machine]
			*pi = min(max(0, *pi+size*slope*nestingStep*a.typical), a.total)
			a.nestings[i][machine] = decay(slope)
		}
	}
}

// moveMultipliers takes the part of an axis that is to be covered, from top - length to top.
func (a *ascent) moveMultipliers(ax *axis, slopes []float64, top, length int64, size float64) {
	if ax.length == 0 {
		return
	}
	ax.cover(slopes, top, length, -1)
	typical := a.total / float64(ax.length)
	for section, slope := range slopes {
		ax.multipliers[section] += size * slope * multiplierStep * typical
		slopes[section] = decay(slope)
	}
	ax.project(maxMultiplier * typical)
}

// clamp projects a weight on [0, 1]. The built-in min and max would also test for NaN.
func clamp(weight float64) float64 {
	switch {
	case weight < 0:
		return 0
	case weight > 1:
		return 1
	default:
		return weight
	}
}

// decay returns momentum * slope. It ends at zero, since subnormal floats are slow.
func decay(slope float64) float64 {
	if slope*slope < 1e-18 {
		return 0
	}
	return momentum * slope
}

// meanSpans returns the mean length that the unstarted jobs cover of an axis.
func (a *ascent) meanSpans(ax *axis) int64 {
	var sum float64
	for i := range a.jobs {
		if j := &a.jobs[i]; j.axis == ax {
			sum += a.unstarted[i] * float64(j.span)
		}
	}
	return min(int64(sum), ax.length)
}
