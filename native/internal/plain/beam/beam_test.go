package beam

import (
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/internal/testkit/papertest"
	"example.com/f2rp/native/internal/plain/lagrangian"
	"example.com/f2rp/native/internal/plain/plaintest"
	"example.com/f2rp/native/internal/plain/transition/transitiontest"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

// solved is a small instance in one mode, and its optimum by exhaustive search.
type solved struct {
	in      paper.Instance
	mode    shop.Mode
	optimum int64
}

var solvedCases = sync.OnceValue(func() (cases []solved) {
	for _, in := range slices.Concat(transitiontest.Instances(150), papertest.Instances(30, 6, 9)) {
		for _, mode := range oracle.Modes[:2] {
			cases = append(cases, solved{in, mode, papertest.Optimum(in, mode)})
		}
	}
	return cases
})

// tinyCases calls test with the solved cases whose index is a multiple of oneIn.
func tinyCases(t *testing.T, oneIn int, test func(problem *subsolver.Problem, optimum int64)) {
	t.Helper()
	if testing.Short() {
		t.Skip("slow under the race detector, and not about concurrency")
	}
	for i, c := range solvedCases() {
		if i%oneIn == 0 {
			test(plaintest.New(t, c.in, c.mode), c.optimum)
		}
	}
}

// withSearch runs body as the task of a new search.
func withSearch(problem *subsolver.Problem, workers int, body func(*Search, *subsolver.Task)) {
	s := New(problem, workers, shop.DefaultMemoryLimit, lagrangian.NewTables())
	defer s.Close()
	plaintest.Finish(problem, subsolver.NewTask(func(task *subsolver.Task) { body(s, task) }))
}

// justAbove returns a new problem with the best schedule of a solved one, delayed by
// one. A bound that is too high by one on every best path then loses the optimum.
func justAbove(t *testing.T, solved *subsolver.Problem) *subsolver.Problem {
	t.Helper()
	delayed := make(shop.Schedule, len(solved.Instance.Jobs))
	for j, timing := range solved.Schedule() {
		delayed[j].M1 = []shop.Piece{{Start: timing.M1[0].Start + 1, End: timing.M1[0].End + 1}}
		delayed[j].M2 = []shop.Piece{{Start: timing.M2[0].Start + 1, End: timing.M2[0].End + 1}}
	}
	problem := plaintest.New(t, solved.Plain(), solved.Mode)
	problem.Offer(delayed)
	return problem
}

func TestARunThatDiscardsNothingFindsTheOptimumInBothDirections(t *testing.T) {
	for name, prepare := range map[string]func(*Search, *subsolver.Task){
		"plain":       func(s *Search, _ *subsolver.Task) { s.limits.filterWidth = unlimited },
		"filtering":   func(*Search, *subsolver.Task) {},
		"tail bounds": func(s *Search, task *subsolver.Task) { s.searchBothEnds(task, 1000) },
		"one hash for all": func(s *Search, _ *subsolver.Task) {
			s.limits.hashMask = 0
			s.limits.filterWidth = unlimited
		},
		"filtering with one hash for all": func(s *Search, _ *subsolver.Task) { s.limits.hashMask = 0 },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			cases := 0
			tinyCases(t, 1, func(loose *subsolver.Problem, optimum int64) {
				cases++
				search := func(problem *subsolver.Problem) {
					withSearch(problem, 1, func(s *Search, task *subsolver.Task) {
						prepare(s, task)
						run := s.newRun(task, []*direction{s.forwards, s.backwards}[cases/2%2], minMakespan, 10_000)
						run.descend(run.root())
					})
					if problem.Upper() != optimum || problem.Lower() > optimum {
						t.Fatalf("%+v, %s: makespan %d, bound %d; want %d", problem.Plain(), problem.Mode, problem.Upper(), problem.Lower(), optimum)
					}
				}
				search(loose)
				search(justAbove(t, loose))
			})
		})
	}
}

// reason returns the least bound of the states that a run left out for one reason.
type reason func(*beamRun) lowerBound

func forScore(run *beamRun) lowerBound     { return run.discarded }
func forACap(run *beamRun) lowerBound      { return run.expanders[0].truncated }
func forWork(run *beamRun) lowerBound      { return run.expanders[0].overworked }
func forTheirRoom(run *beamRun) lowerBound { return run.outOfMemory }

// Each case shrinks one limit, and counts the runs that miss the optimum for it.
func TestARunThatMissesTheOptimumSaysSoInItsBound(t *testing.T) {
	for name, c := range map[string]struct {
		width     int
		shrink    func(*Search)
		leftOut   reason
		forMemory bool
	}{
		"one state wide":     {1, func(*Search) {}, forScore, false},
		"two shards":         {2, func(s *Search) { s.limits.parallelWidth, s.limits.shardWidth = 2, 1 }, forScore, false},
		"one transition":     {7, func(s *Search) { s.limits.maxTransitions = 1 }, forACap, false},
		"no backtracks":      {unlimited, func(s *Search) { s.forwards.MaxBacktracks = 0 }, forACap, false},
		"a cap on work":      {unlimited, func(s *Search) { s.limits.workLimit = 300 }, forWork, false},
		"no memory for work": {unlimited, func(s *Search) { s.memory, s.limits.minWorkLimit = 300, 1 }, forWork, true},
		"abandoned layers":   {unlimited, func(s *Search) { s.memory, s.limits.overdraft = 500, 0 }, forTheirRoom, true},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			missed := 0
			tinyCases(t, 1, func(problem *subsolver.Problem, optimum int64) {
				withSearch(problem, 1, func(s *Search, task *subsolver.Task) {
					c.shrink(s)
					run := s.newRun(task, s.forwards, minMakespan, c.width)
					run.descend(run.root())
					if run.bound() > optimum || problem.Upper() > optimum && run.shortOfMemory() != c.forMemory {
						t.Errorf("%+v, %s: the bound is %d and the optimum %d; short of memory is %t",
							problem.Plain(), problem.Mode, run.bound(), optimum, run.shortOfMemory())
					}
					if problem.Upper() > optimum && c.leftOut(run) <= lowerBound(optimum) {
						missed++
					}
				})
			})
			if missed < 3 {
				t.Errorf("only %d runs missed the optimum", missed)
			}
		})
	}
}

func storage(n int, seed uint64) paper.Instance {
	random := rand.New(rand.NewPCG(seed, 0))
	in := paper.Instance{InitialResource: 120}
	for range n {
		size := 1 + random.Int64N(100)
		job := shop.Job{P: 1 + random.Int64N(100), Q: 1 + random.Int64N(100), Alpha: size, Beta: size}
		in.Jobs = append(in.Jobs, job)
	}
	return in
}

// plainOptimum is the optimum by one worker, with room for all and no filtering.
func plainOptimum(t *testing.T, in paper.Instance, mode shop.Mode) int64 {
	t.Helper()
	problem := plaintest.New(t, in, mode)
	withSearch(problem, 1, func(s *Search, task *subsolver.Task) {
		run := s.newRun(task, s.forwards, minMakespan, 1<<22)
		run.filtering = false
		run.descend(run.root())
	})
	return problem.Upper()
}

func TestThreeWorkersProveTheSameWithRoomOrWithFullMemory(t *testing.T) {
	for seed := range uint64(6) {
		in, mode := storage(10, seed), oracle.Modes[seed%2]
		want := plainOptimum(t, in, mode)
		for _, full := range []bool{false, true} {
			problem := plaintest.New(t, in, mode)
			withSearch(problem, 3, func(s *Search, task *subsolver.Task) {
				width := 1 << 20
				if full {
					width, s.memory = unlimited, 200<<10
					s.limits.shardMemory, s.limits.shardWidth = 0, unlimited/8
				}
				run := s.newRun(task, s.forwards, minMakespan, width)
				run.descend(run.root())
				if run.bound() != want || problem.Upper() != want || run.peak > s.memory {
					t.Errorf("seed %d: makespan %d, bound %d, %d bytes; want %d", seed, problem.Upper(), run.bound(), run.peak, want)
				}
				if run.busiest != 3 || run.shards < 2 || full != (run.splits > 0) {
					t.Errorf("seed %d, full %t: %d workers, %d shards, %d splits", seed, full, run.busiest, run.shards, run.splits)
				}
			})
		}
	}
}

func TestASearchGoesWideAndThenUnlimitedAndStillProvesTheOptimum(t *testing.T) {
	var wide, unbounded int
	for seed := range uint64(24) {
		in, mode := storage(9, seed), oracle.Modes[seed%2]
		problem := plaintest.New(t, in, mode)
		withSearch(problem, 2, func(s *Search, task *subsolver.Task) {
			s.memory = 12 << 10
			s.limits.parallelWidth, s.limits.shardWidth, s.limits.shardMemory = 4, unlimited/8, 0
			s.run(task)
			if s.Parallel() {
				wide++
			}
			if s.width == unlimited {
				unbounded++
			}
		})
		if want := plainOptimum(t, in, mode); problem.Upper() != want || problem.Lower() != want {
			t.Errorf("seed %d: makespan %d, bound %d; want %d", seed, problem.Upper(), problem.Lower(), want)
		}
	}
	if wide < 5 || unbounded < 5 {
		t.Errorf("only %d searches went wide, and %d unlimited", wide, unbounded)
	}
}

func TestASearchThatGivesUpClaimsNoProofAndKnowsWhy(t *testing.T) {
	in := storage(10, 1)
	want := plainOptimum(t, in, shop.NonPermutation)
	for _, forMemory := range []bool{false, true} {
		problem := plaintest.New(t, in, shop.NonPermutation)
		withSearch(problem, 1, func(s *Search, task *subsolver.Task) {
			if forMemory {
				s.memory, s.limits.overdraft = 100, 0
			} else {
				s.memory, s.limits.workLimit = 1<<20, 300
			}
			s.run(task)
			if problem.Solved() || problem.Lower() > want || s.ShortOfMemory() != forMemory {
				t.Errorf("makespan %d, bound %d, short of memory %t; the optimum is %d", problem.Upper(), problem.Lower(), s.ShortOfMemory(), want)
			}
		})
	}
}

// Two jobs at a time, all p = 3 or 5 and q = 4: each p but the first hides
// under a q, but for the extra unit of the long ones.
func TestThereIsNoLimitAt64Jobs(t *testing.T) {
	in := papertest.Build("", 2, slices.Repeat([][4]int64{{3, 4, 1, 1}, {5, 4, 1, 1}}, 50))
	problem := plaintest.New(t, in, shop.NonPermutation)
	withSearch(problem, 2, func(s *Search, task *subsolver.Task) { s.run(task) })
	if want := int64(3 + 100*4 + 50); problem.Upper() != want || problem.Lower() != want {
		t.Errorf("makespan %d, bound %d; want %d", problem.Upper(), problem.Lower(), want)
	}
}
