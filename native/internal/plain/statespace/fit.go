package statespace

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/optimize"
)

// fitting moves the prices to where the walks through a sketch start each job
// once, on average. Its unknowns are the shifts of the prices, in temperatures.
// The sketch knows nothing of prices that are far off, so a spring holds them back.
type fitting struct {
	sketch      *sketch
	kinds       []kind
	temperature float64
	origin      []float64 // the prices before any shift

	// At the latest shifts:
	shifts []float64
	prices []float64
	uses   []float64
	loss   float64

	work int64
}

// reach is about the shift at which the spring pulls as hard as a job that no walk
// starts. It stiffens beyond that, since a walk may start one job very often.
const reach = 8

// fit changes the prices to suit the sketch. It returns its work, and whether the
// spring held back the price of a kind that the walks still start far too seldom.
func (s *sketch) fit(kinds []kind, prices []float64, temperature float64) (work int64, heldBack bool) {
	f := fitting{
		sketch:      s,
		kinds:       kinds,
		temperature: temperature,
		origin:      slices.Clone(prices),
		prices:      prices,
		uses:        make([]float64, len(kinds)),
	}
	problem := optimize.Problem{Func: f.lossAt, Grad: f.slopeAt}
	settings := &optimize.Settings{FuncEvaluations: 25, GradientThreshold: 0.02}
	method := &optimize.LBFGS{Linesearcher: &optimize.Backtracking{}}
	// An error only says that the method stalled. Its best point will do, as any would.
	result, _ := optimize.Minimize(problem, make([]float64, len(kinds)), settings, method)
	f.lossAt(result.X)
	for k, uses := range f.uses {
		heldBack = heldBack || uses < 0.3*float64(kinds[k].count)
	}
	return f.work, heldBack
}

// lossAt is the soft bound of the sketch, negated, plus the pull of the spring.
func (f *fitting) lossAt(shifts []float64) float64 {
	if slices.Equal(shifts, f.shifts) {
		return f.loss
	}
	f.shifts = append(f.shifts[:0], shifts...)
	f.loss = 0
	for k, shift := range shifts {
		f.prices[k] = f.origin[k] + shift*f.temperature
		f.loss += float64(f.kinds[k].count) * (reach*math.Cosh(shift/reach) - shift)
	}
	f.loss -= f.sketch.weigh(f.prices, f.temperature, f.uses)
	f.work += int64(20_000 + 25*len(f.sketch.edges))
	return f.loss
}

func (f *fitting) slopeAt(slope, shifts []float64) {
	f.lossAt(shifts)
	for k, shift := range shifts {
		slope[k] = f.uses[k] + float64(f.kinds[k].count)*(math.Sinh(shift/reach)-1)
	}
}
