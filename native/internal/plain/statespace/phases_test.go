package statespace

import (
	"math/rand/v2"
	"sync/atomic"
	"testing"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native/internal/constrained/constrainedtest"
	"example.com/f2rp/native/internal/plain/plaintest"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

func TestDeliveriesRaiseTheBoundButNotPastTheOptimum(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	raised := 0
	for i := range 400 {
		in, mode := oracle.WithDeliveries(random), oracle.Modes[i%2]
		optimum, relaxed := oracle.BestOf(in, mode).Makespan, oracle.BestOf(paper.Relax(in).Shop(), mode).Makespan
		if optimum == oracle.Infeasible {
			continue
		}
		if i%3 == 0 {
			const longer, larger = 1e13 + 7, 1e13 + 3
			in, optimum, relaxed = oracle.Stretch(in, longer, larger), optimum*longer, relaxed*longer
		}
		problem, _ := constrainedtest.New(t, in, mode)
		toBeat := []int64{optimum + 1, constraint.Never}[i%5/4] // the windows are narrowest if only the optimum is left to find
		s := NewWithDeliveries(problem.Problem, paper.Relax(in), constraint.SupplyOf(in), 0, toBeat, shop.DefaultMemoryLimit, new(atomic.Pointer[Table]))
		res := resolution{queue: 1 + random.IntN(4), ticks: []int64{1, 3, 9}[random.IntN(3)], buckets: 2, partial: i%4 < 3}
		plaintest.Finish(problem.Problem, subsolver.NewTask(func(task *subsolver.Task) {
			problem.Raise(optimum) // so that each delivery by then counts
			gr := s.build(task, res, nil)
			if !s.ascend(task, gr, 4*firstTemperature, laterTemperature) {
				return
			}
			raised += count(gr.timeOf(s.table.Load().value()) > relaxed)
			for k := range s.phases.multipliers {
				s.phases.multipliers[k] = random.Float64()
			}
			s.evaluate(task, newTable(gr))
		}))
		if s.Close(); problem.Lower() > optimum {
			t.Fatalf("%+v, %s, %+v: the bound %d is above the optimum %d", in, mode, res, problem.Lower(), optimum)
		}
	}
	if raised < 50 {
		t.Errorf("only %d bounds passed the optimum with all deliveries there at once", raised)
	}
}
