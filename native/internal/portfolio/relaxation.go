package portfolio

import (
	"fmt"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/problem/special"
	"example.com/f2rp/native/internal/anneal"
	"example.com/f2rp/native/internal/constrained/annealing"
	"example.com/f2rp/native/internal/plain/statespace"
	"example.com/f2rp/native/internal/presolve"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

// relaxation is the series of [constrained.Model.Relaxation]: the instance without its
// constraints, which all subsolvers for the paper's problem can search. Each of its schedules is
// repaired to keep the constraints, which is all that is needed where those are few.
//
// It counts only the deliveries that could serve a better schedule than the best. So a
// tighter relaxation follows whenever that has made one useless. A schedule either takes at
// least toBeat or is one of the relaxation, so
//
//	optimum >= min(toBeat, from + a bound for the relaxation).
type relaxation struct {
	nested
	parent *portfolio
	member *member

	// Of the latest relaxation:
	toBeat int64 // the makespan that it was made for; 0 before the first
	from   int64 // the time at which it begins
}

func startRelaxation(p *portfolio, m *member) solver {
	r := &relaxation{parent: p, member: m}
	r.series = r
	return r
}

// Ready takes up a series that has ended, if there is a tighter relaxation by now.
func (r *relaxation) Ready() bool {
	r.ended = r.ended && !r.isOutdated()
	return !r.ended
}

func (r *relaxation) isOutdated() bool {
	model := r.parent.model
	return r.toBeat == 0 || model.UsefulSupply(r.parent.Upper()) < model.UsefulSupply(r.toBeat)
}

func (r *relaxation) next() *portfolio {
	p := r.parent
	if !r.isOutdated() {
		return nil
	}
	toBeat := p.Upper()
	in, from := p.model.Relaxation(toBeat)
	r.toBeat, r.from = toBeat, from
	root, err := presolve.Plain(in, p.Mode)
	if err == nil {
		err = root.Construct(p.settings.ctx)
	}
	switch {
	case err != nil:
		p.best.Contradict(fmt.Errorf("in the %s, %w", r.member.name, err))
		return nil
	case root.Shortage != nil:
		r.member.problem.Raise(toBeat)
		return nil
	case root.Optimal != nil:
		root.Quick, root.Bound = root.Optimal, root.Optimal.Makespan()
	}

	settings := p.settings.without(stricterModes)
	settings.method = shop.MethodAll
	settings.workers = 1 // so that one schedule is repaired at a time
	settings.cooling /= 2
	return p.derive(r.member, incumbent.Derived{
		Instance:   in.Shop(),
		Mode:       strictestWithTheOptimum(in, p.Mode),
		Bound:      func(bound int64) int64 { return p.model.OrNever(min(toBeat, from+bound)) },
		Lift:       annealing.New(r.member.problem, p.model, anneal.NewRandom(0, 0), 0, 0).Repair,
		First:      root.Quick,
		FirstBound: root.Bound,
	}, settings)
}

// pays hands the child's tables to the chronological search. It ends a relaxation whose
// bound can rise no higher than the parent's, once that search has the decomposition's last table.
func (r *relaxation) pays(child *portfolio) bool {
	p := r.parent
	if table := child.tables.Decomposition.Load(); table != nil {
		p.tables.Decomposition.Store(table)
	}
	if table := child.tables.StateSpace.Load(); table != nil && p.member(withDeliveries) == nil {
		p.tables.StateSpace.Store(table)
	}
	return !r.isOutdated() && (r.from+child.Upper() > p.Lower() || r.owesTable(child))
}

// owesTable reports whether the chronological search waits for the child's decomposition.
func (r *relaxation) owesTable(child *portfolio) bool {
	m := child.member(decompositionBound)
	return r.parent.member(chronologicalSearch) != nil && m != nil && (m.solver == nil || m.Ready())
}

// hasUsefulDeliveries reports whether the relaxation takes some units sooner than they come.
func hasUsefulDeliveries(p *portfolio) bool {
	if !hasConstraints(p) || len(p.model.Supply) == 1 || p.jobs() > exactJobs {
		return false
	}
	_, from := p.model.Relaxation(p.Upper())
	return len(p.model.SupplyFrom(from, p.Upper())) > 1
}

// startWithDeliveries starts the one bound of the relaxation that can keep the deliveries at their times.
func startWithDeliveries(p *portfolio, m *member) solver {
	toBeat := p.Upper()
	in, from := p.model.Relaxation(toBeat)
	if least, _ := special.Lemma1(in.Jobs); least > in.InitialResource {
		return subsolver.NewTask(func(*subsolver.Task) { m.problem.Raise(toBeat) })
	}
	return statespace.NewWithDeliveries(m.problem, in, p.model.SupplyFrom(from, toBeat), from, toBeat, m.bytes, p.tables.StateSpace)
}
