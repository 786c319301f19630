package beam

import (
	"testing"

	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native/internal/plain/decomposition"
	"example.com/f2rp/native/internal/plain/lagrangian"
	"example.com/f2rp/native/internal/plain/plaintest"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

func TestARunUpToAThresholdProvesItOrFindsTheOptimumUnlessItIsGivenUp(t *testing.T) {
	cases, givenUp := int64(0), 0
	tinyCases(t, 1, func(problem *subsolver.Problem, optimum int64) {
		cases++
		withSearch(problem, 1, func(s *Search, task *subsolver.Task) {
			run := s.newRun(task, s.forwards, minMakespan, unlimited)
			threshold := optimum - 1 + cases%3
			run.threshold, run.mostStates = threshold, []int64{2, 1e9}[min(cases%5, 1)]
			run.descend(run.root())
			want := min(threshold, optimum)
			if run.expanded > run.mostStates {
				want = 0
				givenUp++
			}
			if run.bound() != want {
				t.Fatalf("%+v, %s: the threshold %d gives %d, want %d", problem.Plain(), problem.Mode, threshold, run.bound(), want)
			}
		})
	})
	if givenUp < 10 {
		t.Errorf("only %d runs were given up", givenUp)
	}
}

func TestIterativeDeepeningEndsAtTheOptimum(t *testing.T) {
	for seed := range uint64(8) {
		in, mode := storage(9, seed), oracle.Modes[seed%2]
		for j := range in.Jobs {
			in.Jobs[j].Beta += int64(j%3-1) * min(in.Jobs[j].Beta, 4)
		}
		problem, tables := plaintest.New(t, in, mode), lagrangian.NewTables()
		plaintest.Finish(problem, decomposition.New(problem, tables.Decomposition).Task)
		plaintest.Finish(problem, NewDeepening(problem, 2, shop.DefaultMemoryLimit, tables).Task)
		if want := plainOptimum(t, in, mode); problem.Upper() != want || problem.Lower() != want {
			t.Errorf("seed %d: makespan %d, bound %d; want %d", seed, problem.Upper(), problem.Lower(), want)
		}
	}
}
