package oracle

import (
	"math/rand/v2"
	"slices"

	"example.com/f2rp/shop"
)

// Instances returns count feasible instances of one to maxJobs jobs, the same
// on every run. Small ranges make zeros, ties and equal jobs common, and the
// pool is usually near the least that will do.
func Instances(count, maxJobs int, maxTime int64) []shop.Instance {
	random := rand.New(rand.NewPCG(uint64(maxJobs), uint64(maxTime)))
	instances := make([]shop.Instance, count)
	for i := range instances {
		n := max(1+random.IntN(maxJobs), 1+random.IntN(maxJobs), 1+random.IntN(maxJobs))
		instances[i] = draw(random, n, maxTime)
	}
	return instances
}

func draw(random *rand.Rand, n int, maxTime int64) shop.Instance {
	zeros, kind, units := []float64{0, 0, 0.2, 0.5}[random.IntN(4)], random.IntN(4), 2+random.Int64N(10)
	value := func(limit int64) int64 {
		if random.Float64() < zeros {
			return 0
		}
		return 1 + random.Int64N(limit)
	}
	var in shop.Instance
	for j := range n {
		job := shop.Job{P: value(maxTime), Q: value(maxTime), Alpha: value(units), Beta: value(units)}
		switch {
		case j > 0 && random.IntN(6) == 0:
			job = in.Jobs[random.IntN(j)]
		case kind == 0:
			job.Beta = job.Alpha
		case kind == 1:
			job.Alpha += units / 2
			job.Beta = job.Alpha - 1 + random.Int64N(3)
		}
		in.Jobs = append(in.Jobs, job)
	}
	in.InitialResource = LeastResource(in.Jobs) + random.Int64N(1+random.Int64N(2*units))
	return in
}

// LeastResource returns the least V with which the jobs can run one at a time,
// by trying every job first.
func LeastResource(jobs []shop.Job) int64 {
	need := make([]int64, 1<<len(jobs))
	for set := 1; set < len(need); set++ {
		need[set] = Infeasible
		for j, job := range jobs {
			if set&(1<<j) != 0 {
				need[set] = min(need[set], job.Alpha+max(0, need[set&^(1<<j)]-job.Beta))
			}
		}
	}
	return need[len(need)-1]
}

// Known is an instance from the paper, with its optimum in each of Modes.
type Known struct {
	Instance shop.Instance
	Optimum  [3]int64
}

// KnownValues returns the paper's two figures and a small case of its Theorem 1.
func KnownValues() []Known {
	ordinary := slices.Repeat([][4]int64{{2, 0, 6, 8}}, 3)
	return []Known{
		{Build("figure-1", 5, [][4]int64{{1, 1, 5, 2}, {2, 3, 2, 5}, {3, 2, 3, 1}}), [3]int64{8, 8, 8}},
		{Build("figure-2", 6, [][4]int64{{0, 4, 3, 10}, {4, 5, 3, 10}, {1, 1, 9, 10}, {5, 0, 11, 10}}), [3]int64{14, 11, 11}},
		{Build("theorem-1", 12, append(ordinary, [4]int64{0, 6, 6, 0})), [3]int64{10, 10, 6}},
		{Build("instant-job", 8, [][4]int64{{0, 0, 8, 6}, {0, 5, 3, 4}, {1, 3, 5, 0}}), [3]int64{9, 9, 9}},
	}
}

// Build returns the instance whose jobs are the rows p, q, alpha, beta.
func Build(name string, pool int64, rows [][4]int64) shop.Instance {
	in := shop.Instance{Name: name, InitialResource: pool}
	for _, row := range rows {
		in.Jobs = append(in.Jobs, shop.Job{P: row[0], Q: row[1], Alpha: row[2], Beta: row[3]})
	}
	return in
}
