package special_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/problem/special"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/internal/testkit/papertest"
	"example.com/f2rp/shop"
)

// nearlyConstant returns instances whose columns are constant, or differ in one
// job, so that each condition is often met and often just missed.
func nearlyConstant(count int) []paper.Instance {
	random := rand.New(rand.NewPCG(3, 3))
	instances := make([]paper.Instance, count)
	for i := range instances {
		base := [4]int64{random.Int64N(3), random.Int64N(3), random.Int64N(3), random.Int64N(3)}
		rows := slices.Repeat([][4]int64{base}, 1+random.IntN(5))
		for range random.IntN(4) {
			rows[random.IntN(len(rows))][random.IntN(4)] = random.Int64N(4)
		}
		instances[i] = papertest.Build("", 0, rows)
		instances[i].InitialResource = oracle.LeastResource(instances[i].Jobs) + random.Int64N(3)
	}
	return instances
}

// conditions says, for each pair of jobs, what a lemma asks of it.
var conditions = map[string]func(a, b shop.Job) bool{
	"Lemma 4":  func(a, b shop.Job) bool { return a.P >= b.Q },
	"Lemma 4a": func(a, b shop.Job) bool { return a.P <= b.Q },
	"Lemma 5":  func(a, b shop.Job) bool { return a.P == b.P && a.Q == b.Q && a.Alpha == b.Alpha },
	"Lemma 6":  func(a, b shop.Job) bool { return a.P == b.P && a.Q == b.Q && a.Beta == b.Beta },
}

func TestACaseIsFoundExactlyWhenItsConditionsHold(t *testing.T) {
	for _, in := range nearlyConstant(3000) {
		unlimited := special.Johnson(in.Jobs)
		want := map[string]bool{
			"three-job rule": len(in.Jobs) <= 3,
			"Johnson's rule": in.InitialResource >= unlimited.Ample,
		}
		for name, holds := range conditions {
			want[name] = !slices.ContainsFunc(in.Jobs, func(a shop.Job) bool {
				return slices.ContainsFunc(in.Jobs, func(b shop.Job) bool { return !holds(a, b) })
			})
		}
		cases := special.Find(in, unlimited)
		for name, applies := range want {
			found := slices.ContainsFunc(cases, func(c special.Case) bool { return c.Name == name })
			if found != applies {
				t.Fatalf("%+v: %s is found: %v, want %v", in, name, found, applies)
			}
		}
	}
}

func TestACaseThatSolvesAModeGivesItsOptimum(t *testing.T) {
	for _, mode := range oracle.Modes {
		solved := 0
		for _, in := range papertest.Instances(150, 4, 3) {
			c, ok := special.Find(in, special.Johnson(in.Jobs)).Solving(mode)
			if !ok {
				continue
			}
			solved++
			if c.Order == nil || mode == shop.Preemptive && c.Name != "Johnson's rule" {
				t.Fatalf("%+v: %s is said to solve the %s mode", in, c.Name, mode)
			}
			schedule, err := sim.Earliest(in.Shop(), sim.Permutation(c.Order))
			if want := papertest.Optimum(in, mode); err != nil || schedule.Makespan() != want {
				t.Fatalf("%+v, %s: %s gives %d (%v), want %d", in, mode, c.Name, schedule.Makespan(), err, want)
			}
		}
		if solved < 20 {
			t.Errorf("only %d instances are solved in the %s mode", solved, mode)
		}
	}
}

func TestJohnsonGivesTheOptimumOfAnUnlimitedPoolAndAPoolThatReachesIt(t *testing.T) {
	for _, in := range papertest.Instances(300, 5, 6) {
		unlimited := special.Johnson(in.Jobs)
		in.InitialResource = 1000
		if want := papertest.Optimum(in, shop.NonPermutation); unlimited.Makespan != want {
			t.Fatalf("%+v: the makespan is %d, want %d", in, unlimited.Makespan, want)
		}
		for _, short := range []int64{0, 1} {
			in.InitialResource = unlimited.Ample - short
			schedule, err := sim.Earliest(in.Shop(), sim.Permutation(unlimited.Order))
			if reached := err == nil && schedule.Makespan() == unlimited.Makespan; reached != (short == 0) {
				t.Fatalf("%+v: %d below the ample pool, the order takes %d (%v)", in, short, schedule.Makespan(), err)
			}
		}
	}
}
