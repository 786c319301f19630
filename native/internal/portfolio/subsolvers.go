package portfolio

import (
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/native/internal/anneal"
	constrainedannealing "example.com/f2rp/native/internal/constrained/annealing"
	"example.com/f2rp/native/internal/constrained/chronological"
	"example.com/f2rp/native/internal/constrained/events"
	"example.com/f2rp/native/internal/constrained/tree"
	"example.com/f2rp/native/internal/objective"
	"example.com/f2rp/native/internal/plain/annealing"
	"example.com/f2rp/native/internal/plain/beam"
	"example.com/f2rp/native/internal/plain/bestfirst"
	"example.com/f2rp/native/internal/plain/bound"
	"example.com/f2rp/native/internal/plain/decomposition"
	"example.com/f2rp/native/internal/plain/preemptannealing"
	"example.com/f2rp/native/internal/plain/statespace"
	"example.com/f2rp/shop"
)

// The subsolvers that others refer to.
const (
	stricterModes       = "stricter modes"
	coarseInstances     = "coarse instances"
	beamSearch          = "beam search"
	iterativeDeepening  = "iterative deepening"
	stateSpaceBound     = "state-space relaxation"
	decompositionBound  = "Lagrangian decomposition"
	knapsackBound       = "knapsack bound"
	chronologicalSearch = "chronological beam search"
	eventSearch         = "event search"
	withoutConstraints  = "relaxation without constraints"
	withDeliveries      = "state-space relaxation with deliveries"
	refutations         = "refutation"
	hardDeadlineSeries  = "hard deadlines"
)

// exactJobs is the most jobs for which an exact search runs unasked. Even its narrowest beam takes n^2 steps.
const exactJobs = 20_000

// sideConstraints are named one by one, so that a new kind reaches no subsolver by default.
const sideConstraints = constraint.Release | constraint.Deadline | constraint.After | constraint.FixedStart |
	constraint.Deliveries | constraint.Downtime | constraint.Now

var (
	plainOnly       = features{}
	plainInAnyMode  = features{preemption: true}
	withConstraints = features{constraints: sideConstraints, preemption: true}
	withLateCosts   = features{constraints: sideConstraints | constraint.LateCost, preemption: true}
	withCrews       = features{constraints: sideConstraints | constraint.LateCost | constraint.Crews}
)

// subsolvers is the table of all subsolvers. A portfolio takes the rows that support its
// problem, apply to it, and belong to the method that was asked for.
var subsolvers = []*spec{
	// For the paper's problem.
	{
		name:        stricterModes,
		supports:    plainInAnyMode,
		applies:     func(p *portfolio) bool { return p.Mode != shop.Permutation },
		start:       startRestriction,
		weight:      restrictionWeight,
		scalesLater: allButTheBounds,
		memory:      256,
	},
	annealers("simulated annealing", plainOnly, nil,
		func(p *portfolio, m *member, worker int, random *anneal.Random) anneal.Chain {
			return annealing.New(m.problem, random, worker, p.settings.cooling)
		}),
	annealers("preemptive annealing", plainInAnyMode, isPreemptive,
		func(p *portfolio, m *member, _ int, random *anneal.Random) anneal.Chain {
			return preemptannealing.New(m.problem, random, p.settings.cooling)
		}),
	{
		name:        coarseInstances,
		supports:    plainInAnyMode,
		method:      shop.MethodBranchAndBound,
		applies:     func(p *portfolio) bool { return p.jobs() <= exactJobs },
		start:       startCoarse,
		weight:      fixedWeight(6), // where it applies, it is most of the gap
		scalesLater: func(*spec) float64 { return 1.0 / 16 },
		memory:      4,
	},
	{
		name:     beamSearch,
		supports: plainOnly,
		method:   shop.MethodBranchAndBound,
		applies:  suitsExactSearch,
		start: func(p *portfolio, m *member) solver {
			return beam.New(m.problem, p.settings.workers, m.bytes, p.tables)
		},
		weight: exactWeight,
		memory: 6,
	},
	{
		name:     iterativeDeepening,
		supports: plainOnly,
		method:   shop.MethodBranchAndBound,
		applies:  func(p *portfolio) bool { return p.jobs() > beam.FewJobs && p.jobs() <= decomposition.MaxJobs },
		start: func(p *portfolio, m *member) solver {
			return beam.NewDeepening(m.problem, p.settings.workers, m.bytes, p.tables)
		},
		weight: deepeningWeight,
		memory: 6,
	},
	{
		name:     stateSpaceBound,
		supports: plainOnly,
		method:   shop.MethodBranchAndBound,
		applies:  suitsExactSearch,
		start:    func(p *portfolio, m *member) solver { return statespace.New(m.problem, m.bytes, p.tables.StateSpace) },
		weight: func(p *portfolio, m *member) float64 {
			return lagrangianWeight(p, m, p.tables.StateSpace.Load() != nil)
		},
		memory: 2,
	},
	{
		name:     decompositionBound,
		supports: plainInAnyMode,
		method:   shop.MethodBranchAndBound,
		applies:  func(p *portfolio) bool { return p.jobs() <= decomposition.MaxJobs },
		start:    func(p *portfolio, m *member) solver { return decomposition.New(m.problem, p.tables.Decomposition) },
		weight: func(p *portfolio, m *member) float64 {
			return lagrangianWeight(p, m, p.tables.Decomposition.Load() != nil)
		},
	},
	{
		name:     knapsackBound,
		supports: plainOnly,
		method:   shop.MethodBranchAndBound,
		start:    func(_ *portfolio, m *member) solver { return bound.ClimbKnapsack(m.problem) },
		weight:   knapsackWeight,
	},
	bestFirst("best-first search", false),
	bestFirst("best-first search of the mirror", true),

	// For side constraints.
	annealers("annealing with penalties", withConstraints, hasConstraints,
		func(p *portfolio, m *member, worker int, random *anneal.Random) anneal.Chain {
			return constrainedannealing.New(m.problem, p.model, random, worker, p.settings.cooling)
		}),
	{
		name:     chronologicalSearch,
		supports: withConstraints,
		method:   shop.MethodBranchAndBound,
		applies:  func(p *portfolio) bool { return hasConstraints(p) && p.jobs() <= chronological.MaxJobs },
		start: func(p *portfolio, m *member) solver {
			return chronological.New(m.problem, p.model, p.settings.workers, m.bytes, p.tables)
		},
		weight: chronologicalWeight,
		memory: 8,
	},
	{
		name:     eventSearch,
		supports: withLateCosts,
		method:   shop.MethodBranchAndBound,
		applies:  suitsEvents,
		start:    func(p *portfolio, m *member) solver { return events.New(m.problem, p.model, m.bytes) },
		weight:   fixedWeight(2),
		memory:   2,
	},
	{
		name:     withoutConstraints,
		supports: withConstraints,
		method:   shop.MethodBranchAndBound,
		applies:  hasConstraints,
		start:    startRelaxation,
		weight:   relaxationWeight,
		memory:   8,
	},
	{
		name:     withDeliveries,
		supports: features{constraints: sideConstraints},
		method:   shop.MethodBranchAndBound,
		applies:  hasUsefulDeliveries,
		start:    startWithDeliveries,
		weight:   deliveriesWeight,
		memory:   4,
	},
	{
		name:     "sliding beam search",
		supports: withConstraints,
		method:   shop.MethodLocalSearch,
		applies:  func(p *portfolio) bool { return hasConstraints(p) && !p.Found() && p.jobs() > chronological.Slots },
		start:    func(p *portfolio, m *member) solver { return chronological.NewSliding(m.problem, p.model, m.bytes) },
		weight:   fixedWeight(4),
		memory:   4,
	},
	{
		name:     refutations,
		supports: withConstraints,
		method:   shop.MethodBranchAndBound,
		applies:  hasConstraints,
		start:    startRefutation,
		weight:   fixedWeight(0.5),
		memory:   1,
	},

	// For crews and late costs.
	annealers("annealing of a list", features{constraints: withCrews.constraints, preemption: true}, isLoosened,
		func(p *portfolio, m *member, worker int, random *anneal.Random) anneal.Chain {
			return constrainedannealing.NewList(m.problem, p.model, random, worker, p.settings.cooling)
		}),
	{
		name:     "beam search of a list",
		supports: features{constraints: constraint.Release | constraint.Deliveries | constraint.Downtime | constraint.Crews},
		method:   shop.MethodLocalSearch,
		applies:  suitsListBeam,
		start: func(p *portfolio, m *member) solver {
			return constrainedannealing.NewListBeam(m.problem, p.model, m.bytes)
		},
		weight: fixedWeight(8), // one worker nearly all the time, beside an annealer
		memory: 2,
	},
	{
		name:     "precedence tree",
		supports: withCrews,
		method:   shop.MethodBranchAndBound,
		applies:  func(p *portfolio) bool { return isLoosened(p) && p.jobs() <= tree.MaxJobs },
		start:    func(p *portfolio, m *member) solver { return tree.New(m.problem, p.model, m.bytes) },
		weight:   treeWeight,
		memory:   8,
	},
	{
		name:     hardDeadlineSeries,
		supports: withLateCosts,
		method:   shop.MethodBranchAndBound,
		applies:  isLoosened,
		start:    startHardDeadlines,
		weight:   hardDeadlinesWeight,
		memory:   8,
	},

	// For any objective but the makespan.
	annealers("annealing of the orders", features{constraints: withCrews.constraints, preemption: true, objective: true}, nil,
		func(p *portfolio, m *member, _ int, random *anneal.Random) anneal.Chain {
			return objective.New(m.problem, *p.settings.Objective, random)
		}),
}

func isPreemptive(p *portfolio) bool   { return p.Mode == shop.Preemptive }
func hasConstraints(p *portfolio) bool { return p.model != nil }

func isLoosened(p *portfolio) bool { return constraint.Of(p.Instance)&constraint.Loosening != 0 }

func suitsExactSearch(p *portfolio) bool {
	return p.jobs() <= exactJobs || p.settings.method == shop.MethodBranchAndBound
}

// suitsEvents reports whether the event search can hold a problem on which the chronological one proves nothing.
func suitsEvents(p *portfolio) bool {
	return hasConstraints(p) && p.jobs() <= events.MaxJobs && (p.model.Preemptive() || p.model.HasInstantPrecedence())
}

// suitsListBeam reports whether a problem is a pipeline with crews, of a size at which that search beats annealing.
func suitsListBeam(p *portfolio) bool {
	const fewestJobs = 40
	changesPool := func(job shop.Job) bool { return job.Alpha != job.Beta }
	return isLoosened(p) && p.jobs() >= fewestJobs && !slices.ContainsFunc(p.Instance.Jobs, changesPool)
}

// annealers returns the row for a team of annealers: one for each worker, as far as memory allows.
func annealers(
	name string, supports features, applies func(*portfolio) bool,
	newChain func(p *portfolio, m *member, worker int, random *anneal.Random) anneal.Chain,
) *spec {
	const bytesPerJob = 400 // with the garbage
	return &spec{
		name:     name,
		supports: supports,
		method:   shop.MethodLocalSearch,
		applies:  func(p *portfolio) bool { return p.jobs() > 1 && (applies == nil || applies(p)) },
		start: func(p *portfolio, m *member) solver {
			team := make(anneal.Team, max(1, m.bytes/(bytesPerJob*int64(p.jobs()))))
			for worker := range team {
				random := anneal.NewRandom(p.settings.seed, worker)
				team[worker] = anneal.New(newChain(p, m, worker, random), random)
			}
			return team
		},
		weight:      fixedWeight(1),
		fillsIn:     true,
		memory:      8,
		bytesPerJob: bytesPerJob,
	}
}

// bestFirst returns the row for the exact search with preemption, in one direction.
func bestFirst(name string, mirrored bool) *spec {
	return &spec{
		name:     name,
		supports: plainInAnyMode,
		method:   shop.MethodBranchAndBound,
		applies:  func(p *portfolio) bool { return isPreemptive(p) && suitsExactSearch(p) },
		start:    func(_ *portfolio, m *member) solver { return bestfirst.New(m.problem, mirrored, m.bytes) },
		weight:   exactWeight,
		memory:   4,
	}
}
