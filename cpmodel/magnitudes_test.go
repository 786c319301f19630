package cpmodel

import (
	"flag"
	"iter"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/shop"
)

var (
	soakTime = flag.Duration("soak", 0, "keep drawing instances of every magnitude for this long")
	soakSeed = flag.Uint64("seed", 1, "the seed of the first batch of those instances")
)

const (
	batchSize = 40
	// stalled ends a solve that would otherwise never end. A sound one takes milliseconds.
	stalled = 20 * time.Second
)

// batches yields the seed of one batch, or with -soak of as many as fit in that time divided among the tests.
func batches(t *testing.T) iter.Seq[uint64] {
	t.Helper()
	const tests = 3
	return func(yield func(uint64) bool) {
		began := time.Now()
		for seed := *soakSeed; (seed == *soakSeed || time.Since(began) < *soakTime/tests) && yield(seed); seed++ {
			if t.Failed() {
				t.Fatalf("repeat with -seed %d", seed)
			}
		}
	}
}

// coverage counts what the trials have solved.
type coverage struct {
	windows, relaxations int
	fullModels           map[formulation]int
}

func TestEveryEncodingMatchesExhaustiveSearchAtEveryMagnitude(t *testing.T) {
	solver, covered := startSolver(t), coverage{fullModels: map[formulation]int{}}
	for seed := range batches(t) {
		random := rand.New(rand.NewPCG(seed, 0))
		for i, drawn := range oracle.Magnitudes(seed, batchSize, 5) {
			in := reshape(drawn, i)
			for _, mode := range oracle.Modes {
				tr := trial{t, solver, random, in, mode, oracle.Optimum(in, mode)}
				for _, encoding := range encodings {
					tr.solveEveryWay(encoding, &covered)
				}
			}
		}
	}
	for _, f := range []formulation{reservoir, expandedReservoir, cumulative, pairwise} {
		if covered.fullModels[f] == 0 || covered.windows == 0 || covered.relaxations == 0 {
			t.Errorf("the formulation %d, windows or the relaxation never came up", f)
		}
	}
	t.Logf("%+v", covered)
}

// reshape takes one instance in eight to the limit of 2^53, and three in eight to the largest
// numbers that the encodings get as they are, or that the relaxation gets. The draw seldom hits those.
func reshape(in shop.Instance, i int) shop.Instance {
	switch i % 8 {
	case 0:
		return fitted(in, shop.MaxTotal, shop.MaxTotal)
	case 1:
		return fitted(in, shortHorizon, smallPool/2)
	case 2:
		return fitted(in, shortHorizon/6, 1000)
	case 3:
		return fitted(in, maxLPMagnitude, maxLPMagnitude/2)
	}
	return in
}

// fitted scales an instance until its total time, and its larger total of resource,
// are just below the given ones. The pool becomes the least that will do.
func fitted(in shop.Instance, totalTime, totalUnits int64) shop.Instance {
	scale := func(value, from, to int64) int64 {
		if from > to {
			divisor := (from + to - 1) / to
			return value / divisor
		}
		return value * (to / max(1, from))
	}
	load1, load2 := in.Loads()
	var taken, given int64
	for _, job := range in.Jobs {
		taken += job.Alpha
		given += job.Beta
	}
	units := max(taken, given+in.InitialResource)
	in.Jobs = slices.Clone(in.Jobs)
	for j, job := range in.Jobs {
		in.Jobs[j] = shop.Job{
			P:     scale(job.P, load1+load2, totalTime),
			Q:     scale(job.Q, load1+load2, totalTime),
			Alpha: scale(job.Alpha, units, totalUnits),
			Beta:  scale(job.Beta, units, totalUnits),
		}
	}
	in.InitialResource = max(scale(in.InitialResource, units, totalUnits), oracle.LeastResource(in.Jobs))
	return in
}

// solveEveryWay solves the full model cold and warm, its linear relaxation, and a window.
func (tr trial) solveEveryWay(encoding shop.Encoding, covered *coverage) {
	root := rootOf(tr.t, tr.in, tr.mode)
	if err := root.Construct(tr.t.Context()); err != nil {
		tr.t.Fatal(err)
	}
	cold := fullProblem(tr.in, tr.mode)
	warm := cold
	warm.hint, warm.lower, warm.upper = root.Quick, root.Bound, root.Quick.Makespan()
	for _, p := range []problem{cold, warm} {
		if tr.random.IntN(2) == 0 {
			p = p.withImplied()
		}
		f := p.safeFormulation(encoding)
		if covered.fullModels[f]++; p.overflows(f) {
			tr.fail(encoding.String(), "the model overflows")
		}
		tr.solveFull(p, encoding)
	}
	if p := cold.withImplied(); p.lpHelps() {
		covered.relaxations++
		attempt := fullSolve{solver: tr.solver, goal: lpBound, encoding: encoding, workers: 1, note: func(string) {}}
		if found, err := attempt.solve(tr.t.Context(), p); err != nil || found.bound > tr.optimum {
			tr.fail(encoding.String(), "the relaxation: bound %d, error %v", found.bound, err)
		}
	}
	if root.Thrifty.Makespan() > 0 {
		events := eventTimes(root.Thrifty, 0)
		from, to := events[tr.random.IntN(len(events)/2)], events[len(events)-1-tr.random.IntN(len(events)/2)]
		if spliced, _ := tr.solveWindow(root.Thrifty, from, to, encoding); spliced != nil {
			covered.windows++
		}
	}
}
