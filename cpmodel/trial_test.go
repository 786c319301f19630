package cpmodel

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"example.com/f2rp/cpmodel/internal/child"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

// trial holds the models of one instance to its optimum.
type trial struct {
	t       *testing.T
	solver  *child.Process
	random  *rand.Rand
	in      shop.Instance
	mode    shop.Mode
	optimum int64 // or oracle.Infeasible
}

// solveFull requires a proof of the optimum, on 1, 2 or 8 workers, and returns its schedule.
func (tr trial) solveFull(p problem, encoding shop.Encoding) shop.Schedule {
	ctx, cancel := context.WithTimeout(tr.t.Context(), stalled)
	defer cancel()
	workers := []int{1, 1, 2, fullPortfolio}[tr.random.IntN(4)]
	attempt := fullSolve{solver: tr.solver, encoding: encoding, workers: workers, seed: tr.random.Int64(), note: func(string) {}}
	found, err := attempt.solve(ctx, p)
	if errors.Is(err, errInfeasible) && tr.optimum == oracle.Infeasible {
		return nil
	}
	what := fmt.Sprintf("%s, %d workers, warm %t, implied %t", encoding, workers, p.hint != nil, p.implied)
	if err != nil || !found.optimal {
		tr.fail(what, "no proof: makespan %d, bound %d, error %v", found.makespan, found.bound, err)
		return nil
	}
	faults := native.Check(tr.in, tr.mode, found.schedule)
	if faults != nil || found.schedule.Makespan() != tr.optimum || found.bound != tr.optimum {
		tr.fail(what, "schedule %v, bound %d, faults %v", found.schedule, found.bound, faults)
		return nil
	}
	return found.schedule
}

// solveWindow requires a window's answer to splice into a valid schedule, as short as it
// promises. It returns that schedule, or nil, and the time that the window saved.
func (tr trial) solveWindow(schedule shop.Schedule, from, to int64, encoding shop.Encoding) (shop.Schedule, int64) {
	w := cutWindow(fullProblem(tr.in, tr.mode), schedule, from, to)
	if tr.random.IntN(2) == 0 {
		w.strengthen()
	}
	m := build(w.problem, encoding)
	what := fmt.Sprintf("%s, the window from %d to %d of %v", encoding, from, to, schedule)
	// A window may run out of time by design. One with large numbers must not need to.
	limit, needsProof := windowTime, m.formulation == pairwise
	if needsProof {
		limit = stalled
	}
	found, err := m.solve(tr.t.Context(), tr.solver, m.lnsParameters(tr.random.Int64(), limit), nil)
	if err != nil || needsProof && !found.optimal {
		tr.fail(what, "no proof: makespan %d, bound %d, error %v", found.makespan, found.bound, err)
	}
	if found.schedule == nil {
		return nil, 0
	}
	spliced, saved, promised := w.splice(schedule, found), w.upper-found.makespan, schedule.Makespan()
	if !w.constrained {
		promised -= saved
	}
	if faults := native.Check(tr.in, tr.mode, spliced); faults != nil || spliced.Makespan() > promised {
		tr.fail(what, "schedule %v for a promised %d, faults %v", spliced, promised, faults)
		return nil, 0
	}
	return spliced, saved
}

func (tr trial) anyEncoding() shop.Encoding { return encodings[tr.random.IntN(len(encodings))] }

func (tr trial) fail(what, format string, args ...any) {
	instance, _ := json.Marshal(tr.in)
	tr.t.Errorf("%s; the optimum is %d\n%s, %s, %s", fmt.Sprintf(format, args...), tr.optimum, tr.mode, what, instance)
}
