package portfolio

import (
	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/shop"
)

// restriction is the series of the stricter modes, the strictest first. Their schedules are
// valid in a freer mode and come sooner. Their bounds do not hold for it.
type restriction struct {
	parent *portfolio
	member *member
	modes  []shop.Mode // still to search, and last the parent's

	// Of the present mode:
	began, limit int64 // in the parent's work
	checks       int64 // for stagnation so far
}

func startRestriction(p *portfolio, m *member) solver {
	r := &restriction{parent: p, member: m, modes: []shop.Mode{shop.Permutation}}
	if p.Mode == shop.Preemptive && strictestWithTheOptimum(p.Plain(), shop.NonPermutation) == shop.NonPermutation {
		r.modes = append(r.modes, shop.NonPermutation)
	}
	r.modes = append(r.modes, p.Mode)
	n := &nested{series: r}
	n.begin()
	return n
}

// restrictionTo returns an instance in a mode that is no freer than its parent's.
func restrictionTo(in shop.Instance, mode shop.Mode) incumbent.Derived {
	return incumbent.Derived{Instance: in, Mode: mode, Lift: incumbent.Same[shop.Schedule], Project: incumbent.Same[shop.Schedule]}
}

func (r *restriction) next() *portfolio {
	p := r.parent
	if len(r.modes) == 1 || sim.Interrupted(p.Schedule()) { // a start may have left these modes behind
		return nil
	}
	mode, freer := r.modes[0], r.modes[1]
	r.modes = r.modes[1:]

	// A permutation is only a quick start for two orders. But with many jobs, preemption
	// gains little on a good schedule without it, so that gets most of the time.
	n := float64(p.jobs())
	share, perPair := 0.2, 50_000.0
	settings := p.settings.without(stricterModes, coarseInstances, iterativeDeepening, decompositionBound, knapsackBound)
	if freer == shop.Preemptive { // in that time, the state-space relaxation guides the beam to better schedules
		share, perPair = min(max((n-10)/140, 0.15), 0.7), 2_000_000
	} else {
		settings = settings.without(stateSpaceBound)
	}
	work := int64(min(share*float64(settings.work), perPair*n*n))
	settings.cooling = min(settings.cooling, work/2)
	r.began, r.limit, r.checks = p.work(), work*int64(settings.workers), 0

	child := p.derive(r.member, restrictionTo(p.Instance, mode), settings)
	child.tables.Decomposition = p.tables.Decomposition // a bound of a freer mode holds in this one
	return child
}

// pays ends a mode at its limit. At each quarter of that, it also ends the last mode before the preemptive
// one if that has found nothing in its second half, unless the state-space relaxation promises more.
func (r *restriction) pays(child *portfolio) bool {
	const quarters = 4
	spent := r.parent.work() - r.began
	if spent < r.limit/quarters*(r.checks+1) {
		return true
	}
	r.checks++
	stagnates := child.member(stateSpaceBound) != nil && child.improvedAt < child.spent/2 && !child.stateSpaceLeads()
	return spent < r.limit && !stagnates
}
