package generate

import (
	"slices"
	"sort"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/problem/special"
	"example.com/f2rp/shop"
)

// How many constraints an instance gets.
const (
	releasePercent  = 30 // of the jobs
	deadlinePercent = 30
	afterPercent    = 25
	deliveries      = 3
	stopsPerMachine = 2
)

// constrain adds constraints to a feasible instance that has none. It returns a
// schedule that keeps them all, in every mode: that of a random order, around
// which they are drawn.
func constrain(random *source, in shop.Instance) (shop.Instance, shop.Schedule, error) {
	_, lemma1 := special.Lemma1(in.Jobs)
	order := feasibleOrder(random, in, lemma1)
	loose, err := sim.Earliest(in, sim.Permutation(order))
	if err != nil {
		return in, nil, err
	}
	in.Constraints.Deliveries = drawDeliveries(random, in, loose.Makespan())
	in.Constraints.Downtime = drawDowntime(random, in, loose.Makespan())
	if loose, err = sim.Earliest(in, sim.Permutation(order)); err != nil {
		return in, nil, err
	}
	in.Constraints.Jobs = make([]shop.JobConstraints, len(in.Jobs))
	for position, j := range order {
		in.Constraints.Jobs[j] = drawAround(random, loose, j, order[:position])
	}
	return in, loose, in.Validate()
}

// makeOverdue brings each deadline forward to 30% to 70% of itself, and gives it a late cost of 1 to 10.
func makeOverdue(random *source, in *shop.Instance) error {
	for j := range in.Constraints.Jobs {
		if job := &in.Constraints.Jobs[j]; job.Deadline != nil {
			job.Deadline, job.LateCost = new(*job.Deadline*random.between(30, 70)/100), random.between(1, 10)
		}
	}
	return in.Validate()
}

// drawDeliveries returns deliveries of 15% to 45% of the mean alpha, in order of time.
func drawDeliveries(random *source, in shop.Instance, makespan int64) []shop.Delivery {
	var taken int64
	for _, job := range in.Jobs {
		taken += job.Alpha
	}
	mean := taken / int64(len(in.Jobs))
	var drawn []shop.Delivery
	for _, time := range random.rising(deliveries, makespan*3/4) {
		drawn = append(drawn, shop.Delivery{Time: time, Amount: max(1, random.between(mean*15/100, mean*45/100))})
	}
	return drawn
}

// drawDowntime returns stops that each last a fifth of the mean operation.
func drawDowntime(random *source, in shop.Instance, makespan int64) []shop.Downtime {
	load1, load2 := in.Loads()
	mean := (load1 + load2) / int64(2*len(in.Jobs))
	var drawn []shop.Downtime
	for _, m := range constraint.Machines {
		for _, start := range random.rising(stopsPerMachine, makespan) {
			drawn = append(drawn, shop.Downtime{Machine: m.Number(), Start: start, End: start + max(1, mean/5)})
		}
	}
	return drawn
}

// drawAround returns constraints that job j keeps in a permutation schedule. Earlier
// lists the jobs before it there.
func drawAround(random *source, loose shop.Schedule, j int, earlier []int) shop.JobConstraints {
	var c shop.JobConstraints
	start, end := loose[j].Start(), loose[j].End()
	if random.chance(releasePercent) {
		c.Release = random.between(0, start)
	}
	if random.chance(deadlinePercent) {
		c.Deadline = new(end + random.between(0, end*3/10))
	}
	ended := sort.Search(len(earlier), func(i int) bool { return loose[earlier[i]].End() > start })
	if random.chance(afterPercent) && ended > 0 {
		for range random.between(1, 2) {
			c.After = append(c.After, earlier[random.between(0, int64(ended-1))])
		}
		slices.Sort(c.After)
		c.After = slices.Compact(c.After)
	}
	return c
}
