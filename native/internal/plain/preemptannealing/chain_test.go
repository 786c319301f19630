package preemptannealing

import (
	"slices"
	"testing"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/testkit/papertest"
	"example.com/f2rp/native/internal/anneal"
	"example.com/f2rp/native/internal/plain/plaintest"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

func newLoaded(t *testing.T, in paper.Instance) *Chain {
	t.Helper()
	a := New(plaintest.New(t, in, shop.Preemptive), anneal.NewRandom(1, 0), 1e6)
	a.load(in, a.problem.Schedule())
	return a
}

// repeated returns an instance with times copies of each job, and a pool of times * V + slack.
func repeated(in paper.Instance, times int, slack int64) paper.Instance {
	in.Jobs = slices.Repeat(in.Jobs, times)
	in.InitialResource = in.InitialResource*int64(times) + slack
	return in
}

func TestTrialsAgreeWithTheWholeScheduleWhichIsValid(t *testing.T) {
	instances := slices.Concat(papertest.Instances(150, 9, 4), papertest.Magnitudes(1, 150, 9))
	for _, in := range papertest.Instances(30, 8, 9) {
		instances = append(instances, repeated(in, 6, 40))
	}
	var interrupted, crowded int
	for _, in := range instances {
		if len(in.Jobs) < 2 {
			continue
		}
		a := newLoaded(t, in)
		for i := range int64(100) {
			a.step(a.makespan * (i % 3) / 10)
			schedule := a.schedule(a.list)
			if faults := sim.Check(in.Shop(), shop.Preemptive, schedule); faults != nil || schedule.Makespan() != a.makespan {
				t.Fatalf("%+v: %+v is said to take %d, and gives %v: %v", in, a.list, a.makespan, schedule, faults)
			}
			if slices.ContainsFunc(a.list, func(e entry) bool { return e.preempts }) && sim.Interrupted(schedule) {
				interrupted++
			}
			if slices.ContainsFunc(a.checkpoints, func(m checkpoint) bool { return !m.complete() }) {
				crowded++
			}
		}
	}
	if interrupted < 100 || crowded < 100 {
		t.Errorf("only %d lists interrupted, and %d had more jobs under way than a checkpoint holds", interrupted, crowded)
	}
}

func TestATrialCostsNoMoreOnALongerListAndAllocatesNothing(t *testing.T) {
	cost := func(times int) int64 {
		rows := [][4]int64{{3, 5, 4, 4}, {7, 2, 6, 6}, {1, 4, 2, 2}, {5, 5, 3, 3}}
		a := newLoaded(t, papertest.Build("", 9, slices.Repeat(rows, times)))
		a.focus = len(a.jobs) / 2
		a.steps = 0
		trials := func() {
			for range 2000 {
				a.step(1)
			}
		}
		if allocations := testing.AllocsPerRun(1, trials); allocations > 0 {
			t.Errorf("2,000 trials allocated %v times", allocations)
		}
		return a.steps
	}
	if short, long := cost(100), cost(5000); long > 2*short {
		t.Errorf("trials take %d steps on 400 jobs, and %d on 20,000", short, long)
	}
}

func TestAListReadOffAScheduleWithoutPreemptionIsNoLonger(t *testing.T) {
	overtaking := 0
	for _, in := range slices.Concat(papertest.Instances(500, 8, 5), papertest.Magnitudes(2, 500, 8)) {
		orders := sim.Orders{First: sim.Order(in.Jobs, sim.Lemma1Key), Second: sim.Order(in.Jobs, sim.JohnsonKey)}
		schedule, err := sim.Earliest(in.Shop(), orders)
		if err != nil {
			continue
		}
		c := newEvaluator(in)
		c.load(in, schedule)
		if c.makespan > schedule.Makespan() {
			t.Fatalf("%+v: the list takes %d, and its schedule took %d", in, c.makespan, schedule.Makespan())
		}
		if slices.ContainsFunc(c.list, func(e entry) bool { return e.overtakes > 0 }) {
			overtaking++
		}
	}
	if overtaking < 20 {
		t.Errorf("a job overtook another in only %d lists", overtaking)
	}
}

// Theorem 1's case needs interruptions on M2, and its mirror on M1.
func TestAnnealingInterruptsEitherMachine(t *testing.T) {
	known := papertest.KnownValues()[2]
	for _, in := range []paper.Instance{known.Instance, known.Instance.Mirror()} {
		r := plaintest.New(t, in, shop.Preemptive)
		random := anneal.NewRandom(1, 0)
		anneal.New(New(r, random, 1e6), random).Run(subsolver.NewBudget(t.Context(), 2e7))
		if r.Upper() != known.Optimum[2] {
			t.Errorf("%+v: got %d, want %d", in, r.Upper(), known.Optimum[2])
		}
	}
}
