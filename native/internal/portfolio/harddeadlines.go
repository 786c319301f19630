package portfolio

import (
	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/native/internal/presolve"
	"example.com/f2rp/shop"
)

// hardDeadlines is the series of [constraint.CostingAtMost]: the instance with deadlines in place of
// its late costs, which every subsolver for side constraints can search. Its schedules are valid.
//
// Each schedule that costs no more than the target is one of that instance. So its bounds hold once the
// best schedule costs no more, and if it has none, every schedule costs more. The target is 0 until that
// is ruled out, and then the cost of the best.
type hardDeadlines struct {
	nested
	parent *portfolio
	member *member

	// Of the latest instance:
	target int64 // or -1 before the first
	isMet  bool  // the best schedule cost no more
}

func startHardDeadlines(p *portfolio, m *member) solver {
	h := &hardDeadlines{parent: p, member: m, target: -1}
	h.series = h
	return h
}

func (h *hardDeadlines) nextTarget() int64 {
	switch best := h.parent.best; {
	case best.LowerCost() == 0:
		return 0
	case best.Found():
		return best.UpperCost()
	}
	return constraint.Never
}

// isOutdated reports whether the target has risen, has been met, or has fallen by a tenth.
func (h *hardDeadlines) isOutdated() bool {
	next := h.nextTarget()
	return next > h.target || next < h.target-h.target/10 || !h.isMet && h.parent.Found() && h.parent.best.UpperCost() <= h.target
}

// Ready takes up a series that has ended, if there is a tighter instance by now.
func (h *hardDeadlines) Ready() bool {
	h.ended = h.ended && !h.isOutdated()
	return !h.ended
}

func (h *hardDeadlines) next() *portfolio {
	if !h.isOutdated() {
		return nil
	}
	p, target := h.parent, h.nextTarget()
	d := incumbent.Derived{Instance: constraint.CostingAtMost(p.Instance, target), Mode: p.Mode, Lift: incumbent.Same[shop.Schedule]}
	if h.target, h.isMet = target, p.Found() && p.best.UpperCost() <= target; h.isMet {
		d.First = p.Schedule()
	}
	root, err := presolve.Root(d.Instance, p.Mode)
	if err != nil || root.Shortage != nil || d.First == nil && !d.Instance.Constrained() {
		return nil
	}
	d.FirstBound = root.Bound
	d.Bound = func(bound int64) int64 {
		if p.best.UpperCost() <= target {
			return bound
		}
		if bound == constraint.Never {
			p.best.RaiseCost(target+1, h.member.name)
		}
		return 0
	}
	settings := p.settings
	settings.method = shop.MethodAll
	return p.derive(h.member, d, settings)
}

func (h *hardDeadlines) pays(*portfolio) bool { return !h.isOutdated() }
