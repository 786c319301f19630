package cpmodel

import (
	"fmt"

	"example.com/f2rp/shop"
)

// formulation is the kind of model that is built: one of the three encodings that a
// caller can ask for, or the one that stands in for them when numbers are large.
type formulation int

const (
	reservoir         = formulation(shop.EncodingReservoir)
	expandedReservoir = formulation(shop.EncodingReservoirExpanded)
	cumulative        = formulation(shop.EncodingCumulative)
	pairwise          = formulation(-1) // the disjunctive model of pairwise.go
)

const (
	// Above shortHorizon ticks, propagation between the intervals and the pool can
	// converge a tick at a time, and never prove even three jobs.
	shortHorizon = 2000
	// With more than fewJobs that is rare beside the search itself, up to longHorizon.
	longHorizon = 100_000
	// Above smallPool units in all, presolve's sums and products of coefficients
	// come near 2^31, past which it has given false proofs.
	smallPool = 1 << 20
	// So does a late cost above smallCost.
	smallCost = 1 << 28
	// maxPairwiseTasks limits the pairwise formulation, which is quadratic in size.
	maxPairwiseTasks = 100
)

// safeFormulation returns that of the encoding if the problem's numbers are small
// enough for it, and else the nearest one that can be trusted with them.
func (p problem) safeFormulation(encoding shop.Encoding) formulation {
	asked := formulation(encoding)
	switch {
	case p.hasCrews() && p.ticks(asked) > 1:
		return pairwise // a tick on M2 would take a crew from the work that starts with it
	case !p.hasLargeNumbers():
		return asked
	case len(p.tasks) <= maxPairwiseTasks:
		return pairwise
	case asked == cumulative && p.horizonTicks()*p.totalUnits() < 1<<56:
		return cumulative
	default:
		// A cumulative multiplies times by amounts, which can overflow, and an
		// expanded reservoir depends on presolve. A plain one only adds amounts.
		return reservoir
	}
}

func (p problem) hasLargeNumbers() bool {
	if len(p.tasks) <= fewJobs && p.horizonTicks() > shortHorizon {
		return true
	}
	return p.horizonTicks() > longHorizon || p.totalUnits() > smallPool || p.worstCost() > smallCost
}

// horizonTicks returns about the horizon that the three encodings would have.
func (p problem) horizonTicks() float64 { return float64(p.upper) * float64(p.ticks(reservoir)) }

// totalUnits returns supply + sum(alpha + beta).
func (p problem) totalUnits() float64 {
	sum := p.supply()
	for _, t := range p.tasks {
		sum += t.Alpha + t.Beta
	}
	return float64(sum)
}

// substitutionNote is the note for a model that is not in the encoding asked for.
func substitutionNote(asked shop.Encoding, used formulation) string {
	name := "a plain reservoir"
	if used == pairwise {
		name = "the pairwise model, which orders each pair of jobs,"
	}
	return fmt.Sprintf("CP-SAT is not safe with the %s encoding on these numbers, so %s stands in for it", asked, name)
}
