package cpmodel

import (
	"errors"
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
				tr := trial{t: t, solver: solver, random: random, in: in, mode: mode}
				if random.IntN(3) == 0 {
					tr = tr.stretched()
				}
				improved += tr.solveWindows(slowSchedule(t, solver, fullProblem(tr.in, mode)))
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
	m := buildAs(p, pairwise)
	m.message.Objective.Vars[0], m.message.Objective.Coeffs[0] = m.operations[0][m2].start.variable, -1
	found, err := m.solve(t.Context(), solver, m.feasibilityParameters(0, stalled), nil)
	if err != nil && !errors.Is(err, errInfeasible) {
		t.Fatal(err)
	}
	return found.schedule
}

// solveWindows splices windows at any times into a schedule, and counts those that gained time.
func (tr trial) solveWindows(schedule shop.Schedule) (improved int) {
	now := tr.in.Constraints.Now
	for i := 0; i < 3 && schedule.Makespan() > now; i++ {
		from := now + tr.random.Int64N(schedule.Makespan()-now)/2
		spliced, saved := tr.solveWindow(schedule, from, from+1+tr.random.Int64N(schedule.Makespan()-from), tr.anyEncoding())
		if spliced != nil {
			schedule = spliced
		}
		if saved > 0 {
			improved++
		}
	}
	return improved
}

func TestAnyWindowSplicesIntoAValidSchedule(t *testing.T) {
	forEachModel(t, func(t *testing.T, solver *child.Process, mode shop.Mode, encoding shop.Encoding) {
		t.Helper()
		random, improved := rand.New(rand.NewPCG(1, 2)), 0
		for _, in := range oracle.Instances(80, 7, 4) {
			analysis, _ := native.Inspect(in)
			schedule, _ := native.Simulate(in, analysis.MinimumOrder, nil)
			for i := 0; i < 4 && schedule.Makespan() > 0; i++ {
				before := schedule.Makespan()
				from := random.Int64N(before) / 2
				w := cutWindow(fullProblem(in, mode), schedule, from, from+1+random.Int64N(before-from))
				found := solveToTheEnd(t, solver, w.problem, encoding)
				spliced := w.splice(schedule, found)
				if faults := native.Check(in, mode, spliced); faults != nil || spliced.Makespan() > before-w.upper+found.makespan {
					t.Fatalf("%+v: window %d to %d of %v gives %v: %v", in, w.from, w.to, schedule, spliced, faults)
				}
				if schedule = spliced; schedule.Makespan() < before {
					improved++
				}
			}
		}
		if improved < 10 {
			t.Errorf("only %d windows improved their schedule", improved)
		}
	})
}
