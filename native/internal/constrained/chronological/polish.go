package chronological

import (
	"math/rand/v2"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/native/internal/subsolver"
)

const (
	polishWidth = 500
	// In a pass, a job may overtake those that are fewer than so many places ahead.
	leastSlack, mostSlack = 4, 11
	// mostWorth is the highest worth of a unit, in the work that a job has for each unit that it takes.
	mostWorth = 3
)

// leaning keeps a pass near one schedule. The zero value leaves it free.
type leaning struct {
	lead  [MaxJobs]set     // by job, those that must start before it
	price [MaxJobs]float64 // by job, the idle time that it is expected to cause
	worth float64          // of a unit in the pool, as time
}

// credit is how much better off a state is than its idle time shows.
func (l *leaning) credit(at *state, settled int64) float64 {
	credit := l.worth * float64(settled)
	for rest := at.begun[constraint.M1]; rest != 0; rest &= rest - 1 {
		credit += l.price[rest.first()]
	}
	return credit
}

// NewPolisher returns a task that never ends, for a contest that has a schedule.
// Each of its passes keeps near the best order. That finds the gains which need
// small changes in several places at once, since a stop swallows each alone.
func NewPolisher(problem *subsolver.Problem, model *constrained.Model, seed int64) *subsolver.Task {
	p := newPasser(problem, model)
	p.goal = nearSchedule
	random := rand.New(rand.NewPCG(uint64(seed), 0))
	return subsolver.NewTask(func(task *subsolver.Task) {
		for whole := true; whole; {
			p.lean(random)
			_, whole = p.pass(task, polishWidth)
		}
	})
}

// lean draws the next pass's leaning.
func (p *passer) lean(random *rand.Rand) {
	schedule := p.problem.Schedule()
	order := schedule.ByStart()
	p.leaning = leaning{}

	var earlier set
	slack := leastSlack + random.IntN(mostSlack-leastSlack+1)
	for place, j := range order {
		if place >= slack {
			earlier |= 1 << order[place-slack]
		}
		p.lead[j] = earlier
	}

	trust := random.Float64()
	var work, taken float64
	for place, j := range order {
		work += float64(p.Jobs[j].Length[constraint.M1])
		taken += float64(p.Jobs[j].Alpha)
		if place > 0 {
			before := order[place-1]
			half := trust * float64(schedule[j].Start()-schedule[before].M1[0].End) / 2
			p.price[j] += half
			p.price[before] += half
		}
	}
	p.worth = mostWorth * random.Float64() * work / max(1, taken)
}
