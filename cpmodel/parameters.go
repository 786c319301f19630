package cpmodel

import (
	"math"
	"slices"
	"time"

	"example.com/f2rp/cpmodel/internal/satpb"
	"example.com/f2rp/shop"
)

// largestRelaxed is the longest horizon, and the most units, with which the linear relaxation runs.
const largestRelaxed = 1 << 30

// parameters returns the settings that every solve needs. A limit of zero is none.
func (m *model) parameters(workers int, seed int64, limit time.Duration) *satpb.Parameters {
	params := &satpb.Parameters{
		NumWorkers:                 new(int32(workers)),
		RandomSeed:                 new(int32(seed & math.MaxInt32)),
		CatchSigintSignal:          new(false), // Go cannot live with its handler
		ExpandReservoirConstraints: new(m.form == expandedReservoir),
	}
	if limit > 0 {
		params.MaxTimeInSeconds = new(limit.Seconds())
	}
	if m.strong || m.form == pairwise || m.hasLargeNumbers() {
		keepToExactReasoning(params)
	}
	if m.strong {
		params.CpModelProbingLevel = new(int32(0))
		params.SymmetryLevel = new(int32(0))
	}
	if m.relaxationHelps() && workers > 1 {
		relaxation := &satpb.Parameters{Name: new("whole_lp")}
		useWholeRelaxation(relaxation)
		params.SubsolverParams = append(params.SubsolverParams, relaxation)
		params.Subsolvers = slices.Insert(params.Subsolvers, 1, relaxation.GetName())
	}
	return params
}

// relaxationHelps reports whether the model has rows that give the linear
// relaxation a good bound, and numbers that are small enough to trust it with.
func (p problem) relaxationHelps() bool {
	return p.paired && p.mode != shop.Preemptive && max(p.tickCount(), p.units()) <= largestRelaxed
}

// useWholeRelaxation gives the linear relaxation all rows at once, and the time to
// solve them. Added as they are broken, they would raise the bound far more slowly.
func useWholeRelaxation(params *satpb.Parameters) {
	params.LinearizationLevel = new(int32(1))
	params.AddLpConstraintsLazily = new(false)
	params.RootLpIterations = new(int32(100_000))
}

// keepToExactReasoning leaves CP-SAT with propagation and clause learning.
// Presolve has given false proofs once coefficients sum past 2^31 (OR-Tools
// report 5293), and the linear relaxation works in floating point.
func keepToExactReasoning(params *satpb.Parameters) {
	params.CpModelPresolve = new(false)
	params.LinearizationLevel = new(int32(0))
	// "Later than one of these" can raise times in a circle that their ranks do not see.
	params.AutoDetectGreaterThanAtLeastOneOf = new(false)
	if params.GetNumWorkers() > 1 {
		// The other strategies of the portfolio turn one of the two on again.
		params.Subsolvers = []string{"no_lp", "quick_restart_no_lp"}
		params.NumFullSubsolvers = params.NumWorkers
		params.UseLns = new(false)
		params.UseFeasibilityJump = new(false)
	}
}

// windowParameters turn off the reasoning that costs more than it saves on a few jobs.
func (m *model) windowParameters(seed int64, limit time.Duration) *satpb.Parameters {
	params := m.parameters(1, seed, limit)
	params.LinearizationLevel = new(int32(0))
	params.CpModelProbingLevel = new(int32(0))
	params.SymmetryLevel = new(int32(0))
	return params
}

// partParameters ask only whether a few jobs have a schedule.
func (m *model) partParameters(seed int64, limit time.Duration) *satpb.Parameters {
	params := m.windowParameters(seed, limit)
	params.StopAfterFirstSolution = new(true)
	return params
}
