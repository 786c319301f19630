package f2rp

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"testing"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

// truth is an instance, and its optimum at every V up to the sum of all alpha.
type truth struct {
	in     shop.Instance
	mode   shop.Mode
	optima []int64 // by V; oracle.Infeasible where there is no schedule
}

func truthOf(in shop.Instance, mode shop.Mode) truth {
	tr := truth{in: in, mode: mode}
	var most int64
	for _, job := range in.Jobs {
		most += job.Alpha
	}
	for in.InitialResource = 0; in.InitialResource <= most; in.InitialResource++ {
		tr.optima = append(tr.optima, oracle.Optimum(in, mode))
	}
	return tr
}

func (tr truth) String() string { return fmt.Sprintf("%+v, %s, optima %v", tr.in, tr.mode, tr.optima) }

// crowded has no schedule without preemption, which only a search shows: one job
// fits before the stop and one after it, but there are three.
func crowded() shop.Instance {
	in := oracle.Build("crowded", 3, slices.Repeat([][4]int64{{3, 0, 1, 1}}, 3))
	in.Constraints.Jobs = slices.Repeat([]shop.JobConstraints{{Deadline: new(int64(11))}}, 3)
	in.Constraints.Downtime = []shop.Downtime{{Machine: 1, Start: 5, End: 6}}
	return in
}

// stopped is crowded without its deadlines and its pool. Its curve is one point, which takes a search to prove.
func stopped() shop.Instance {
	in := oracle.Build("stopped", 0, slices.Repeat([][4]int64{{3, 0, 0, 0}}, 3))
	in.Constraints.Downtime = crowded().Constraints.Downtime
	return in
}

// truths are worked out once, for all tests.
var truths = sync.OnceValue(func() []truth {
	count := 150
	if testing.Short() {
		count = 30
	}
	var all []truth
	for i, in := range append([]shop.Instance{crowded(), stopped()}, oracle.Plans(count, 4, 3)...) {
		all = append(all, truthOf(in, oracle.Modes[i%3]))
	}
	return all
})

func (tr truth) shortest() int64 { return tr.optima[len(tr.optima)-1] }

// leastPool returns the least V with a schedule that ends by a time, or -1.
func (tr truth) leastPool(by int64) int64 {
	return int64(slices.IndexFunc(tr.optima, func(optimum int64) bool { return optimum <= min(by, anyTime) }))
}

// drops returns each V at which the optimum drops, with that optimum.
func (tr truth) drops() (drops [][2]int64) {
	before := int64(oracle.Infeasible)
	for pool, optimum := range tr.optima {
		if optimum < before {
			drops, before = append(drops, [2]int64{int64(pool), optimum}), optimum
		}
	}
	return drops
}

func dropsOf(curve shop.Curve) (drops [][2]int64) {
	for _, p := range curve.Points {
		drops = append(drops, [2]int64{p.InitialResource, p.Makespan})
	}
	return drops
}

// checkSchedule holds a schedule, and what is claimed at its V, to the truth.
func (tr truth) checkSchedule(t *testing.T, p shop.Point) {
	t.Helper()
	in, optimum := tr.in, tr.optima[p.InitialResource]
	in.InitialResource = p.InitialResource
	switch {
	case native.Check(in, tr.mode, p.Schedule) != nil || p.Schedule.Makespan() != p.Makespan:
		t.Fatalf("%s: the schedule of %+v is not valid", tr, p)
	case p.LowerBound > optimum || p.Status == shop.Optimal && p.Makespan != optimum:
		t.Fatalf("%s: %+v claims too much", tr, p)
	}
}

// checkCurve fails if a curve claims anything that is not so, however little it has proved.
func (tr truth) checkCurve(t *testing.T, curve shop.Curve) {
	t.Helper()
	isProved := curve.Status == shop.Optimal || curve.Status == shop.Infeasible
	hasPoints := curve.Status == shop.Optimal || curve.Status == shop.Feasible
	if isProved && !slices.Equal(dropsOf(curve), tr.drops()) || hasPoints != (len(curve.Points) > 0) {
		t.Fatalf("%s: the curve %v is said to be %s", tr, dropsOf(curve), curve.Status)
	}
	for _, p := range curve.Points {
		if isProved && p.Status != shop.Optimal {
			t.Fatalf("%s: the curve is said to be proved, but %+v is not", tr, p)
		}
		if tr.checkSchedule(t, p); p.ResourceLowerBound > tr.leastPool(p.Makespan) {
			t.Fatalf("%s: %+v rules out a pool that will do", tr, p)
		}
	}
	for pool, optimum := range tr.optima {
		bound := int64(oracle.Infeasible)
		for _, b := range curve.Bounds {
			if b.InitialResource <= int64(pool) {
				bound = b.LowerBound
			}
		}
		if bound > optimum {
			t.Fatalf("%s: the bounds %v are false at %d", tr, curve.Bounds, pool)
		}
	}
}

// checkAnswer is checkCurve for the answer to a deadline.
func (tr truth) checkAnswer(t *testing.T, r shop.Result) {
	t.Helper()
	d, least := r.Deadline, tr.leastPool(r.Deadline.Time)
	switch {
	case d.Shortest > tr.shortest() || !d.ShortestUnknown && d.Shortest != tr.shortest(),
		least >= 0 && (r.Status == shop.Infeasible || d.ResourceLowerBound > least),
		r.ResourceStatus() == shop.Optimal && r.InitialResource != least,
		r.Makespan > d.Time:
		t.Fatalf("%s: %+v, %+v claims too much", tr, r, d)
	case r.Status == shop.Optimal || r.Status == shop.Feasible:
		tr.checkSchedule(t, shop.Point{
			InitialResource: r.InitialResource, Makespan: r.Makespan, LowerBound: r.LowerBound,
			Status: r.Status, Schedule: r.Schedule,
		})
	}
}

// checkConflict wants a conflict exactly if no V has a schedule, and one that no V resolves.
func (tr truth) checkConflict(t *testing.T, c *shop.Conflict) {
	t.Helper()
	if (c != nil) != (tr.shortest() == oracle.Infeasible) {
		t.Fatalf("%s: the conflict is %+v", tr, c)
	}
	in := tr.in
	in.InitialResource = int64(len(tr.optima))
	if c != nil && oracle.Optimum(constraint.Keep(in, c.Constraints), tr.mode) != oracle.Infeasible {
		t.Fatalf("%s: %+v is no conflict", tr, c)
	}
}

// deadlines returns each time at which the answer changes, the one before, and the extremes.
func (tr truth) deadlines() []int64 {
	deadlines := []int64{0, oracle.Infeasible}
	for _, drop := range tr.drops() {
		deadlines = append(deadlines, drop[1], max(0, drop[1]-1))
	}
	return deadlines
}

func TestUnderConstraintsTheCurveMatchesExhaustiveSearchAtEveryPool(t *testing.T) {
	statuses, beyondLemma1 := map[shop.Status]int{}, 0
	for _, tr := range truths() {
		curve, err := Tradeoff(t.Context(), tr.in, Options{Mode: tr.mode, Engine: shop.EngineNative})
		if err != nil || curve.StoppedBy != shop.StoppedByProof {
			t.Fatalf("%s: stopped by %s: %v", tr, curve.StoppedBy, err)
		}
		tr.checkCurve(t, curve)
		tr.checkConflict(t, curve.Conflict)
		statuses[curve.Status]++
		if tr.leastPool(anyTime) > oracle.LeastResource(tr.in.Jobs) {
			beyondLemma1++
		}
	}
	if len(statuses) != 2 || statuses[shop.Optimal] == 0 || statuses[shop.Infeasible] == 0 || beyondLemma1 == 0 {
		t.Errorf("the statuses are %v, and %d cases need more than Lemma 1 says", statuses, beyondLemma1)
	}
}

func TestUnderConstraintsTheCurveIsTheSameAtAnyMagnitude(t *testing.T) {
	const time, units = 1_000_000_007, 100_000_000_003
	for _, tr := range truths()[:30] {
		want := tr.drops()
		for i := range want {
			want[i] = [2]int64{want[i][0] * units, want[i][1] * time}
		}
		in := oracle.Stretch(tr.in, time, units)
		curve, err := Tradeoff(t.Context(), in, Options{Mode: tr.mode, Engine: shop.EngineNative})
		if err != nil || curve.StoppedBy != shop.StoppedByProof || !slices.Equal(dropsOf(curve), want) {
			t.Fatalf("%s: got %v, stopped by %s: %v", tr, dropsOf(curve), curve.StoppedBy, err)
		}
	}
}

func TestUnderConstraintsEveryDeadlineGetsTheLeastPoolOrANo(t *testing.T) {
	for _, tr := range truths() {
		for _, deadline := range tr.deadlines() {
			r, err := MeetDeadline(t.Context(), tr.in, deadline, Options{Mode: tr.mode, Engine: shop.EngineNative})
			if err != nil || r.StoppedBy != shop.StoppedByProof || r.Status != r.ResourceStatus() {
				t.Fatalf("%s, by %d: %+v, %v", tr, deadline, r, err)
			}
			tr.checkAnswer(t, r)
			tr.checkConflict(t, r.Conflict)
			if r.Status == shop.Infeasible && r.Deadline.ShortestUnknown != (tr.shortest() == oracle.Infeasible) {
				t.Fatalf("%s, by %d: the shortest makespan is missing from %+v", tr, deadline, r.Deadline)
			}
		}
	}
}

// tiring returns an engine that gives up after the given number of searches.
func tiring(searches int) engine {
	return func(ctx context.Context, in shop.Instance, o Options, best *incumbent.Incumbent) (shop.StopReason, error) {
		if searches--; searches < 0 {
			return shop.StoppedByWorkLimit, nil
		}
		return runEngine(ctx, in, o, best)
	}
}

func TestUnderConstraintsAnUnfinishedSearchClaimsNothingFalse(t *testing.T) {
	curves, answers := map[shop.Status]int{}, map[shop.Status]int{}
	for i, tr := range truths() {
		options := Options{Mode: tr.mode, Engine: shop.EngineNative}
		curve, err := tradeoff(t.Context(), tr.in, options, tiring(i/3%3))
		if err != nil {
			t.Fatal(err)
		}
		tr.checkCurve(t, curve)
		curves[curve.Status]++
		for _, deadline := range tr.deadlines() {
			r, err := meetDeadline(t.Context(), tr.in, deadline, options, tiring(i/3%3))
			if err != nil {
				t.Fatal(err)
			}
			tr.checkAnswer(t, r)
			answers[r.ResourceStatus()]++
		}
	}
	if !testing.Short() && (len(curves) != 4 || len(answers) != 4) {
		t.Errorf("not every status came up: %v for curves, and %v for deadlines", curves, answers)
	}
}

func TestAPoolThatIsFalselyRuledOutEndsInAnEngineFailure(t *testing.T) {
	// One job at a time needs only V = 1.
	in := oracle.Build("", 0, [][4]int64{{1, 1, 1, 1}, {1, 1, 1, 1}})
	in.Constraints.Now = 1
	f := mustFrontier(t, in, Options{Engine: shop.EngineNative}, runEngine)
	f.addBound(1, constraint.Never)
	if err := f.solveAt(t.Context(), 2, 0, nil); err != nil {
		t.Fatal(err)
	}
	curve, err := f.curve(t.Context(), shop.StoppedByTimeLimit)
	if !errors.Is(err, ErrEngineFailure) || curve.Bounds[0].InitialResource != 1 {
		t.Errorf("the bounds are %v: %v", curve.Bounds, err)
	}
}
