package portfolio

import (
	"slices"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

// solver is a subsolver at work. It may also have Parallel() bool, if it can use several
// workers, and ShortOfMemory() bool, if that may be why it has ended without a proof.
type solver interface {
	// Run goes on until the budget runs out. It reports through its problem.
	Run(*subsolver.Budget)
	// Ready reports whether Run has anything to do.
	Ready() bool
	Close()
}

// spec is a row in the table of subsolvers.
type spec struct {
	name     string // in progress and in the counters
	supports features
	method   shop.Method           // that it belongs to, beside MethodAll
	applies  func(*portfolio) bool // whether it is of use on a problem that it supports; nil if always
	start    func(*portfolio, *member) solver

	// weight is its share of the next round, where the annealers have 1.
	weight func(*portfolio, *member) float64
	// scalesLater, if set, scales the weight of each later row for as long as this one goes on.
	// Once it has ended, they get its memory.
	scalesLater func(later *spec) float64
	// fillsIn is set if it also runs on any worker that the others leave free.
	fillsIn bool

	memory      int64 // its share of the limit; 0 if it needs no more than a megabyte or so
	bytesPerJob int64 // if not 0, the most that it needs for each job and worker
}

func (s *spec) isAllowedBy(method shop.Method) bool {
	return method == shop.MethodAll || s.method == shop.MethodAll || s.method == method
}

// features are what a problem has beyond the paper's without preemption, or what a subsolver can handle.
type features struct {
	constraints constraint.Set
	preemption  bool
	objective   bool // other than the makespan
}

func featuresOf(in shop.Instance, mode shop.Mode, settings Settings) features {
	return features{constraint.Of(in), mode == shop.Preemptive, settings.Objective != nil}
}

func (f features) include(needed features) bool {
	return needed.constraints&^f.constraints == 0 &&
		(f.preemption || !needed.preemption) &&
		f.objective == needed.objective
}

// member is a subsolver in one portfolio.
type member struct {
	*spec
	solver  // nil until it first has a weight
	problem *subsolver.Problem
	counter *incumbent.Counter
	bytes   int64 // of memory that it holds
}

// isRunning reports whether the member has started, and can go on.
func (m *member) isRunning() bool { return m.solver != nil && m.Ready() }

// isParallel reports whether a member that has started can use several workers just now.
func (m *member) isParallel() bool {
	s, is := m.solver.(interface{ Parallel() bool })
	return is && s.Parallel()
}

// member returns the member of that name, or nil.
func (p *portfolio) member(name string) *member {
	if i := slices.IndexFunc(p.members, func(m *member) bool { return m.name == name }); i >= 0 {
		return p.members[i]
	}
	return nil
}

// weightOf returns a member's own weight, scaled by the earlier members that are running.
func (p *portfolio) weightOf(m *member) float64 {
	weight := m.weight(p, m)
	for _, earlier := range p.members[:slices.Index(p.members, m)] {
		if earlier.scalesLater != nil && earlier.isRunning() {
			weight *= earlier.scalesLater(m.spec)
		}
	}
	return weight
}

// start starts a member if it has not started yet, and reports whether it can go on.
func (p *portfolio) start(m *member) bool {
	if m.solver == nil {
		p.grantMemory(m)
		m.solver = m.start(p, m)
	}
	if m.scalesLater != nil && !m.Ready() {
		p.freeMemory, m.bytes = p.freeMemory+m.bytes, 0
	}
	return m.Ready()
}

// grantMemory divides the free memory among the members that have yet to start, by their
// shares, and gives one its part. All that is held thus stays within the limit.
func (p *portfolio) grantMemory(m *member) {
	if m.memory == 0 {
		return
	}
	var shares int64
	for _, other := range p.members {
		if other.solver == nil {
			shares += other.memory
		}
	}
	m.bytes = p.freeMemory / shares * m.memory
	if m.bytesPerJob > 0 {
		m.bytes = min(m.bytes, m.bytesPerJob*int64(p.jobs()*p.settings.workers))
	}
	p.freeMemory -= m.bytes
}
