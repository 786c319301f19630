package constraint_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/shop"
)

// meets reports whether work on M1 from start to end meets any stop, as the stops were typed.
func meets(in shop.Instance, start, end int64) bool {
	return slices.ContainsFunc(in.Constraints.Downtime, func(stop shop.Downtime) bool {
		return stop.Machine == 1 && start < stop.End && stop.Start < end
	})
}

func TestStopsAgreeWithAScanFromTickToTick(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		var in shop.Instance
		for range random.IntN(8) {
			start := random.Int64N(12)
			stop := shop.Downtime{Machine: 1 + random.IntN(2), Start: start, End: start + random.Int64N(4)}
			in.Constraints.Downtime = append(in.Constraints.Downtime, stop)
		}
		stops, from, length := constraint.DowntimesOf(in, constraint.M1), random.Int64N(14), random.Int64N(5)
		fit := from
		for meets(in, fit, fit+length) {
			fit++
		}
		finish := from
		for meets(in, finish, finish) {
			finish++
		}
		for left := length; left > 0; finish++ {
			if !meets(in, finish, finish+1) {
				left--
			}
		}
		if gotFit, gotFinish := stops.Fit(from, length), stops.Finish(from, length); gotFit != fit || gotFinish != finish {
			t.Fatalf("%v, %d of work from %d: it fits at %d and finishes at %d; want %d and %d",
				in.Constraints.Downtime, length, from, gotFit, gotFinish, fit, finish)
		}
	}
}

func TestSupplyAgreesWithTheSumOfTheDeliveries(t *testing.T) {
	const lastTime = 7
	random := rand.New(rand.NewPCG(2, 2))
	for range 1000 {
		in := shop.Instance{InitialResource: random.Int64N(3)}
		sums := slices.Repeat([]int64{in.InitialResource}, lastTime+1)
		for range random.IntN(6) {
			delivery := shop.Delivery{Time: random.Int64N(lastTime + 1), Amount: random.Int64N(3)}
			in.Constraints.Deliveries = append(in.Constraints.Deliveries, delivery)
			for time := delivery.Time; time <= lastTime; time++ {
				sums[time] += delivery.Amount
			}
		}
		supply, total := constraint.SupplyOf(in), sums[lastTime]
		for time, want := range sums {
			if got := supply.At(int64(time)); got != want {
				t.Fatalf("%+v: %d at time %d, want %d", in, got, time, want)
			}
		}
		for units := int64(-1); units <= total; units++ {
			want := slices.IndexFunc(sums, func(sum int64) bool { return sum >= units })
			if got := supply.Reaches(units); got != int64(want) {
				t.Fatalf("%+v: reaches %d at time %d, want %d", in, units, got, want)
			}
		}
		if supply.Total() != total || supply.Reaches(total+1) != constraint.Never {
			t.Fatalf("%+v: the total is %d, want %d and never more", in, supply.Total(), total)
		}
	}
}

func TestTheOptimumLiesBetweenTheRelaxationAndTheHorizon(t *testing.T) {
	for _, in := range oracle.Plans(400, 4, 3) {
		relaxed := paper.Relax(in).Shop()
		if relaxed.Constrained() || relaxed.FinalResource() != in.FinalResource() {
			t.Fatalf("%+v relaxes to %+v", in, relaxed)
		}
		for _, mode := range oracle.Modes {
			optimum, least, most := oracle.Optimum(in, mode), oracle.Optimum(relaxed, mode), constraint.Horizon(in)
			if optimum < least || optimum != oracle.Infeasible && optimum > most {
				t.Fatalf("%+v, %s: the optimum %d is not from %d to %d", in, mode, optimum, least, most)
			}
		}
	}
}
