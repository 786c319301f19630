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
// Each phase adds a shift (m[k] - origin[k]) * typical / temperature in the same way, with m[k] kept from falling below 0.
type smoothedDual struct {
	subgraph    *subgraph
	kinds       []kind
	phases      *phases
	temperature float64
	typical     float64   // the time of a job
	origin      []float64 // the multipliers before any shift: by kind, and then by phase

	// At the latest shifts:
	shifts             []float64
	multipliers        []float64
	uses               []float64
	weights, durations []float64 // by phase
	loss               float64

	work int64
}

// proximalScale is R. Near s = R the term's slope matches that of a kind that no path
// starts. It grows faster than a square, since a path may start one job very often.
const proximalScale = 8

// fit moves the multipliers to the maximum of the smoothed dual. It returns its work, and
// whether the proximal term held back a kind that the paths still start far too seldom.
func (s *subgraph) fit(kinds []kind, multipliers []float64, p *phases, temperature, typical float64) (work int64, heldBack bool) {
	d := smoothedDual{
		subgraph:    s,
		kinds:       kinds,
		temperature: temperature,
		phases:      p,
		typical:     typical,
		origin:      slices.Concat(multipliers, p.multipliers[1:p.reached]),
		weights:     make([]float64, len(p.supply)),
		durations:   make([]float64, len(p.supply)),
		multipliers: multipliers,
		uses:        make([]float64, len(kinds)),
	}
	problem := optimize.Problem{Func: d.lossAt, Grad: d.gradientAt}
	settings := &optimize.Settings{FuncEvaluations: 25, GradientThreshold: 0.02}
	method := &optimize.LBFGS{Linesearcher: &optimize.Backtracking{}}
	// An error only says that the method stalled. Its best point will do, as any would.
	result, _ := optimize.Minimize(problem, make([]float64, len(d.origin)), settings, method)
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
	for k, shift := range shifts[:len(d.kinds)] {
		d.multipliers[k] = d.origin[k] + shift*d.temperature
		d.loss += float64(d.kinds[k].count) * (proximalScale*math.Cosh(shift/proximalScale) - shift)
	}
	for i, shift := range shifts[len(d.kinds):] {
		m := max(0, d.origin[len(d.kinds)+i]+shift*d.temperature/d.typical)
		d.phases.multipliers[i+1] = m
		d.loss += proximalScale*math.Cosh(shift/proximalScale) - m*float64(d.phases.earliest(i+1))/d.temperature
	}
	weight := 1.0
	for k, m := range slices.Backward(d.phases.multipliers) {
		d.weights[k], weight = weight, weight-m
	}
	d.loss -= d.subgraph.weigh(d.multipliers, d.weights, d.temperature, d.uses, d.durations)
	d.work += int64(20_000 + 25*len(d.subgraph.edges))
	return d.loss
}

func (d *smoothedDual) gradientAt(gradient, shifts []float64) {
	d.lossAt(shifts)
	for k, shift := range shifts[:len(d.kinds)] {
		gradient[k] = d.uses[k] + float64(d.kinds[k].count)*(math.Sinh(shift/proximalScale)-1)
	}
	var began float64 // t[k], on average
	for i, shift := range shifts[len(d.kinds):] {
		began += d.durations[i]
		slope := (began - float64(d.phases.earliest(i+1))) / d.typical
		if d.phases.multipliers[i+1] == 0 {
			slope = min(0, slope)
		}
		gradient[len(d.kinds)+i] = slope + math.Sinh(shift/proximalScale)
	}
}
