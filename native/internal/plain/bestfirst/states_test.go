package bestfirst

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"example.com/f2rp/internal/problem/paper"
	"example.com/f2rp/internal/problem/special"
	"example.com/f2rp/internal/testkit/papertest"
	"example.com/f2rp/shop"
)

// ample are limits that no small case reaches.
var ample = limits{memory: 1 << 30, backwardWork: math.MaxInt64, hashMask: math.MaxUint64}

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
		in.InitialResource, _ = special.Lemma1(in.Jobs)
		in.InitialResource += random.Int64N(5 * unit)
	}
	return instances
}

// residualOf returns the residual instance of a state.
func residualOf(s *state) paper.Instance {
	residual := paper.Instance{InitialResource: s.level}
	for j, job := range s.jobs {
		switch p := s.progress[j]; p.status {
		case unstarted:
			residual.Jobs = append(residual.Jobs, job)
		case onM1:
			residual.Jobs = append(residual.Jobs, shop.Job{P: p.left, Q: job.Q, Beta: job.Beta})
		case onM2:
			residual.Jobs = append(residual.Jobs, shop.Job{Q: p.left, Beta: job.Beta})
		}
	}
	return residual
}

// bestEnd returns the least makespan through a state, by exhaustive search.
func bestEnd(s *state) int64 { return s.now + papertest.Optimum(residualOf(s), shop.Preemptive) }

func clone(s *state) *state {
	return &state{direction: s.direction, moment: s.moment, progress: slices.Clone(s.progress)}
}

func snapshotOf(s *state) *snapshot {
	short := &snapshot{started: newJobSet(len(s.jobs))}
	short.capture(s)
	return short
}

// successors returns the states that branching leads to.
func successors(s *state) []*state {
	var next []*state
	w := brancher{state: s, scanned: func() {}}
	w.arrive = func() { next = append(next, clone(s)) }
	w.expand()
	return next
}

// randomPath returns states up to the last layer but one, each a successor of the one before.
func randomPath(in paper.Instance, random *rand.Rand) []*state {
	path := []*state{newState(newDirection(in, false))}
	for path[len(path)-1].layer < len(in.Jobs)-1 {
		next := successors(path[len(path)-1])
		path = append(path, next[random.IntN(len(next))])
	}
	return path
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
		in.InitialResource, _ = special.Lemma1(in.Jobs)
		in.InitialResource += 20 + random.Int64N(30)
	}
	return instances
}
