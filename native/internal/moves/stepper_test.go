package moves_test

import (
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
