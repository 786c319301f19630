package cpmodel

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"example.com/f2rp/cpmodel/internal/child"
	"example.com/f2rp/cpmodel/internal/satpb"
	"example.com/f2rp/shop"
)

// errNoSchedule contradicts Lemma 1, or the schedule that the model was built around.
var errNoSchedule = errors.New("CP-SAT claims that there is no schedule, but there is one")

// answer is what one solve found.
type answer struct {
	schedule shop.Schedule // by task; nil if there is none
	makespan int64         // the model's own figure for it
	bound    int64
	optimal  bool
}

// parameters returns the settings that every solve needs. A limit of zero is none.
func (m *model) parameters(workers int, seed int64, limit time.Duration) *satpb.Parameters {
	params := &satpb.Parameters{
		NumWorkers:                 new(int32(workers)),
		RandomSeed:                 new(int32(seed & math.MaxInt32)),
		CatchSigintSignal:          new(false), // Go cannot live with its handler
		ExpandReservoirConstraints: new(m.encoding == shop.EncodingReservoirExpanded),
	}
	if limit > 0 {
		params.MaxTimeInSeconds = new(limit.Seconds())
	}
	// Without a literal for the order of each pair, the search can creep through
	// a long horizon one tick at a time, and never prove even three jobs.
	const longHorizon = 100_000
	if m.horizon > longHorizon && len(m.tasks) <= helpfulJobs {
		params.UseStrongPropagationInDisjunctive = new(true)
	}
	if m.horizon > longHorizon && len(m.tasks) <= fewJobs {
		params.ExpandReservoirConstraints = new(true)
	}
	// With this step of presolve, coefficients that sum past 2^31 have given
	// wrong proofs (OR-Tools report 5293).
	total := m.horizon + m.pool
	for _, t := range m.tasks {
		total += t.Alpha + t.Beta
	}
	if total >= 1<<30 {
		params.PresolveInclusionWorkLimit = new(int64(0))
	}
	return params
}

// solve runs CP-SAT on the model. With an error, the answer holds what was saved.
func (m *model) solve(ctx context.Context, solver *child.Process, params *satpb.Parameters, log func(string)) (answer, error) {
	params.LogSearchProgress, params.LogToStdout = new(log != nil), new(log != nil)
	response, err := solver.Solve(ctx, m.message, params, log)
	if response == nil {
		return answer{}, err
	}
	found := answer{bound: response.GetInnerObjectiveLowerBound(), optimal: response.GetStatus() == satpb.Status_OPTIMAL}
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
			during := shop.Piece{Start: o.start.in(values) / m.tick, End: o.end.in(values) / m.tick}
			spans = append(spans, span{Piece: during, task: j, work: m.tasks[j].length(machine)})
		}
		pieces[machine] = cutIntoPieces(spans, len(m.tasks))
	}
	schedule := make(shop.Schedule, len(m.tasks))
	for j := range schedule {
		schedule[j] = shop.Timing{M1: pieces[0][j], M2: pieces[1][j]}
	}
	return schedule
}
