package annealing

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native/internal/anneal"
	"example.com/f2rp/native/internal/constrained/constrainedtest"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

func TestItFindsTheOptimumOfNearlyAllSmallCases(t *testing.T) {
	feasible, missed := 0, 0
	for c := range constrainedtest.Cases(400, oracle.Modes...) {
		problem, best := constrainedtest.New(t, c.In, c.Mode)
		if problem == nil {
			continue
		}
		random := anneal.NewRandom(1, 0)
		a := New(problem.Problem, problem.Model, random, 0, 200_000)
		a.Construct(sim.Order(problem.In.Jobs, sim.Lemma1Key), 1)
		if a.Offer(); len(a.Jobs) > 1 {
			isOptimal := func() bool { return best.Found() && best.Upper() == c.Optimum }
			anneal.New(a, random).Run(subsolver.NewBudget(t.Context(), 600_000).Slice(600_000, isOptimal))
		}
		if c.Optimum == constraint.Never || c.Mode == shop.Preemptive {
			continue // the judge has seen that it offers nothing invalid
		}
		if feasible++; best.Upper() != c.Optimum {
			missed++
		}
	}
	if missed > feasible/50 {
		t.Errorf("it missed %d of %d optima", missed, feasible)
	}
}

// aroundItsOwnOrder returns an instance whose jobs can run one at a time, in their order.
func aroundItsOwnOrder(jobs int) shop.Instance {
	random := rand.New(rand.NewPCG(5, 6))
	in := shop.Instance{InitialResource: 150}
	c := &in.Constraints
	c.Deliveries = []shop.Delivery{{Time: 300, Amount: 20}}
	c.Downtime = []shop.Downtime{{Machine: 1, Start: 200, End: 205}, {Machine: 2, Start: 400, End: 400}}
	var time int64
	for j := range jobs {
		size := 1 + random.Int64N(100)
		job := shop.Job{P: random.Int64N(30), Q: random.Int64N(30), Alpha: size, Beta: size + int64(1-j%2*2)}
		var limits shop.JobConstraints
		switch time += job.P + job.Q; random.IntN(6) {
		case 0:
			limits.Release = time / 3
		case 1:
			limits.Deadline = new(time + 100)
		case 2:
			limits.After = []int{j / 2}[:min(j, 1)]
		}
		in.Jobs, c.Jobs = append(in.Jobs, job), append(c.Jobs, limits)
	}
	return in
}

func TestTrialsLeaveWhatAFreshSimulationGives(t *testing.T) {
	for _, jobs := range []int{30, 3 * wholeJobs} {
		for _, mode := range oracle.Modes {
			in := aroundItsOwnOrder(jobs)
			problem, best := constrainedtest.New(t, in, mode)
			random := anneal.NewRandom(1, 0)
			a := New(problem.Problem, problem.Model, random, 0, 5_000_000)
			annealer := anneal.New(a, random)
			a.Construct(sim.Order(in.Jobs, sim.Lemma1Key), 0)
			for range 100 {
				annealer.Run(subsolver.NewBudget(t.Context(), 300_000))
				checkpoints := slices.Clone(a.current.checkpoints[:a.window.to+1])
				if a.retimeAll() == worst || !slices.Equal(checkpoints, a.current.checkpoints[:len(checkpoints)]) {
					t.Fatalf("%d jobs, %s: the checkpoints have drifted", jobs, mode)
				}
			}
			if !best.Found() {
				t.Errorf("%d jobs, %s: no schedule", jobs, mode)
			}
		}
	}
}
