// Package constrainedtest sets up small problems, for the tests of package constrained and those below it.
package constrainedtest

import (
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

// Case is an instance with constraints, and its optimum by exhaustive search.
type Case struct {
	In       shop.Instance
	Mode     shop.Mode
	Optimum  int64 // or constraint.Never
	LateCost int64
}

// IsProvedBy reports whether a search has found the optimum and proved it.
func (c Case) IsProvedBy(best *incumbent.Incumbent) bool {
	return best.Proved() && best.Upper() == c.Optimum && (!best.Found() || best.UpperCost() == c.LateCost)
}

// Cases yields the instances for a count in each mode, each at a small and at a huge magnitude.
func Cases(count int, modes ...shop.Mode) iter.Seq[Case] { return casesOf(instances(count), modes) }

// Projects is Cases for crews and late costs. It leaves out the modes that crews do not have.
func Projects(count int, modes ...shop.Mode) iter.Seq[Case] {
	projects := slices.Concat(oracle.Projects(count*3/4, 4, 3), oracle.Projects(count/4, 5, 2))
	return casesOf(withPasts(projects), modes)
}

func casesOf(instances []shop.Instance, modes []shop.Mode) iter.Seq[Case] {
	const longer, larger = 1e13 + 7, 1e13 + 3
	return func(yield func(Case) bool) {
		for _, in := range instances {
			for _, mode := range modes {
				if constraint.CheckMode(in, mode) != nil {
					continue
				}
				small := Case{In: in, Mode: mode, Optimum: constraint.Never}
				huge := Case{In: oracle.Stretch(in, longer, larger), Mode: mode, Optimum: constraint.Never}
				if best := oracle.BestOf(in, mode); best.Makespan != oracle.Infeasible {
					small.Optimum, huge.Optimum = best.Makespan, best.Makespan*longer
					small.LateCost, huge.LateCost = best.LateCost, best.LateCost*longer
				}
				if !yield(small) || !yield(huge) {
					return
				}
			}
		}
	}
}

// instances returns count plans. Half as many tight plans follow, and then the rare ones.
func instances(count int) []shop.Instance {
	plans := slices.Concat(oracle.Plans(count*3/4, 4, 3), oracle.Plans(count/4, 5, 2))
	return slices.Concat(withPasts(plans), oracle.TightPlans(count/2, 4, 3), rarePlans())
}

// withPasts gives every third instance a past.
func withPasts(instances []shop.Instance) []shop.Instance {
	random := rand.New(rand.NewPCG(1, 2))
	for i := 0; i < len(instances); i += 3 {
		instances[i] = withPast(random, instances[i])
	}
	return instances
}

// withPast fixes the starts of some schedule, which may break a rule, up to a new now.
func withPast(random *rand.Rand, in shop.Instance) shop.Instance {
	orders := sim.Permutation(random.Perm(len(in.Jobs)))
	if random.IntN(2) == 0 {
		orders.Second = random.Perm(len(in.Jobs))
	}
	ample := in
	ample.InitialResource += 100 * random.Int64N(2)
	schedule, err := sim.Earliest(ample, orders)
	if err != nil {
		return in
	}
	c := &in.Constraints
	c.Now, c.Jobs = 1+random.Int64N(schedule.Makespan()+1), slices.Clone(c.Jobs)
	for j, timing := range schedule {
		if start := timing.M1[0].Start; start < c.Now {
			c.Jobs[j].M1Start = &start
		}
		if start := timing.M2[0].Start; start < c.Now {
			c.Jobs[j].M2Start = &start
		}
	}
	return in
}

// Problem is what a subsolver under constraints is given.
type Problem struct {
	*subsolver.Problem
	*constrained.Model
	Best *incumbent.Incumbent // of the residual instance
}

// New returns a problem with no schedule and no bound, and its incumbent. Both
// are nil if the past leaves nothing to search. A contradiction fails the test.
func New(t *testing.T, in shop.Instance, mode shop.Mode) (*Problem, *incumbent.Incumbent) {
	t.Helper()
	residual, possible := constrained.ResidualOf(in, mode)
	if !possible || len(residual.Jobs) == 0 {
		return nil, nil
	}
	judge := func(schedule shop.Schedule) (shop.Schedule, error) {
		if faults := sim.Check(in, mode, schedule); faults != nil {
			return nil, faults[0]
		}
		return schedule, nil
	}
	best := incumbent.Empty(incumbent.Config{Began: time.Now(), Judge: judge, Stop: func() {}, LateCost: incumbent.CostOf(in)}, 0, "the test")
	t.Cleanup(func() {
		if err := best.Contradiction(); err != nil {
			t.Errorf("%s %+v: %v", mode, in, err)
		}
	})
	model, derived := constrained.New(residual.Instance, mode), best.Derive(residual.Derived(mode), "the test")
	return &Problem{subsolver.NewProblem(residual.Instance, mode, model.Horizon, derived, "the test"), model, derived}, best
}

// Finish runs a task to its end.
func Finish(t *testing.T, task *subsolver.Task) {
	t.Helper()
	task.Run(subsolver.NewBudget(t.Context(), math.MaxInt64))
}
