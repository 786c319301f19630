package greedy

import (
	"math/rand/v2"
	"testing"
)

func smallConstructor() *constructor {
	random := rand.New(rand.NewPCG(1, 1))
	jobs := make([]job, 300)
	for i := range jobs {
		draw := func(n int) float64 { return float64(random.IntN(n)) }
		jobs[i] = job{p: draw(50), q: draw(50), alpha: draw(100), gain: draw(2), bonus: draw(20), id: int32(i)}
	}
	s := newConstructor(subproblem{jobs: jobs, pool: 110, reserve: 600, waiting: 0.7})
	s.build(root, 0)
	return s
}

func TestTheTreeFindsTheCheapestJob(t *testing.T) {
	s := smallConstructor()
	s.placed, s.gainBonus = append(s.placed, placement{supplied: s.pool}), 3
	s.measureAll()
	for range s.jobs {
		got, want := s.choose(), barred
		for i := range s.jobs {
			if alone := s.boxOf(&s.jobs[i]); !s.jobs[i].placed {
				want = min(want, s.cost(&alone))
			}
		}
		if got.cost > want+1e-9 {
			t.Fatalf("choice %d costs %g, and the cheapest job %g", len(s.placed), got.cost, want)
		}
		s.place(got.location)
	}
}

func TestARunAllocatesNothing(t *testing.T) {
	s := smallConstructor()
	if allocations := testing.AllocsPerRun(3, func() { s.run(1) }); allocations > 0 {
		t.Errorf("a run allocates %v times", allocations)
	}
}
