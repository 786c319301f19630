package sim_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/shop"
)

func crewedProjects(count, maxJobs int, maxTime int64) []shop.Instance {
	return slices.DeleteFunc(oracle.Projects(count, maxJobs, maxTime), func(in shop.Instance) bool { return !in.Constraints.Crews.Several() })
}

func TestWithCrewsTheBestPairOfOrdersIsOptimal(t *testing.T) {
	for _, in := range crewedProjects(400, 4, 3) {
		in = constraint.CostingAtMost(in, constraint.Never)
		best, want := bestOfOrders(t, in, shop.NonPermutation), oracle.BestOf(in, shop.NonPermutation).Makespan
		if best < want || best > want && !comesAfterAnInstant(in) {
			t.Fatalf("%+v: the best orders take %d, want %d", in, best, want)
		}
	}
}

func TestTimesPassExactlyIfSomeAssignmentOfCrewsDoes(t *testing.T) {
	random, accepted := rand.New(rand.NewPCG(1, 1)), 0
	for _, in := range crewedProjects(300, 4, 2) {
		best := oracle.BestOf(in, shop.NonPermutation)
		for range 100 {
			schedule := randomTimings(random, in, shop.NonPermutation, 1+min(best.Makespan, constraint.Horizon(in)))
			old := slices.Clone(schedule)
			for j := range old {
				old[j].M1Crew, old[j].M2Crew = random.IntN(4), random.IntN(4)
			}
			isValid := sim.Check(in, shop.NonPermutation, schedule) == nil
			if crewed := sim.WithCrews(in, schedule, old); isValid != (sim.Check(in, shop.NonPermutation, crewed) == nil) {
				t.Fatalf("%+v: without crews it is valid: %v, unlike %v", in, isValid, crewed)
			}
			if !isValid {
				continue
			}
			accepted++
			if cost := schedule.LateCost(in); cost < best.LateCost || cost == best.LateCost && schedule.Makespan() < best.Makespan {
				t.Fatalf("%+v: %v passed, but the optimum is %v", in, schedule, best)
			}
		}
	}
	if accepted < 1000 {
		t.Fatalf("only %d timings passed, which tests too little", accepted)
	}
}

func TestACrewThatIsNamedDoesOneThingAtATime(t *testing.T) {
	in := oracle.Build("", 0, [][4]int64{{1, 5, 0, 0}, {1, 5, 0, 0}})
	in.Constraints.Crews.M2 = 2
	schedule := shop.Schedule{timing(0, 1, -1, 1, 6), timing(1, 2, -1, 2, 7)}
	for crews, want := range map[[2]int]shop.Rule{{1, 2}: "", {2, 2}: shop.RuleOverlap, {1, 3}: shop.RuleCrews, {1, 0}: shop.RuleCrews} {
		schedule[0].M2Crew, schedule[1].M2Crew = crews[0], crews[1]
		var got shop.Rule
		if faults := sim.Check(in, shop.NonPermutation, schedule); faults != nil {
			got = faults[0].Rule
		}
		if got != want {
			t.Errorf("the crews %v break %q, want %q", crews, got, want)
		}
	}
}
