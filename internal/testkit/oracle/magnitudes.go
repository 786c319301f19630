package oracle

import (
	"math/rand/v2"

	"example.com/f2rp/shop"
)

const (
	// largestPower gives the largest unit, 10^13.
	largestPower = 13
	// mostUnits keeps the totals of 25 jobs within shop.MaxTotal.
	mostUnits = 16
)

// Magnitudes returns count feasible instances of one to maxJobs jobs, the same
// for the same seed. The times and the resource each have their own unit, from 1
// to 10^13. Values are exact multiples of it, or multiples plus noise, or each
// of a magnitude of its own. Zeros, ties and equal jobs are common, and the pool
// is near the least that will do. maxJobs is at most 25.
func Magnitudes(seed uint64, count, maxJobs int) []shop.Instance {
	random := rand.New(rand.NewPCG(seed, uint64(maxJobs)))
	instances := make([]shop.Instance, count)
	for i := range instances {
		n := 1 + max(random.IntN(maxJobs), random.IntN(maxJobs), random.IntN(maxJobs), random.IntN(maxJobs))
		instances[i] = drawAtAnyMagnitude(random, n)
	}
	return instances
}

func drawAtAnyMagnitude(random *rand.Rand, n int) shop.Instance {
	time, resource := newQuantity(random), newQuantity(random)
	givesAllBack := random.IntN(4) == 0
	var in shop.Instance
	for j := range n {
		job := shop.Job{P: time.draw(), Q: time.draw(), Alpha: resource.draw(), Beta: resource.draw()}
		switch {
		case j > 0 && random.IntN(8) == 0:
			job = in.Jobs[random.IntN(j)]
		case givesAllBack || random.IntN(8) == 0:
			job.Beta = job.Alpha
		}
		in.Jobs = append(in.Jobs, job)
	}
	in.InitialResource = LeastResource(in.Jobs)
	if random.IntN(3) > 0 {
		in.InitialResource += resource.draw() / (1 + random.Int64N(3))
	}
	return in
}

// texture is how the values of a quantity relate to its unit.
type texture int

const (
	exactMultiples texture = iota
	slightNoise            // a multiple, plus 0 to 2
	fullNoise              // a multiple, plus anything below the unit
	mixedUnits             // each value has a unit of its own, up to the quantity's
	textures               // how many there are
)

// quantity draws the times of one instance, or its amounts of resource.
type quantity struct {
	random  *rand.Rand
	power   int // the unit is 10^power
	texture texture
	zeros   float64 // the share of values that are zero
}

func newQuantity(random *rand.Rand) quantity {
	return quantity{
		random:  random,
		power:   random.IntN(largestPower + 1),
		texture: texture(random.IntN(int(textures))),
		zeros:   []float64{0, 0.1, 0.25, 0.5}[random.IntN(4)],
	}
}

func (q quantity) draw() int64 {
	if q.random.Float64() < q.zeros {
		return 0
	}
	power := q.power
	if q.texture == mixedUnits {
		power = []int{0, q.random.IntN(q.power + 1), q.power}[q.random.IntN(3)]
	}
	unit := int64(1)
	for range power {
		unit *= 10
	}
	value := unit * (1 + q.random.Int64N(mostUnits))
	switch q.texture {
	case slightNoise:
		value += q.random.Int64N(3)
	case fullNoise:
		value += q.random.Int64N(unit)
	}
	return value
}
