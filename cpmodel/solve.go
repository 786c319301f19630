package cpmodel

import (
	"context"
	"errors"
	"fmt"
	"time"

	"example.com/f2rp/cpmodel/internal/child"
	"example.com/f2rp/cpmodel/internal/satpb"
	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// errInfeasible is CP-SAT's proof that the model has no solution. Without side
// constraints, or in a model that was built around a schedule, it is a false one.
var errInfeasible = errors.New("CP-SAT claims that there is no schedule, but there is one")

// answer is what one solve found, and what that took.
type answer struct {
	schedule     shop.Schedule // by task; nil if there is none
	makespan     int64         // the model's own figure for it
	value, bound int64         // of the objective
	optimal      bool

	conflicts, branches int64 // of CP-SAT's first worker, since it reports no others
	work                int64 // deterministic nanoseconds, the unit of [shop.Subsolver]
}

// addTo counts the solve. Call it before an offer, whose improvement counts only if the counter exists.
func (a answer) addTo(counter *incumbent.Counter) {
	counter.States.Add(a.branches)
	counter.Work.Add(a.work)
}

// solve runs CP-SAT on the model. With an error, the answer holds what was saved.
func (m *model) solve(ctx context.Context, solver *child.Process, params *satpb.Parameters, log func(string)) (answer, error) {
	params.LogSearchProgress, params.LogToStdout = new(log != nil), new(log != nil)
	response, err := solver.Solve(ctx, m.message, params, log)
	found := answer{
		conflicts: response.GetNumConflicts(),
		branches:  response.GetNumBranches(),
		work:      int64(response.GetDeterministicTime() * float64(time.Second)),
	}
	switch values := response.GetSolution(); response.GetStatus() {
	case satpb.Status_INFEASIBLE:
		return found, errInfeasible
	case satpb.Status_MODEL_INVALID:
		return found, fmt.Errorf("CP-SAT refused the model: %s", response.GetSolutionInfo())
	case satpb.Status_FEASIBLE, satpb.Status_OPTIMAL:
		if len(values) != len(m.hinted) {
			return found, fmt.Errorf("CP-SAT gave %d values for %d variables", len(values), len(m.hinted))
		}
		found.schedule, found.makespan = m.schedule(values), m.makespan.in(values)
		for i, variable := range m.message.Objective.Vars {
			found.value += m.message.Objective.Coeffs[i] * values[variable]
		}
	case satpb.Status_UNKNOWN: // or there is no response
	}
	found.bound, found.optimal = response.GetInnerObjectiveLowerBound(), response.GetStatus() == satpb.Status_OPTIMAL
	return found, err
}

// schedule reads a solution, rounding ticks down. An absent operation gets no pieces.
func (m *model) schedule(values []int64) shop.Schedule {
	schedule := make(shop.Schedule, len(m.tasks))
	for _, machine := range constraint.Machines {
		var spans []span
		for j, o := range m.on(machine) {
			during := shop.Piece{Start: o.workStart.in(values) / m.tick, End: o.end.in(values) / m.tick}
			spans = append(spans, span{Piece: during, task: j, work: machine.Length(m.tasks[j].Job)})
			if start := o.start.in(values) / m.tick; o.start != o.workStart {
				spans = append(spans, span{Piece: shop.Piece{Start: start, End: start}, task: j})
			}
		}
		if m.crews[machine] > 1 {
			for _, s := range spans {
				*machine.Pieces(&schedule[s.task]) = []shop.Piece{s.Piece}
			}
			continue
		}
		for j, pieces := range earliestDeadlineFirst(spans, m.downtime[machine], len(m.tasks)) {
			*machine.Pieces(&schedule[j]) = pieces
		}
	}
	return schedule
}
