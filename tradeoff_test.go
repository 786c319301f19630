package f2rp

import (
	"context"
	"slices"
	"testing"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

func mustFrontier(t *testing.T, in shop.Instance, options Options, run engine) *frontier {
	t.Helper()
	f, err := newFrontier(t.Context(), in, options, run)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func smallInstances() []shop.Instance {
	if testing.Short() {
		return oracle.Instances(10, 4, 4)
	}
	return oracle.Instances(90, 4, 4)
}

func TestTheCurveMatchesExhaustiveSearchAtEveryPool(t *testing.T) {
	for i, in := range smallInstances() {
		mode := oracle.Modes[i%3]
		curve, err := Tradeoff(t.Context(), in, Options{Mode: mode})
		got, want := dropsOf(curve), truthOf(in, mode).drops()
		for _, p := range curve.Points {
			in.InitialResource = p.InitialResource
			if p.Status != shop.Optimal || p.ResourceLowerBound != p.InitialResource || native.Check(in, mode, p.Schedule) != nil {
				t.Errorf("%+v, %s: the point %+v is not proved, or not valid", in, mode, p)
			}
		}
		if err != nil || curve.Status != shop.Optimal || !slices.Equal(got, want) {
			t.Fatalf("%+v, %s: got %v (%v), want %v", in, mode, got, err, want)
		}
	}
}

func TestEveryDeadlineGetsTheLeastPoolOrANo(t *testing.T) {
	for i, in := range smallInstances() {
		mode := oracle.Modes[i%3]
		tr := truthOf(in, mode)
		for deadline := max(0, tr.shortest()-1); deadline <= tr.drops()[0][1]+1; deadline++ {
			r, err := MeetDeadline(t.Context(), in, deadline, Options{Mode: mode})
			least := tr.leastPool(deadline)
			if err != nil || r.Deadline.Shortest != tr.shortest() || (r.Status == shop.Infeasible) != (least < 0) {
				t.Fatalf("%+v, %s, by %d: %+v, %v", in, mode, deadline, r, err)
			}
			in.InitialResource = max(0, least)
			if least >= 0 && (r.InitialResource != least || r.Deadline.ResourceLowerBound != least ||
				r.Makespan != tr.optima[least] || r.StoppedBy != shop.StoppedByProof || native.Check(in, mode, r.Schedule) != nil) {
				t.Fatalf("%+v, %s, by %d: %+v, %+v", in, mode, deadline, r, r.Deadline)
			}
		}
	}
}

func TestADeadlineSumsTheCountersOfItsSearches(t *testing.T) {
	in, searches := generated(t, "storage", 7, 1), int64(0)
	counting := func(ctx context.Context, in shop.Instance, options Options, best *incumbent.Incumbent) (shop.StopReason, error) {
		searches++
		best.Counter("test").Work.Add(3)
		best.Counter("test").States.Add(2)
		return runEngine(ctx, in, options, best)
	}
	load1, load2 := in.Loads()
	r, err := meetDeadline(t.Context(), in, (load1+load2)*3/4, Options{}, counting)
	want := shop.Subsolver{Name: "test", Work: 3 * searches, States: 2 * searches}
	if err != nil || searches < 2 || !slices.Contains(r.Subsolvers, want) {
		t.Errorf("after %d searches the counters are %+v: %v", searches, r.Subsolvers, err)
	}
}

func TestTheNumberOfSearchesDoesNotGrowWithThePool(t *testing.T) {
	in := generated(t, "storage", 7, 1)
	for j := range in.Jobs {
		in.Jobs[j].Alpha = in.Jobs[j].Alpha*10_000_000 + int64(j*j)
		in.Jobs[j].Beta = in.Jobs[j].Alpha
	}
	searches := 0
	curve, err := Tradeoff(t.Context(), in, Options{OnProgress: func(shop.Progress) { searches++ }})
	if err != nil || curve.Status != shop.Optimal || len(curve.Points) < 3 || searches > 10+4*len(curve.Points) {
		t.Errorf("%d searches for %d points, %s: %v", searches, len(curve.Points), curve.Status, err)
	}
}

func TestAnInterruptedCurveSaysWhatIsOpen(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	curve, err := Tradeoff(ctx, generated(t, "storage", 100, 1), Options{OnProgress: func(shop.Progress) { cancel() }})
	if err != nil || curve.Status != shop.Feasible || curve.StoppedBy != shop.StoppedByInterrupt || curve.Points[0].Status != shop.Feasible {
		t.Fatalf("%s, stopped by %s: %v", curve.Status, curve.StoppedBy, err)
	}
	if last := curve.Points[len(curve.Points)-1]; last.Status != shop.Optimal || last.ResourceLowerBound >= last.InitialResource {
		t.Errorf("the last point has the status %s, and needs %d of at least %d", last.Status, last.InitialResource, last.ResourceLowerBound)
	}
}
