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

// planTrial holds one model of one instance with constraints to its optimum.
type planTrial struct {
	t       *testing.T
	solver  *child.Process
	random  *rand.Rand
	in      shop.Instance
	mode    shop.Mode
	optimum int64 // or oracle.Infeasible
}

func TestConstraintsMatchExhaustiveSearchAtEveryMagnitude(t *testing.T) {
	const batch = 100
	solver := startSolver(t)
	var plans, infeasible int
	for seed := range batches(t) {
		random := rand.New(rand.NewPCG(seed, 1))
		for _, small := range drawPlans(seed, batch) {
			for _, mode := range oracle.Modes {
				tr := planTrial{t, solver, random, small, mode, oracle.Optimum(small, mode)}
				tr.run()
				tr.stretched().run()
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
func (tr planTrial) stretched() planTrial {
	unit := func() int64 { return 1 + tr.random.Int64N(1<<tr.random.IntN(44)) }
	factor := unit()
	tr.in = oracle.Stretch(tr.in, factor, unit())
	if tr.optimum != oracle.Infeasible {
		tr.optimum *= factor
	}
	return tr
}

// run solves the instance from nothing, and then again from what that found.
func (tr planTrial) run() {
	p := whole(tr.in, tr.mode)
	if p.hint = tr.solve(p); p.hint != nil {
		tr.solve(p.until(p.hint.Makespan()))
	}
	if tr.optimum != oracle.Infeasible {
		tr.solvePart(p)
	}
}

// solvePart checks that some of the jobs have a schedule, if all of them have.
func (tr planTrial) solvePart(p problem) {
	p.hint = nil
	chosen := tr.random.Perm(len(p.tasks))[:1+tr.random.IntN(len(p.tasks))]
	m := build(p.part(chosen, p.capacity()), shop.EncodingReservoir)
	if _, err := m.solve(tr.t.Context(), tr.solver, m.partParameters(0, partTime), nil); err != nil {
		tr.fail(fmt.Sprint("the part ", chosen), err.Error())
	}
}

func (tr planTrial) solve(p problem) shop.Schedule {
	ctx, cancel := context.WithTimeout(tr.t.Context(), stalled)
	defer cancel()
	if tr.random.IntN(3) > 0 {
		p = p.withImpliedRules()
	}
	attempt := wholeSolve{
		solver:   tr.solver,
		encoding: encodings[tr.random.IntN(len(encodings))],
		workers:  []int{1, 1, 2, fullPortfolio}[tr.random.IntN(4)],
		seed:     tr.random.Int64(),
		note:     func(string) {},
	}
	found, err := attempt.solve(ctx, p)
	what := fmt.Sprintf("%s, %d workers, warm %t, implied %t", attempt.encoding, attempt.workers, p.hint != nil, p.strong)
	if errors.Is(err, errNoSchedule) && tr.optimum == oracle.Infeasible {
		return nil
	}
	if err != nil || !found.optimal {
		tr.fail(what, fmt.Sprintf("no proof: bound %d, error %v", found.bound, err))
		return nil
	}
	faults := native.Check(tr.in, tr.mode, found.schedule)
	if faults != nil || found.schedule.Makespan() != tr.optimum || found.bound != tr.optimum {
		tr.fail(what, fmt.Sprintf("schedule %v, bound %d, faults %v", found.schedule, found.bound, faults))
		return nil
	}
	return found.schedule
}

func (tr planTrial) fail(what, fault string) {
	instance, _ := json.Marshal(tr.in)
	tr.t.Errorf("%s; the optimum is %d\n%s, %s, %s", fault, tr.optimum, tr.mode, what, instance)
}

// If CP-SAT may infer that a time follows one of several others, it creeps round a circle here.
func TestACircleOfAlternativesDoesNotStallTheSearch(t *testing.T) {
	small := oracle.Build("", 15, [][4]int64{{3, 3, 5, 0}, {1, 3, 1, 6}, {2, 2, 5, 0}, {3, 3, 5, 0}})
	small.Constraints.Jobs = []shop.JobConstraints{
		2: {Deadline: new(int64(16))},
		3: {Deadline: new(int64(22)), M1Start: new(int64(3))},
	}
	const unit = 330_920_653_897
	p := whole(oracle.Stretch(small, unit, 1_712_408), shop.Preemptive)
	found := solveToTheEnd(t, startSolver(t), p, shop.EncodingReservoir)
	if want := unit * oracle.Optimum(small, shop.Preemptive); found.makespan != want {
		t.Errorf("makespan %d, want %d", found.makespan, want)
	}
}
