package cpmodel

import (
	"context"
	"flag"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"example.com/f2rp/cpmodel/internal/child"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native"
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

// batches yields the seed of one batch, or with -soak of as many as fit in one test's share of that time.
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

// trial holds one model of one instance to its optimum.
type trial struct {
	t        *testing.T
	solver   *child.Process
	random   *rand.Rand
	tally    *tally
	in       shop.Instance
	mode     shop.Mode
	encoding shop.Encoding
	optimum  int64
}

// tally counts what the trials have covered.
type tally struct {
	instances, windows int
	relaxations        int
	handedOver         int // from a stalled encoding to the pairwise form
	solves             map[form]int
	slowest            time.Duration
	slowestCase        string
}

func TestEveryEncodingMatchesExhaustiveSearchAtEveryMagnitude(t *testing.T) {
	solver, count := startSolver(t), &tally{solves: map[form]int{}}
	for seed := range batches(t) {
		random := rand.New(rand.NewPCG(seed, 0))
		for i, in := range oracle.Magnitudes(seed, batchSize, 5) {
			tryEveryModel(t, solver, random, count, reshape(in, i))
		}
	}
	for _, f := range []form{reservoir, expandedReservoir, cumulative, pairwise} {
		if count.solves[f] == 0 || count.windows == 0 || count.relaxations == 0 {
			t.Errorf("the form %d, windows or the relaxation never came up", f)
		}
	}
	t.Logf("%d instances, %d windows; whole solves by form %v, of which %d were handed over",
		count.instances, count.windows, count.solves, count.handedOver)
	t.Logf("the slowest took %s: %s", count.slowest, count.slowestCase)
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
		return fitted(in, largestRelaxed, largestRelaxed/2)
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

func tryEveryModel(t *testing.T, solver *child.Process, random *rand.Rand, count *tally, in shop.Instance) {
	t.Helper()
	count.instances++
	for _, mode := range oracle.Modes {
		optimum := oracle.Optimum(in, mode)
		for _, encoding := range encodings {
			tr := trial{t, solver, random, count, in, mode, encoding, optimum}
			tr.run()
		}
	}
}

func (tr trial) run() {
	root, err := native.Prepare(tr.in, tr.mode)
	if err == nil {
		err = root.Construct(tr.t.Context())
	}
	if err != nil {
		tr.t.Fatal(err)
	}
	cold := whole(tr.in, tr.mode)
	warm := cold
	warm.hint, warm.lower, warm.upper = root.Quick, root.Bound, root.Quick.Makespan()
	for _, p := range []problem{cold, warm} {
		workers := []int{1, 1, 2, fullPortfolio}[tr.random.IntN(4)]
		if tr.random.IntN(2) == 0 {
			p = p.withImpliedRules()
		}
		tr.solveWhole(p, workers)
	}
	tr.relax(cold.withImpliedRules())
	if root.Thrifty.Makespan() > 0 {
		tr.solveWindow(root.Thrifty)
	}
}

func (tr trial) solveWhole(p problem, workers int) {
	ctx, cancel := context.WithTimeout(tr.t.Context(), stalled)
	defer cancel()
	what := fmt.Sprintf("%d workers, warm %t, implied %t", workers, p.hint != nil, p.strong)
	attempt := wholeSolve{solver: tr.solver, encoding: tr.encoding, workers: workers, seed: tr.random.Int64()}
	attempt.note = func(note string) {
		if note == stallNote(tr.encoding) {
			tr.tally.handedOver++
		}
	}
	began := time.Now()
	found, err := attempt.solve(ctx, p)
	if took := time.Since(began); took > tr.tally.slowest {
		tr.tally.slowest, tr.tally.slowestCase = took, tr.describe(what)
	}
	tr.tally.solves[p.safeForm(tr.encoding)]++
	if err != nil || !found.optimal || p.overflows(p.safeForm(tr.encoding)) {
		tr.fail(what, fmt.Sprintf("no proof: makespan %d, bound %d, error %v", found.makespan, found.bound, err))
		return
	}
	faults := native.Check(tr.in, tr.mode, found.schedule)
	if faults != nil || found.schedule.Makespan() != tr.optimum || found.bound != tr.optimum {
		tr.fail(what, fmt.Sprintf("makespan %d, bound %d, faults %v", found.schedule.Makespan(), found.bound, faults))
	}
}

// relax holds the bound of the linear relaxation, on one worker, to the optimum.
func (tr trial) relax(p problem) {
	if !p.relaxationHelps() {
		return
	}
	tr.tally.relaxations++
	attempt := wholeSolve{solver: tr.solver, goal: relaxedBound, encoding: tr.encoding, workers: 1, note: func(string) {}}
	if found, err := attempt.solve(tr.t.Context(), p); err != nil || found.bound > tr.optimum {
		tr.fail("the relaxation", fmt.Sprintf("bound %d, error %v", found.bound, err))
	}
}

// solveWindow cuts a schedule at two of its starts or ends, as the search does.
func (tr trial) solveWindow(schedule shop.Schedule) {
	marks := cuttingPoints(schedule, 0)
	first := tr.random.IntN(len(marks) / 2)
	last := len(marks) - 1 - tr.random.IntN(len(marks)/2)
	w := cutWindow(whole(tr.in, tr.mode), schedule, marks[first], marks[last])
	if tr.random.IntN(2) == 0 {
		w.strengthen()
	}
	m := build(w.problem, tr.encoding)
	what := fmt.Sprintf("the window from %d to %d", w.from, w.to)
	// A window may run out of time by design. One with large numbers must not need to.
	limit := windowTime
	if m.form == pairwise {
		limit = stalled
	}
	found, err := m.solve(tr.t.Context(), tr.solver, m.windowParameters(tr.random.Int64(), limit), nil)
	if err != nil || m.form == pairwise && !found.optimal {
		tr.fail(what, fmt.Sprintf("no proof: makespan %d, bound %d, error %v", found.makespan, found.bound, err))
	}
	if found.schedule == nil {
		return
	}
	tr.tally.windows++
	spliced := w.splice(schedule, found)
	promised := schedule.Makespan() - w.upper + found.makespan
	if faults := native.Check(tr.in, tr.mode, spliced); faults != nil || spliced.Makespan() > promised {
		tr.fail(what, fmt.Sprintf("makespan %d for a promised %d, faults %v", spliced.Makespan(), promised, faults))
	}
}

func (tr trial) fail(what, fault string) {
	tr.t.Errorf("%s; the optimum is %d\n%s", fault, tr.optimum, tr.describe(what))
}

func (tr trial) describe(what string) string {
	return fmt.Sprintf("%s, %s, %s, V = %d, jobs %v", tr.mode, tr.encoding, what, tr.in.InitialResource, tr.in.Jobs)
}
