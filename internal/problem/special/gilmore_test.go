package special_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/problem/special"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/shop"
)

func findGilmoreGomory(in paper.Instance) (special.Case, bool) {
	cases := special.Find(in, special.Johnson(in.Jobs))
	i := slices.IndexFunc(cases, func(c special.Case) bool { return c.Name == "Gilmore and Gomory" })
	if i < 0 {
		return special.Case{}, false
	}
	return cases[i], true
}

// drawTimes returns jobs with zeros and ties among their times, in a unit of 1 or of 10^13.
func drawTimes(random *rand.Rand, n int) []shop.Job {
	unit, span := []int64{1, 1e13}[random.IntN(2)], []int64{3, 6, 30}[random.IntN(3)]
	draw := func() int64 { return random.Int64N(span)*unit + random.Int64N(min(unit, 2)) }
	jobs := make([]shop.Job, n)
	for j := range jobs {
		jobs[j] = shop.Job{P: draw(), Q: draw()}
	}
	return jobs
}

// The pools range from too small for two jobs to large enough for three, with gains and losses.
func TestGilmoreAndGomoryMatchExhaustiveSearchWhereverTheyApply(t *testing.T) {
	random, applied, refused := rand.New(rand.NewPCG(1, 1)), 0, 0
	for range 2500 {
		in := paper.Instance{Jobs: drawTimes(random, 3+random.IntN(4))}
		unit, swing := []int64{1, 1e13}[random.IntN(2)], random.Int64N(3)
		for j := range in.Jobs {
			alpha := 4 + random.Int64N(3)
			in.Jobs[j].Alpha = alpha * unit
			in.Jobs[j].Beta = (alpha - swing + random.Int64N(2*swing+1)) * unit
		}
		in.InitialResource = max(oracle.LeastResource(in.Jobs), (7+random.Int64N(9))*unit-random.Int64N(2))
		if c, applies := findGilmoreGomory(in); applies {
			applied++
			checkCase(t, in, c)
		} else {
			refused++
		}
	}
	if applied < 300 || refused < 300 {
		t.Fatalf("the case applied %d times and was refused %d times, which tests too little", applied, refused)
	}
}

// leastLength is the best makespan of a permutation on two pallets, by dynamic programming over sets.
func leastLength(jobs []shop.Job) int64 {
	n, least := len(jobs), int64(math.MaxInt64)
	leaves := slices.Repeat([]int64{math.MaxInt64 / 2}, n<<n) // when the last job of a set starts on M2
	for set := 1; set < 1<<n; set++ {
		for last, job := range jobs {
			rest := set &^ (1 << last)
			if rest == set {
				continue
			}
			if rest == 0 {
				leaves[set*n+last] = job.P
			}
			for before := range jobs {
				leaves[set*n+last] = min(leaves[set*n+last], leaves[rest*n+before]+max(jobs[before].Q, job.P))
			}
			if set == 1<<n-1 {
				least = min(least, leaves[set*n+last]+job.Q)
			}
		}
	}
	return least
}

func TestGilmoreAndGomorySolveEveryPoolThatHoldsAnyTwoJobsAndNoThree(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for round := range 600 {
		in := paper.Instance{InitialResource: 2, Jobs: drawTimes(random, 3+random.IntN(8))}
		for j := range in.Jobs {
			job := &in.Jobs[j]
			job.Alpha, job.Beta = 1, 1
			if round%2 == 1 {
				job.Alpha = 100 + random.Int64N(15)
				job.Beta = job.Alpha - 2 + random.Int64N(5)
				in.InitialResource = 260
			}
		}
		c, applies := findGilmoreGomory(in)
		if !applies {
			t.Fatalf("%+v is not solved", in)
		}
		schedule, err := sim.Earliest(in.Shop(), sim.Permutation(c.Order))
		if want := leastLength(in.Jobs); err != nil || schedule.Makespan() != want {
			t.Fatalf("%+v: the order %v takes %d (%v), want %d", in, c.Order, schedule.Makespan(), err, want)
		}
	}
}
