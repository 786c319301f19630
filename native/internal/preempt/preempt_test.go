package preempt

import (
	"slices"
	"testing"

	"example.com/f2rp/internal/oracle"
	"example.com/f2rp/native/internal/race"
	"example.com/f2rp/native/internal/race/racetest"
	"example.com/f2rp/native/internal/sim"
	"example.com/f2rp/shop"
)

func instances() []shop.Instance {
	return slices.Concat(oracle.Instances(400, 4, 5), oracle.Instances(150, 5, 3))
}

func TestTheTreeProvesTheOptimumOnBothSidesWithAndWithoutItsMemo(t *testing.T) {
	for _, in := range instances() {
		want := oracle.Optimum(in, shop.Preemptive)
		for variant := range 4 {
			r := racetest.New(t, in, shop.Preemptive)
			racetest.Finish(r, race.NewTask(newTree(r, variant%2 == 1, int64(variant/2)<<20).run))
			if r.Upper() != want || r.Lower() != want {
				t.Fatalf("%+v, variant %d: makespan %d, bound %d; want %d", in, variant, r.Upper(), r.Lower(), want)
			}
		}
	}
}

// The rest of a state is an instance of its own, whose jobs under way have nothing to take.
func TestEachBoundHoldsInTheMiddleOfASchedule(t *testing.T) {
	for i, in := range instances() {
		tree := newTree(racetest.New(t, in, shop.Preemptive), false, 0)
		var rest shop.Instance
		for j, job := range tree.jobs {
			stage := uint8((i/(j+1) + j) % 3)
			if left := (1 + [3]int64{0, job.P, job.Q}[stage]) / 2; left > 0 && job.Alpha <= tree.level {
				tree.stage[j], tree.left[j], tree.level, job.Alpha = stage, left, tree.level-job.Alpha, 0
			}
			job.P, job.Q = tree.remaining(j)
			rest.Jobs = append(rest.Jobs, job)
		}
		rest.InitialResource = tree.level
		if optimum := oracle.Optimum(rest, shop.Preemptive); tree.johnsonBound() > optimum || tree.overlapBound() > optimum {
			t.Fatalf("%+v: Johnson %d, overlap %d, optimum %d", rest, tree.johnsonBound(), tree.overlapBound(), optimum)
		}
	}
}

func TestAClosingNeverClaimsMoreIdleTimeThanTheOptimumHas(t *testing.T) {
	positive := 0
	for _, in := range instances() {
		r := racetest.New(t, in, shop.Preemptive)
		racetest.Finish(r, race.NewTask(func(task *race.Task) {
			tree := newTree(r, false, 0)
			tree.closing = findClosing(r, task, false, 1<<20)
			if optimum := oracle.Optimum(in, shop.Preemptive); tree.closingBound() > optimum {
				t.Errorf("%+v: the closing gives %d, above the optimum %d", in, tree.closingBound(), optimum)
			}
			if tree.closing[closingDepth] != tree.closing[1] {
				positive++
			}
		}))
	}
	if positive < 50 {
		t.Errorf("only %d closings look past the last job", positive)
	}
}

func TestEveryFeasiblePlanDecodesToAValidSchedule(t *testing.T) {
	for _, in := range oracle.Instances(200, 7, 4) {
		a := NewAnnealer(racetest.New(t, in, shop.Preemptive), 1, 0, 1e6)
		a.restart()
		for range 50 {
			a.step(100)
			if schedule := a.schedule(a.current); sim.Check(in, shop.Preemptive, schedule) != nil || schedule.Makespan() != a.makespan {
				t.Fatalf("%+v: plan %+v gives %v, said to take %d", in, a.current, schedule, a.makespan)
			}
		}
	}
}

// Theorem 1's case needs interruptions on M2, and its mirror on M1.
func TestAnnealingInterruptsEitherMachine(t *testing.T) {
	known := oracle.KnownValues()[2]
	for _, in := range []shop.Instance{known.Instance, known.Instance.Mirror()} {
		r := racetest.New(t, in, shop.Preemptive)
		if NewAnnealer(r, 1, 0, 1e6).Run(r.Budget(t.Context(), 2e7)); r.Upper() != known.Optimum[2] {
			t.Errorf("%+v: got %d, want %d", in, r.Upper(), known.Optimum[2])
		}
	}
}
