package statespace

import (
	"math"
	"slices"
)

// resolution says how much detail a table keeps. Any gives a valid bound, and a
// higher one usually gives a better bound for more work.
type resolution struct {
	queue       int     // the most jobs that a node has waiting for M2
	ticks       int64   // the parts into which a typical operation on M2 is cut
	buckets     float64 // on an axis, for each of its jobs
	partial     bool    // a change of phase may run a part of an operation
	temperature float64 // at which its multipliers are last optimised
}

var coarsest = resolution{queue: 2, ticks: 6, buckets: 2, temperature: 0.0015}

// minTemperature is where cooling stops paying: the costs are not finer.
const minTemperature = 2e-5

// parameter is one of the fields of a resolution.
type parameter int

const (
	byQueue parameter = iota
	byPartial
	byBuckets
	byTicks
	byTemperature
	parameters
)

// finer returns the resolution with one parameter refined.
func (res resolution) finer(param parameter) resolution {
	switch param {
	case byQueue:
		res.queue++
	case byBuckets:
		res.buckets *= 2
	case byPartial:
		res.partial = true
	case byTicks:
		res.ticks = min(3*res.ticks, maxTicks)
	default:
		res.temperature /= 6
	}
	return res
}

// improvements say, for each parameter, how much the bound rose when it was last refined.
type improvements [parameters]float64

// exhausted is the improvement of a parameter that cannot be refined any more.
var exhausted = math.Inf(-1)

func newImprovements() improvements {
	return improvements{math.Inf(1), math.Inf(1), math.Inf(1), math.Inf(1), math.Inf(1)}
}

// best returns the parameter to refine next, unless all are exhausted.
func (im *improvements) best() (parameter, bool) {
	most := slices.Max(im[:])
	return parameter(slices.Index(im[:], most)), most != exhausted
}

// markExhausted marks the parameters in which a grid loses nothing, or is as fine as can be.
func (im *improvements) markExhausted(gr *grid, res resolution) {
	if !gr.forgets || res.queue >= maxQueue(gr.Model) {
		im[byQueue] = exhausted
	}
	if !gr.hasPhases || res.partial {
		im[byPartial] = exhausted
	}
	if gr.exactAxes {
		im[byBuckets] = exhausted
	}
	if slices.Max(gr.tick) == 1 || res.ticks == maxTicks {
		im[byTicks] = exhausted
	}
	if res.temperature < minTemperature {
		im[byTemperature] = exhausted
	}
}
