package annealing

import (
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/shop"
)

// spacing is the distance in rank between two places of the order.
const spacing = 16

// slot is one place in the order on M1. M2 takes the jobs by rising rank, which
// is spacing times the place, plus the delay. So a job with no delay lets none
// pass it, and each spacing of delay lets one more.
type slot struct {
	job   int32
	delay int32
}

// mark is the state of the simulation before one place.
type mark struct {
	free     [2]int64 // when each machine is free
	worked   [2]int64 // how much of that time it has worked
	nextStop [2]int64 // no stop of that machine begins sooner
	level    int64    // the pool, with the returns and deliveries counted so far
	penalty  float64  // for all that is late, and all that the pool has lacked

	placed    int32 // how many jobs are on the line for M2
	returned  int32 // how many of them have had their beta counted
	delivered int32 // how many steps of the supply have been counted
}

// idle returns how long a machine has not worked.
func (m *mark) idle(machine constraint.Machine) int64 { return m.free[machine] - m.worked[machine] }

// ending is a job's end on M2.
type ending struct {
	time int64
	beta int64
}

// waiting is a job that has left M1, and lets others pass.
type waiting struct {
	job   int32
	rank  int64
	ready int64
}

// course is the simulation of one order.
type course struct {
	marks []mark   // before each place, and after the last
	line  []ending // in the order on M2
}

// chain is an order, and the means to time it. The order keeps to after. It may
// miss deadlines and fixed starts, or overdraw the pool, at a penalty.
type chain struct {
	*constrained.Model
	order   []slot
	place   []int32 // by job
	end     []int64 // by job; kept only for jobs that others come after
	current course
	trial   course

	typical  float64 // the mean length of an operation
	lackCost float64 // the penalty for each unit that the pool lacks

	waiting   []waiting
	oldEnds   []constrained.Entry // what a trial has overwritten in end
	recording shop.Schedule       // if not nil, each operation is written to it
}

func newChain(model *constrained.Model) *chain {
	n := len(model.Jobs)
	c := &chain{
		Model:   model,
		order:   make([]slot, n),
		place:   make([]int32, n),
		end:     make([]int64, n),
		current: course{marks: make([]mark, n+1), line: make([]ending, n)},
		trial:   course{marks: make([]mark, n+1), line: make([]ending, n)},
	}
	var work, moved float64
	for j := range model.Jobs {
		job := &model.Jobs[j]
		work += float64(job.Length[constraint.M1] + job.Length[constraint.M2])
		moved += float64(max(job.Gain(), -job.Gain()))
	}
	c.typical = max(1, work/float64(2*n))
	c.lackCost = c.typical / max(1, moved/float64(n))
	c.current.marks[0] = mark{level: model.Supply[0].Units, delivered: 1}
	return c
}

// start simulates the job at a place, and moves m on to the next. It reports
// false if the job comes after one that cannot have ended.
func (c *chain) start(m *mark, line []ending, place int) bool {
	s := c.order[place]
	job := &c.Jobs[s.job]
	from := max(m.free[constraint.M1], job.Head[constraint.M1])
	for _, other := range job.Before {
		if int(c.place[other]) > place || c.isWaiting(other) {
			return false
		}
		from = max(from, c.end[other])
	}
	for ; m.returned < m.placed && line[m.returned].time <= from; m.returned++ {
		m.level += line[m.returned].beta
	}
	if m.level < job.Alpha {
		from = max(from, c.awaitPool(m, line, job.Alpha))
	}
	m.level -= job.Alpha
	ready := c.run(m, constraint.M1, s.job, from)
	if s.delay == 0 && len(c.waiting) == 0 {
		c.finish(m, line, s.job, ready)
	} else {
		c.queue(m, line, place, ready)
	}
	return true
}

func (c *chain) isWaiting(job int32) bool {
	return slices.ContainsFunc(c.waiting, func(w waiting) bool { return w.job == job })
}

// awaitPool counts returns and deliveries until alpha is there, and returns that time.
func (c *chain) awaitPool(m *mark, line []ending, alpha int64) (time int64) {
	for m.level < alpha {
		returns, arrives := constraint.Never, constraint.Never
		if m.returned < m.placed {
			returns = line[m.returned].time
		}
		if int(m.delivered) < len(c.Supply) {
			arrives = c.Supply[m.delivered].Time
		}
		switch {
		case returns < arrives:
			time = returns
			m.level += line[m.returned].beta
			m.returned++
		case arrives < constraint.Never:
			time = arrives
			m.level += c.Supply[m.delivered].Units - c.Supply[m.delivered-1].Units
			m.delivered++
		default:
			m.penalty += c.lackCost * float64(alpha-m.level)
			m.level = alpha
		}
	}
	return time
}

// queue lets the job at a place wait, and sends on to M2 those that no later job passes.
func (c *chain) queue(m *mark, line []ending, place int, ready int64) {
	s := c.order[place]
	w := waiting{job: s.job, rank: spacing*int64(place) + int64(s.delay), ready: ready}
	at := len(c.waiting)
	for at > 0 && c.waiting[at-1].rank > w.rank {
		at--
	}
	c.waiting = slices.Insert(c.waiting, at, w)
	sent, last := 0, place == len(c.order)-1
	for ; sent < len(c.waiting) && (last || c.waiting[sent].rank < spacing*int64(place+1)); sent++ {
		c.finish(m, line, c.waiting[sent].job, c.waiting[sent].ready)
	}
	c.waiting = slices.Delete(c.waiting, 0, sent)
}

// finish puts a job on the line for M2.
func (c *chain) finish(m *mark, line []ending, j int32, ready int64) {
	job := &c.Jobs[j]
	end := c.run(m, constraint.M2, j, max(m.free[constraint.M2], ready, job.Head[constraint.M2]))
	line[m.placed] = ending{time: end, beta: job.Beta}
	m.placed++
	if end > job.Due {
		m.penalty += float64(end - job.Due)
	}
	if len(job.Behind) > 0 {
		c.oldEnds = append(c.oldEnds, constrained.Entry{Key: c.end[j], Job: j})
		c.end[j] = end
	}
}

// run places an operation as early as the stops allow, and returns its end.
func (c *chain) run(m *mark, machine constraint.Machine, j int32, start int64) int64 {
	job := &c.Jobs[j]
	end := start + job.Length[machine]
	if end > m.nextStop[machine] {
		start, end = c.Place(machine, start, job.Length[machine])
		m.nextStop[machine] = constraint.Never
		if ahead := c.Stops[machine].From(end); len(ahead) > 0 {
			m.nextStop[machine] = ahead[0].Start
		}
	}
	if start > job.Fixed[machine] {
		m.penalty += float64(start - job.Fixed[machine])
	}
	if c.recording != nil {
		c.record(machine, j, shop.Piece{Start: start, End: end})
	}
	m.free[machine] = end
	m.worked[machine] += job.Length[machine]
	return end
}
