package cpmodel

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/f2rp/cpmodel/internal/child"
	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

func TestReinsertionsGiveValidSchedulesAndNoBoundAtEveryMagnitude(t *testing.T) {
	solvers, improved := []*child.Process{startSolver(t)}, 0
	for i, in := range oracle.Magnitudes(1, batchSize, 5) {
		mode := []shop.Mode{shop.Permutation, shop.NonPermutation}[i%2]
		root := rootOf(t, in, mode)
		best := incumbent.New(incumbent.Config{Judge: root.Judge, Stop: func() {}}, root.Thrifty, 0, "Lemma 1")
		s := &search{in: in, options: shop.Options{Mode: mode}, best: best, problem: fullProblem(in, mode)}
		l := lns{search: s, solvers: solvers, random: rand.New(rand.NewPCG(1, uint64(i))), reinsertionSize: 1}
		schedule, err := l.solveReinsertions(t.Context(), root.Thrifty)
		faults := native.Check(in, mode, schedule)
		if err != nil || faults != nil || best.Lower() != 0 || schedule.Makespan() > root.Thrifty.Makespan() {
			t.Errorf("instance %d: makespan %d, bound %d, faults %v, error %v", i, schedule.Makespan(), best.Lower(), faults, err)
		}
		if best.Upper() < root.Thrifty.Makespan() {
			checkCounted(t, best, reinsertionSource)
			improved++
		}
	}
	if improved == 0 {
		t.Error("no reinsertion gained time")
	}
}

// Johnson's order is the reverse of the one that is fixed.
func TestAReinsertionMovesOnlyTheFreeJobs(t *testing.T) {
	in := shop.Instance{Jobs: []shop.Job{{P: 9, Q: 1}, {P: 5, Q: 3}, {P: 1, Q: 9}}}
	slow, err := native.Simulate(in, []int{0, 1, 2}, nil)
	if err != nil {
		t.Fatal(err)
	}
	p := fullProblem(in, shop.Permutation).withImplied()
	p.fixedOrder = orderOfTheRest(slow, []bool{false, false, true})
	m := build(p, shop.EncodingReservoir)
	found, err := m.solve(t.Context(), startSolver(t), m.lnsParameters(0, stalled), nil)
	if order := found.schedule.ByStart(); err != nil || !slices.Equal(order, []int{2, 0, 1}) {
		t.Errorf("the order is %v, with the error %v", order, err)
	}
}

func TestLNSBesideTheProofEndsWithTheOptimum(t *testing.T) {
	in := shop.Instance{InitialResource: 10}
	for j := range int64(quickJobs + 1) {
		in.Jobs = append(in.Jobs, shop.Job{P: 1 + j*5%7, Q: 1 + j*3%8, Alpha: 4 + j%5, Beta: 4 + j%5})
	}
	options := shop.Options{Mode: shop.NonPermutation, Workers: 2, MemoryLimit: shop.DefaultMemoryLimit}
	nativeCtx, want := blank(t, in, options.Mode, -1)
	ctx, best := blank(t, in, options.Mode, -1)
	root := rootOf(t, in, options.Mode)
	want.Offer(root.Thrifty, "Lemma 1")
	best.Offer(root.Thrifty, "Lemma 1")
	native.Search(nativeCtx, in, options, want)
	reason, err := Search(ctx, in, options, best)
	if err != nil || reason != "" || !best.Proved() || best.Upper() != want.Upper() {
		t.Errorf("got %d to %d, %q and %v, want %d", best.Lower(), best.Upper(), reason, err, want.Upper())
	}
}
