package oracle

import (
	"math/rand/v2"

	"example.com/f2rp/shop"
)

// TightPlans returns count instances of two to maxJobs jobs, the same on every run.
// Each is built around a schedule that only just keeps its constraints, or misses
// one by a unit. So deadlines fall on ends, deliveries on takes, and stops between
// two operations, which is rare in [Plans].
func TightPlans(count, maxJobs int, maxTime int64) []shop.Instance {
	random := rand.New(rand.NewPCG(uint64(maxJobs), uint64(maxTime)+2<<32))
	var plans []shop.Instance
	for len(plans) < count {
		n := 2 + max(random.IntN(maxJobs-1), random.IntN(maxJobs-1))
		t := tightPlan{Instance: draw(random, n, maxTime), random: random}
		t.drawSchedule()
		t.constrainJobs()
		t.addStops()
		t.addSupply()
		if t.Constrained() {
			plans = append(plans, t.Instance)
		}
	}
	return plans
}

// tightPlan is an instance in the making, and the schedule that it is built around.
type tightPlan struct {
	shop.Instance
	random   *rand.Rand
	schedule shop.Schedule
}

func (t *tightPlan) oneIn(n int) bool { return t.random.IntN(n) == 0 }

// near returns a time, or now and then the one before.
func (t *tightPlan) near(time int64) int64 {
	if t.oneIn(12) {
		return max(0, time-1)
	}
	return time
}

// anyJob returns the timing of a job at random.
func (t *tightPlan) anyJob() shop.Timing { return t.schedule[t.random.IntN(len(t.Jobs))] }

// drawSchedule runs the jobs in their order on M1, with some gaps, and ignores the pool.
func (t *tightPlan) drawSchedule() {
	t.schedule = make(shop.Schedule, len(t.Jobs))
	var free int64
	run := func(from, length int64) []shop.Piece {
		start := max(free, from) + t.random.Int64N(1+t.random.Int64N(3))
		free = start + length
		return []shop.Piece{{Start: start, End: free}}
	}
	second := make([]int, len(t.Jobs))
	for j, job := range t.Jobs {
		t.schedule[j].M1, second[j] = run(0, job.P), j
	}
	if t.oneIn(3) {
		second = t.random.Perm(len(t.Jobs))
	}
	free = 0
	for _, j := range second {
		t.schedule[j].M2 = run(t.schedule[j].M1[0].End, t.Jobs[j].Q)
	}
}

func (t *tightPlan) constrainJobs() {
	c := &t.Constraints
	if t.oneIn(3) {
		c.Now = []int64{t.anyJob().Start(), t.anyJob().End()}[t.random.IntN(2)]
	}
	rarity := 2 + t.random.IntN(8)
	for j, timing := range t.schedule {
		var job shop.JobConstraints
		if t.oneIn(rarity) {
			job.Release = timing.Start()
		}
		if t.oneIn(rarity) {
			job.Deadline = new(t.near(timing.End()))
		}
		if start := timing.Start(); start < c.Now || t.oneIn(rarity) {
			job.M1Start = new(t.near(start))
		}
		if start := timing.M2[0].Start; start < c.Now || t.oneIn(2*rarity) {
			job.M2Start = new(t.near(start))
		}
		for other := range j {
			if t.near(t.schedule[other].End()) <= timing.Start() && t.oneIn(rarity) {
				job.After = append(job.After, other)
			}
		}
		c.Jobs = append(c.Jobs, job)
	}
}

// addStops begins each stop at the end of an operation. It may reach into the next.
func (t *tightPlan) addStops() {
	for range t.random.IntN(3) {
		timing, machine := t.anyJob(), 1+t.random.IntN(2)
		start := []int64{1: timing.M1[0].End, 2: timing.End()}[machine]
		stop := shop.Downtime{Machine: machine, Start: start, End: start + t.random.Int64N(4)}
		t.Constraints.Downtime = append(t.Constraints.Downtime, stop)
	}
}

// addSupply sets V, and delivers what a job lacks just as it starts. A last delivery may come too late.
func (t *tightPlan) addSupply() {
	c := &t.Constraints
	t.InitialResource = 0
	var supply int64
	for _, timing := range t.schedule {
		lack := max(0, t.inUse(timing.Start())-supply)
		supply += lack
		if t.oneIn(2) {
			t.InitialResource += lack
		} else if lack > 0 {
			c.Deliveries = append(c.Deliveries, shop.Delivery{Time: timing.Start(), Amount: lack})
		}
	}
	if t.oneIn(4) {
		c.Deliveries = append(c.Deliveries, shop.Delivery{Time: t.anyJob().End(), Amount: 1 + t.random.Int64N(4)})
	}
}

// inUse returns all that the schedule has taken by a time, less all that it has given back.
func (t *tightPlan) inUse(time int64) (units int64) {
	for j, timing := range t.schedule {
		if timing.Start() <= time {
			units += t.Jobs[j].Alpha
		}
		if timing.Start() < time && timing.End() <= time {
			units -= t.Jobs[j].Beta
		}
	}
	return units
}

// WithDeliveries returns a few jobs whose pool comes in parts, with zeros and ties.
func WithDeliveries(random *rand.Rand) shop.Instance {
	in := shop.Instance{InitialResource: random.Int64N(6)}
	for range 2 + random.IntN(4) {
		in.Jobs = append(in.Jobs, shop.Job{P: random.Int64N(5), Q: random.Int64N(9), Alpha: random.Int64N(6), Beta: random.Int64N(6)})
	}
	for range 1 + random.IntN(5) {
		in.Constraints.Deliveries = append(in.Constraints.Deliveries, shop.Delivery{Time: 1 + random.Int64N(16), Amount: 1 + random.Int64N(4)})
	}
	return in
}
