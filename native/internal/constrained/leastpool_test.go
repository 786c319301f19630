package constrained

import (
	"math/rand/v2"
	"testing"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/shop"
)

func TestLeastPoolIsABoundAndExactForAForest(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for i := range 600 {
		var in shop.Instance
		isForest := i%2 == 0
		for j := range 2 + random.IntN(4) {
			job, limits := shop.Job{P: random.Int64N(2), Q: random.Int64N(2), Alpha: random.Int64N(7), Beta: random.Int64N(7)}, shop.JobConstraints{}
			for other := range j {
				if random.IntN(3) == 0 && (!isForest || limits.After == nil) {
					limits.After = append(limits.After, other)
				}
			}
			if isForest {
				job.P = 1
			}
			in.Jobs, in.Constraints.Jobs = append(in.Jobs, job), append(in.Constraints.Jobs, limits)
		}
		mode := oracle.Modes[i%3]
		least := max(0, New(in, mode).leastPool())
		if huge := New(oracle.Stretch(in, 1e13, 1e13), mode).leastPool(); max(0, huge) != least*1e13 {
			t.Fatalf("%+v: the least pool is %d, but %d at a huge magnitude", in, least, huge)
		}
		if in.InitialResource = least - 1; least > 0 && (oracle.BestOf(in, mode).Makespan != oracle.Infeasible || New(in, mode).Bound() != constraint.Never) {
			t.Fatalf("%+v, %s: a pool below %d has a schedule, or a bound", in, mode, least)
		}
		if in.InitialResource = least; isForest && oracle.BestOf(in, mode).Makespan == oracle.Infeasible {
			t.Fatalf("%+v, %s: the least pool has no schedule", in, mode)
		}
	}
}
