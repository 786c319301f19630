package cpmodel

import (
	"context"

	"example.com/f2rp/cpmodel/internal/satpb"
	"example.com/f2rp/internal/problem/constraint"
)

// objective is what a model minimises. A search takes the late cost first, and then the makespan at that cost.
type objective int

const (
	leastMakespan objective = iota
	leastLateCost
	// leastOfBoth is late cost * (upper + 1) + makespan, for a model that must say it all at once.
	leastOfBoth
)

// lateCostIsWithinItsLimit requires tardiness(j) >= floor(C2(j) / tick) - deadline(j) and
// sum(late cost(j) * tardiness(j)) <= costLimit, and gives the sum to the objective.
func (m *model) lateCostIsWithinItsLimit() {
	if m.objective == leastMakespan && m.costLimit == constraint.Never {
		return
	}
	goal, weight := m.message.Objective, m.upper+1
	if m.objective == leastLateCost {
		*goal, weight = satpb.Objective{}, 1
	}
	room := []product{{1, constant(m.costLimit)}}
	for j, t := range m.tasks {
		if t.LateCost == 0 || *t.Deadline >= m.upper {
			continue
		}
		tardiness := m.integer("", 0, m.upper-*t.Deadline, m.end(j).in(m.hinted)/m.tick-*t.Deadline)
		m.nonNegative([]product{{m.tick, tardiness}, {1, m.lastTick(*t.Deadline)}, {-1, m.end(j)}})
		if room = append(room, product{-t.LateCost, tardiness}); m.objective != leastMakespan {
			goal.Vars, goal.Coeffs = append(goal.Vars, tardiness.variable), append(goal.Coeffs, weight*t.LateCost)
		}
	}
	if m.costLimit < constraint.Never {
		m.nonNegative(room)
	}
}

// worstCost returns the late cost if every task ended at the upper bound.
func (p problem) worstCost() (cost float64) {
	for _, t := range p.tasks {
		if t.LateCost > 0 {
			cost += float64(t.LateCost) * float64(max(0, p.upper-*t.Deadline))
		}
	}
	return cost
}

// proveLateCost solves the full model for the late cost. A cheaper schedule may be longer than the best.
func (s *search) proveLateCost(ctx context.Context) error {
	p := s.problemUntil(max(s.problem.upper, s.best.Upper()))
	p.hint, p.objective = s.best.Schedule(), leastLateCost
	p.costLimit = p.hint.LateCost(s.in)
	if p.overflows(p.safeFormulation(s.options.Encoding)) {
		return errOverflow
	}
	return s.solveFull(ctx, p, optimum)
}

func (s *search) isLateCostProved() bool { return s.best.LowerCost() >= s.best.UpperCost() }
