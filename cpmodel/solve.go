package cpmodel

import (
	"context"
	"errors"
	"fmt"

	"example.com/f2rp/cpmodel/internal/child"
	"example.com/f2rp/cpmodel/internal/satpb"
	"example.com/f2rp/shop"
)

// errNoSchedule is CP-SAT's proof that the model has no solution. Without
// constraints, or in a model that was built around a schedule, it is a false one.
var errNoSchedule = errors.New("CP-SAT claims that there is no schedule, but there is one")

// answer is what one solve found.
type answer struct {
	schedule  shop.Schedule // by task; nil if there is none
	makespan  int64         // the model's own figure for it
	bound     int64
	optimal   bool
	conflicts int64 // how many dead ends the search met
}

// solve runs CP-SAT on the model. With an error, the answer holds what was saved.
func (m *model) solve(ctx context.Context, solver *child.Process, params *satpb.Parameters, log func(string)) (answer, error) {
	params.LogSearchProgress, params.LogToStdout = new(log != nil), new(log != nil)
	response, err := solver.Solve(ctx, m.message, params, log)
	if response == nil {
		return answer{}, err
	}
	found := answer{
		bound:     response.GetInnerObjectiveLowerBound(),
		optimal:   response.GetStatus() == satpb.Status_OPTIMAL,
		conflicts: response.GetNumConflicts(),
	}
	switch values := response.GetSolution(); response.GetStatus() {
	case satpb.Status_INFEASIBLE:
		return answer{}, errNoSchedule
	case satpb.Status_MODEL_INVALID:
		return answer{}, fmt.Errorf("CP-SAT refused the model: %s", response.GetSolutionInfo())
	case satpb.Status_FEASIBLE, satpb.Status_OPTIMAL:
		if len(values) != len(m.hinted) {
			return answer{}, fmt.Errorf("CP-SAT gave %d values for %d variables", len(values), len(m.hinted))
		}
		found.schedule, found.makespan = m.schedule(values), m.makespan.in(values)
	case satpb.Status_UNKNOWN:
	}
	return found, err
}

// schedule reads a solution, rounding ticks down. An absent operation gets no pieces.
func (m *model) schedule(values []int64) shop.Schedule {
	var pieces [2][][]shop.Piece
	for machine := range 2 {
		var spans []span
		for j, o := range m.on(machine) {
			during := shop.Piece{Start: o.workStart.in(values) / m.tick, End: o.end.in(values) / m.tick}
			spans = append(spans, span{Piece: during, task: j, work: m.tasks[j].length(machine)})
			if start := o.start.in(values) / m.tick; o.start != o.workStart {
				spans = append(spans, span{Piece: shop.Piece{Start: start, End: start}, task: j})
			}
		}
		pieces[machine] = cutIntoPieces(spans, m.stops[machine], len(m.tasks))
	}
	schedule := make(shop.Schedule, len(m.tasks))
	for j := range schedule {
		schedule[j] = shop.Timing{M1: pieces[0][j], M2: pieces[1][j]}
	}
	return schedule
}
