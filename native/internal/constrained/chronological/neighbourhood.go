package chronological

import (
	"math/rand/v2"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/native/internal/subsolver"
)

const (
	neighbourhoodWidth = 500
	// In a beam search, a job may overtake those that are fewer than slack positions ahead.
	leastSlack, mostSlack = 4, 11
	// maxUnitValue bounds the value of a unit in the pool, as a multiple of sum of p / sum of alpha.
	maxUnitValue = 3
)

// neighbourhood keeps a beam search near one schedule. The zero value leaves it free.
type neighbourhood struct {
	mustFollow   [MaxJobs]set     // by job, those that must start before it
	expectedIdle [MaxJobs]float64 // by job, the idle time that it is expected to cause
	unitValue    float64          // of a unit in the pool, as time
}

// credit is how much better off a state is than its idle time shows.
func (n *neighbourhood) credit(at *state, settled int64) float64 {
	credit := n.unitValue * float64(settled)
	for rest := at.begun[constraint.M1]; rest != 0; rest &= rest - 1 {
		credit += n.expectedIdle[rest.first()]
	}
	return credit
}

// NewNeighbourhoodSearch returns a large neighbourhood search, for a problem that has a schedule.
// It never ends. Each of its beam searches keeps near the incumbent's order. That finds improvements
// which need small changes in several places at once, since downtime absorbs each alone.
func NewNeighbourhoodSearch(problem *subsolver.Problem, model *constrained.Model, seed int64) *subsolver.Task {
	b := newBeam(problem, model)
	b.goal = nearSchedule
	random := rand.New(rand.NewPCG(uint64(seed), 0))
	return subsolver.NewTask(func(task *subsolver.Task) {
		for completed := true; completed; {
			b.drawNeighbourhood(random)
			_, completed = b.search(task, neighbourhoodWidth)
		}
	})
}

// drawNeighbourhood draws the next beam search's neighbourhood.
func (b *beam) drawNeighbourhood(random *rand.Rand) {
	schedule := b.problem.Schedule()
	order := schedule.ByStart()
	b.neighbourhood = neighbourhood{}

	var earlier set
	slack := leastSlack + random.IntN(mostSlack-leastSlack+1)
	for position, j := range order {
		if position >= slack {
			earlier |= 1 << order[position-slack]
		}
		b.mustFollow[j] = earlier
	}

	trust := random.Float64()
	var work, taken float64
	for position, j := range order {
		work += float64(b.Jobs[j].Length[constraint.M1])
		taken += float64(b.Jobs[j].Alpha)
		if position > 0 {
			before := order[position-1]
			half := trust * float64(schedule[j].Start()-schedule[before].M1[0].End) / 2
			b.expectedIdle[j] += half
			b.expectedIdle[before] += half
		}
	}
	b.unitValue = maxUnitValue * random.Float64() * work / max(1, taken)
}
