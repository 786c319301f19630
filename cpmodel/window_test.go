package cpmodel

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"example.com/f2rp/cpmodel/internal/child"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

func TestWindowsKeepTheConstraintsAtEveryMagnitude(t *testing.T) {
	solver, improved := startSolver(t), 0
	for seed := range batches(t) {
		random := rand.New(rand.NewPCG(seed, 3))
		for _, in := range drawPlans(seed, 100) {
			for _, mode := range oracle.Modes {
				tr := planTrial{t: t, solver: solver, random: random, in: in, mode: mode}
				if random.IntN(3) == 0 {
					tr = tr.stretched()
				}
				improved += tr.solveWindows(slowSchedule(t, solver, whole(tr.in, mode)))
			}
		}
	}
	if improved < 50 {
		t.Errorf("only %d windows gained time", improved)
	}
}

// slowSchedule returns a schedule whose jobs start late, or nil if there is none.
func slowSchedule(t *testing.T, solver *child.Process, p problem) shop.Schedule {
	t.Helper()
	m := buildIn(p, pairwise)
	m.message.Objective.Vars[0], m.message.Objective.Coeffs[0] = m.operations[0][1].start.variable, -1
	found, err := m.solve(t.Context(), solver, m.partParameters(0, stalled), nil)
	if err != nil && !errors.Is(err, errNoSchedule) {
		t.Fatal(err)
	}
	return found.schedule
}

// solveWindows splices windows at any times into a schedule, and counts those that gained time.
func (tr planTrial) solveWindows(schedule shop.Schedule) (improved int) {
	p := whole(tr.in, tr.mode)
	for round := 0; round < 3 && schedule.Makespan() > p.now; round++ {
		rest := schedule.Makespan() - p.now
		from := p.now + tr.random.Int64N(rest)/2
		w := cutWindow(p, schedule, from, from+1+tr.random.Int64N(schedule.Makespan()-from))
		if tr.random.IntN(2) == 0 {
			w.strengthen()
		}
		m := build(w.problem, encodings[tr.random.IntN(len(encodings))])
		found, err := m.solve(tr.t.Context(), tr.solver, m.windowParameters(tr.random.Int64(), windowTime), nil)
		what := fmt.Sprintf("the window from %d to %d of %v", w.from, w.to, schedule)
		if err != nil {
			tr.fail(what, err.Error())
		}
		if found.schedule == nil {
			continue
		}
		spliced := w.splice(schedule, found)
		if faults := native.Check(tr.in, tr.mode, spliced); faults != nil || spliced.Makespan() > schedule.Makespan() {
			tr.fail(what, fmt.Sprintf("schedule %v, faults %v", spliced, faults))
			break
		}
		if schedule = spliced; found.makespan < w.upper {
			improved++
		}
	}
	return improved
}
