package beam

import (
	"slices"

	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native/internal/plain/transition"
)

// replay takes the transitions of a chain of links again, to learn the order on M2.
type replay struct {
	*direction
	machines transition.MachineState
	queued   [][]int // by class: the instance's jobs that wait for M2, in order of arrival
	orders   sim.Orders
}

// ordersOf returns the orders, for the instance, of a chain from the first job to the last.
func (d *direction) ordersOf(chain []link) sim.Orders {
	leastAlpha := make([]int64, len(chain)+1) // of the jobs from each link on
	leastAlpha[len(chain)] = noAlpha
	for i, l := range slices.Backward(chain) {
		leastAlpha[i] = min(leastAlpha[i+1], d.Jobs[l.job].Alpha)
	}
	r := replay{
		direction: d,
		machines:  transition.MachineState{Level: d.Pool, Running: transition.Idle},
		queued:    make([][]int, len(d.Classes)),
	}
	for i, l := range chain {
		r.follow(l)
		r.begin(d.Advance(&r.machines, leastAlpha[i+1], nil))
	}
	r.begin(r.machines.Waiting)
	if d.mirrored {
		return r.orders.Mirror()
	}
	return r.orders
}

// follow takes the transition of one link.
func (r *replay) follow(l link) {
	job := &r.Jobs[l.job]
	r.orders.First = append(r.orders.First, r.Original[l.job])
	r.queued[job.Class] = append(r.queued[job.Class], r.Original[l.job])

	from := r.machines
	enumerator := transition.Enumerator{Model: r.Model}
	skip := l.ordinal
	enumerator.Visit = func(*transition.Transition) bool {
		if skip > 0 {
			skip--
			return true
		}
		r.begin(enumerator.Begun())
		r.machines = *enumerator.Successor()
		return false
	}
	enumerator.From(&from)
	enumerator.Start(job)
}

// begin puts a waiting job of each class on M2.
func (r *replay) begin(classes []transition.ClassIndex) {
	for _, class := range classes {
		r.orders.Second = append(r.orders.Second, r.queued[class][0])
		r.queued[class] = r.queued[class][1:]
	}
}
