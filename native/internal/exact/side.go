package exact

import (
	"slices"

	"example.com/f2rp/native/internal/bound"
	"example.com/f2rp/native/internal/moves"
	"example.com/f2rp/native/internal/sim"
	"example.com/f2rp/shop"
)

// side is the instance or its mirror, ready for searching. It never changes.
type side struct {
	*moves.Model
	mirrored bool
	words    int // in a set of jobs

	final   int64    // the pool after the last job
	loads   [2]int64 // by machine
	bySpeed []uint32
	bySize  []uint32 // nil if the overlap bound is not worth its time
}

// overlapJobs is the most jobs for which each state gets the overlap bound, in O(n).
const overlapJobs = 256

func newSide(in shop.Instance, mode shop.Mode, mirrored bool) *side {
	if mirrored {
		in = in.Mirror()
	}
	s := &side{Model: moves.NewModel(in, mode), mirrored: mirrored, words: (len(in.Jobs) + 31) / 32, final: in.FinalResource()}
	s.loads[0], s.loads[1] = in.Loads()
	jobs := make([]shop.Job, len(in.Jobs))
	for j, original := range s.Original {
		jobs[j] = in.Jobs[original]
	}
	sorted := func(key func(shop.Job) int64) (order []uint32) {
		for _, j := range sim.Order(jobs, key) {
			order = append(order, uint32(j))
		}
		return order
	}
	s.bySpeed = sorted(sim.Speed)
	var largest int64
	for _, job := range in.Jobs {
		largest = max(largest, bound.Size(job))
	}
	if len(in.Jobs) <= overlapJobs && 2*largest > min(in.InitialResource, s.final) {
		s.bySize = sorted(bound.Size)
	}
	return s
}

// orders replays a chain of links from the first job to the last.
func (s *side) orders(chain []link) sim.Orders {
	var orders sim.Orders
	queued := make([][]int, len(s.Classes)) // by class, in order of arrival
	begin := func(classes []uint32) {
		for _, class := range classes {
			orders.Second = append(orders.Second, queued[class][0])
			queued[class] = queued[class][1:]
		}
	}
	leastAlpha := make([]int64, len(chain)+1) // of the jobs from each step on
	leastAlpha[len(chain)] = noAlpha
	for i, l := range slices.Backward(chain) {
		leastAlpha[i] = min(leastAlpha[i+1], s.Jobs[l.job].Alpha)
	}
	floor := moves.Floor{Level: s.Pool, Running: moves.Idle}
	stepper := moves.Stepper{Model: s.Model}
	for i, l := range chain {
		job, from := &s.Jobs[l.job], floor
		orders.First = append(orders.First, s.Original[l.job])
		queued[job.Class] = append(queued[job.Class], s.Original[l.job])
		stepper.From(&from)
		stepper.Visit = func(*moves.Step) bool {
			if l.way > 0 {
				l.way--
				return true
			}
			begin(stepper.Begun())
			floor = *stepper.Floor()
			floor.Waiting = slices.Clone(floor.Waiting)
			begin(s.Settle(&floor, leastAlpha[i+1], nil))
			return false
		}
		stepper.Start(job)
	}
	begin(floor.Waiting)
	if s.mirrored {
		return orders.Mirror()
	}
	return orders
}
