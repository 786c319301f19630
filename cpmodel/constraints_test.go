package cpmodel

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/shop"
)

func TestConstraintsMatchExhaustiveSearchAtEveryMagnitude(t *testing.T) {
	const batch = 100
	solver := startSolver(t)
	var plans, infeasible int
	for seed := range batches(t) {
		random := rand.New(rand.NewPCG(seed, 1))
		for _, small := range drawPlans(seed, batch) {
			for _, mode := range oracle.Modes {
				tr := trial{t, solver, random, small, mode, oracle.Optimum(small, mode)}
				tr.solveConstrained()
				tr.stretched().solveConstrained()
				if plans++; tr.optimum == oracle.Infeasible {
					infeasible++
				}
			}
		}
	}
	if infeasible == 0 || infeasible == plans {
		t.Errorf("%d of %d cases have no schedule", infeasible, plans)
	}
	t.Logf("%d cases, of which %d have no schedule", plans, infeasible)
}

// drawPlans returns other instances for each seed. In every third, some jobs lose their work.
func drawPlans(seed uint64, count int) []shop.Instance {
	const distinct = 200
	skipped := int(seed%distinct) * count
	plans := oracle.Plans(skipped+count, 4+int(seed/distinct%2), 3)[skipped:]
	random := rand.New(rand.NewPCG(seed, 2))
	for i, in := range plans {
		for j := range in.Jobs {
			if i%3 == 0 && random.IntN(2) == 0 {
				in.Jobs[j].P, in.Jobs[j].Q = 0, 0
			}
		}
	}
	return plans
}

// stretched gives the times and the resource each a unit from 1 to about 10^13.
func (tr trial) stretched() trial {
	unit := func() int64 { return 1 + tr.random.Int64N(1<<tr.random.IntN(44)) }
	factor := unit()
	tr.in = oracle.Stretch(tr.in, factor, unit())
	if tr.optimum != oracle.Infeasible {
		tr.optimum *= factor
	}
	return tr
}

// solveConstrained solves the instance from nothing, and then again from what that found.
func (tr trial) solveConstrained() {
	solve := func(p problem) shop.Schedule {
		if tr.random.IntN(3) > 0 {
			p = p.withImplied()
		}
		return tr.solveFull(p, tr.anyEncoding())
	}
	p := fullProblem(tr.in, tr.mode)
	if p.hint = solve(p); p.hint != nil {
		solve(p.until(p.hint.Makespan()))
	}
	if tr.optimum != oracle.Infeasible {
		tr.solveSubset(fullProblem(tr.in, tr.mode))
	}
}

// solveSubset checks that some of the jobs have a schedule, if all of them have.
func (tr trial) solveSubset(p problem) {
	chosen := tr.random.Perm(len(p.tasks))[:1+tr.random.IntN(len(p.tasks))]
	m := build(p.subset(chosen, p.totalCapacity()), shop.EncodingReservoir)
	if _, err := m.solve(tr.t.Context(), tr.solver, m.feasibilityParameters(0, subsetTime), nil); err != nil {
		tr.fail(fmt.Sprint("the subset ", chosen), "%v", err)
	}
}

// No instance can have a kind that does not exist yet, so each present one is withdrawn in turn.
func TestAKindOfConstraintThatIsNotDeclaredIsRefused(t *testing.T) {
	all, plans := supported, slices.Concat(oracle.Plans(40, 4, 3), oracle.Projects(10, 4, 3))
	t.Cleanup(func() { supported = all })
	for kind := constraint.Set(1); kind <= all; kind <<= 1 {
		supported = all &^ kind
		i := slices.IndexFunc(plans, func(in shop.Instance) bool { return constraint.Of(in)&kind != 0 })
		if i < 0 {
			t.Fatalf("no plan has the kind %b", kind)
		}
		ctx, best := blank(t, identicalJobs(1), shop.NonPermutation, -1)
		_, errSearch := Search(ctx, plans[i], shop.Options{}, best)
		errExport := Export(io.Discard, plans[i], ExportOptions{})
		if !errors.Is(errSearch, errUnsupported) || !errors.Is(errExport, errUnsupported) {
			t.Errorf("without the kind %b, Search gave %v and Export %v", kind, errSearch, errExport)
		}
	}
}

// If CP-SAT may infer that a time follows one of several others, it creeps round a cycle here.
func TestACycleOfAlternativesDoesNotStallTheSearch(t *testing.T) {
	small := oracle.Build("", 15, [][4]int64{{3, 3, 5, 0}, {1, 3, 1, 6}, {2, 2, 5, 0}, {3, 3, 5, 0}})
	small.Constraints.Jobs = []shop.JobConstraints{
		2: {Deadline: new(int64(16))},
		3: {Deadline: new(int64(22)), M1Start: new(int64(3))},
	}
	const unit = 330_920_653_897
	p := fullProblem(oracle.Stretch(small, unit, 1_712_408), shop.Preemptive)
	found := solveToTheEnd(t, startSolver(t), p, shop.EncodingReservoir)
	if want := unit * oracle.Optimum(small, shop.Preemptive); found.makespan != want {
		t.Errorf("makespan %d, want %d", found.makespan, want)
	}
}
