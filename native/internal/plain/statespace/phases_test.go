package statespace

import (
	"math/rand/v2"
	"testing"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native/internal/constrained/constrainedtest"
	"example.com/f2rp/native/internal/plain/plaintest"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

// withDeliveries returns a few jobs whose pool comes in parts, with zeros and ties.
func withDeliveries(random *rand.Rand) shop.Instance {
	in := shop.Instance{InitialResource: random.Int64N(6)}
	for range 2 + random.IntN(4) {
		in.Jobs = append(in.Jobs, shop.Job{P: random.Int64N(5), Q: random.Int64N(9), Alpha: random.Int64N(6), Beta: random.Int64N(6)})
	}
	for range 1 + random.IntN(5) {
		in.Constraints.Deliveries = append(in.Constraints.Deliveries, shop.Delivery{Time: 1 + random.Int64N(16), Amount: 1 + random.Int64N(4)})
	}
	return in
}

func TestDeliveriesRaiseTheBoundButNotPastTheOptimum(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	raised := 0
	for i := range 400 {
		in, mode := withDeliveries(random), oracle.Modes[i%2]
		optimum, relaxed := oracle.BestOf(in, mode).Makespan, oracle.BestOf(paper.Relax(in).Shop(), mode).Makespan
		if optimum == oracle.Infeasible {
			continue
		}
		if i%3 == 0 {
			const longer, larger = 1e13 + 7, 1e13 + 3
			in, optimum, relaxed = oracle.Stretch(in, longer, larger), optimum*longer, relaxed*longer
		}
		problem, _ := constrainedtest.New(t, in, mode)
		s := NewWithDeliveries(problem.Problem, paper.Relax(in), constraint.SupplyOf(in), 0, constraint.Never, shop.DefaultMemoryLimit)
		res := resolution{queue: 1 + random.IntN(4), ticks: []int64{1, 3, 9}[random.IntN(3)], buckets: 2, partial: i%4 < 3}
		plaintest.Finish(problem.Problem, subsolver.NewTask(func(task *subsolver.Task) {
			problem.Raise(optimum) // so that each delivery by then counts
			gr := s.build(task, res, nil)
			s.ascend(task, gr, 4*firstTemperature, laterTemperature)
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
