package chronological

import (
	"math/rand/v2"
	"testing"

	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native/internal/constrained/constrainedtest"
	"example.com/f2rp/shop"
)

func TestSlidingSearchMeetsNarrowWindows(t *testing.T) {
	const jobs, slack = 200, 60
	random := rand.New(rand.NewPCG(1, 1))
	for _, mode := range oracle.Modes {
		in := shop.Instance{InitialResource: 30}
		for range jobs {
			size := random.Int64N(20)
			in.Jobs = append(in.Jobs, shop.Job{P: random.Int64N(20), Q: random.Int64N(20), Alpha: size, Beta: size})
		}
		order := random.Perm(jobs)
		schedule, err := sim.Earliest(in, sim.Permutation(order))
		if err != nil {
			t.Fatal(err)
		}
		for j, timing := range schedule {
			limits := shop.JobConstraints{Release: max(0, timing.Start()-random.Int64N(slack)), Deadline: new(timing.End() + random.Int64N(slack))}
			if other := random.IntN(jobs); other != j && schedule[other].End() < timing.Start() {
				limits.After = []int{other}
			}
			in.Constraints.Jobs = append(in.Constraints.Jobs, limits)
		}
		problem, best := constrainedtest.New(t, in, mode)
		if constrainedtest.Finish(t, NewSliding(problem.Problem, problem.Model, 10<<20)); !best.Found() {
			t.Errorf("%s: no schedule was found", mode)
		}
	}
}
