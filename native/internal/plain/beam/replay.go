package beam

import (
	"slices"

	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native/internal/plain/transition"
)

// replay takes the steps of a chain of links again, to learn the order on M2.
type replay struct {
	*side
	floor  transition.Floor
	queued [][]int // by class: the instance's jobs that wait for M2, in order of arrival
	orders sim.Orders
}

// ordersOf returns the orders, for the instance, of a chain from the first job to the last.
func (s *side) ordersOf(chain []link) sim.Orders {
	leastAlpha := make([]int64, len(chain)+1) // of the jobs from each link on
	leastAlpha[len(chain)] = noAlpha
	for i, l := range slices.Backward(chain) {
		leastAlpha[i] = min(leastAlpha[i+1], s.Jobs[l.job].Alpha)
	}
	r := replay{
		side:   s,
		floor:  transition.Floor{Level: s.Pool, Running: transition.Idle},
		queued: make([][]int, len(s.Classes)),
	}
	for i, l := range chain {
		r.follow(l)
		r.begin(s.Settle(&r.floor, leastAlpha[i+1], nil))
	}
	r.begin(r.floor.Waiting)
	if s.mirrored {
		return r.orders.Mirror()
	}
	return r.orders
}

// follow takes the step of one link.
func (r *replay) follow(l link) {
	job := &r.Jobs[l.job]
	r.orders.First = append(r.orders.First, r.Original[l.job])
	r.queued[job.Class] = append(r.queued[job.Class], r.Original[l.job])

	from := r.floor
	stepper := transition.Stepper{Model: r.Model}
	skip := l.way
	stepper.Visit = func(*transition.Step) bool {
		if skip > 0 {
			skip--
			return true
		}
		r.begin(stepper.Begun())
		r.floor = *stepper.Floor()
		return false
	}
	stepper.From(&from)
	stepper.Start(job)
}

// begin puts a waiting job of each class on M2.
func (r *replay) begin(classes []transition.ClassIndex) {
	for _, class := range classes {
		r.orders.Second = append(r.orders.Second, r.queued[class][0])
		r.queued[class] = r.queued[class][1:]
	}
}
