package decomposition

import "example.com/f2rp/internal/problem/constraint"

// ascent is projected subgradient ascent, with momentum. Any multipliers give a valid
// bound, so no proof rests on it.
//
// The subgradient for w[a,b] is y[a,b] - x[a,b]. That for mu[u] is the number of
// intervals that cover u, less one.
type ascent struct {
	*relaxation
	typical float64 // the mean length of an operation

	// The subgradients, with their momentum:
	pairs                  []float64
	rows, columns          []float64 // of all pairs of a job on M1, and on M2
	gainSlopes, lossSlopes []float64 // by section
}

// As measured on estates, tight pools, storage and traces.
const (
	momentum       = 0.8  // the fraction of a subgradient that the next step keeps
	spillover      = 0.3  // the fraction of a pair's subgradient that also moves the other pairs of its two operations
	lengthOffset   = 0.1  // in mean lengths: added to each length that divides, so that none is tiny
	multiplierStep = 0.07 // the step for mu relative to that for w, in units of total / the axis's length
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
		pairs:      make([]float64, n*n),
		rows:       make([]float64, n),
		columns:    make([]float64, n),
		gainSlopes: make([]float64, len(r.gains.multipliers)),
		lossSlopes: make([]float64, len(r.losses.multipliers)),
	}
}

// step moves the multipliers along the subgradient of the last evaluation.
func (a *ascent) step(size float64) {
	for i := range a.jobs {
		a.addSubgradient(&a.jobs[i])
	}
	a.moveWeights(size)
	a.moveMultipliers(&a.gains, a.gainSlopes, size)
	a.moveMultipliers(&a.losses, a.lossSlopes, size)
}

// addSubgradient adds one job's part of the subgradient.
func (a *ascent) addSubgradient(j *job) {
	bucket := j.both.bucket
	isFirst, isLast := j == a.firstJob, j == a.lastJob
	switch {
	case isFirst && isLast:
		bucket = j.neither.bucket
	case isFirst:
		bucket = j.onlyM2.bucket
	case isLast:
		bucket = j.onlyM1.bucket
	}
	if !isFirst {
		a.addStar(&j.stars[constraint.M1], bucket, -1)
	}
	if !isLast {
		a.addStar(&j.stars[constraint.M2], bucket, 1)
	}
	switch j.axis {
	case &a.gains:
		j.axis.cover(a.gainSlopes, j.top(bucket), j.span, 1)
	case &a.losses:
		j.axis.cover(a.lossSlopes, j.top(bucket), j.span, 1)
	}
}

func (a *ascent) addStar(s *star, bucket int, sign float64) {
	n := pairIndex(len(a.jobs))
	for _, nb := range s.pieces[s.best[bucket].first:s.best[bucket].end] {
		onM1, onM2 := nb.pair/n, nb.pair%n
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

func (a *ascent) moveMultipliers(ax *axis, slopes []float64, size float64) {
	if ax.length == 0 {
		return
	}
	ax.cover(slopes, ax.from+ax.length, ax.length, -1)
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
