package moves_test

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/f2rp/internal/oracle"
	"example.com/f2rp/native/internal/moves"
)

// shortest tries every step from a floor, with no bound and no merging.
func shortest(m *moves.Model, floor moves.Floor, left []int, settled int64) int64 {
	best := int64(oracle.Infeasible)
	if len(left) == 0 {
		best = floor.Free2
		for _, class := range floor.Waiting {
			best += m.Classes[class].Q
		}
	}
	for i, j := range left {
		job, rest := &m.Jobs[j], slices.Delete(slices.Clone(left), i, i+1)
		if job.Alpha > settled {
			continue
		}
		leastAlpha := int64(oracle.Infeasible)
		for _, k := range rest {
			leastAlpha = min(leastAlpha, m.Jobs[k].Alpha)
		}
		stepper := moves.Stepper{Model: m}
		stepper.Visit = func(*moves.Step) bool {
			next := *stepper.Floor()
			m.Settle(&next, leastAlpha, nil)
			best = min(best, shortest(m, next, rest, settled+job.Beta-job.Alpha))
			return true
		}
		stepper.From(&floor)
		stepper.Start(job)
	}
	return best
}

func TestTheStepsThatAreLeftOutCostNothing(t *testing.T) {
	for _, in := range slices.Concat(oracle.Instances(500, 5, 3), oracle.Instances(500, 5, 12)) {
		for _, mode := range oracle.Modes[:2] {
			got := shortest(moves.NewModel(in, mode), moves.Floor{Level: in.InitialResource, Running: moves.Idle}, []int{0, 1, 2, 3, 4}[:len(in.Jobs)], in.InitialResource)
			if want := oracle.Optimum(in, mode); got != want {
				t.Fatalf("%+v, %s: the best steps take %d, want %d", in, mode, got, want)
			}
		}
	}
}

// steps lists what starting a job can lead to, with 40 classes waiting whose q is 1 to 40 and whose beta is 1.
func steps(job moves.Job) (count int, complete bool) {
	m, floor := &moves.Model{}, moves.Floor{Running: moves.Idle}
	for class := range uint32(40) {
		m.Classes, floor.Waiting = append(m.Classes, moves.Class{Q: int64(class + 1), Beta: 1}), append(floor.Waiting, class)
	}
	stepper := moves.Stepper{Model: m, Visit: func(*moves.Step) bool { count++; return true }}
	stepper.From(&floor)
	complete = stepper.Start(&job)
	return count, complete
}

func TestALongQueueWithFewStepsIsListedWithoutTryingItsSubsets(t *testing.T) {
	if count, complete := steps(moves.Job{P: 1, Alpha: 40}); count != 40 || !complete {
		t.Errorf("a job that needs every beta has %d steps, want one for each last job", count)
	}
	if count, complete := steps(moves.Job{P: 10_000}); count != 1 || !complete {
		t.Errorf("a job that covers the whole queue has %d steps, want 1", count)
	}
}

// Random queues are long enough for the stepper to cut branches, and short enough to try all orders.
func TestCuttingBranchesLosesNoStep(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		m, floor := &moves.Model{}, moves.Floor{Running: moves.Idle}
		for class := range uint32(6) {
			m.Classes, floor.Waiting = append(m.Classes, moves.Class{Q: random.Int64N(5), Beta: 1 + random.Int64N(3)}), append(floor.Waiting, class)
		}
		job, got := moves.Job{P: random.Int64N(16), Alpha: random.Int64N(7)}, map[[4]int64]bool{}
		stepper := moves.Stepper{Model: m}
		stepper.Visit = func(step *moves.Step) bool {
			var begun int64
			for _, class := range stepper.Begun() {
				begun |= 1 << class
			}
			got[[4]int64{step.Free1, step.Free2, int64(step.Running), begun}] = true
			return true
		}
		stepper.From(&floor)
		stepper.Start(&job)
		want := map[[4]int64]bool{}
		if everyOrder(m.Classes, job, 0, 0, -1, 0, want); !maps.Equal(got, want) {
			t.Fatalf("%+v before %+v: got %v, want %v", m.Classes, job, got, want)
		}
	}
}

// everyOrder adds the steps of every order of the queue. The job leaves M1 at free1, or is blocked if that is -1.
func everyOrder(classes []moves.Class, job moves.Job, now, level, free1, begun int64, steps map[[4]int64]bool) {
	if free1 < 0 && level >= job.Alpha {
		free1 = now + job.P
	}
	mayIdle := free1 >= 0
	for i, class := range classes {
		switch {
		case begun>>i&1 == 1:
		case free1 < 0 || now+class.Q <= free1:
			mayIdle = false
			everyOrder(classes, job, now+class.Q, level+class.Beta, free1, begun|1<<i, steps)
		case now < free1:
			steps[[4]int64{free1, now + class.Q, int64(i), begun | 1<<i}] = true
		}
	}
	if mayIdle {
		steps[[4]int64{free1, free1, int64(moves.Idle), begun}] = true
	}
}
