package chronological

import (
	"cmp"
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/native/internal/plain/bound"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

// Slots is how many jobs a sliding search holds at once.
const Slots = 40

// sliding is a beam search with a rolling horizon, for a first schedule of many jobs with narrow time
// windows. It holds the next jobs by their latest starts. Once every state of a layer is done with
// a job, the next one takes its slot. It sees no job beyond those, so it proves nothing.
type sliding struct {
	*beam
	whole *constrained.Model
	held  []int // by slot, the job of the whole
	ahead []int // the jobs that have had no slot yet
}

// operation is a transition in the terms of the whole.
type operation struct {
	parent  int32
	job     int32
	machine constraint.Machine
	start   int64
}

// NewSliding returns a search of more than Slots jobs, which ends at the first schedule, or when a wider beam would not fit in memory bytes.
func NewSliding(problem *subsolver.Problem, model *constrained.Model, memory int64) *subsolver.Task {
	const bytesPerState = 2 * 24 // for each job
	return subsolver.NewTask(func(task *subsolver.Task) {
		order := model.ThriftyOrders()[0] // which keeps the precedences in a tie
		latest := func(j int) int64 { return min(model.Jobs[j].LatestStart, constraint.Never/2) }
		slices.SortStableFunc(order, func(j, k int) int { return cmp.Compare(latest(j), latest(k)) })
		for width := firstWidth; int64(width*bytesPerState*len(order)) <= memory && !problem.Found(); width *= widthGrowth {
			s := sliding{whole: model, held: slices.Clone(order[:Slots]), ahead: order[Slots:]}
			if s.hold(problem); !s.search(task, width) {
				return
			}
		}
	})
}

// hold makes a beam for the jobs that have a slot. A predecessor without one has ended.
func (s *sliding) hold(problem *subsolver.Problem) {
	part := *s.whole
	part.Jobs, part.In.Jobs = make([]constrained.Job, Slots), make([]shop.Job, Slots)
	for slot, j := range s.held {
		part.Jobs[slot], part.In.Jobs[slot] = s.whole.Jobs[j], s.whole.In.Jobs[j]
		part.Jobs[slot].Predecessors = nil
		for _, other := range s.whole.Jobs[j].Predecessors {
			if at := slices.Index(s.held, int(other)); at >= 0 {
				part.Jobs[slot].Predecessors = append(part.Jobs[slot].Predecessors, int32(at))
			}
		}
	}
	s.beam = newBeam(problem, &part)
	s.goal, s.meanSquare = leastIdle, meanSquareSize(part.In.Jobs)
}

// meanSquareSize returns the mean of size^2, weighted by p + q.
func meanSquareSize(jobs []shop.Job) float64 {
	var sum, work float64
	for _, job := range jobs {
		size := float64(bound.Size(job))
		sum += size * size * float64(job.P+job.Q)
		work += float64(job.P + job.Q)
	}
	return sum / max(1, work)
}

// slide gives the slots of the jobs that no state has any more to do with to the next jobs.
func (s *sliding) slide(states []state) {
	free := s.all
	for i := range states {
		at := &states[i]
		free &= at.begun[constraint.M2] &^ (1<<at.last[constraint.M1] | 1<<at.last[constraint.M2])
	}
	var taken set
	for ; free != 0 && len(s.ahead) > 0; free &= free - 1 {
		s.held[free.first()], s.ahead = s.ahead[0], s.ahead[1:]
		taken |= 1 << free.first()
	}
	if taken == 0 {
		return
	}
	for i := range states {
		states[i].begun[constraint.M1] &^= taken
		states[i].begun[constraint.M2] &^= taken
	}
	s.hold(s.problem)
}

// search makes one beam search. It returns false if it was told to stop, or there is a schedule.
func (s *sliding) search(task *subsolver.Task, width int) bool {
	current, next := &layer{states: []state{{}}}, &layer{}
	layers := make([][]operation, 2*len(s.whole.Jobs))
	for depth := range layers {
		s.next = next
		next.reset(constraint.Never)
		if !s.expandAll(task, current, width) || s.problem.Found() {
			return false
		}
		if next.trim(width); len(next.states) == 0 {
			return true
		}
		for i := range next.states {
			at, t := &next.states[i], next.states[i].transition
			start := at.free[t.machine] - s.Jobs[t.job].Length[t.machine]
			layers[depth] = append(layers[depth], operation{t.parent, int32(s.held[t.job]), t.machine, start})
		}
		s.slide(next.states)
		current, next = next, current
	}
	schedule, index := make(shop.Schedule, len(s.whole.Jobs)), int32(0)
	for _, operations := range slices.Backward(layers) {
		o := operations[index]
		*o.machine.Pieces(&schedule[o.job]) = []shop.Piece{{Start: o.start, End: o.start + s.whole.Jobs[o.job].Length[o.machine]}}
		index = o.parent
	}
	s.problem.Offer(schedule)
	return false
}

// idleScore estimates the sum of the times at which the two machines end. Large jobs cause more idle
// time than small ones. So to the work that is left it adds, for each job that has not started,
//
//	0.8 (size^2 - mean size^2) / capacity^2 (p + q).
func (e *expander) idleScore(at *state, capacity int64) float64 {
	const idleShare = 0.8
	weight := idleShare / float64(1+capacity) / float64(1+capacity)
	t := at.transition
	score := float64(at.free[constraint.M1] + e.left[constraint.M1] + at.free[constraint.M2] + e.left[constraint.M2] - e.Jobs[t.job].Length[t.machine])
	for rest := e.all &^ at.begun[constraint.M1]; rest != 0; rest &= rest - 1 {
		job := &e.Jobs[rest.first()]
		size := float64(max(job.Alpha, job.Beta))
		score += weight * (size*size - e.meanSquare) * float64(job.Length[constraint.M1]+job.Length[constraint.M2])
	}
	return score
}
