package bestfirst

import (
	"runtime"
	"slices"
	"testing"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/testkit/papertest"
	"example.com/f2rp/native/internal/plain/plaintest"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

func TestEitherDirectionProvesTheOptimum(t *testing.T) {
	for _, c := range cases() {
		for direction := range 2 {
			r := plaintest.New(t, c.Instance, shop.Preemptive)
			plaintest.Finish(r, New(r, direction == 1, 1<<29))
			if r.Upper() != c.optimum || r.Lower() != c.optimum {
				t.Fatalf("%+v, direction %d: makespan %d, bound %d", c, direction, r.Upper(), r.Lower())
			}
		}
	}
}

// delayed returns a schedule that does everything later by the same time.
func delayed(schedule shop.Schedule, by int64) shop.Schedule {
	schedule = slices.Clone(schedule)
	for j := range schedule {
		for _, machine := range constraint.Machines {
			pieces := machine.Pieces(&schedule[j])
			*pieces = slices.Clone(*pieces)
			for i, piece := range *pieces {
				(*pieces)[i] = shop.Piece{Start: piece.Start + by, End: piece.End + by}
			}
		}
	}
	return schedule
}

// The bounds prune the most, in the backward searches too, when the incumbent is nearly optimal.
func TestTheSearchBeatsAScheduleThatIsTooLongByOneAndProvesOneThatIsNot(t *testing.T) {
	emptied := 0
	for i, c := range cases()[400:] {
		optimal := proveWithin(t, c.Instance, ample).problem.Schedule()
		for excess := range int64(2) {
			r := plaintest.New(t, c.Instance, shop.Preemptive)
			r.Offer(delayed(optimal, excess))
			plaintest.Finish(r, subsolver.NewTask(func(task *subsolver.Task) {
				least := leastIdleTimes(r, task, newDirection(c.Instance, false), ample, idleOnM1)
				if excess == 0 && c.optimum > 0 && least[len(c.Jobs)] == c.optimum {
					emptied++
				}
			}))
			plaintest.Finish(r, newTask(r, i%2 == 0, ample))
			if r.Upper() != c.optimum || r.Lower() != c.optimum {
				t.Fatalf("%+v, from %d above it: makespan %d, bound %d", c, excess, r.Upper(), r.Lower())
			}
		}
	}
	if emptied < 100 {
		t.Errorf("only %d backward searches ran out of states", emptied)
	}
}

// proveWithin runs a search with no tails to its end, and returns it.
func proveWithin(t *testing.T, in paper.Instance, l limits) *search {
	t.Helper()
	var s *search
	r := plaintest.New(t, in, shop.Preemptive)
	plaintest.Finish(r, subsolver.NewTask(func(task *subsolver.Task) {
		s = newSearch(newFrontier(r, task, newDirection(in, false), l), nil)
		s.prove()
	}))
	return s
}

func TestTheProofHoldsWithAFullStoreAndCollidingHashes(t *testing.T) {
	for _, memory := range []int64{0, 600, 2000} {
		filled := 0
		for _, c := range cases() {
			s := proveWithin(t, c.Instance, limits{memory: memory, hashMask: 0})
			if s.problem.Upper() != c.optimum || s.problem.Lower() != c.optimum {
				t.Fatalf("%+v, %d bytes: makespan %d, bound %d", c, memory, s.problem.Upper(), s.problem.Lower())
			}
			if s.store.full() {
				filled++
			}
		}
		if filled < 100 {
			t.Errorf("a store of %d bytes filled in only %d cases", memory, filled)
		}
	}
}

// Eight jobs are beyond the oracle, but the two directions share no state.
func TestBothDirectionsAgreeOnEightJobs(t *testing.T) {
	for _, in := range graded(3, 40, 8) {
		forwards, backwards := proveWithin(t, in, ample).problem, plaintest.New(t, in, shop.Preemptive)
		plaintest.Finish(backwards, newTask(backwards, true, limits{memory: 1 << 30, backwardWork: 1e5, hashMask: 1023}))
		if !forwards.Solved() || !backwards.Solved() || forwards.Upper() != backwards.Upper() {
			t.Fatalf("%+v: %d forwards, and %d backwards", in, forwards.Upper(), backwards.Upper())
		}
	}
}

func TestASearchThatIsClosedEarlyLeavesATrueBound(t *testing.T) {
	hurried := ample
	hurried.backwardWork = 20_000
	cramped := hurried
	cramped.memory = 1000
	risen := 0
	for _, in := range graded(4, 20, 8) {
		optimum := proveWithin(t, in, ample).problem.Upper()
		for _, l := range []limits{hurried, cramped} {
			var bounds []int64
			for work := int64(1); work < 3e6; work *= 3 {
				r := plaintest.New(t, in, shop.Preemptive)
				task := newTask(r, false, l)
				task.Run(subsolver.NewBudget(t.Context(), work))
				task.Close()
				if r.Lower() > optimum {
					t.Fatalf("%+v: after work of %d the bound is %d, above %d", in, work, r.Lower(), optimum)
				}
				if r.Lower() < optimum {
					bounds = append(bounds, r.Lower())
				}
			}
			if len(slices.Compact(bounds)) > 2 {
				risen++
			}
		}
	}
	if risen < 5 {
		t.Errorf("the bound of an unfinished search rose in only %d cases", risen)
	}
}

func TestTheStoreKeepsToItsMemory(t *testing.T) {
	const memory = 1 << 20
	heap := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	for _, jobs := range []int{20, 300} {
		in := graded(5, 1, jobs)[0]
		var s *search
		r := plaintest.New(t, in, shop.Preemptive)
		task := subsolver.NewTask(func(task *subsolver.Task) {
			s = newSearch(newFrontier(r, task, newDirection(in, false), limits{memory: memory, hashMask: ample.hashMask}), nil)
			s.prove()
		})
		before := heap()
		task.Run(subsolver.NewBudget(t.Context(), 6e7))
		if used := heap() - before; !s.store.full() || used > memory*5/4 {
			t.Errorf("%d jobs: %d bytes are in use, and that the store is full is %v", jobs, used, s.store.full())
		}
		task.Close()
	}
}

func TestKnownValuesComeOut(t *testing.T) {
	for _, known := range papertest.KnownValues() {
		if got := proveWithin(t, known.Instance, ample).problem.Lower(); got != known.Optimum[2] {
			t.Errorf("%s: got %d, want %d", known.Instance.Name, got, known.Optimum[2])
		}
	}
}
