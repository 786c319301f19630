package sim_test

import (
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

// bestOfOrders times every pair of orders, and returns the least valid makespan.
func bestOfOrders(t *testing.T, in shop.Instance, mode shop.Mode) int64 {
	t.Helper()
	beyondWaiting := []shop.Rule{shop.RuleDeadline, shop.RuleM1Start, shop.RuleM2Start}
	best, orders := int64(oracle.Infeasible), permutations(len(in.Jobs))
	for _, first := range orders {
		for _, second := range orders {
			if mode == shop.Permutation && !slices.Equal(first, second) {
				continue
			}
			schedule, err := sim.Earliest(in, sim.Orders{First: first, Second: second})
			if _, waitsForEver := errors.AsType[sim.Fault](err); waitsForEver {
				continue
			}
			faults := sim.Check(in, mode, schedule)
			if slices.ContainsFunc(faults, func(f sim.Fault) bool { return !slices.Contains(beyondWaiting, f.Rule) }) {
				t.Fatalf("%+v in the orders %v %v: %v", in, first, second, faults)
			}
			if faults == nil {
				best = min(best, schedule.Makespan())
			}
		}
	}
	return best
}

// comesAfterAnInstant reports whether a job comes after one of no length. Only times
// are compared, so it may still take from the pool first, which no order can say.
func comesAfterAnInstant(in shop.Instance) bool {
	isInstant := func(j int) bool { return in.Jobs[j].P+in.Jobs[j].Q == 0 }
	for j, job := range in.Constraints.Jobs {
		if isInstant(j) && slices.ContainsFunc(job.After, isInstant) {
			return true
		}
	}
	return false
}

func TestUnderConstraintsTheBestPairOfOrdersIsOptimal(t *testing.T) {
	const huge = 1 << 40
	feasible := 0
	for _, in := range oracle.Plans(400, 4, 3) {
		for _, mode := range oracle.Modes[:2] {
			best, want := bestOfOrders(t, in, mode), oracle.Optimum(in, mode)
			if best < want || best > want && !comesAfterAnInstant(in) {
				t.Fatalf("%+v, %s: the best orders take %d, want %d", in, mode, best, want)
			}
			if best == oracle.Infeasible {
				continue
			}
			feasible++
			if got := bestOfOrders(t, oracle.Stretch(in, huge, huge), mode); got != best*huge {
				t.Fatalf("%+v, %s: stretched, the best orders take %d, want %d", in, mode, got, best*huge)
			}
		}
	}
	if feasible < 300 {
		t.Fatalf("only %d cases had a schedule, which tests too little", feasible)
	}
}

// randomTimings starts each operation near where its own constraints want it. With
// preemption, some operations pause once.
func randomTimings(random *rand.Rand, in shop.Instance, mode shop.Mode, span int64) shop.Schedule {
	operation := func(j int, m constraint.Machine, start, length int64) []shop.Piece {
		if fixed := constraint.Fixed(in, j, m); fixed != nil && random.IntN(10) > 0 {
			start = *fixed
		}
		if mode != shop.Preemptive || random.IntN(3) > 0 {
			return []shop.Piece{{Start: start, End: start + length}}
		}
		done, pause := random.Int64N(length+1), random.Int64N(3)
		return []shop.Piece{{Start: start, End: start + done}, {Start: start + done + pause, End: start + length + pause}}
	}
	schedule := make(shop.Schedule, len(in.Jobs))
	for j, job := range in.Jobs {
		first := operation(j, constraint.M1, random.Int64N(span), job.P)
		schedule[j] = shop.Timing{M1: first, M2: operation(j, constraint.M2, first[len(first)-1].End+random.Int64N(3), job.Q)}
	}
	return schedule
}

// A checker that is too lenient would accept some timing that beats the optimum,
// or any timing at all where there is no schedule.
func TestUnderConstraintsWhatPassesIsNoBetterThanOptimalAndTightens(t *testing.T) {
	random, accepted, shortened := rand.New(rand.NewPCG(1, 1)), 0, 0
	for _, in := range oracle.Plans(300, 3, 2) {
		for _, mode := range oracle.Modes {
			optimum := oracle.Optimum(in, mode)
			for range 150 {
				schedule := randomTimings(random, in, mode, 1+min(optimum, constraint.Horizon(in)))
				if sim.Check(in, mode, schedule) != nil {
					continue
				}
				accepted++
				tight := sim.Tighten(in, mode, schedule)
				if sim.Check(in, mode, tight) != nil || tight.Makespan() > schedule.Makespan() || tight.Makespan() < optimum {
					t.Fatalf("%+v, %s: %v passed, and tightens to %v; the optimum is %d", in, mode, schedule, tight, optimum)
				}
				if tight.Makespan() < schedule.Makespan() {
					shortened++
				}
			}
		}
	}
	if accepted < 3000 || shortened < 1000 {
		t.Fatalf("only %d timings passed and %d got shorter, which tests too little", accepted, shortened)
	}
}

func TestTighteningKeepsWhatAConstraintNeeds(t *testing.T) {
	for _, c := range []struct {
		name        string
		constraints shop.Constraints
		given, want shop.Timing
	}{
		{"the wait for a release", shop.Constraints{Jobs: []shop.JobConstraints{{Release: 3}}},
			timing(5, 6, 6, 7, -1, 9, 11), timing(3, 5, -1, 5, 7)},
		{"a fixed start", shop.Constraints{Jobs: []shop.JobConstraints{{M2Start: new(int64(9))}}},
			timing(5, 7, -1, 9, 11), timing(0, 2, -1, 9, 11)},
		{"the cut at an instant's stop", down(1, 1, 1),
			timing(0, 1, 1, 2, -1, 2, 4), timing(0, 1, 1, 2, -1, 2, 4)},
	} {
		in := oracle.Build("", 0, [][4]int64{{2, 2, 0, 0}})
		in.Constraints = c.constraints
		got := sim.Tighten(in, shop.Preemptive, shop.Schedule{c.given})
		if !reflect.DeepEqual(got[0], c.want) {
			t.Errorf("%s: got %v, want %v", c.name, got[0], c.want)
		}
	}
}

func TestAnOrderThatWaitsForEverIsAFault(t *testing.T) {
	in := oracle.Build("", 1, [][4]int64{{1, 1, 0, 5}, {1, 1, 4, 0}})
	for message, constraints := range map[string]shop.Constraints{
		"J2 comes after J1, which cannot end before it starts in this order": onSecond(shop.JobConstraints{After: []int{0}}),
		"J2 needs 4 to start on M1 at time 7, but the pool holds 3: 1 short": {Deliveries: []shop.Delivery{{Time: 7, Amount: 2}}},
	} {
		in.Constraints = constraints
		_, err := native.Simulate(in, []int{1, 0}, nil)
		if fault, ok := errors.AsType[shop.Fault](err); !ok || fault.Message != message {
			t.Errorf("got %v, want %q", err, message)
		}
	}
}
