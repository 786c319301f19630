package bestfirst

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/testkit/papertest"
	"example.com/f2rp/shop"
)

// roomy are limits that no small case reaches.
var roomy = limits{memory: 1 << 30, probeWork: math.MaxInt64, hashMask: math.MaxUint64}

// solved is an instance with its optimum by exhaustive search.
type solved struct {
	paper.Instance
	optimum int64
}

// cases have zeros and ties, and units from 1 to 10^13.
var cases = sync.OnceValue(func() []solved {
	var all []solved
	drawn := slices.Concat(papertest.Instances(400, 5, 5), papertest.Magnitudes(1, 400, 5))
	for _, in := range slices.Concat(drawn, crowded(1, 300, 5), graded(1, 100, 5)) {
		all = append(all, solved{Instance: in, optimum: papertest.Optimum(in, shop.Preemptive)})
	}
	return all
})

// crowded returns instances of large and small jobs, in a pool that holds one
// large job and little else. Preemption helps there, and the cut bound is at its best.
func crowded(seed uint64, count, jobs int) []paper.Instance {
	random := rand.New(rand.NewPCG(seed, uint64(jobs)))
	instances := make([]paper.Instance, count)
	for i := range instances {
		in := &instances[i]
		time, unit := int64(1), int64(1)
		if i%4 == 0 {
			time, unit = 1e12, 1e13
		}
		for range jobs {
			size, length := 1+random.Int64N(4), int64(5)
			if random.IntN(2) == 0 {
				size, length = 6+random.Int64N(4), 12
			}
			in.Jobs = append(in.Jobs, shop.Job{
				P:     random.Int64N(length * time),
				Q:     random.Int64N(length * time),
				Alpha: size * unit,
				Beta:  size*unit + int64(i%3)*(random.Int64N(3)-1)*unit/2,
			})
		}
		in.InitialResource = leastPool(in.Jobs) + random.Int64N(5*unit)
	}
	return instances
}

// restOf returns the rest of a state as an instance of its own.
func restOf(s *state) paper.Instance {
	rest := paper.Instance{InitialResource: s.level}
	for j, job := range s.jobs {
		switch p := s.progress[j]; p.stage {
		case ahead:
			rest.Jobs = append(rest.Jobs, job)
		case onM1:
			rest.Jobs = append(rest.Jobs, shop.Job{P: p.left, Q: job.Q, Beta: job.Beta})
		case onM2:
			rest.Jobs = append(rest.Jobs, shop.Job{Q: p.left, Beta: job.Beta})
		}
	}
	return rest
}

// bestEnd returns the least makespan through a state, by exhaustive search.
func bestEnd(s *state) int64 { return s.now + papertest.Optimum(restOf(s), shop.Preemptive) }

func clone(s *state) *state {
	return &state{side: s.side, moment: s.moment, progress: slices.Clone(s.progress)}
}

func snapshotOf(s *state) *snapshot {
	short := &snapshot{started: newJobSet(len(s.jobs))}
	short.capture(s)
	return short
}

// successors returns the states that the walk arrives in.
func successors(s *state) []*state {
	var next []*state
	w := walker{state: s, scanned: func() {}}
	w.arrive = func() { next = append(next, clone(s)) }
	w.expand()
	return next
}

// randomWay returns states up to the last layer but one, each a successor of the one before.
func randomWay(in paper.Instance, random *rand.Rand) []*state {
	way := []*state{newState(newSide(in, false))}
	for way[len(way)-1].layer < len(in.Jobs)-1 {
		next := successors(way[len(way)-1])
		way = append(way, next[random.IntN(len(next))])
	}
	return way
}

// leastPool returns the least V of Lemma 1, for more jobs than the oracle can take.
func leastPool(jobs []shop.Job) int64 {
	var least, gained int64
	for _, j := range sim.Order(jobs, sim.Thrift) {
		least = max(least, jobs[j].Alpha-gained)
		gained += jobs[j].Beta - jobs[j].Alpha
	}
	return least
}

// graded returns instances whose times follow their sizes, and whose gains and losses
// are large. No bound is exact on them, so the search has work to do.
func graded(seed uint64, count, jobs int) []paper.Instance {
	random := rand.New(rand.NewPCG(seed, uint64(jobs)))
	instances := make([]paper.Instance, count)
	for i := range instances {
		in := &instances[i]
		for range jobs {
			size := 12 + random.Int64N(100)
			near := func() int64 { return size*3/4 + random.Int64N(size/2) }
			in.Jobs = append(in.Jobs, shop.Job{P: near(), Q: near(), Alpha: size, Beta: near()})
		}
		in.InitialResource = leastPool(in.Jobs) + 20 + random.Int64N(30)
	}
	return instances
}
