package priced

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/f2rp/internal/oracle"
	"example.com/f2rp/native/internal/moves"
	"example.com/f2rp/native/internal/race"
	"example.com/f2rp/native/internal/race/racetest"
	"example.com/f2rp/shop"
)

func TestTheBoundHoldsAtAnyPricesAndAnyScaleOfTime(t *testing.T) {
	random, coarse := rand.New(rand.NewPCG(1, 1)), 0
	for _, in := range slices.Concat(oracle.Instances(200, 5, 3), oracle.Instances(200, 5, 20), oracle.Instances(100, 5, 1e14)) {
		for _, mode := range oracle.Modes[:2] {
			r, optimum := racetest.New(t, in, mode), oracle.Optimum(in, mode)
			racetest.Finish(r, race.NewTask(func(task *race.Task) {
				g := New(r, moves.NewModel(in, mode), 1<<20).build(task)
				if g == nil {
					return
				}
				table := newTable(g)
				coarse += min(1, g.down)
				for range 10 {
					prices := make([]float64, len(table.kinds))
					for k := range prices {
						prices[k] = table.maxPrice * (random.Float64() - 0.25)
					}
					if evaluate(task, table, prices, 0); table.timeOf(table.value()) > optimum {
						t.Errorf("%+v, %s: prices %v give %d, above the optimum %d", in, mode, prices, table.timeOf(table.value()), optimum)
					}
				}
			}))
		}
	}
	if coarse < 50 {
		t.Errorf("only %d graphs had times that needed rounding", coarse)
	}
}

func TestTheAscentStaysBelowTheOptimumAndUsuallyReachesIt(t *testing.T) {
	instances := oracle.Instances(120, 5, 9)
	for _, mode := range oracle.Modes[:2] {
		reached := 0
		for _, in := range instances {
			r, optimum := racetest.New(t, in, mode), oracle.Optimum(in, mode)
			racetest.Finish(r, New(r, moves.NewModel(in, mode), shop.DefaultMemoryLimit).Task)
			if r.Lower() > optimum {
				t.Fatalf("%+v, %s: the bound %d is above the optimum %d", in, mode, r.Lower(), optimum)
			}
			if r.Lower() == optimum {
				reached++
			}
		}
		if reached < len(instances)/2 {
			t.Errorf("%s: the bound reached the optimum on only %d of %d", mode, reached, len(instances))
		}
	}
}

func TestAGraphThatOutgrowsItsMemoryIsGivenUp(t *testing.T) {
	in := oracle.KnownValues()[1].Instance
	r := racetest.New(t, in, shop.NonPermutation)
	p := New(r, moves.NewModel(in, shop.NonPermutation), 500)
	if racetest.Finish(r, p.Task); p.Table() != nil || r.Lower() != 0 {
		t.Errorf("got a table, or the bound %d, in 500 bytes", r.Lower())
	}
}
