package portfolio

import (
	"math"
	"testing"
	"time"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native/internal/constrained/constrainedtest"
	"example.com/f2rp/native/internal/presolve"
	"example.com/f2rp/shop"
)

// searchFromTheRoot runs the engine as f2rp.Solve does, to its end.
func searchFromTheRoot(t *testing.T, in shop.Instance, options shop.Options) *incumbent.Incumbent {
	t.Helper()
	options.Workers, options.MemoryLimit = max(1, options.Workers), shop.DefaultMemoryLimit
	return solveFromTheRoot(t, in, options.Mode, SettingsFor(options))
}

func solveFromTheRoot(tb testing.TB, in shop.Instance, mode shop.Mode, settings Settings) *incumbent.Incumbent {
	tb.Helper()
	root, err := presolve.Root(in, mode)
	if err == nil {
		err = root.Construct(tb.Context())
	}
	if err != nil {
		tb.Fatalf("%+v: %v", in, err)
	}
	if root.Optimal != nil {
		root.Quick, root.Bound = root.Optimal, root.Optimal.Makespan()
	}
	if root.Shortage != nil {
		root.Bound = constraint.Never
	}
	config := incumbent.Config{Began: time.Now(), Judge: root.Judge, Stop: func() {}, LateCost: incumbent.CostOf(in)}
	best := incumbent.Empty(config, root.Bound, "the root")
	best.RaiseCost(root.CostBound, "the root")
	if root.Quick != nil {
		best.Offer(root.Quick, "construction")
	}
	Search(tb.Context(), in, mode, best, settings)
	if err := best.Contradiction(); err != nil {
		tb.Fatalf("%+v: %v", in, err)
	}
	return best
}

func TestUnderConstraintsTheEngineProvesWhatExhaustiveSearchFinds(t *testing.T) {
	i := 0
	for c := range constrainedtest.Cases(600, oracle.Modes...) {
		i++
		method := []shop.Method{shop.MethodAll, shop.MethodBranchAndBound}[i/6%2]
		best := searchFromTheRoot(t, c.In, shop.Options{Mode: c.Mode, Method: method, Workers: 1 + i/12%2})
		if best.Upper() != c.Optimum || !best.Proved() {
			t.Fatalf("%+v: got %d to %d", c, best.Lower(), best.Upper())
		}
	}
}

func TestWithCrewsAndLateCostsTheEngineProvesWhatExhaustiveSearchFinds(t *testing.T) {
	i := 0
	for c := range constrainedtest.Projects(1000, oracle.Modes...) {
		i++
		method := []shop.Method{shop.MethodAll, shop.MethodBranchAndBound}[i/6%2]
		best := searchFromTheRoot(t, c.In, shop.Options{Mode: c.Mode, Method: method, Workers: 1 + i/12%2})
		if !c.IsProvedBy(best) {
			t.Fatalf("%+v: got %d to %d at the cost %d", c, best.Lower(), best.Upper(), best.UpperCost())
		}
	}
}

func TestHardDeadlinesNeverPassTheOptimum(t *testing.T) {
	proved := 0
	for c := range constrainedtest.Projects(1000, oracle.Modes...) {
		problem, best := constrainedtest.New(t, c.In, c.Mode)
		if problem == nil || c.In.Constraints.Crews.Several() || !problem.In.HasLateCosts() {
			continue
		}
		runAlone(t, problem.In, c.Mode, problem.Best, math.MaxInt64, hardDeadlineSeries)
		if best.Found() && (best.LowerCost() > c.LateCost || best.Lower() > c.Optimum) || c.Optimum != constraint.Never && !best.Found() && best.Proved() {
			t.Fatalf("%+v: the bounds are %d and %d", c, best.LowerCost(), best.Lower())
		}
		if c.IsProvedBy(best) {
			proved++
		}
	}
	if proved < 100 {
		t.Errorf("they proved only %d cases", proved)
	}
}

func TestTheRelaxationAndTheRefuterNeverPassTheOptimum(t *testing.T) {
	raised := 0
	for c := range constrainedtest.Cases(400, oracle.Modes...) {
		problem, best := constrainedtest.New(t, c.In, c.Mode)
		if problem == nil || problem.Bound() == constraint.Never {
			continue
		}
		runAlone(t, problem.In, c.Mode, problem.Best, math.MaxInt64, refutations, withoutConstraints)
		if best.Lower() > c.Optimum {
			t.Fatalf("%+v: the bound is %d", c, best.Lower())
		}
		if best.Lower() > problem.Bound() {
			raised++
		}
	}
	if raised < 20 {
		t.Errorf("they raised only %d bounds", raised)
	}
}

func TestARefuterThatIsCutShortClaimsNoMore(t *testing.T) {
	for c := range constrainedtest.Cases(50, oracle.Modes...) {
		problem, best := constrainedtest.New(t, c.In, c.Mode)
		if problem == nil || problem.Bound() == constraint.Never {
			continue
		}
		runAlone(t, problem.In, c.Mode, problem.Best, 1, refutations)
		if best.Lower() > c.Optimum {
			t.Fatalf("%+v: the bound is %d", c, best.Lower())
		}
	}
}

// Without the delivery that comes too late to beat a schedule, the relaxation may
// take longer than that schedule, or have none.
func TestTheRelaxationNeverPassesTheScheduleToBeat(t *testing.T) {
	for c := range constrainedtest.Cases(300, oracle.Modes...) {
		problem, best := constrainedtest.New(t, c.In, c.Mode)
		if problem == nil || c.Optimum == constraint.Never {
			continue
		}
		best.Offer(searchFromTheRoot(t, c.In, shop.Options{Mode: c.Mode}).Schedule(), "the test")
		runAlone(t, problem.In, c.Mode, problem.Best, math.MaxInt64, withoutConstraints)
		if err := best.Contradiction(); err != nil {
			t.Fatalf("%+v: %v", c, err)
		}
	}
}

// Each machine alone could keep the three deadlines, but the pool holds only one of those jobs.
func TestAClashOfThreeJobsIsFoundAmongHundreds(t *testing.T) {
	in := shop.Instance{InitialResource: 10}
	for j := range int64(300) {
		in.Jobs = append(in.Jobs, shop.Job{P: 1 + j%7, Q: 1 + j%5, Alpha: 1 + j%3, Beta: 1 + j%3})
		in.Constraints.Jobs = append(in.Constraints.Jobs, shop.JobConstraints{Deadline: new(100 + 20*j)})
	}
	for _, j := range []int{7, 150, 299} {
		in.Jobs[j] = shop.Job{P: 5, Q: 5, Alpha: 6, Beta: 6}
		in.Constraints.Jobs[j] = shop.JobConstraints{Release: 900, Deadline: new(int64(929))}
	}
	for _, mode := range oracle.Modes {
		if best := searchFromTheRoot(t, in, shop.Options{Mode: mode}); best.Lower() != constraint.Never {
			t.Errorf("%s: the bound is %d", mode, best.Lower())
		}
	}
}

// These are too large for exhaustive search, and large enough that the relaxation hands its tables on.
func TestAReleaseThatHardlyBindsMovesTheOptimumByNoMoreThanItself(t *testing.T) {
	for _, jobs := range []int{20, 22} {
		in := generated(t, "tight", jobs, false)
		options := shop.Options{Mode: shop.NonPermutation}
		plain := searchFromTheRoot(t, in, options)
		in.Constraints.Jobs = make([]shop.JobConstraints, jobs)
		in.Constraints.Jobs[0].Release = 1
		released := searchFromTheRoot(t, in, options)
		if rise := released.Upper() - plain.Upper(); released.Lower() != released.Upper() || rise < 0 || rise > 1 {
			t.Errorf("%d jobs: got %d to %d, and %d without the release", jobs, released.Lower(), released.Upper(), plain.Upper())
		}
	}
}
