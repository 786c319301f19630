package annealing

import (
	"cmp"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/shop"
)

const noJob = -1

// dispatcher is a parallel schedule generation scheme, for one crew on each machine, in O(n log n). It goes from
// event to event. Each fixed start comes at its time, and the other operations by earliest deadline first.
// Unlike an order of the annealer, it can pause one job for another.
type dispatcher struct {
	*constrained.Model
	pauses   bool
	schedule shop.Schedule
	stations [2]station

	time, gained        int64
	unendedPredecessors []int
	ended               int
}

// station is one machine of a dispatcher.
type station struct {
	machine    constraint.Machine
	byDeadline []int     // the jobs, by priority
	rank       []int     // by job, its position there
	fixed      []int     // the fixed starts that are to come, in order
	left       []int64   // by job, its work that is not done
	arriving   sim.Queue // jobs without a fixed start, by head
	ready      minTree   // by rank, what a job takes from the pool to go on

	running int
	piece   shop.Piece // of the running job, up to its end or the next downtime
}

// Dispatch returns a schedule, or nil if its rule misses a constraint. The guide, a list of the jobs, breaks ties.
// Work may pause only if pauses is set.
func Dispatch(model *constrained.Model, guide []int, pauses bool) shop.Schedule {
	n := len(model.Jobs)
	d := &dispatcher{Model: model, pauses: pauses, schedule: make(shop.Schedule, n), unendedPredecessors: make([]int, n)}
	for _, machine := range constraint.Machines {
		d.stations[machine] = newStation(model, machine, guide)
	}
	for j := range n {
		if d.unendedPredecessors[j] = len(d.Jobs[j].Predecessors); d.unendedPredecessors[j] == 0 {
			d.arrive(constraint.M1, j)
		}
	}
	for d.ended < n {
		if d.act(&d.stations[constraint.M2]) || d.act(&d.stations[constraint.M1]) {
			continue
		}
		next := min(d.nextEvent(&d.stations[constraint.M1]), d.nextEvent(&d.stations[constraint.M2]))
		if d.ended < n && (next <= d.time || next > d.Horizon) {
			return nil
		}
		d.time = next
	}
	if sim.Check(model.In, model.Mode, d.schedule) != nil {
		return nil
	}
	return d.schedule
}

func newStation(model *constrained.Model, machine constraint.Machine, guide []int) station {
	n, jobs := len(guide), model.Jobs
	s := station{machine: machine, byDeadline: slices.Clone(guide), rank: make([]int, n), left: make([]int64, n), ready: newMinTree(n), running: noJob}
	due := func(j int) int64 { return min(model.LatestEndOn(machine, &jobs[j]), constraint.Never/2) }
	slices.SortStableFunc(s.byDeadline, func(j, k int) int { return cmp.Compare(due(j), due(k)) })
	for rank, j := range s.byDeadline {
		if s.rank[j], s.left[j] = rank, jobs[j].Length[machine]; jobs[j].Fixed[machine] != constraint.Never {
			s.fixed = append(s.fixed, j)
		}
	}
	// At one time, what takes no time goes first, and whole jobs that take none go in the order of Lemma 1.
	key := func(j int) []int64 {
		job := &jobs[j]
		return []int64{
			job.Fixed[machine], min(1, job.Length[machine]), job.Head[constraint.M1],
			job.Length[constraint.M1], min(1, job.Length[constraint.M2]), sim.Lemma1Key(model.In.Jobs[j]), int64(j),
		}
	}
	slices.SortFunc(s.fixed, func(j, k int) int { return slices.Compare(key(j), key(k)) })
	return s
}

func (d *dispatcher) arrive(machine constraint.Machine, j int) {
	if job := &d.Jobs[j]; job.Fixed[machine] == constraint.Never {
		d.stations[machine].arriving.Push(job.Head[machine], int32(j))
	}
}

func (d *dispatcher) pool() int64 { return d.Supply.At(d.time) + d.gained }

// need returns what an operation takes from the pool to go on.
func (d *dispatcher) need(s *station, j int) int64 {
	if s.machine == constraint.M2 || d.schedule[j].M1 != nil {
		return 0
	}
	return d.Jobs[j].Alpha
}

func (d *dispatcher) nextFixedStart(s *station) int64 {
	if len(s.fixed) == 0 {
		return constraint.Never
	}
	return d.Jobs[s.fixed[0]].Fixed[s.machine]
}

// act does one thing on a machine at the present time, and reports whether there was any.
func (d *dispatcher) act(s *station) bool {
	for s.arriving.First() <= d.time {
		j := int(s.arriving.Pop())
		s.ready.set(s.rank[j], d.need(s, j))
	}
	isDue, mayPause := d.nextFixedStart(s) == d.time, d.pauses && d.time >= d.Now
	best := noJob
	if s.ready.least() <= d.pool() {
		best = s.byDeadline[s.ready.firstWithin(d.pool())]
	}
	switch {
	case s.running != noJob:
		if s.piece.End > d.time && (!mayPause || !isDue && (best == noJob || s.rank[best] > s.rank[s.running])) {
			return false
		}
		d.stop(s)
	case isDue:
		j := s.fixed[0]
		if d.need(s, j) > d.pool() || s.machine == constraint.M2 && (d.schedule[j].M1 == nil || d.stations[constraint.M1].left[j] > 0) {
			return false
		}
		s.fixed = s.fixed[1:]
		d.run(s, j)
	case best != noJob && d.fits(s, best):
		d.run(s, best)
	default:
		return false
	}
	return true
}

// fits reports whether an operation can go on now, and get clear of the next downtime and fixed start.
func (d *dispatcher) fits(s *station, j int) bool {
	length := s.left[j]
	if d.pauses {
		length = min(1, length)
	}
	return d.Downtime[s.machine].Fit(d.time, length) == d.time && d.time+length <= d.nextFixedStart(s)
}

func (d *dispatcher) run(s *station, j int) {
	d.gained -= d.need(s, j)
	s.ready.set(s.rank[j], absent)
	s.running, s.piece = j, shop.Piece{Start: d.time, End: d.time + s.left[j]}
	if ahead := d.Downtime[s.machine].From(d.time); len(ahead) > 0 {
		s.piece.End = min(s.piece.End, max(d.time, ahead[0].Start))
	}
}

// stop ends the running piece, and its operation if no work is left.
func (d *dispatcher) stop(s *station) {
	j := s.running
	pieces := s.machine.Pieces(&d.schedule[j])
	if s.piece.Start < d.time || *pieces == nil {
		*pieces = append(*pieces, shop.Piece{Start: s.piece.Start, End: d.time})
	}
	s.running, s.left[j] = noJob, s.left[j]-(d.time-s.piece.Start)
	switch {
	case s.left[j] > 0:
		s.ready.set(s.rank[j], 0)
	case s.machine == constraint.M1:
		d.arrive(constraint.M2, j)
	default:
		d.gained += d.Jobs[j].Beta
		d.ended++
		for _, next := range d.Jobs[j].Successors {
			if d.unendedPredecessors[next]--; d.unendedPredecessors[next] == 0 {
				d.arrive(constraint.M1, int(next))
			}
		}
	}
}

// nextEvent returns when a machine may next act. It is the present time if a fixed start has been missed.
func (d *dispatcher) nextEvent(s *station) int64 {
	next := min(d.nextFixedStart(s), s.arriving.First(), d.Supply.Reaches(d.Supply.At(d.time)+1))
	if d.time < d.Now {
		next = min(next, d.Now)
	}
	if s.running != noJob {
		return min(next, s.piece.End)
	}
	if ahead := d.Downtime[s.machine].From(d.time); len(ahead) > 0 && s.ready.least() != absent {
		return min(next, ahead[0].End)
	}
	return next
}
