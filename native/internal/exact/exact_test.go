package exact

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/f2rp/internal/oracle"
	"example.com/f2rp/native/internal/race"
	"example.com/f2rp/native/internal/race/racetest"
	"example.com/f2rp/shop"
)

// tinyCases calls test with small instances in both modes, and their optimum.
func tinyCases(t *testing.T, count int, test func(r *race.Race, optimum int64)) {
	t.Helper()
	if testing.Short() {
		count /= 10
	}
	for _, in := range slices.Concat(oracle.Instances(count, 5, 3), oracle.Instances(count, 5, 20), oracle.Instances(count/5, 6, 9)) {
		for _, mode := range oracle.Modes[:2] {
			test(racetest.New(t, in, mode), oracle.Optimum(in, mode))
		}
	}
}

// withSearch runs body as the task of a new search.
func withSearch(r *race.Race, workers int, memory int64, body func(*Search, *race.Task)) {
	s := New(r, workers, memory)
	defer s.Close()
	racetest.Finish(r, race.NewTask(func(task *race.Task) { body(s, task) }))
}

// Each rule joins the merging of states, symmetry, Lemma 1 and Johnson's bound,
// which "none" tests alone. The makespan to beat is one above the optimum,
// so a bound that is too high by one on the best path loses it.
func TestEachRuleKeepsTheOptimumOnBothSides(t *testing.T) {
	for name, enable := range map[string]func(s *Search, task *race.Task, overlap [2][]uint32){
		"thinning": func(*Search, *race.Task, [2][]uint32) {},
		"none":     func(*Search, *race.Task, [2][]uint32) {},
		"overlap": func(s *Search, _ *race.Task, overlap [2][]uint32) {
			s.directions[0].bySize, s.directions[1].bySize = overlap[0], overlap[1]
		},
		"prices":         func(s *Search, _ *race.Task, _ [2][]uint32) { s.Pricer().Run(s.race.Budget(t.Context(), 3e6)) },
		"closings":       func(s *Search, task *race.Task, _ [2][]uint32) { s.probeBoth(task, 1000) },
		"narrow closing": func(s *Search, task *race.Task, _ [2][]uint32) { s.probeBoth(task, 2) },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			side := 0
			tinyCases(t, 250, func(loose *race.Race, optimum int64) {
				r := justAbove(t, loose)
				side++
				withSearch(r, 1, shop.DefaultMemoryLimit, func(s *Search, task *race.Task) {
					overlap := [2][]uint32{s.directions[0].bySize, s.directions[1].bySize}
					s.directions[0].bySize, s.directions[1].bySize = nil, nil
					enable(s, task, overlap)
					p := s.newPass(task, &s.directions[side/2%2], 1000)
					p.thinning = name == "thinning"
					p.descend(p.root())
				})
				if r.Upper() != optimum || r.Lower() > optimum {
					t.Fatalf("%+v, %s: makespan %d, bound %d; want %d", r.In, r.Mode, r.Upper(), r.Lower(), optimum)
				}
			})
		})
	}
}

// justAbove solves a race, and returns a new one with its best schedule delayed by one.
func justAbove(t *testing.T, loose *race.Race) *race.Race {
	t.Helper()
	withSearch(loose, 1, shop.DefaultMemoryLimit, func(s *Search, task *race.Task) { s.run(task) })
	delayed := make(shop.Schedule, len(loose.In.Jobs))
	for j, timing := range loose.Schedule() {
		delayed[j].M1 = []shop.Piece{{Start: timing.M1[0].Start + 1, End: timing.M1[0].End + 1}}
		delayed[j].M2 = []shop.Piece{{Start: timing.M2[0].Start + 1, End: timing.M2[0].End + 1}}
	}
	r := racetest.New(t, loose.In, loose.Mode)
	r.Offer(delayed, "test")
	return r
}

func TestANarrowPassGivesAValidBound(t *testing.T) {
	tinyCases(t, 250, func(r *race.Race, optimum int64) {
		withSearch(r, 1, shop.DefaultMemoryLimit, func(s *Search, task *race.Task) {
			for i := range 4 {
				p := s.newPass(task, &s.directions[i%2], 1+i/2)
				p.ways = 1 + uint32(i)
				if p.descend(p.root()); min(p.lost, r.Upper()) > optimum {
					t.Errorf("%+v, %s: the bound %d is above the optimum %d", r.In, r.Mode, min(p.lost, r.Upper()), optimum)
				}
			}
		})
	})
}

func storage(n int, seed uint64) shop.Instance {
	random := rand.New(rand.NewPCG(seed, 0))
	in := shop.Instance{InitialResource: 120}
	for range n {
		size := 1 + random.Int64N(100)
		in.Jobs = append(in.Jobs, shop.Job{P: 1 + random.Int64N(100), Q: 1 + random.Int64N(100), Alpha: size, Beta: size})
	}
	return in
}

func TestThinningFullMemoryAndMoreWorkersProveTheSame(t *testing.T) {
	for seed := range uint64(6) {
		in, mode := storage(10, seed), oracle.Modes[seed%2]
		var optima []int64
		for _, c := range []struct {
			workers, width int
			memory         int64
		}{{1, 1 << 20, 1 << 30}, {3, 1 << 20, 1 << 30}, {1, unlimited, 60 << 10}, {3, unlimited, 13 << 20}} {
			r := racetest.New(t, in, mode)
			withSearch(r, c.workers, c.memory, func(s *Search, task *race.Task) {
				p := s.newPass(task, &s.directions[0], c.width)
				p.thinning = optima != nil // the first pass is the plain one
				if p.descend(p.root()); p.lost < r.Upper() || p.peak > c.memory {
					t.Errorf("seed %d, %+v: dropped states of bound %d, or took %d bytes", seed, c, p.lost, p.peak)
				}
			})
			optima = append(optima, r.Upper())
		}
		if len(slices.Compact(slices.Clone(optima))) != 1 {
			t.Errorf("seed %d: the optima differ: %v", seed, optima)
		}
	}
}

// Two jobs at a time, all p = 3 or 5 and q = 4: each p but the first hides
// under a q, but for the extra unit of the long ones.
func TestThereIsNoCeilingAt64Jobs(t *testing.T) {
	in := oracle.Build("", 2, slices.Repeat([][4]int64{{3, 4, 1, 1}, {5, 4, 1, 1}}, 50))
	r := racetest.New(t, in, shop.NonPermutation)
	withSearch(r, 2, shop.DefaultMemoryLimit, func(s *Search, task *race.Task) { s.run(task) })
	if want := int64(3 + 100*4 + 50); r.Upper() != want || r.Lower() != want {
		t.Errorf("makespan %d, bound %d; want %d", r.Upper(), r.Lower(), want)
	}
}
