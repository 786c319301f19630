package annealing

import (
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native/internal/anneal"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/shop"
)

// spacing is the distance in priority between two positions of the order.
const spacing = 16

// entry is one position in the order on M1. M2 takes the jobs by rising
//
//	priority = spacing * position + delay.
//
// So no job overtakes one without a delay, and each spacing of delay lets one more do so.
type entry struct {
	job   int32
	delay int32
}

// checkpoint is the state of the simulation before one position.
type checkpoint struct {
	free         [2]int64 // when each machine is free
	worked       [2]int64 // how much of that time it has worked
	nextDowntime [2]int64 // no downtime of that machine begins sooner
	level        int64    // the pool, with the returns and deliveries counted so far
	penalty      float64  // for all that is late, and all that the pool has lacked

	placed    int32 // how many jobs are in the sequence on M2
	returned  int32 // how many of them have had their beta counted
	delivered int32 // how many steps of the supply have been counted
}

// idle returns how long a machine has not worked.
func (m *checkpoint) idle(machine constraint.Machine) int64 {
	return m.free[machine] - m.worked[machine]
}

// completion is a job's end on M2.
type completion struct {
	time int64
	beta int64
}

// simulation is the timing of one order.
type simulation struct {
	checkpoints []checkpoint // before each position, and after the last
	completions []completion // in the order on M2
}

// evaluator is an order, and the means to time it. The order keeps the precedences. It may
// miss deadlines and fixed starts, or overdraw the pool, at a penalty.
type evaluator struct {
	*constrained.Model
	*list
	end     []int64 // by job; kept only for jobs with successors
	current simulation
	trial   simulation

	weights

	waiting   sim.Queue     // the jobs that have left M1 and let others overtake them, by priority and then by position
	ready     []int64       // by job: when it left M1, or notWaiting
	oldEnds   []sim.Entry   // what a trial has overwritten in end
	recording shop.Schedule // if not nil, each operation is written to it
}

func newEvaluator(model *constrained.Model, random *anneal.Random) *evaluator {
	n := len(model.Jobs)
	e := &evaluator{
		Model:   model,
		list:    newList(model, random),
		weights: weightsOf(model),
		end:     make([]int64, n),
		ready:   slices.Repeat([]int64{notWaiting}, n),
		current: simulation{checkpoints: make([]checkpoint, n+1), completions: make([]completion, n)},
		trial:   simulation{checkpoints: make([]checkpoint, n+1), completions: make([]completion, n)},
	}
	e.current.checkpoints[0] = checkpoint{level: model.Supply[0].Units, delivered: 1}
	return e
}

// weights put costs on the scale of time.
type weights struct {
	meanLength   float64 // of an operation
	shortageCost float64 // the penalty for each unit that the pool lacks
}

func weightsOf(model *constrained.Model) weights {
	var work, moved float64
	for j := range model.Jobs {
		job := &model.Jobs[j]
		work += float64(job.Length[constraint.M1] + job.Length[constraint.M2])
		moved += float64(max(job.Gain(), -job.Gain()))
	}
	n := float64(len(model.Jobs))
	meanLength := max(1, work/(2*n))
	return weights{meanLength, meanLength / max(1, moved/n)}
}

// start simulates the job at a position, and moves m on to the next. It reports
// false if a predecessor of the job cannot have ended.
func (e *evaluator) start(m *checkpoint, completions []completion, position int) bool {
	s := e.order[position]
	job := &e.Jobs[s.job]
	from := max(m.free[constraint.M1], job.Head[constraint.M1])
	for _, other := range job.Predecessors {
		if int(e.position[other]) > position || e.ready[other] != notWaiting {
			return false
		}
		from = max(from, e.end[other])
	}
	for ; m.returned < m.placed && completions[m.returned].time <= from; m.returned++ {
		m.level += completions[m.returned].beta
	}
	if m.level < job.Alpha {
		from = max(from, e.awaitPool(m, completions, job.Alpha))
	}
	m.level -= job.Alpha
	ready := e.run(m, constraint.M1, s.job, from)
	if s.delay == 0 && len(e.waiting) == 0 {
		e.finish(m, completions, s.job, ready)
	} else {
		e.queue(m, completions, position, ready)
	}
	return true
}

const notWaiting = -1

func (e *evaluator) clearWaiting() {
	for _, w := range e.waiting {
		e.ready[w.Job] = notWaiting
	}
	e.waiting = e.waiting[:0]
}

// awaitPool counts returns and deliveries until alpha is there, and returns that time.
func (e *evaluator) awaitPool(m *checkpoint, completions []completion, alpha int64) (time int64) {
	for m.level < alpha {
		returns, arrives := constraint.Never, constraint.Never
		if m.returned < m.placed {
			returns = completions[m.returned].time
		}
		if int(m.delivered) < len(e.Supply) {
			arrives = e.Supply[m.delivered].Time
		}
		switch {
		case returns < arrives:
			time = returns
			m.level += completions[m.returned].beta
			m.returned++
		case arrives < constraint.Never:
			time = arrives
			m.level += e.Supply[m.delivered].Units - e.Supply[m.delivered-1].Units
			m.delivered++
		default:
			m.penalty += e.shortageCost * float64(alpha-m.level)
			m.level = alpha
		}
	}
	return time
}

// queue lets the job at a position wait, and sends on to M2 those that no later job overtakes.
func (e *evaluator) queue(m *checkpoint, completions []completion, position int, ready int64) {
	s := e.order[position]
	const positionBits = 24
	e.waiting.Push((spacing*int64(position)+int64(s.delay))<<positionBits|int64(position), s.job)
	e.ready[s.job] = ready
	for last := position == len(e.order)-1; len(e.waiting) > 0 && (last || e.waiting.First()>>positionBits < spacing*int64(position+1)); {
		j := e.waiting.Pop()
		e.finish(m, completions, j, e.ready[j])
		e.ready[j] = notWaiting
	}
}

// finish puts a job in the sequence on M2.
func (e *evaluator) finish(m *checkpoint, completions []completion, j int32, ready int64) {
	job := &e.Jobs[j]
	end := e.run(m, constraint.M2, j, max(m.free[constraint.M2], ready, job.Head[constraint.M2]))
	completions[m.placed] = completion{time: end, beta: job.Beta}
	m.placed++
	if end > job.LatestEnd {
		m.penalty += float64(end - job.LatestEnd)
	}
	if len(job.Successors) > 0 {
		e.oldEnds = append(e.oldEnds, sim.Entry{Key: e.end[j], Job: j})
		e.end[j] = end
	}
}

// run places an operation as early as downtime allows, and returns its end.
func (e *evaluator) run(m *checkpoint, machine constraint.Machine, j int32, start int64) int64 {
	job := &e.Jobs[j]
	end := start + job.Length[machine]
	if end > m.nextDowntime[machine] {
		start, end = e.EarliestFit(machine, start, job.Length[machine])
		m.nextDowntime[machine] = constraint.Never
		if ahead := e.Downtime[machine].From(end); len(ahead) > 0 {
			m.nextDowntime[machine] = ahead[0].Start
		}
	}
	if start > job.Fixed[machine] {
		m.penalty += float64(start - job.Fixed[machine])
	}
	if e.recording != nil {
		record(e.Model, e.recording, machine, j, shop.Piece{Start: start, End: end})
	}
	m.free[machine] = end
	m.worked[machine] += job.Length[machine]
	return end
}
