package oracle

import (
	"math/rand/v2"
	"slices"

	"example.com/f2rp/shop"
)

// Plans returns count instances with side constraints, of one to maxJobs jobs,
// the same on every run. About a third have no schedule.
func Plans(count, maxJobs int, maxTime int64) []shop.Instance {
	random := rand.New(rand.NewPCG(uint64(maxJobs), uint64(maxTime)+1<<32))
	var plans []shop.Instance
	for len(plans) < count {
		n := max(1+random.IntN(maxJobs), 1+random.IntN(maxJobs), 1+random.IntN(maxJobs))
		if in := constrain(random, draw(random, n, maxTime)); in.Constrained() {
			plans = append(plans, in)
		}
	}
	return plans
}

// Projects returns count instances with crews or late costs or both, and mostly with other constraints too.
func Projects(count, maxJobs int, maxTime int64) []shop.Instance {
	random := rand.New(rand.NewPCG(uint64(maxJobs), uint64(maxTime)+2<<32))
	var projects []shop.Instance
	for len(projects) < count {
		in := draw(random, max(1+random.IntN(maxJobs), 1+random.IntN(maxJobs), 1+random.IntN(maxJobs)), maxTime)
		in.InitialResource += random.Int64N(2) * random.Int64N(2+in.InitialResource)
		in.Constraints.Jobs = make([]shop.JobConstraints, len(in.Jobs))
		if random.IntN(3) > 0 {
			in = constrain(random, in)
		}
		c, kind := &in.Constraints, random.IntN(3)
		if kind != 0 {
			c.Crews = shop.Crews{M1: 1 + random.IntN(3), M2: 1 + random.IntN(3)}
		}
		for j := 0; kind != 1 && j < len(in.Jobs); j++ {
			if random.IntN(3) > 0 {
				c.Jobs[j].Deadline, c.Jobs[j].LateCost = new(random.Int64N(int64(len(in.Jobs))*maxTime+1)), 1+random.Int64N(4)
			}
		}
		if c.Crews.Several() || in.HasLateCosts() {
			projects = append(projects, in)
		}
	}
	return projects
}

// ModesOf returns the modes that an instance may have.
func ModesOf(in shop.Instance) []shop.Mode {
	if in.Constraints.Crews.Several() {
		return []shop.Mode{shop.NonPermutation}
	}
	return Modes
}

// constrain adds a few kinds of constraint, so that each is often the only one that counts.
func constrain(random *rand.Rand, in shop.Instance) shop.Instance {
	load1, load2 := in.Loads()
	span := (load1+load2)*2/3 + 2
	time := func() int64 { return random.Int64N(span) }
	// some returns the jobs that get one kind of constraint, which is none half of the time.
	some := func(oneIn int) (jobs []int) {
		wanted := random.IntN(2) == 0
		for j := range in.Jobs {
			if wanted && random.IntN(oneIn) == 0 {
				jobs = append(jobs, j)
			}
		}
		return jobs
	}
	c := shop.Constraints{Jobs: make([]shop.JobConstraints, len(in.Jobs))}
	if random.IntN(4) == 0 {
		c.Now = time() / 2
	}
	for _, j := range some(2) {
		c.Jobs[j].Release = time() / 2
	}
	for _, j := range some(2) {
		c.Jobs[j].Deadline = new(in.Jobs[j].P + in.Jobs[j].Q + time() + time()/2)
	}
	for _, j := range some(4) {
		c.Jobs[j].M1Start = new(time())
	}
	for _, j := range some(5) {
		c.Jobs[j].M2Start = new(in.Jobs[j].P + time())
	}
	rank := random.Perm(len(in.Jobs))
	for _, j := range slices.Concat(some(1), some(2)) {
		if other := random.IntN(len(in.Jobs)); rank[other] < rank[j] {
			c.Jobs[j].After = append(c.Jobs[j].After, other)
		}
	}
	for range some(2) {
		amount := random.Int64N(in.InitialResource/2 + 2)
		in.InitialResource = max(0, in.InitialResource-random.Int64N(amount+1))
		c.Deliveries = append(c.Deliveries, shop.Delivery{Time: time(), Amount: amount})
	}
	for range some(2) {
		start := time()
		stop := shop.Downtime{Machine: 1 + random.IntN(2), Start: start, End: start + random.Int64N(4)}
		c.Downtime = append(c.Downtime, stop)
	}
	in.Constraints = c
	return in
}

// Stretch returns the instance with every time and every amount multiplied. Its
// optimum is that of the instance times the first factor, in every mode, and so is its late cost.
func Stretch(in shop.Instance, time, units int64) shop.Instance {
	stretched := func(value *int64) *int64 {
		if value == nil {
			return nil
		}
		return new(*value * time)
	}
	out := shop.Instance{Name: in.Name, InitialResource: in.InitialResource * units}
	for _, job := range in.Jobs {
		out.Jobs = append(out.Jobs, shop.Job{
			ID: job.ID, P: job.P * time, Q: job.Q * time, Alpha: job.Alpha * units, Beta: job.Beta * units,
		})
	}
	c := &out.Constraints
	c.Now, c.Crews = in.Constraints.Now*time, in.Constraints.Crews
	for _, job := range in.Constraints.Jobs {
		c.Jobs = append(c.Jobs, shop.JobConstraints{
			Release:  job.Release * time,
			Deadline: stretched(job.Deadline),
			After:    job.After,
			M1Start:  stretched(job.M1Start),
			M2Start:  stretched(job.M2Start),
			LateCost: job.LateCost,
		})
	}
	for _, delivery := range in.Constraints.Deliveries {
		c.Deliveries = append(c.Deliveries, shop.Delivery{Time: delivery.Time * time, Amount: delivery.Amount * units})
	}
	for _, stop := range in.Constraints.Downtime {
		c.Downtime = append(c.Downtime, shop.Downtime{Machine: stop.Machine, Start: stop.Start * time, End: stop.End * time})
	}
	return out
}
