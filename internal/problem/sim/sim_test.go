package sim_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

func TestFigure1OrdersTakeWhatThePaperSays(t *testing.T) {
	in := oracle.KnownValues()[0].Instance
	for _, c := range []struct {
		order    []int
		makespan int64 // 0 if infeasible
	}{{[]int{0, 1, 2}, 12}, {[]int{1, 2, 0}, 8}, {[]int{0, 2, 1}, 0}, {[]int{2, 0, 1}, 0}} {
		schedule, err := sim.Earliest(in, sim.Permutation(c.order))
		fault, short := errors.AsType[sim.Fault](err)
		if schedule.Makespan() != c.makespan || short != (c.makespan == 0) || short && fault.Rule != shop.RulePool {
			t.Errorf("order %v: makespan %d, error %v; want %d", c.order, schedule.Makespan(), err, c.makespan)
		}
	}
}

func permutations(n int) [][]int {
	if n == 0 {
		return [][]int{{}}
	}
	var all [][]int
	for _, rest := range permutations(n - 1) {
		for i := range n {
			all = append(all, slices.Insert(slices.Clone(rest), i, n-1))
		}
	}
	return all
}

func TestTheBestPairOfOrdersIsOptimalAndEveryPairIsValid(t *testing.T) {
	for _, in := range oracle.Instances(300, 4, 4) {
		best := int64(oracle.Infeasible)
		for _, first := range permutations(len(in.Jobs)) {
			for _, second := range permutations(len(in.Jobs)) {
				schedule, err := sim.Earliest(in, sim.Orders{First: first, Second: second})
				if err != nil {
					continue
				}
				best = min(best, schedule.Makespan())
				mode := shop.NonPermutation
				if slices.Equal(first, second) {
					mode = shop.Permutation
				}
				if faults := slices.Concat(sim.Check(in, mode, schedule), sim.Check(in.Mirror(), mode, schedule.Mirror())); faults != nil {
					t.Fatalf("%+v in orders %v %v: %v", in, first, second, faults)
				}
			}
		}
		if want := oracle.Optimum(in, shop.NonPermutation); best != want {
			t.Fatalf("%+v: best orders take %d, want %d", in, best, want)
		}
	}
}

// A checker that is too lenient would accept some random timing that beats the
// optimum, or one that cannot be tightened.
func TestRandomTimingsThatPassAreNeverBetterThanOptimal(t *testing.T) {
	random, accepted := rand.New(rand.NewPCG(1, 1)), 0
	for _, in := range oracle.Instances(300, 4, 2) {
		for _, mode := range oracle.Modes[:2] {
			optimum := oracle.Optimum(in, mode)
			for range 300 {
				schedule := make(shop.Schedule, len(in.Jobs))
				for j, job := range in.Jobs {
					start := random.Int64N(optimum + 1)
					second := start + job.P + random.Int64N(2)
					schedule[j] = shop.Timing{M1: []shop.Piece{{Start: start, End: start + job.P}}, M2: []shop.Piece{{Start: second, End: second + job.Q}}}
				}
				if sim.Check(in, mode, schedule) != nil {
					continue
				}
				accepted++
				if _, err := sim.Earliest(in, sim.OrdersOf(in, schedule)); err != nil && !sim.Interrupted(schedule) {
					t.Fatalf("%+v, %s: %v passed, but its orders do not work: %v", in, mode, schedule, err)
				}
				tight := sim.Tighten(in, mode, schedule)
				if sim.Check(in, mode, tight) != nil || tight.Makespan() > schedule.Makespan() || tight.Makespan() < optimum {
					t.Fatalf("%+v, %s: %v passed, and tightens to %v; the optimum is %d", in, mode, schedule, tight, optimum)
				}
			}
		}
	}
	if accepted < 1000 {
		t.Fatalf("only %d timings passed, which tests too little", accepted)
	}
}

// timing reads "m1 pieces / m2 pieces" from start and end times, with -1 for the slash.
func timing(times ...int64) shop.Timing {
	var machines [2][]shop.Piece
	slash := slices.Index(times, -1)
	for m, part := range [][]int64{times[:slash], times[slash+1:]} {
		for pair := range slices.Chunk(part, 2) {
			machines[m] = append(machines[m], shop.Piece{Start: pair[0], End: pair[1]})
		}
	}
	return shop.Timing{M1: machines[0], M2: machines[1]}
}

func TestEachEdgeRule(t *testing.T) {
	two := [][4]int64{{2, 2, 3, 3}, {2, 2, 3, 3}}
	zero := [][4]int64{{4, 1, 0, 0}, {0, 1, 0, 0}}
	instants := [][4]int64{{0, 0, 5, 1}, {0, 0, 2, 5}}
	for _, c := range []struct {
		name     string
		jobs     [][4]int64
		pool     int64
		mode     shop.Mode
		schedule shop.Schedule
		want     shop.Fault // zero if valid; Message is a part of the message
	}{
		{"units given back can be taken at once", two, 3, shop.Permutation, shop.Schedule{timing(0, 2, -1, 2, 4), timing(4, 6, -1, 6, 8)}, shop.Fault{}},
		{"but no sooner", two, 4, shop.Permutation, shop.Schedule{timing(0, 2, -1, 2, 4), timing(3, 5, -1, 5, 7)},
			shop.Fault{Rule: shop.RulePool, JobID: "J2", Machine: 1, Time: 3, Amount: 2, Message: "the pool holds 1: 2 short"}},
		{"a machine runs one job", two, 6, shop.NonPermutation, shop.Schedule{timing(0, 2, -1, 3, 5), timing(2, 4, -1, 4, 6)},
			shop.Fault{Rule: shop.RuleOverlap, JobID: "J2", Machine: 2, Time: 4, Amount: 1, Message: "overlaps J1"}},
		{"M1 comes first", two, 6, shop.NonPermutation, shop.Schedule{timing(0, 2, -1, 1, 3), timing(2, 4, -1, 4, 6)},
			shop.Fault{Rule: shop.RulePrecedence, JobID: "J1", Machine: 2, Time: 1, Amount: 1}},
		{"lengths are exact", two, 6, shop.NonPermutation, shop.Schedule{timing(0, 1, -1, 2, 4), timing(2, 4, -1, 4, 6)},
			shop.Fault{Rule: shop.RuleLength, JobID: "J1", Machine: 1, Amount: -1}},
		{"time starts at zero", two, 6, shop.NonPermutation, shop.Schedule{timing(-2, 0, -1, 2, 4), timing(2, 4, -1, 4, 6)},
			shop.Fault{Rule: shop.RulePieces, JobID: "J1", Machine: 1, Time: -2}},
		{"every job is there", two, 6, shop.NonPermutation, shop.Schedule{timing(0, 2, -1, 2, 4), {}}, shop.Fault{Rule: shop.RuleListed, JobID: "J2"}},
		{"passing is allowed", two, 6, shop.NonPermutation, shop.Schedule{timing(0, 2, -1, 6, 8), timing(2, 4, -1, 4, 6)}, shop.Fault{}},
		{"but not in a permutation", two, 6, shop.Permutation, shop.Schedule{timing(0, 2, -1, 6, 8), timing(2, 4, -1, 4, 6)},
			shop.Fault{Rule: shop.RulePermutation, JobID: "J2", Machine: 2, Time: 4}},
		{"length zero may touch", zero, 0, shop.Permutation, shop.Schedule{timing(0, 4, -1, 4, 5), timing(0, 0, -1, 0, 1)}, shop.Fault{}},
		{"but not sit inside", zero, 0, shop.Preemptive, shop.Schedule{timing(0, 4, -1, 4, 5), timing(2, 2, -1, 2, 3)},
			shop.Fault{Rule: shop.RuleOverlap, JobID: "J2", Machine: 1, Time: 2, Message: "for an instant"}},
		{"unless it interrupts", zero, 0, shop.Preemptive, shop.Schedule{timing(0, 2, 2, 4, -1, 4, 5), timing(2, 2, -1, 2, 3)}, shop.Fault{}},
		{"which takes preemption", zero, 0, shop.NonPermutation, shop.Schedule{timing(0, 2, 2, 4, -1, 4, 5), timing(2, 2, -1, 2, 3)},
			shop.Fault{Rule: shop.RulePieces, JobID: "J1", Machine: 1, Time: 2}},
		{"instant jobs go one after another", instants, 2, shop.Permutation, shop.Schedule{timing(0, 0, -1, 0, 0), timing(0, 0, -1, 0, 0)}, shop.Fault{}},
		{"and cannot pay for themselves", instants[1:], 1, shop.Permutation, shop.Schedule{timing(0, 0, -1, 0, 0)},
			shop.Fault{Rule: shop.RulePool, JobID: "J1", Machine: 1, Amount: 1}},
	} {
		faults := native.Check(oracle.Build("", c.pool, c.jobs), c.mode, c.schedule)
		var got shop.Fault
		if len(faults) > 0 && strings.Contains(faults[0].Message, c.want.Message) {
			got, got.Message = faults[0], c.want.Message
		}
		if got != c.want || len(faults) > 1 {
			t.Errorf("%s: got %#v, want %#v", c.name, faults, c.want)
		}
	}
}
