package annealing

import (
	"testing"

	"example.com/f2rp/internal/problem/generate"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native/internal/anneal"
	"example.com/f2rp/native/internal/constrained/constrainedtest"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

func beamOf(t *testing.T, in shop.Instance, work int64) int64 {
	t.Helper()
	problem, best := constrainedtest.New(t, in, shop.NonPermutation)
	task := NewListBeam(problem.Problem, problem.Model, 1<<24)
	defer task.Close()
	task.Run(subsolver.NewBudget(t.Context(), work))
	return best.Upper()
}

func TestABeamOfListsFindsTheOptimumOfNearlyAllSmallPipelines(t *testing.T) {
	instances, missed := oracle.Instances(200, 5, 3), 0
	for i, in := range instances {
		for j := range in.Jobs {
			in.Jobs[j].Beta, in.InitialResource = in.Jobs[j].Alpha, max(in.InitialResource, in.Jobs[j].Alpha)
		}
		in.Constraints.Crews = shop.Crews{M1: 1 + i%2, M2: 2}
		in.Constraints.Downtime = []shop.Downtime{{Machine: 1 + i/2%2, Start: 3, End: 4}}
		if len(in.Jobs) > 0 && beamOf(t, in, 200_000) != oracle.BestOf(in, shop.NonPermutation).Makespan {
			missed++
		}
	}
	if missed > len(instances)/20 {
		t.Errorf("it missed %d of %d optima", missed, len(instances))
	}
}

func TestABeamOfListsBeatsAnnealingOnALongPipeline(t *testing.T) {
	const work = 400_000_000
	for _, jobs := range []int{150, longList + 1} {
		made, err := generate.Instance(generate.Request{Family: "storage", Jobs: jobs, Seed: 1})
		if err != nil {
			t.Fatal(err)
		}
		in := made.Instance
		in.InitialResource, in.Constraints.Crews = 200, shop.Crews{M1: 2, M2: 2}
		problem, annealed := constrainedtest.New(t, in, shop.NonPermutation)
		random := anneal.NewRandom(1, 0)
		anneal.New(NewList(problem.Problem, problem.Model, random, 0, work/2), random).Run(subsolver.NewBudget(t.Context(), work))
		if makespan := beamOf(t, in, work); makespan >= annealed.Upper() {
			t.Errorf("with %d jobs it reached %d, and annealing %d", jobs, makespan, annealed.Upper())
		}
	}
}
