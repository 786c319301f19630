package cpmodel

import (
	"fmt"

	"example.com/f2rp/shop"
)

// form is the kind of model that is built: one of the three encodings that a
// caller can ask for, or the one that stands in for them when numbers are large.
type form int

const (
	reservoir form = iota
	expandedReservoir
	cumulative
	pairwise // see pairwise.go
)

const (
	// Above shortHorizon ticks, the propagators of intervals and pools can push
	// each other's bounds along a tick at a time, and never prove even three jobs.
	shortHorizon = 2000
	// With more than fewJobs that is rare beside the search itself, up to longHorizon.
	longHorizon = 100_000
	// Above smallPool units in all, presolve's sums and products of coefficients
	// come near 2^31, past which it has given false proofs.
	smallPool = 1 << 20
	// pairwiseTasks is the most tasks for the pairwise form, which is quadratic in size.
	pairwiseTasks = 100
)

func formOf(encoding shop.Encoding) form {
	switch encoding {
	case shop.EncodingReservoirExpanded:
		return expandedReservoir
	case shop.EncodingCumulative:
		return cumulative
	default:
		return reservoir
	}
}

// safeForm returns the form of the encoding if the problem's numbers are small
// enough for it, and else the nearest form that can be trusted with them.
func (p problem) safeForm(encoding shop.Encoding) form {
	asked := formOf(encoding)
	switch {
	case !p.hasLargeNumbers():
		return asked
	case len(p.tasks) <= pairwiseTasks:
		return pairwise
	case asked == cumulative && p.tickCount()*p.units() < 1<<56:
		return cumulative
	default:
		// A cumulative multiplies times by amounts, which can overflow, and an
		// expanded reservoir depends on presolve. A plain one only adds amounts.
		return reservoir
	}
}

func (p problem) hasLargeNumbers() bool {
	if len(p.tasks) <= fewJobs && p.tickCount() > shortHorizon {
		return true
	}
	return p.tickCount() > longHorizon || p.units() > smallPool
}

// tickCount returns about how many ticks the three encodings would have to cover.
func (p problem) tickCount() float64 { return float64(p.upper) * float64(p.ticks(reservoir)) }

// units returns the sum of the pool and of all that is taken and given back.
func (p problem) units() float64 {
	sum := p.pool
	for _, t := range p.tasks {
		sum += t.Alpha + t.Beta
	}
	return float64(sum + p.delivered())
}

// substitution is the note for a model that is not in the encoding asked for.
func substitution(asked shop.Encoding, used form) string {
	name := "a plain reservoir"
	if used == pairwise {
		name = "the pairwise model, which orders each pair of jobs,"
	}
	return fmt.Sprintf("CP-SAT is not safe with the %s encoding on numbers this large, so %s stands in for it", asked, name)
}
