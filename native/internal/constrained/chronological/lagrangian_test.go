package chronological

import (
	"math/rand/v2"
	"testing"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/generate"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native/internal/constrained/constrainedtest"
	"example.com/f2rp/native/internal/plain/decomposition"
	"example.com/f2rp/native/internal/plain/lagrangian"
	"example.com/f2rp/native/internal/plain/plaintest"
	"example.com/f2rp/native/internal/plain/statespace"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

// tablesFor returns both tables of a problem whose optimum is known, with every delivery by then at its time.
func tablesFor(t *testing.T, in shop.Instance, mode shop.Mode, optimum int64) lagrangian.Tables {
	t.Helper()
	problem, _ := constrainedtest.New(t, in, mode)
	problem.Raise(optimum)
	relaxed, from := problem.Relaxation(optimum + 1)
	tables, supply := lagrangian.NewTables(), problem.SupplyFrom(from, optimum+1)
	for work, task := range map[int64]*subsolver.Task{
		8e6: statespace.NewWithDeliveries(problem.Problem, relaxed, supply, from, optimum+1, plenty, tables.StateSpace).Task,
		5e5: decomposition.New(plaintest.New(t, relaxed, mode), tables.Decomposition).Task,
	} {
		task.Run(subsolver.NewBudget(t.Context(), work))
		task.Close()
	}
	if problem.Lower() > optimum {
		t.Fatalf("%s %+v: the bound %d is above the optimum %d", mode, in, problem.Lower(), optimum)
	}
	return tables
}

// upTo makes one run that prunes whatever is past the optimum, so that a bound which is too high by one loses it.
func upTo(t *testing.T, in shop.Instance, mode shop.Mode, optimum int64, workers int, tables lagrangian.Tables) *Search {
	t.Helper()
	problem, _ := constrainedtest.New(t, in, mode)
	s := New(problem.Problem, problem.Model, workers, plenty, tables)
	defer s.Close()
	s.goal, s.threshold = highBound, optimum+1
	constrainedtest.Finish(t, subsolver.NewTask(func(task *subsolver.Task) { s.search(task, s.widest) }))
	if problem.Upper() != optimum {
		t.Fatalf("%s %+v: got %d, want %d", mode, in, problem.Upper(), optimum)
	}
	return s
}

func TestTheTablesPruneButKeepTheOptimum(t *testing.T) {
	cases := []constrainedtest.Case{}
	for c := range constrainedtest.Cases(400, shop.Permutation, shop.NonPermutation) {
		cases = append(cases, c)
	}
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 300 {
		in, mode := oracle.WithDeliveries(random), oracle.Modes[i%2]
		if optimum := oracle.BestOf(in, mode).Makespan; optimum != oracle.Infeasible {
			cases = append(cases, constrainedtest.Case{In: in, Mode: mode, Optimum: optimum})
		}
	}
	pruned := 0
	for _, c := range cases {
		problem, _ := constrainedtest.New(t, c.In, c.Mode)
		if problem == nil || problem.HasInstantPrecedence() || c.Optimum == constraint.Never || problem.Best.Lower() > 0 {
			continue
		}
		with := upTo(t, c.In, c.Mode, c.Optimum, 1, tablesFor(t, c.In, c.Mode, c.Optimum))
		if with.expanded < upTo(t, c.In, c.Mode, c.Optimum, 1, lagrangian.NewTables()).expanded {
			pruned++
		}
	}
	if pruned < 50 {
		t.Errorf("the tables pruned a state in only %d searches", pruned)
	}
}

func TestThreeWorkersWithRefittedTablesProveWhatOneWorkerDoesWithNone(t *testing.T) {
	refitted := 0
	for seed := range int64(8) {
		made, err := generate.Instance(generate.Request{Family: []string{"estate", "tight"}[seed/4], Jobs: 10, Seed: seed})
		if err != nil {
			t.Fatal(err)
		}
		in, mode := made.Instance, oracle.Modes[seed%2]
		load, _ := in.Loads()
		in.Constraints.Deliveries = []shop.Delivery{{Time: load / 3, Amount: 15}, {Time: load, Amount: 20}}
		problem, want := constrainedtest.New(t, in, mode)
		b := newBeam(problem.Problem, problem.Model)
		constrainedtest.Finish(t, subsolver.NewTask(func(task *subsolver.Task) { b.search(task, 1e6) }))

		tables := tablesFor(t, in, mode, want.Upper())
		frontier := upTo(t, in, mode, want.Upper(), 3, tables).frontier
		constrainedtest.Finish(t, subsolver.NewTask(func(task *subsolver.Task) { tables.Refit(task, frontier, 1e9) }))
		if s := upTo(t, in, mode, want.Upper(), 3, tables); len(s.expanders) == 3 {
			refitted++
		}
	}
	if refitted < 8 {
		t.Errorf("only %d searches used every worker", refitted)
	}
}
