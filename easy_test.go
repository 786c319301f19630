package f2rp

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/shop"
)

// plan builds an instance job by job.
type plan struct{ shop.Instance }

func (p *plan) add(job shop.Job, limits shop.JobConstraints) int {
	job.ID = fmt.Sprint("J", len(p.Jobs))
	p.Jobs, p.Constraints.Jobs = append(p.Jobs, job), append(p.Constraints.Jobs, limits)
	return len(p.Jobs) - 1
}

func (p *plan) fill(count int64, limits shop.JobConstraints) {
	for i := range count {
		p.add(shop.Job{P: 1 + i%3, Q: 1 + i%4, Alpha: 1, Beta: 1}, limits)
	}
}

// firstOutcome searches with one worker until there is a schedule, or a proof that there is none.
func firstOutcome(t *testing.T, in shop.Instance, mode shop.Mode) shop.Result {
	t.Helper()
	result, err := Solve(t.Context(), in, Options{Mode: mode, Engine: shop.EngineNative, Workers: 1, GapLimit: 0.99, TimeLimit: time.Minute})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestPlansThatAPersonCouldWriteDownAreSettled(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	pause, pass, starved := plan{shop.Instance{InitialResource: 5}}, plan{shop.Instance{InitialResource: 5}}, plan{shop.Instance{InitialResource: 5}}
	pause.add(shop.Job{P: 10, Q: 1, Alpha: 1, Beta: 1}, shop.JobConstraints{Deadline: new(int64(12))})
	pause.add(shop.Job{P: 1, Q: 1, Alpha: 1, Beta: 1}, shop.JobConstraints{Release: 3, Deadline: new(int64(5))})
	pause.fill(98, shop.JobConstraints{})
	pass.add(shop.Job{P: 1, Q: 1, Alpha: 1, Beta: 1}, shop.JobConstraints{M1Start: new(int64(0)), M2Start: new(int64(1200))})
	pass.fill(300, shop.JobConstraints{Deadline: new(int64(1200))})
	starved.add(shop.Job{P: 1, Q: 1, Alpha: 5, Beta: 10}, shop.JobConstraints{After: []int{starved.add(shop.Job{P: 1, Q: 1, Alpha: 5, Beta: 1}, shop.JobConstraints{})}})
	starved.fill(298, shop.JobConstraints{})

	// Each gain follows losses that take the whole pool.
	pairs, triples := plan{shop.Instance{InitialResource: 10}}, plan{shop.Instance{InitialResource: 10}}
	for _, k := range random.Perm(200) {
		pool := int64(10 + 2*k)
		loss := func(p *plan, alpha int64) int {
			return p.add(shop.Job{P: 2, Q: 3, Alpha: alpha}, shop.JobConstraints{})
		}
		gain := shop.Job{P: 1, Q: 4, Alpha: 1, Beta: pool + 2}
		pairs.add(gain, shop.JobConstraints{After: []int{loss(&pairs, pool-1)}})
		triples.add(gain, shop.JobConstraints{After: []int{loss(&triples, pool/2), loss(&triples, pool/2-1)}})
	}

	// Every start is fixed, and many operations take no time.
	var fixed plan
	for range 400 {
		alpha := random.Int64N(100)
		fixed.add(shop.Job{P: max(0, random.Int64N(20)-10), Q: max(0, random.Int64N(20)-6), Alpha: alpha, Beta: alpha + random.Int64N(2)}, shop.JobConstraints{})
	}
	fixed.InitialResource = 150
	schedule, err := sim.Earliest(fixed.Instance, sim.Permutation(random.Perm(400)))
	if err != nil {
		t.Fatal(err)
	}
	for j, timing := range schedule {
		fixed.Constraints.Jobs[j] = shop.JobConstraints{M1Start: &timing.M1[0].Start, M2Start: &timing.M2[0].Start}
	}

	for _, c := range []struct {
		name   string
		plan   plan
		mode   shop.Mode
		atMost int64 // or 0 if there is no schedule
	}{
		{"pause", pause, shop.Preemptive, 450},
		{"pass", pass, shop.NonPermutation, 1201},
		{"starved", starved, shop.NonPermutation, 0},
		{"pairs", pairs, shop.NonPermutation, 200 * 10},
		{"triples", triples, shop.NonPermutation, 200 * 15},
		{"fixed", fixed, shop.NonPermutation, schedule.Makespan()},
		{"fixed, with preemption", fixed, shop.Preemptive, schedule.Makespan()},
	} {
		result := firstOutcome(t, c.plan.Instance, c.mode)
		if result.Status == shop.Unknown || (result.Status == shop.Infeasible) != (c.atMost == 0) || result.Makespan > c.atMost {
			t.Errorf("%s: %s with the makespan %d, want at most %d", c.name, result.Status, result.Makespan, c.atMost)
		}
	}
}
