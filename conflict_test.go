package f2rp

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/shop"
)

// only returns the instance that an outside checker would make of a list. It
// takes constraints away, where package conflict builds them up.
func only(in shop.Instance, list []shop.Constraint) shop.Instance {
	lacks := func(c shop.Constraint) bool { return !slices.Contains(list, c) }
	c := &in.Constraints
	c.Jobs, c.Deliveries = slices.Clone(c.Jobs), slices.Clone(c.Deliveries)
	for j := range c.Jobs {
		job := &c.Jobs[j]
		for key, time := range map[shop.Rule]**int64{
			shop.RuleDeadline: &job.Deadline, shop.RuleM1Start: &job.M1Start, shop.RuleM2Start: &job.M2Start,
		} {
			if lacks(shop.Constraint{Key: key, Job: j}) {
				*time = nil
			}
		}
		if lacks(shop.Constraint{Key: shop.RuleRelease, Job: j}) {
			job.Release = 0
		}
		job.After = slices.DeleteFunc(slices.Clone(job.After), func(other int) bool {
			return lacks(shop.Constraint{Key: shop.RuleAfter, Job: j, Other: other})
		})
	}
	c.Downtime = slices.Clone(c.Downtime)
	for i := range slices.Backward(c.Downtime) {
		if lacks(shop.Constraint{Key: shop.RuleDowntime, Index: i}) {
			c.Downtime = slices.Delete(c.Downtime, i, i+1)
		}
	}
	for i := range c.Deliveries {
		if lacks(shop.Constraint{Key: shop.RuleDeliveries}) {
			c.Deliveries[i].Time = 0
		}
	}
	if lacks(shop.Constraint{Key: shop.RuleNow}) {
		c.Now = 0
	}
	return in
}

// pastOf lists the starts that are fixed before now.
func pastOf(in shop.Instance) (past []shop.Constraint) {
	for j := range in.Jobs {
		for _, m := range constraint.Machines {
			if constraint.FixedOrNow(in, j, m) < in.Constraints.Now {
				past = append(past, constraint.StartEntry(j, m))
			}
		}
	}
	return past
}

// checkConflict holds a conflict to exhaustive search.
func checkConflict(t *testing.T, in shop.Instance, mode shop.Mode, result shop.Result) {
	t.Helper()
	found := result.Conflict
	if found == nil || found.Message == "" || (len(found.Constraints) == 0) != (result.Shortage != nil) {
		t.Fatalf("%s %+v: the conflict is %+v, beside the shortage %v", mode, in, found, result.Shortage)
	}
	clashes := func(list []shop.Constraint) bool { return oracle.Optimum(only(in, list), mode) == oracle.Infeasible }
	list, past := found.Constraints, pastOf(in)
	if !clashes(list) || !clashes(slices.Concat(list, past)) {
		t.Fatalf("%s %+v: %+v is no conflict", mode, in, found)
	}
	spare := false
	for i := range list {
		spare = spare || clashes(slices.Delete(slices.Clone(list), i, i+1))
	}
	hasPast := len(past) > 0 && slices.Contains(list, shop.Constraint{Key: shop.RuleNow})
	if found.Minimal == spare || spare && !hasPast {
		t.Fatalf("%s %+v: %+v, and whether an entry can be spared is %t", mode, in, found, spare)
	}
}

// withAPast moves now past some of an instance's fixed starts.
func withAPast(in shop.Instance) shop.Instance {
	for j := range in.Jobs {
		if fixed := constraint.Fixed(in, j, constraint.M1); fixed != nil {
			in.Constraints.Now = *fixed + 1
		}
	}
	return in
}

func TestConflictsAreTrueAndMinimal(t *testing.T) {
	for engine, count := range map[shop.Engine]int{shop.EngineNative: 400, shop.EngineAuto: 15, shop.EngineCP: 15} {
		for _, mode := range oracle.Modes {
			conflicts, minimal := 0, 0
			for i, in := range oracle.Plans(count, 4, 3) {
				if i%2 == 1 {
					in = withAPast(in)
				}
				if oracle.Optimum(in, mode) != oracle.Infeasible {
					continue
				}
				asked := in
				if i%3 == 0 {
					asked = oracle.Stretch(in, 1e9+7, 1e6+3)
				}
				result := mustSolve(t, asked, Options{Mode: mode, Engine: engine, Workers: 1})
				checkConflict(t, in, mode, result)
				if conflicts++; result.Conflict.Minimal {
					minimal++
				}
			}
			t.Logf("%s, %s: %d of %d conflicts are minimal", engine, mode, minimal, conflicts)
			if conflicts < count/5 {
				t.Errorf("%s, %s: only %d cases have a conflict", engine, mode, conflicts)
			}
		}
	}
}

// twoDeadlines has two jobs that cannot both be first, and constraints that play no part.
func twoDeadlines() shop.Instance {
	job := shop.Job{P: 2, Q: 3, Alpha: 1, Beta: 1}
	return shop.Instance{InitialResource: 1, Jobs: []shop.Job{job, job, job}, Constraints: shop.Constraints{
		Jobs:     []shop.JobConstraints{{Deadline: new(int64(8))}, {Deadline: new(int64(9))}, {Release: 3, After: []int{0, 0}}},
		Downtime: []shop.Downtime{{Machine: 1, Start: 20, End: 22}},
	}}
}

func TestAConflictStaysTrueWhenItsSearchIsInterrupted(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	in := twoDeadlines()
	result, err := solve(ctx, in, Options{}, func(
		ctx context.Context, in shop.Instance, options Options, best *incumbent.Incumbent,
	) (shop.StopReason, error) {
		defer cancel()
		return runEngine(ctx, in, options, best)
	})
	if err != nil || result.Status != shop.Infeasible {
		t.Fatal(result.Status, err)
	}
	if found := result.Conflict; found.Minimal || len(found.Constraints) != 5 || !strings.Contains(found.Message, "stopped") {
		t.Errorf("got %+v, want all five constraints, once each", found)
	}
	if result.StoppedBy != shop.StoppedByInterrupt {
		t.Errorf("it was stopped by %s, want the interrupt", result.StoppedBy)
	}
}

func TestATradeoffSaysThatItsConflictWasInterrupted(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	in := twoDeadlines()
	in.Constraints.Jobs[0].Deadline = new(int64(1)) // which takes no search to rule out
	curve, err := Tradeoff(ctx, in, Options{})
	if err != nil || curve.Status != shop.Infeasible || curve.StoppedBy != shop.StoppedByInterrupt {
		t.Errorf("the curve is %s, stopped by %s: %v", curve.Status, curve.StoppedBy, err)
	}
	result, err := MeetDeadline(ctx, in, 100, Options{})
	if err != nil || result.Status != shop.Infeasible || result.StoppedBy != shop.StoppedByInterrupt {
		t.Errorf("the deadline is %s, stopped by %s: %v", result.Status, result.StoppedBy, err)
	}
}

func TestAFailureWhileNarrowingIsReported(t *testing.T) {
	calls := 0
	result, err := solve(t.Context(), twoDeadlines(), Options{}, func(
		ctx context.Context, in shop.Instance, options Options, best *incumbent.Incumbent,
	) (shop.StopReason, error) {
		if calls++; calls > 1 {
			best.Offer(shop.Schedule{}, "a broken engine")
		}
		return runEngine(ctx, in, options, best)
	})
	if !errors.Is(err, ErrEngineFailure) || result.Conflict == nil || result.Conflict.Minimal {
		t.Errorf("got %+v and %v", result.Conflict, err)
	}
}

func TestOneImpossibleDeadlineIsFoundAmongAThousandJobs(t *testing.T) {
	const jobs, first, late = 1000, 400, 701
	in := generated(t, "estate", jobs, 1)
	horizon := constraint.Horizon(in)
	in.Constraints.Jobs = make([]shop.JobConstraints, jobs)
	for j := range 900 {
		limits := &in.Constraints.Jobs[j]
		switch j % 3 {
		case 0:
			limits.Deadline = new(2 * horizon)
		case 1:
			limits.Release = horizon / 2
		case 2:
			limits.After = []int{j + 50}
		}
	}
	in.Constraints.Jobs[late] = shop.JobConstraints{
		After:    []int{first},
		Deadline: new(horizon/2 + in.Jobs[first].P + in.Jobs[first].Q),
	}
	result := mustSolve(t, in, Options{Engine: shop.EngineNative, TimeLimit: time.Minute})
	t.Log(result.Elapsed, result.Conflict.Message)
	if found := result.Conflict; len(found.Constraints) != 3 || !found.Minimal {
		t.Errorf("got %+v", found)
	}
}

// Both deadlines are needed while all the past is listed, and not once some of it has to wait for now.
func TestWhatWasShownNeededIsShownAgainWhenThePastIsDropped(t *testing.T) {
	zero, five := new(int64(0)), new(int64(5))
	in := shop.Instance{
		InitialResource: 13,
		Jobs: []shop.Job{
			{P: 0, Q: 2, Alpha: 6, Beta: 8},
			{P: 0, Q: 0, Alpha: 7, Beta: 11},
			{P: 1, Q: 2, Alpha: 1, Beta: 7},
			{P: 2, Q: 1, Alpha: 9, Beta: 0},
		},
		Constraints: shop.Constraints{
			Now:  1,
			Jobs: []shop.JobConstraints{{M1Start: zero, M2Start: zero}, {M1Start: zero}, {Deadline: five}, {Deadline: five}},
		},
	}
	checkConflict(t, in, shop.Permutation, mustSolve(t, in, Options{Mode: shop.Permutation, Engine: shop.EngineNative}))
}
