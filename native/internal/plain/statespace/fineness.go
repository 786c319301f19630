package statespace

import (
	"math"
	"slices"
)

// fineness says how much detail a table keeps. Any fineness gives a valid bound,
// and a higher one gives a better bound for more work.
type fineness struct {
	queue int     // the most jobs that a node has waiting for M2
	ticks int64   // the parts into which a typical operation on M2 is cut
	rungs float64 // on a ladder, for each of its jobs
	heat  float64 // at which its prices are last fitted, in typical lengths of a job
}

var coarsest = fineness{queue: 2, ticks: 6, rungs: 2, heat: 0.0015}

// coldest is the heat below which prices cannot gain: the costs are not finer.
const coldest = 2e-5

// aspect is one of the fields of a fineness.
type aspect int

const (
	queueAspect aspect = iota
	rungsAspect
	ticksAspect
	heatAspect
	aspects
)

// finer returns a fineness with more of one aspect.
func (f fineness) finer(a aspect) fineness {
	switch a {
	case queueAspect:
		f.queue++
	case rungsAspect:
		f.rungs *= 2
	case ticksAspect:
		f.ticks = min(3*f.ticks, maxTicks)
	default:
		f.heat /= 6
	}
	return f
}

// promises say, for each aspect, how much the bound rose when it was last refined.
type promises [aspects]float64

// exhausted is the promise of an aspect that cannot be refined any more.
var exhausted = math.Inf(-1)

func newPromises() promises { return promises{math.Inf(1), math.Inf(1), math.Inf(1), math.Inf(1)} }

// best returns the aspect to refine next, unless all are exhausted.
func (p *promises) best() (aspect, bool) {
	most := slices.Max(p[:])
	return aspect(slices.Index(p[:], most)), most != exhausted
}

// strike marks the aspects in which a grid loses nothing, or is as fine as can be.
func (p *promises) strike(r *grid, f fineness) {
	if !r.forgets || f.queue >= maxQueue(r.Model) {
		p[queueAspect] = exhausted
	}
	if r.exactLadders {
		p[rungsAspect] = exhausted
	}
	if slices.Max(r.tick) == 1 || f.ticks == maxTicks {
		p[ticksAspect] = exhausted
	}
	if f.heat < coldest {
		p[heatAspect] = exhausted
	}
}
