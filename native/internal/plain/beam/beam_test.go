package beam

import (
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/internal/testkit/papertest"
	"example.com/f2rp/native/internal/plain/decomposition"
	"example.com/f2rp/native/internal/plain/plaintest"
	"example.com/f2rp/native/internal/plain/statespace"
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

// tinyCases calls test with one in so many of the solved cases.
func tinyCases(t *testing.T, oneIn int, test func(r *subsolver.Problem, optimum int64)) {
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
func withSearch(r *subsolver.Problem, workers int, body func(*Search, *subsolver.Task)) {
	s := New(r, workers, shop.DefaultMemoryLimit, Tables{new(atomic.Pointer[statespace.Table]), new(atomic.Pointer[decomposition.Table])})
	defer s.Close()
	plaintest.Finish(r, subsolver.NewTask(func(task *subsolver.Task) { body(s, task) }))
}

// justAbove returns a new race with the best schedule of a solved one, delayed by
// one. A bound that is too high by one on every best path then loses the optimum.
func justAbove(t *testing.T, solved *subsolver.Problem) *subsolver.Problem {
	t.Helper()
	delayed := make(shop.Schedule, len(solved.Instance.Jobs))
	for j, timing := range solved.Schedule() {
		delayed[j].M1 = []shop.Piece{{Start: timing.M1[0].Start + 1, End: timing.M1[0].End + 1}}
		delayed[j].M2 = []shop.Piece{{Start: timing.M2[0].Start + 1, End: timing.M2[0].End + 1}}
	}
	r := plaintest.New(t, solved.Plain(), solved.Mode)
	r.Offer(delayed)
	return r
}

func TestAPassThatDropsNothingFindsTheOptimumOnBothSides(t *testing.T) {
	for name, prepare := range map[string]func(*Search, *subsolver.Task){
		"plain":    func(s *Search, _ *subsolver.Task) { s.limits.thinningWidth = unlimited },
		"thinning": func(*Search, *subsolver.Task) {},
		"closings": func(s *Search, task *subsolver.Task) { s.probeBoth(task, 1000) },
		"one hash for all": func(s *Search, _ *subsolver.Task) {
			s.limits.hashMask = 0
			s.limits.thinningWidth = unlimited
		},
		"thinning with one hash for all": func(s *Search, _ *subsolver.Task) { s.limits.hashMask = 0 },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			cases := 0
			tinyCases(t, 1, func(loose *subsolver.Problem, optimum int64) {
				cases++
				search := func(r *subsolver.Problem) {
					withSearch(r, 1, func(s *Search, task *subsolver.Task) {
						prepare(s, task)
						p := s.newPass(task, []*direction{&s.forwards, &s.backwards}[cases/2%2], leastMakespan, 10_000)
						p.descend(p.root())
					})
					if r.Upper() != optimum || r.Lower() > optimum {
						t.Fatalf("%+v, %s: makespan %d, bound %d; want %d", r.Plain(), r.Mode, r.Upper(), r.Lower(), optimum)
					}
				}
				search(loose)
				search(justAbove(t, loose))
			})
		})
	}
}

// reason returns the least bound of the states that a pass left out for one reason.
type reason func(*pass) lowerBound

func forRank(p *pass) lowerBound      { return p.dropped }
func forACap(p *pass) lowerBound      { return p.expanders[0].skipped }
func forWork(p *pass) lowerBound      { return p.expanders[0].tired }
func forTheirRoom(p *pass) lowerBound { return p.abandoned }

// Each case shrinks one limit, and counts the passes that miss the optimum for it.
func TestAPassThatMissesTheOptimumSaysSoInItsBound(t *testing.T) {
	for name, c := range map[string]struct {
		width     int
		shrink    func(*Search)
		leftOut   reason
		forMemory bool
	}{
		"one state wide":     {1, func(*Search) {}, forRank, false},
		"two shards":         {2, func(s *Search) { s.limits.parallelWidth, s.limits.shardWidth = 2, 1 }, forRank, false},
		"one way":            {7, func(s *Search) { s.limits.ways = 1 }, forACap, false},
		"no detours":         {unlimited, func(s *Search) { s.forwards.MaxDetours = 0 }, forACap, false},
		"a cap on work":      {unlimited, func(s *Search) { s.limits.patience = 300 }, forWork, false},
		"no memory for work": {unlimited, func(s *Search) { s.memory, s.limits.leastPatience = 300, 1 }, forWork, true},
		"abandoned layers":   {unlimited, func(s *Search) { s.memory, s.limits.overdraft = 500, 0 }, forTheirRoom, true},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			missed := 0
			tinyCases(t, 1, func(r *subsolver.Problem, optimum int64) {
				withSearch(r, 1, func(s *Search, task *subsolver.Task) {
					c.shrink(s)
					p := s.newPass(task, &s.forwards, leastMakespan, c.width)
					p.descend(p.root())
					if p.bound() > optimum || r.Upper() > optimum && p.shortOfMemory() != c.forMemory {
						t.Errorf("%+v, %s: the bound is %d and the optimum %d; short of memory is %t",
							r.Plain(), r.Mode, p.bound(), optimum, p.shortOfMemory())
					}
					if r.Upper() > optimum && c.leftOut(p) <= lowerBound(optimum) {
						missed++
					}
				})
			})
			if missed < 3 {
				t.Errorf("only %d passes missed the optimum", missed)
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

// plainOptimum is the optimum by one worker, with room for all and no thinning.
func plainOptimum(t *testing.T, in paper.Instance, mode shop.Mode) int64 {
	t.Helper()
	r := plaintest.New(t, in, mode)
	withSearch(r, 1, func(s *Search, task *subsolver.Task) {
		p := s.newPass(task, &s.forwards, leastMakespan, 1<<22)
		p.thinning = false
		p.descend(p.root())
	})
	return r.Upper()
}

func TestThreeWorkersProveTheSameWithRoomOrWithFullMemory(t *testing.T) {
	for seed := range uint64(6) {
		in, mode := storage(10, seed), oracle.Modes[seed%2]
		want := plainOptimum(t, in, mode)
		for _, full := range []bool{false, true} {
			r := plaintest.New(t, in, mode)
			withSearch(r, 3, func(s *Search, task *subsolver.Task) {
				width := 1 << 20
				if full {
					width, s.memory = unlimited, 200<<10
					s.limits.shardMemory, s.limits.shardWidth = 0, unlimited/8
				}
				p := s.newPass(task, &s.forwards, leastMakespan, width)
				p.descend(p.root())
				if p.bound() != want || r.Upper() != want || p.peak > s.memory {
					t.Errorf("seed %d: makespan %d, bound %d, %d bytes; want %d", seed, r.Upper(), p.bound(), p.peak, want)
				}
				if p.busiest != 3 || p.shards < 2 || full != (p.splits > 0) {
					t.Errorf("seed %d, full %t: %d workers, %d shards, %d splits", seed, full, p.busiest, p.shards, p.splits)
				}
			})
		}
	}
}

func TestASearchGoesWideAndThenUnlimitedAndStillProvesTheOptimum(t *testing.T) {
	var wide, unbounded int
	for seed := range uint64(24) {
		in, mode := storage(9, seed), oracle.Modes[seed%2]
		r := plaintest.New(t, in, mode)
		withSearch(r, 2, func(s *Search, task *subsolver.Task) {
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
		if want := plainOptimum(t, in, mode); r.Upper() != want || r.Lower() != want {
			t.Errorf("seed %d: makespan %d, bound %d; want %d", seed, r.Upper(), r.Lower(), want)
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
		r := plaintest.New(t, in, shop.NonPermutation)
		withSearch(r, 1, func(s *Search, task *subsolver.Task) {
			if forMemory {
				s.memory, s.limits.overdraft = 100, 0
			} else {
				s.memory, s.limits.patience = 1<<20, 300
			}
			s.run(task)
			if r.Solved() || r.Lower() > want || s.ShortOfMemory() != forMemory {
				t.Errorf("makespan %d, bound %d, short of memory %t; the optimum is %d", r.Upper(), r.Lower(), s.ShortOfMemory(), want)
			}
		})
	}
}

// Two jobs at a time, all p = 3 or 5 and q = 4: each p but the first hides
// under a q, but for the extra unit of the long ones.
func TestThereIsNoCeilingAt64Jobs(t *testing.T) {
	in := papertest.Build("", 2, slices.Repeat([][4]int64{{3, 4, 1, 1}, {5, 4, 1, 1}}, 50))
	r := plaintest.New(t, in, shop.NonPermutation)
	withSearch(r, 2, func(s *Search, task *subsolver.Task) { s.run(task) })
	if want := int64(3 + 100*4 + 50); r.Upper() != want || r.Lower() != want {
		t.Errorf("makespan %d, bound %d; want %d", r.Upper(), r.Lower(), want)
	}
}
