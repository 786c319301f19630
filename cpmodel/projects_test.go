package cpmodel

import (
	"errors"
	"math/rand/v2"
	"testing"

	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/shop"
)

func TestCrewsAndLateCostsMatchExhaustiveSearchAtEveryMagnitude(t *testing.T) {
	const batch = 200
	solver := startSolver(t)
	for seed := range batches(t) {
		random, skipped := rand.New(rand.NewPCG(seed, 3)), int(seed%200)*batch
		for i, small := range oracle.Projects(skipped+batch, 5, 3)[skipped:] {
			for j := 0; i%3 == 0 && j < len(small.Jobs); j += 2 {
				small.Jobs[j].P, small.Jobs[j].Q = 0, 0
			}
			modes := oracle.ModesOf(small)
			mode := modes[random.IntN(len(modes))]
			best := oracle.BestOf(small, mode)
			tr := trial{t, solver, random, small, mode, best.Makespan}
			tr.solveProject(best.LateCost)
			long := tr.stretched()
			long.solveProject(best.LateCost * (long.optimum / max(1, tr.optimum)))
		}
	}
}

// solveProject requires the least late cost, then the least makespan at that cost, and a block of that schedule to have one.
func (tr trial) solveProject(cost int64) {
	p := fullProblem(tr.in, tr.mode)
	if tr.random.IntN(3) > 0 {
		p = p.withImplied()
	}
	p.objective = leastLateCost
	attempt := fullSolve{solver: tr.solver, encoding: tr.anyEncoding(), workers: 1 + tr.random.IntN(2), note: func(string) {}}
	found, err := attempt.solve(tr.t.Context(), p)
	if errors.Is(err, errInfeasible) && tr.optimum == oracle.Infeasible {
		return
	}
	if err != nil || !found.optimal || found.bound != cost || found.schedule.LateCost(tr.in) != cost {
		tr.fail(attempt.encoding.String(), "the late cost is %d, with the bound %d and the error %v; want %d", found.value, found.bound, err, cost)
		return
	}
	p.objective, p.costLimit = leastMakespan, cost
	schedule := tr.solveFull(p, tr.anyEncoding())
	if schedule != nil && !sim.Interrupted(schedule) && tr.mode != shop.Preemptive {
		b := cutBlock(tr.in, tr.mode, schedule, schedule.ByStart(), 0, len(schedule))
		m := build(b.problem, tr.anyEncoding())
		if found, err := m.solve(tr.t.Context(), tr.solver, m.lnsParameters(0, stalled), nil); err != nil || b.origin+found.makespan != tr.optimum {
			tr.fail("a block of all jobs", "makespan %d, error %v", b.origin+found.makespan, err)
		}
	}
}
