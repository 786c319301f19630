package cpmodel

import (
	"context"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"example.com/f2rp/cpmodel/internal/child"
	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

func rootOf(t *testing.T, in shop.Instance, mode shop.Mode) incumbent.Root {
	t.Helper()
	root, err := native.Prepare(in, mode)
	if err != nil || root.Judge == nil {
		t.Fatalf("the instance has a shortage, or %v", err)
	}
	return root
}

// blank returns an incumbent that knows nothing, and a context that ends with a
// proof, or once the makespan is down to enough.
func blank(t *testing.T, in shop.Instance, mode shop.Mode, enough int64) (context.Context, *incumbent.Incumbent) {
	t.Helper()
	root := rootOf(t, in, mode)
	ctx, stop := context.WithTimeout(t.Context(), 3*stalled)
	t.Cleanup(stop)
	follow := func(p shop.Progress) {
		if p.Makespan <= enough {
			stop()
		}
	}
	return ctx, incumbent.Empty(incumbent.Config{Judge: root.Judge, Stop: stop, OnProgress: follow}, 0, "nothing")
}

func mustSearch(ctx context.Context, t *testing.T, in shop.Instance, mode shop.Mode, best *incumbent.Incumbent) shop.StopReason {
	t.Helper()
	reason, err := Search(ctx, in, shop.Options{Mode: mode, Workers: 1, MemoryLimit: shop.DefaultMemoryLimit}, best)
	if err != nil || best.Contradiction() != nil {
		t.Fatal(err, best.Contradiction())
	}
	return reason
}

func checkCounted(t *testing.T, best *incumbent.Incumbent, source string) {
	t.Helper()
	counted := func(s shop.Subsolver) bool {
		return s.Name == source && s.Work > 0 && s.States > 0 && s.Improvements > 0
	}
	if !slices.ContainsFunc(best.Subsolvers(), counted) {
		t.Errorf("%s lacks a count in %+v", source, best.Subsolvers())
	}
}

// identicalJobs returns n jobs of length 2 on each machine, of which the pool holds two at a time.
func identicalJobs(n int) shop.Instance {
	in := shop.Instance{InitialResource: 2, Jobs: slices.Repeat([]shop.Job{{P: 2, Q: 2, Alpha: 1, Beta: 1}}, n)}
	in.Constraints.Jobs = make([]shop.JobConstraints, n)
	return in
}

// periodicDowntime has M1 run for work and then be down for one unit, count times over.
func periodicDowntime(work, count int64) []shop.Downtime {
	stops := make([]shop.Downtime, count)
	for i := range count {
		start := i*(work+1) + work
		stops[i] = shop.Downtime{Machine: 1, Start: start, End: start + 1}
	}
	return stops
}

func TestASearchFromNothingEndsWithTheOptimumOrWithNoSchedule(t *testing.T) {
	for i, in := range oracle.Plans(45, 4, 3) {
		mode := oracle.Modes[i%len(oracle.Modes)]
		if root, _ := native.Prepare(in, mode); root.Shortage != nil {
			continue
		}
		want := oracle.Optimum(in, mode)
		if want == oracle.Infeasible {
			want = constraint.Never
		}
		ctx, best := blank(t, in, mode, -1)
		if mustSearch(ctx, t, in, mode, best); best.Upper() != want || best.Lower() != want {
			t.Errorf("plan %d: makespan %d, bound %d, want %d", i, best.Upper(), best.Lower(), want)
		}
	}
}

func TestTheHorizonGrowsOnlyAsFarAsItMust(t *testing.T) {
	in := identicalJobs(3)
	in.Constraints.Downtime = periodicDowntime(2, 2*maxLiterals)
	in.InitialResource, in.Constraints.Deliveries = 0, []shop.Delivery{{Time: 300, Amount: 2}}
	ctx, best := blank(t, in, shop.NonPermutation, -1)
	// The jobs start at 300, 303 and 306.
	if mustSearch(ctx, t, in, shop.NonPermutation, best); best.Upper() != 310 || !best.Proved() {
		t.Errorf("makespan %d, bound %d, want 310", best.Upper(), best.Lower())
	}
	checkCounted(t, best, source)
}

func TestAModelWithTooMuchDowntimeIsNotBuilt(t *testing.T) {
	in := identicalJobs(1)
	in.Constraints.Downtime = periodicDowntime(2, 2*maxLiterals)
	in.Constraints.Jobs[0].Release = 4 * maxLiterals
	ctx, best := blank(t, in, shop.NonPermutation, -1)
	reason := mustSearch(ctx, t, in, shop.NonPermutation, best)
	if reason != shop.StoppedByMemoryLimit || !strings.Contains(strings.Join(best.Notes(), ""), "too many") {
		t.Errorf("stopped by %q, with the notes %q", reason, best.Notes())
	}
}

// The full model is too large to build, so only a subset can give the proof.
func TestAFewJobsCanRefuteALargeInstance(t *testing.T) {
	in := identicalJobs(1000)
	for j := 500; j < 503; j++ {
		in.Constraints.Jobs[j] = shop.JobConstraints{Release: 100, Deadline: new(int64(107))} // 108 would do
	}
	ctx, best := blank(t, in, shop.Preemptive, -1)
	if mustSearch(ctx, t, in, shop.Preemptive, best); best.Lower() != constraint.Never {
		t.Errorf("the bound is %d, with the notes %q", best.Lower(), best.Notes())
	}
}

// Two jobs that are long on M1 follow two that are long on M2, so the pool holds up
// both machines. No timing of that order is shorter, so only a change of order can gain.
func TestWindowsShortenALargeScheduleWithConstraints(t *testing.T) {
	const n = helpfulJobs + 10
	in := identicalJobs(n)
	in.Constraints.Downtime = periodicDowntime(40, n)
	order := make([]int, n)
	for j := range in.Jobs {
		order[j] = j
		in.Jobs[j].P, in.Jobs[j].Q = 9, 1
		if j%4 >= 2 {
			in.Jobs[j].P, in.Jobs[j].Q = 1, 9
		}
	}
	slow, err := native.Simulate(in, order, nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, mode := range oracle.Modes {
		enough := slow.Makespan() * 19 / 20
		ctx, best := blank(t, in, mode, enough)
		best.Offer(slow, "slow")
		if mustSearch(ctx, t, in, mode, best); best.Upper() > enough {
			t.Errorf("%s: the makespan went from %d to %d only", mode, slow.Makespan(), best.Upper())
		}
		checkCounted(t, best, windowSource)
	}
}

func TestAPhaseEndsWithoutAnErrorOnceItIsDone(t *testing.T) {
	var over atomic.Bool
	err := runPhase(t.Context(), 1, over.Load, func(ctx context.Context) error {
		over.Store(true)
		<-ctx.Done()
		return child.ErrKilled
	})
	if err != nil {
		t.Error(err)
	}
}

func TestWindowsAndThenTheFullModelEndWithTheOptimum(t *testing.T) {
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
