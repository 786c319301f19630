package statespace

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/optimize"
)

// smoothedDual is the Lagrangian dual on a subgraph, with a soft minimum over the paths.
// At its maximum they start each job once on average. The variables are the shifts
// s[k] = (lambda[k] - origin[k]) / temperature, and L-BFGS minimises
//
//	loss = -softmin(cost / temperature) - sum(count[k] * s[k]) + sum(count[k] * R * cosh(s[k] / R)).
//
// The last is a proximal term, since the subgraph says nothing of multipliers that are far off.
type smoothedDual struct {
	subgraph    *subgraph
	kinds       []kind
	temperature float64
	origin      []float64 // the multipliers before any shift

	// At the latest shifts:
	shifts      []float64
	multipliers []float64
	uses        []float64
	loss        float64

	work int64
}

// proximalScale is R. Near s = R the term's slope matches that of a kind that no path
// starts. It grows faster than a square, since a path may start one job very often.
const proximalScale = 8

// fit moves the multipliers to the maximum of the smoothed dual. It returns its work, and
// whether the proximal term held back a kind that the paths still start far too seldom.
func (s *subgraph) fit(kinds []kind, multipliers []float64, temperature float64) (work int64, heldBack bool) {
	d := smoothedDual{
		subgraph:    s,
		kinds:       kinds,
		temperature: temperature,
		origin:      slices.Clone(multipliers),
		multipliers: multipliers,
		uses:        make([]float64, len(kinds)),
	}
	problem := optimize.Problem{Func: d.lossAt, Grad: d.gradientAt}
	settings := &optimize.Settings{FuncEvaluations: 25, GradientThreshold: 0.02}
	method := &optimize.LBFGS{Linesearcher: &optimize.Backtracking{}}
	// An error only says that the method stalled. Its best point will do, as any would.
	result, _ := optimize.Minimize(problem, make([]float64, len(kinds)), settings, method)
	d.lossAt(result.X)
	for k, uses := range d.uses {
		heldBack = heldBack || uses < 0.3*float64(kinds[k].count)
	}
	return d.work, heldBack
}

func (d *smoothedDual) lossAt(shifts []float64) float64 {
	if slices.Equal(shifts, d.shifts) {
		return d.loss
	}
	d.shifts = append(d.shifts[:0], shifts...)
	d.loss = 0
	for k, shift := range shifts {
		d.multipliers[k] = d.origin[k] + shift*d.temperature
		d.loss += float64(d.kinds[k].count) * (proximalScale*math.Cosh(shift/proximalScale) - shift)
	}
	d.loss -= d.subgraph.weigh(d.multipliers, d.temperature, d.uses)
	d.work += int64(20_000 + 25*len(d.subgraph.edges))
	return d.loss
}

func (d *smoothedDual) gradientAt(gradient, shifts []float64) {
	d.lossAt(shifts)
	for k, shift := range shifts {
		gradient[k] = d.uses[k] + float64(d.kinds[k].count)*(math.Sinh(shift/proximalScale)-1)
	}
}
