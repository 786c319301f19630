package cpmodel

import (
	"math"
	"slices"
	"time"

	"example.com/f2rp/cpmodel/internal/satpb"
	"example.com/f2rp/shop"
)

// maxLPMagnitude limits the horizon and the total units with which the linear relaxation (LP) runs.
const maxLPMagnitude = 1 << 30

// parameters returns the settings that every solve needs. A limit of zero is none.
func (m *model) parameters(workers int, seed int64, limit time.Duration) *satpb.Parameters {
	params := &satpb.Parameters{
		NumWorkers:                 new(int32(workers)),
		RandomSeed:                 new(int32(seed & math.MaxInt32)),
		CatchSigintSignal:          new(false), // Go cannot live with its handler
		ExpandReservoirConstraints: new(m.formulation == expandedReservoir),
	}
	if limit > 0 {
		params.MaxTimeInSeconds = new(limit.Seconds())
	}
	if m.implied || m.formulation == pairwise || m.hasLargeNumbers() {
		useExactReasoningOnly(params)
	}
	if m.implied {
		params.CpModelProbingLevel = new(int32(0))
		params.SymmetryLevel = new(int32(0))
	}
	if m.lpHelps() && workers > 1 {
		relaxation := &satpb.Parameters{Name: new("whole_lp")}
		useFullLP(relaxation)
		params.SubsolverParams = append(params.SubsolverParams, relaxation)
		params.Subsolvers = slices.Insert(params.Subsolvers, 1, relaxation.GetName())
	}
	return params
}

// lpHelps reports whether the model has constraints that give the linear
// relaxation a good bound, and numbers that are small enough to trust it with.
func (p problem) lpHelps() bool {
	return p.impliedPairs && p.mode != shop.Preemptive && max(p.horizonTicks(), p.totalUnits()) <= maxLPMagnitude
}

// useFullLP gives the linear relaxation all constraints at once, and the iterations
// to solve them. Added lazily, they would raise the bound far more slowly.
func useFullLP(params *satpb.Parameters) {
	params.LinearizationLevel = new(int32(1))
	params.AddLpConstraintsLazily = new(false)
	params.RootLpIterations = new(int32(100_000))
}

// useExactReasoningOnly leaves CP-SAT with propagation and clause learning.
// Presolve has given false proofs once coefficients sum past 2^31 (OR-Tools
// report 5293), and the linear relaxation works in floating point.
func useExactReasoningOnly(params *satpb.Parameters) {
	params.CpModelPresolve = new(false)
	params.LinearizationLevel = new(int32(0))
	// Inferring "later than one of these" can raise times round a cycle that their ranks do not see.
	params.AutoDetectGreaterThanAtLeastOneOf = new(false)
	if params.GetNumWorkers() > 1 {
		// The other subsolvers of the portfolio turn one of the two on again.
		params.Subsolvers = []string{"no_lp", "quick_restart_no_lp"}
		params.NumFullSubsolvers = params.NumWorkers
		params.UseLns = new(false)
		params.UseFeasibilityJump = new(false)
	}
}

// lnsParameters turn off the reasoning that costs more than it saves on a few jobs.
func (m *model) lnsParameters(seed int64, limit time.Duration) *satpb.Parameters {
	params := m.parameters(1, seed, limit)
	params.LinearizationLevel = new(int32(0))
	params.CpModelProbingLevel = new(int32(0))
	params.SymmetryLevel = new(int32(0))
	return params
}

// feasibilityParameters ask only whether a few jobs have a schedule.
func (m *model) feasibilityParameters(seed int64, limit time.Duration) *satpb.Parameters {
	params := m.lnsParameters(seed, limit)
	params.StopAfterFirstSolution = new(true)
	return params
}
