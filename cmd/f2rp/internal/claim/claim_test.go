package claim_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"example.com/f2rp/cmd/f2rp/internal/claim"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/shop"
)

// anyClaim makes up a result with no schedule, and says by exhaustive search whether it is true.
func anyClaim(random *rand.Rand, in shop.Instance, mode shop.Mode) (result shop.Result, isTrue bool) {
	optimum := oracle.Optimum(in, mode)
	near := min(optimum, 20) + random.Int64N(3)
	switch random.IntN(5) {
	case 0:
		return shop.Result{Status: shop.Unknown, LowerBound: near}, near <= optimum
	case 1:
		return shop.Result{Status: shop.Infeasible}, optimum == oracle.Infeasible
	case 2:
		ample := in
		for _, job := range in.Jobs {
			ample.InitialResource += job.Alpha
		}
		deadline := &shop.Deadline{Time: max(0, near-2)}
		return shop.Result{Status: shop.Infeasible, Deadline: deadline}, oracle.Optimum(ample, mode) > deadline.Time
	}
	isConflict := func(list []shop.Constraint) bool {
		return oracle.Optimum(constraint.Keep(in, list), mode) == oracle.Infeasible
	}
	list := slices.DeleteFunc(constraint.Entries(in), func(shop.Constraint) bool { return random.IntN(4) == 0 })
	minimal := random.IntN(2) == 0
	isTrue = optimum == oracle.Infeasible && isConflict(list)
	for i := range list {
		if minimal && isConflict(slices.Concat(list[:i], list[i+1:])) {
			isTrue = false
		}
	}
	return shop.Result{Status: shop.Infeasible, Conflict: &shop.Conflict{Constraints: list, Minimal: minimal}}, isTrue
}

// Whatever the time, a fault is found only in a false claim, and a false claim is never confirmed.
func TestFindingsAgreeWithExhaustiveSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var confirmed, refuted, doubted int
	for i, in := range oracle.Plans(600, 3, 3) {
		options := shop.Options{Mode: oracle.Modes[i%3], Engine: shop.EngineCP, Workers: 1, TimeLimit: time.Minute}
		if i%4 > 0 {
			options.Engine, options.TimeLimit = shop.EngineNative, []time.Duration{1, 20 * time.Millisecond}[min(1, i%4-1)]
		}
		result, isTrue := anyClaim(random, in, options.Mode)
		finding, err := claim.Check(context.Background(), in, result, options)
		switch {
		case err != nil, finding.Faults != nil && isTrue, finding.Faults == nil && finding.Doubts == nil && !isTrue:
			t.Fatalf("%+v, %s: %+v %+v is %t, but got %+v, %v", in, options.Mode, result, result.Conflict, isTrue, finding, err)
		case finding.Faults != nil:
			refuted++
		case finding.Doubts != nil:
			doubted++
		default:
			confirmed++
		}
	}
	if min(confirmed, refuted, doubted) < 30 {
		t.Errorf("%d confirmed, %d refuted and %d doubted, which tests too little", confirmed, refuted, doubted)
	}
}

// The list alone is a conflict, since the job must then wait for now. In the instance it began in the past.
func TestATrueListDoesNotProveTheStatusBesideThePast(t *testing.T) {
	in := oracle.Build("", 0, [][4]int64{{2, 1, 0, 0}})
	in.Constraints = shop.Constraints{Now: 2, Jobs: []shop.JobConstraints{{M1Start: new(int64(0)), Deadline: new(int64(3))}}}
	list := []shop.Constraint{{Key: shop.RuleNow}, {Key: shop.RuleDeadline}}
	result := shop.Result{Status: shop.Infeasible, Conflict: &shop.Conflict{Constraints: list}}
	finding, err := claim.Check(context.Background(), in, result, shop.Options{TimeLimit: time.Minute})
	if err != nil || finding.Faults == nil {
		t.Errorf("got %+v, %v", finding, err)
	}
}
