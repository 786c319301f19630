package portfolio

import (
	"math"

	"example.com/f2rp/native/internal/constrained/chronological"
	"example.com/f2rp/native/internal/plain/beam"
)

// A weight is a subsolver's work for each unit of annealing. All are from measurement.
const (
	// A Lagrangian bound is most of the gap where it leads, and of little use where it lags.
	leadingWeight, laggingWeight = 4, 0.3

	// The weight of an exact search stays in this range.
	leastExactWeight, mostExactWeight = 0.1, 16

	// At provableJobs, the exact search without constraints begins with the weight 1.
	provableJobs = 30
)

func fixedWeight(weight float64) func(*portfolio, *member) float64 {
	return func(*portfolio, *member) float64 { return weight }
}

// exactWeight is for an exact search without constraints. A proof is near with few jobs, or
// when the instance is decided at its ends.
func exactWeight(p *portfolio, _ *member) float64 {
	n := float64(p.jobs())
	weight := max(math.Pow(provableJobs/n, 4), leastExactWeight)
	if p.isDecidedAtTheEnds() {
		weight = max(weight, 4)
	}
	if p.stateSpaceLeads() {
		weight = max(weight, 1.5) // narrow beams then find better schedules than annealing does
	}
	// The longer annealing has found nothing, the less likely it is to.
	const thoroughPerPair = 500_000 // the work of an annealing that misses little
	fruitless := float64(p.spent - p.improvedAt)
	stagnation := 8*math.Pow(fruitless/float64(p.spent+1), 8) + fruitless/(thoroughPerPair*n*n)
	return min(weight*(1+stagnation), mostExactWeight)
}

// lagrangianWeight is for a bound that may have published a table. It then lags if
// best - own > (makespan - best) / 8. Where a search gives the best bound, with few jobs or
// by iterative deepening, it reads the tables. So only the other table counts towards best.
func lagrangianWeight(p *portfolio, m *member, hasTable bool) float64 {
	best := p.Lower()
	if deepening := p.member(iterativeDeepening); p.jobs() <= provableJobs || deepening != nil && deepening.problem.Reached() == best {
		best = p.lagrangianBound()
	}
	if hasTable && best-m.problem.Reached() > (p.Upper()-best)/8 || p.isDecidedAtTheEnds() {
		return laggingWeight
	}
	// A better table repays its cost in the exact search, so it keeps up with that.
	return max(leadingWeight, exactWeight(p, m))
}

// deepeningWeight waits for the decomposition's table. Where the state-space relaxation is the stronger, that has seen what a run would.
func deepeningWeight(p *portfolio, m *member) float64 {
	if p.tables.Decomposition.Load() == nil || p.stateSpaceLeads() {
		return 0
	}
	if search, hasStarted := m.solver.(*beam.Search); hasStarted && !search.Rising() {
		return laggingWeight
	}
	return 2 * leadingWeight
}

// lagrangianBound returns the better of the two.
func (p *portfolio) lagrangianBound() (best int64) {
	for _, name := range []string{stateSpaceBound, decompositionBound} {
		if m := p.member(name); m != nil {
			best = max(best, m.problem.Reached())
		}
	}
	return best
}

// knapsackWeight is higher while the best bound is the knapsack bound's own.
func knapsackWeight(p *portfolio, m *member) float64 {
	if m.problem.Reached() == p.Lower() {
		return 2
	}
	return 0.5
}

// stateSpaceLeads reports whether that bound has a table, and best - own < (makespan - own) / 4.
func (p *portfolio) stateSpaceLeads() bool {
	m := p.member(stateSpaceBound)
	if m == nil || p.tables.StateSpace.Load() == nil {
		return false
	}
	own := m.problem.Reached()
	return p.Lower()-own < (p.Upper()-own)/4
}

// isDecidedAtTheEnds reports whether the gap is less than two jobs' time, and narrow
// beams are yet to be tried. They often close it.
func (p *portfolio) isDecidedAtTheEnds() bool {
	m := p.member(beamSearch)
	if m == nil || p.Upper()-p.Lower() >= 2*p.Upper()/int64(p.jobs()) {
		return false
	}
	search, hasStarted := m.solver.(*beam.Search)
	return !hasStarted || search.Narrow()
}

// restrictionWeight leaves a bound that runs beside the stricter modes a third of the work at most.
func restrictionWeight(p *portfolio, m *member) float64 {
	return 2 * max(leadingWeight, exactWeight(p, m))
}

// allButTheBounds holds a subsolver back, unless the stricter modes cannot do its work.
func allButTheBounds(later *spec) float64 {
	if later.name == decompositionBound || later.name == knapsackBound {
		return 1
	}
	return 0
}

// chronologicalWeight is for the exact search under constraints. A proof is near with few jobs.
func chronologicalWeight(p *portfolio, m *member) float64 {
	const evenJobs, risingWeight = 40, 3
	weight := math.Pow(evenJobs/float64(p.jobs()), 4)
	if search, hasStarted := m.solver.(*chronological.Search); hasStarted && search.Rising() {
		weight = max(weight, risingWeight)
	}
	return min(max(weight, leastExactWeight), mostExactWeight)
}

// treeWeight is for the exact search with crews or late costs. A proof is near with few jobs.
func treeWeight(p *portfolio, _ *member) float64 {
	const evenJobs = 26
	return min(math.Pow(evenJobs/float64(p.jobs()), 6), mostExactWeight)
}

// hardDeadlinesWeight is high once no job is late, since that problem is then the whole of this one.
func hardDeadlinesWeight(p *portfolio, _ *member) float64 {
	switch {
	case p.best.UpperCost() == 0:
		return mostExactWeight
	case p.best.LowerCost() == 0:
		return 1
	}
	return leastExactWeight
}

// relaxationWeight is for the relaxation without constraints. Its bound can rise as far as its
// own best makespan. If that leaves less than a quarter of the gap, it counts as an exact search.
func relaxationWeight(p *portfolio, m *member) float64 {
	r, hasStarted := m.solver.(*relaxation)
	if hasStarted && r.present != nil && p.Upper()-(r.from+r.present.Upper()) < (p.Upper()-p.Lower())/4 {
		return max(1, exactWeight(p, m))
	}
	return 1
}

// deliveriesWeight is for the state-space relaxation with deliveries. It gets a worker of its
// own until it has a table, and then lags if the relaxation without constraints does better.
func deliveriesWeight(p *portfolio, m *member) float64 {
	switch other := p.member(withoutConstraints); {
	case !p.Found():
		return laggingWeight
	case p.tables.StateSpace.Load() == nil && p.jobs() <= chronological.MaxJobs:
		return 2 * leadingWeight
	case p.tables.StateSpace.Load() != nil && other != nil && other.problem.Reached() > m.problem.Reached():
		return laggingWeight
	}
	return leadingWeight
}
