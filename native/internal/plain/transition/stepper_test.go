package transition_test

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/internal/testkit/papertest"
	"example.com/f2rp/native/internal/plain/transition"
	"example.com/f2rp/native/internal/plain/transition/transitiontest"
	"example.com/f2rp/shop"
)

// roomy returns instances in which M1 runs ahead of M2, and q has two values.
func roomy(count int) []paper.Instance {
	instances := papertest.Instances(count, 5, 2)
	for i := range instances {
		instances[i].InitialResource += int64(i % 8)
		for j := range instances[i].Jobs {
			instances[i].Jobs[j].Q *= 3
			instances[i].Jobs[j].P *= 1 + int64((i+j)%4/3)*4
		}
	}
	return instances
}

func TestTheStepsThatAreLeftOutCostNothing(t *testing.T) {
	for _, in := range slices.Concat(transitiontest.Instances(300), roomy(300)) {
		for _, mode := range oracle.Modes[:2] {
			m := transition.NewModel(in, mode)
			got := transitiontest.Shortest(m, transitiontest.Root(m),
				func(_ transitiontest.State, _ transition.JobIndex, step transition.Step, to transitiontest.State, _ int64) {
					drained := to.Floor.Free2 + m.Backlog(&to.Floor)
					if step.Free2+step.Backlog != drained || !m.OneOrder && !slices.IsSorted(to.Floor.Waiting) {
						t.Fatalf("%+v, %s: the step %+v leads to %+v", in, mode, step, to.Floor)
					}
				})
			if want := papertest.Optimum(in, mode); got != want {
				t.Fatalf("%+v, %s: the best steps take %d, want %d", in, mode, got, want)
			}
		}
	}
}

// queueOf returns a model of some classes, and a floor on which one job of each waits.
func queueOf(classes []transition.Class, maxDetours int) (*transition.Model, *transition.Floor) {
	floor := &transition.Floor{Running: transition.Idle}
	for i := range classes {
		floor.Waiting = append(floor.Waiting, transition.ClassIndex(i))
	}
	return &transition.Model{Classes: classes, MaxDetours: maxDetours}, floor
}

// outcome is a step, with a bit for each job that M2 has begun in it.
type outcome struct {
	free1, free2 int64
	running      transition.ClassIndex
	begun        uint64
}

func listSteps(m *transition.Model, floor *transition.Floor, job transition.Job) (steps map[outcome]bool, complete bool) {
	steps = map[outcome]bool{}
	stepper := transition.Stepper{Model: m}
	stepper.Visit = func(step *transition.Step) bool {
		found := outcome{free1: step.Free1, free2: step.Free2, running: step.Running}
		for _, class := range stepper.Begun() {
			found.begun |= 1 << class
		}
		steps[found] = true
		return true
	}
	stepper.From(floor)
	return steps, stepper.Start(&job)
}

func TestALongQueueWithFewStepsIsListedWithoutTryingItsSubsets(t *testing.T) {
	var classes []transition.Class
	for q := range int64(40) {
		classes = append(classes, transition.Class{Q: q + 1, Beta: 1})
	}
	m, floor := queueOf(classes, 1<<14)
	if steps, complete := listSteps(m, floor, transition.Job{P: 1, Alpha: 40}); len(steps) != 1 || !complete {
		t.Errorf("a job that needs every beta has %d different steps, want 1", len(steps))
	}
	if steps, complete := listSteps(m, floor, transition.Job{P: 10_000}); len(steps) != 1 || !complete {
		t.Errorf("a job that covers the whole queue has %d steps, want 1", len(steps))
	}
}

// Random queues are long enough for the stepper to cut branches, and short enough to
// try all orders. With few detours allowed it loses steps, and must say so.
func TestAListingThatIsCalledCompleteHasEveryStep(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var lostWhileBlocked, lostWhileFilling int
	for range 2000 {
		var classes []transition.Class
		for _, q := range slices.Sorted(slices.Values(random.Perm(8)[:6])) {
			classes = append(classes, transition.Class{Q: int64(q), Beta: random.Int64N(4)})
		}
		job := transition.Job{P: random.Int64N(28) * random.Int64N(2), Alpha: random.Int64N(7) * random.Int64N(2)}
		if job.P == 0 {
			job.Alpha = -random.Int64N(4)
			for _, class := range classes {
				job.Alpha += class.Beta
			}
		}
		want := map[outcome]bool{}
		everyOrder{classes, job, want}.from(0, 0, blocked, 0)

		for _, maxDetours := range []int{1 << 14, 7} {
			m, floor := queueOf(classes, maxDetours)
			got, complete := listSteps(m, floor, job)
			switch {
			case complete && !maps.Equal(got, want), !complete && maxDetours > 7:
				t.Fatalf("%+v before %+v, %d detours: got %v, want %v", classes, job, maxDetours, got, want)
			case len(got) < len(want) && job.P == 0:
				lostWhileBlocked++
			case len(got) < len(want) && job.Alpha == 0:
				lostWhileFilling++
			}
		}
	}
	if lostWhileBlocked < 10 || lostWhileFilling < 10 {
		t.Errorf("the cap lost steps of only %d blocked jobs and %d free ones", lostWhileBlocked, lostWhileFilling)
	}
}

// everyOrder finds the steps of a job from every order of a queue.
type everyOrder struct {
	queue []transition.Class
	job   transition.Job
	steps map[outcome]bool
}

// blocked is when the job leaves M1, if it has not started yet.
const blocked = -1

func (e everyOrder) from(now, level, free1 int64, begun uint64) {
	if free1 == blocked && level >= e.job.Alpha {
		free1 = now + e.job.P
	}
	mayIdle := free1 != blocked
	for i, class := range e.queue {
		switch {
		case begun>>i&1 == 1:
		case free1 == blocked || now+class.Q <= free1:
			mayIdle = false
			e.from(now+class.Q, level+class.Beta, free1, begun|1<<i)
		case now < free1:
			e.steps[outcome{free1, now + class.Q, transition.ClassIndex(i), begun | 1<<i}] = true
		}
	}
	if mayIdle {
		e.steps[outcome{free1, free1, transition.Idle, begun}] = true
	}
}

func TestOfEquallyLongJobsM2TakesTheOneThatGivesBackMost(t *testing.T) {
	in := papertest.Build("", 9, [][4]int64{{0, 5, 1, 1}, {0, 5, 3, 3}, {0, 5, 2, 2}})
	m, floor := queueOf(transition.NewModel(in, shop.NonPermutation).Classes, 1<<14)
	steps, _ := listSteps(m, floor, transition.Job{Alpha: 3})
	if want := (outcome{free1: 5, free2: 5, running: transition.Idle, begun: 1}); len(steps) != 1 || !steps[want] {
		t.Errorf("got %v, want only %v", steps, want)
	}
}
