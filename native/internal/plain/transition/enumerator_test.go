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

// longQueues returns instances in which M1 runs ahead of M2, and q has two values.
func longQueues(count int) []paper.Instance {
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

func TestTheTransitionsReachAnOptimalSchedule(t *testing.T) {
	for _, in := range slices.Concat(transitiontest.Instances(300), longQueues(300)) {
		for _, mode := range oracle.Modes[:2] {
			m := transition.NewModel(in, mode)
			got := transitiontest.Shortest(m, transitiontest.Root(m),
				func(_ transitiontest.State, _ transition.JobIndex, tr transition.Transition, to transitiontest.State, _ int64) {
					drained := to.Machines.Free2 + m.Backlog(&to.Machines)
					if tr.Free2+tr.Backlog != drained || !m.Permutation && !slices.IsSorted(to.Machines.Waiting) {
						t.Fatalf("%+v, %s: the transition %+v leads to %+v", in, mode, tr, to.Machines)
					}
				})
			if want := papertest.Optimum(in, mode); got != want {
				t.Fatalf("%+v, %s: the best transitions take %d, want %d", in, mode, got, want)
			}
		}
	}
}

// queueOf returns a model of some classes, and a machine state in which one job of each waits.
func queueOf(classes []transition.Class, maxBacktracks int) (*transition.Model, *transition.MachineState) {
	machines := &transition.MachineState{Running: transition.Idle}
	for i := range classes {
		machines.Waiting = append(machines.Waiting, transition.ClassIndex(i))
	}
	return &transition.Model{Classes: classes, MaxBacktracks: maxBacktracks}, machines
}

// outcome is a transition, with a bit for each job that M2 has begun in it.
type outcome struct {
	free1, free2 int64
	running      transition.ClassIndex
	begun        uint64
}

func enumerate(m *transition.Model, machines *transition.MachineState, job transition.Job) (found map[outcome]bool, complete bool) {
	found = map[outcome]bool{}
	enumerator := transition.Enumerator{Model: m}
	enumerator.Visit = func(tr *transition.Transition) bool {
		o := outcome{free1: tr.Free1, free2: tr.Free2, running: tr.Running}
		for _, class := range enumerator.Begun() {
			o.begun |= 1 << class
		}
		found[o] = true
		return true
	}
	enumerator.From(machines)
	return found, enumerator.Start(&job)
}

func TestFewTransitionsOfALongQueueAreFoundWithoutTryingItsSubsets(t *testing.T) {
	var classes []transition.Class
	for q := range int64(40) {
		classes = append(classes, transition.Class{Q: q + 1, Beta: 1})
	}
	m, machines := queueOf(classes, 1<<14)
	if found, complete := enumerate(m, machines, transition.Job{P: 1, Alpha: 40}); len(found) != 1 || !complete {
		t.Errorf("a job that needs every beta has %d different transitions, want 1", len(found))
	}
	if found, complete := enumerate(m, machines, transition.Job{P: 10_000}); len(found) != 1 || !complete {
		t.Errorf("a job that outlasts the whole queue has %d transitions, want 1", len(found))
	}
}

// Random queues are long enough for the enumerator to cut branches, and short enough to
// try all orders. With few backtracks allowed it loses transitions, and must say so.
func TestAnEnumerationThatIsCalledCompleteHasEveryTransition(t *testing.T) {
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

		for _, maxBacktracks := range []int{1 << 14, 7} {
			m, machines := queueOf(classes, maxBacktracks)
			got, complete := enumerate(m, machines, job)
			switch {
			case complete && !maps.Equal(got, want), !complete && maxBacktracks > 7:
				t.Fatalf("%+v before %+v, %d backtracks: got %v, want %v", classes, job, maxBacktracks, got, want)
			case len(got) < len(want) && job.P == 0:
				lostWhileBlocked++
			case len(got) < len(want) && job.Alpha == 0:
				lostWhileFilling++
			}
		}
	}
	if lostWhileBlocked < 10 || lostWhileFilling < 10 {
		t.Errorf("the cap lost transitions of only %d blocked jobs and %d free ones", lostWhileBlocked, lostWhileFilling)
	}
}

// everyOrder finds the transitions of a job from every order of a queue.
type everyOrder struct {
	queue []transition.Class
	job   transition.Job
	found map[outcome]bool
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
			e.found[outcome{free1, now + class.Q, transition.ClassIndex(i), begun | 1<<i}] = true
		}
	}
	if mayIdle {
		e.found[outcome{free1, free1, transition.Idle, begun}] = true
	}
}

func TestOfEquallyLongJobsM2TakesTheOneThatGivesBackMost(t *testing.T) {
	in := papertest.Build("", 9, [][4]int64{{0, 5, 1, 1}, {0, 5, 3, 3}, {0, 5, 2, 2}})
	m, machines := queueOf(transition.NewModel(in, shop.NonPermutation).Classes, 1<<14)
	found, _ := enumerate(m, machines, transition.Job{Alpha: 3})
	if want := (outcome{free1: 5, free2: 5, running: transition.Idle, begun: 1}); len(found) != 1 || !found[want] {
		t.Errorf("got %v, want only %v", found, want)
	}
}
