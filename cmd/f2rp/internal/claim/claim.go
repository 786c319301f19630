// Package claim checks a stored result that has no schedule. Under constraints
// that takes a search, which may end before it can confirm or refute the result.
package claim

import (
	"context"
	"fmt"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/text/summary"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

// Finding is what a check has shown. The result is confirmed if it is the zero value.
type Finding struct {
	Faults []shop.Fault
	Doubts []string // what could be neither confirmed nor refuted
}

func refuted(format string, values ...any) Finding {
	return Finding{Faults: []shop.Fault{{Rule: shop.RuleClaim, Message: fmt.Sprintf(format, values...)}}}
}

func doubted(what string) Finding { return Finding{Doubts: []string{what}} }

// Check holds a result that is infeasible or unknown to an instance. It searches
// with the given options, and their time limit covers all of it.
func Check(ctx context.Context, in shop.Instance, result shop.Result, options shop.Options) (Finding, error) {
	if !in.Constrained() {
		return checkByLemma1(in, result)
	}
	ctx, cancel := context.WithTimeout(ctx, options.TimeLimit)
	defer cancel()
	s := searcher{options: options}
	var finding Finding
	switch {
	case result.Status == shop.Unknown:
		finding = s.checkBound(ctx, in, result)
	case result.Conflict != nil:
		finding = s.checkConflict(ctx, in, result)
	default:
		finding = s.checkInfeasible(ctx, in, result)
	}
	if finding.Faults != nil && result.Moves != nil && len(result.Moves.Begun) > 0 {
		// The result answers for the instance with that past, which may leave fewer schedules.
		finding = doubted("it rests on the past of an old plan under --start, which the instance lacks")
	}
	return finding, s.failure
}

// checkByLemma1 needs no search, since the instance is the paper's problem.
func checkByLemma1(in shop.Instance, result shop.Result) (Finding, error) {
	analysis, err := native.Inspect(in)
	enough, possible := analysis.MinimumResource, analysis.Shortage == nil
	if result.Deadline != nil {
		enough, possible = analysis.AmpleResource, analysis.AmpleMakespan <= result.Deadline.Time
	}
	switch {
	case result.Status == shop.Unknown:
		return refuted("the status is unknown, which only an instance with constraints can have"), err
	case possible:
		return refuted("the status is infeasible, but a pool of %s is enough", summary.Amount(in, enough)), err
	}
	return Finding{}, err
}

// checkBound checks all that an unknown result claims.
func (s *searcher) checkBound(ctx context.Context, in shop.Instance, result shop.Result) Finding {
	bound := summary.Span(in, result.LowerBound)
	switch outcome, makespan := s.beat(ctx, in, result.LowerBound); outcome {
	case beaten:
		return refuted("the lower bound is %s, but there is a schedule with a makespan of %s",
			bound, summary.Span(in, makespan))
	case open:
		return doubted("its lower bound of " + bound + " was neither confirmed nor refuted")
	default:
		return Finding{}
	}
}

// checkInfeasible checks the status alone.
func (s *searcher) checkInfeasible(ctx context.Context, in shop.Instance, result shop.Result) Finding {
	target := constraint.Never
	if result.Deadline != nil { // the claim is then about every V
		in, target = withAmplePool(in), result.Deadline.Time+1
	}
	switch outcome, makespan := s.beat(ctx, in, target); outcome {
	case beaten:
		return refuted("the status is infeasible, but there is a schedule with a makespan of %s", summary.Span(in, makespan))
	case open:
		return doubted("the search neither found a schedule nor ruled one out")
	default:
		return Finding{}
	}
}

// withAmplePool returns the instance with jobs that never wait for the pool.
func withAmplePool(in shop.Instance) shop.Instance {
	in.Jobs = slices.Clone(in.Jobs)
	for j := range in.Jobs {
		in.Jobs[j].Alpha = 0
	}
	return in
}

// checkConflict checks that the conflict is the instance's, that it is true, that
// the status follows, and that it is minimal if it says so.
func (s *searcher) checkConflict(ctx context.Context, in shop.Instance, result shop.Result) Finding {
	list := result.Conflict.Constraints
	if finding, isForeign := checkListed(in, list); isForeign {
		return finding
	}
	outcome, _ := s.beat(ctx, constraint.Keep(in, list), constraint.Never)
	// The list implies the status only if the other constraints make nothing easier.
	// Beside now, a start that is fixed in the past does.
	hasNow := slices.Contains(list, shop.Constraint{Key: shop.RuleNow})
	var status Finding
	if outcome != unbeatable || hasNow || result.Deadline != nil {
		status = s.checkInfeasible(ctx, in, result)
	}
	switch {
	case status.Faults != nil:
		return status
	case outcome == beaten && len(list) == 0:
		return refuted("the conflict is empty, which blames the pool, but without constraints the pool is large enough")
	case outcome == beaten:
		return refuted("the constraints of the conflict can all hold together")
	case status.Doubts != nil:
		return status
	case outcome == open:
		return doubted("there is no schedule, but the search did not settle whether the conflict is the reason")
	case result.Conflict.Minimal:
		return s.checkMinimal(ctx, in, list)
	}
	return Finding{}
}

// checkListed looks for an entry that is no constraint of the instance.
func checkListed(in shop.Instance, list []shop.Constraint) (finding Finding, isForeign bool) {
	own := map[shop.Constraint]bool{}
	for _, c := range constraint.Entries(in) {
		own[c] = true
	}
	for i, c := range list {
		switch {
		case own[c]:
		case c.Key == shop.RuleNow || c.Key == shop.RuleM1Start || c.Key == shop.RuleM2Start:
			return doubted(fmt.Sprintf("the conflict has %s, which the instance lacks, "+
				"and which may come from an old plan under --start", entry(in, i, c))), true
		default:
			return refuted("the conflict has %s, which the instance lacks", entry(in, i, c)), true
		}
	}
	return Finding{}, false
}

// checkMinimal looks for a schedule without each entry of a true conflict.
func (s *searcher) checkMinimal(ctx context.Context, in shop.Instance, list []shop.Constraint) Finding {
	for i, c := range list {
		switch outcome, _ := s.beat(ctx, constraint.Keep(in, slices.Concat(list[:i], list[i+1:])), constraint.Never); outcome {
		case unbeatable:
			return refuted("the conflict is called minimal, but it clashes even without %s", entry(in, i, c))
		case open:
			return doubted("there is no schedule, and the conflict is true, but the search did not show it to be minimal")
		case beaten:
		}
	}
	return Finding{}
}

// entry names the constraint at a position in a conflict.
func entry(in shop.Instance, position int, c shop.Constraint) string {
	if kind := constraint.KindOf(c.Key); kind == nil || !kind.OfJob {
		return fmt.Sprintf("entry %d (%s)", position+1, c.Key)
	}
	return fmt.Sprintf("entry %d (%s of %s)", position+1, c.Key, in.JobID(c.Job))
}
