package annealing

import (
	"slices"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/shop"
)

// queueRoom is how many more returns than crews a state holds. Beyond that two are
// counted as one, at the later time, which can only delay a start.
const queueRoom = 32

// shopState is the state of list scheduling before one position.
type shopState struct {
	time    int64        // the latest start on M1
	owed    int64        // all that was taken, less the returns that are counted
	free    [2][]int64   // when each crew is free, in order
	returns []completion // that are not counted yet, in order
	waiting []waiting    // by priority

	penalty    float64 // for each limit that is missed, and all that the pool has lacked
	cost       int64   // of lateness
	lateWeight float64 // the sum of the late costs of the jobs that are late
}

func (s *shopState) copyFrom(other *shopState) {
	own := *s
	*s = *other
	s.free = [2][]int64{append(own.free[0][:0], other.free[0]...), append(own.free[1][:0], other.free[1]...)}
	own.returns, own.waiting = append(own.returns[:0], other.returns...), append(own.waiting[:0], other.waiting...)
	s.returns, s.waiting = own.returns, own.waiting
}

// hasTimesOf reports whether two states are the same, apart from what they have cost.
func (s *shopState) hasTimesOf(other *shopState) bool {
	return s.time == other.time && s.owed == other.owed && slices.Equal(s.free[0], other.free[0]) &&
		slices.Equal(s.free[1], other.free[1]) && slices.Equal(s.returns, other.returns) && slices.Equal(s.waiting, other.waiting)
}

func (s *shopState) makespan() int64 { return slices.Max(s.free[constraint.M2]) }

// listTimer is list scheduling. The jobs start in the list's order, each as soon as the pool
// and a crew allow, and every operation gets the crew that has waited least for it.
type listTimer struct {
	*constrained.Model
	weights
	list *list
	last int     // the position after which no job may be left waiting
	end  []int64 // by job; kept only for jobs with successors

	oldEnds   []sim.Entry   // what has been overwritten in end
	recording shop.Schedule // if not nil, each operation is written to it
}

func newListTimer(model *constrained.Model, l *list) *listTimer {
	return &listTimer{Model: model, weights: weightsOf(model), list: l, last: len(model.Jobs) - 1, end: make([]int64, len(model.Jobs))}
}

func (t *listTimer) initial() shopState {
	return shopState{free: [2][]int64{make([]int64, t.Crews[constraint.M1]), make([]int64, t.Crews[constraint.M2])}}
}

// start simulates the job at a position. It reports false if a predecessor of it comes later.
func (t *listTimer) start(s *shopState, position int) bool {
	e := t.list.order[position]
	job := &t.Jobs[e.job]
	from := max(s.time, s.free[constraint.M1][0], job.Head[constraint.M1])
	for _, other := range job.Predecessors {
		if int(t.list.position[other]) > position {
			return false
		}
		for slices.ContainsFunc(s.waiting, func(w waiting) bool { return w.job == other }) {
			t.sendFirst(s)
		}
		from = max(from, t.end[other])
	}
	s.owed += job.Alpha
	var ready int64
	s.time, ready = t.run(s, constraint.M1, e.job, t.awaitPool(s, from))
	if e.delay == 0 && len(s.waiting) == 0 {
		t.finish(s, e.job, ready)
		return true
	}
	w := waiting{job: e.job, priority: spacing*int64(position) + int64(e.delay), ready: ready}
	at := len(s.waiting)
	for at > 0 && s.waiting[at-1].priority > w.priority {
		at--
	}
	s.waiting = slices.Insert(s.waiting, at, w)
	for isLast := position == t.last; len(s.waiting) > 0 && (isLast || s.waiting[0].priority < spacing*int64(position+1)); {
		t.sendFirst(s)
	}
	return true
}

// awaitPool returns the first time, from one on, at which the pool covers all that is owed, and counts the returns until then.
func (t *listTimer) awaitPool(s *shopState, from int64) int64 {
	for {
		counted := 0
		for ; counted < len(s.returns); counted++ {
			next := s.returns[counted]
			if next.time > from && (s.owed <= t.Supply[0].Units || len(t.Supply) > 1 && t.Supply.Reaches(s.owed) < next.time) {
				break
			}
			from, s.owed = max(from, next.time), s.owed-next.beta
		}
		s.returns = s.returns[:copy(s.returns, s.returns[counted:])]
		switch lacking := s.owed - t.Supply.Total(); {
		case s.owed <= t.Supply[0].Units:
			return from
		case lacking > 0 && len(s.waiting) > 0:
			t.sendFirst(s)
			continue
		case lacking > 0:
			s.penalty, s.owed = s.penalty+t.shortageCost*float64(lacking), t.Supply.Total()
		}
		return max(from, t.Supply.Reaches(s.owed))
	}
}

func (t *listTimer) sendFirst(s *shopState) {
	first := s.waiting[0]
	s.waiting = slices.Delete(s.waiting, 0, 1)
	t.finish(s, first.job, first.ready)
}

// finish gives a job to M2.
func (t *listTimer) finish(s *shopState, j int32, ready int64) {
	job := &t.Jobs[j]
	_, end := t.run(s, constraint.M2, j, max(s.free[constraint.M2][0], ready, job.Head[constraint.M2]))
	if end > job.Due && job.LateCost > 0 {
		s.cost, s.lateWeight = s.cost+job.Cost(end), s.lateWeight+float64(job.LateCost)
	}
	if end > job.LatestEnd {
		s.penalty += float64(end - job.LatestEnd)
	}
	if len(job.Successors) > 0 {
		t.oldEnds = append(t.oldEnds, sim.Entry{Key: t.end[j], Job: j})
		t.end[j] = end
	}
	if job.Beta == 0 {
		return
	}
	at := len(s.returns)
	for s.returns = append(s.returns, completion{}); at > 0 && s.returns[at-1].time > end; at-- {
		s.returns[at] = s.returns[at-1]
	}
	s.returns[at] = completion{time: end, beta: job.Beta}
	if len(s.returns) > t.Crews[constraint.M1]+t.Crews[constraint.M2]+queueRoom {
		at = len(s.returns) - 2
		s.returns[at+1].beta += s.returns[at].beta
		s.returns = slices.Delete(s.returns, at, at+1)
	}
}

// run places an operation as early as downtime allows. Some crew must be free from that time.
func (t *listTimer) run(s *shopState, machine constraint.Machine, j int32, from int64) (start, end int64) {
	job, free := &t.Jobs[j], s.free[machine]
	if start, end = from, from+job.Length[machine]; len(t.Downtime[machine]) > 0 {
		start, end = t.EarliestFit(machine, from, job.Length[machine])
	}
	if start > job.Fixed[machine] {
		s.penalty += float64(start - job.Fixed[machine])
	}
	if t.recording != nil {
		record(t.Model, t.recording, machine, j, shop.Piece{Start: start, End: end})
	}
	crew := len(free) - 1
	for free[crew] > start {
		crew--
	}
	for ; crew+1 < len(free) && free[crew+1] < end; crew++ {
		free[crew] = free[crew+1]
	}
	free[crew] = end
	return start, end
}

// timeAll simulates the whole order. It tells visit, unless that is nil, of the state before each position.
func (t *listTimer) timeAll(visit func(position int, s *shopState)) outcome {
	s := t.initial()
	for position := range t.Jobs {
		if visit != nil {
			visit(position, &s)
		}
		if t.oldEnds = t.oldEnds[:0]; !t.start(&s, position) {
			return worst
		}
	}
	return outcome{penalty: s.penalty, cost: s.cost, makespan: s.makespan()}
}

// schedule returns the schedule of the order, which must keep the precedences.
func (t *listTimer) schedule() shop.Schedule {
	t.recording = make(shop.Schedule, len(t.Jobs))
	defer func() { t.recording = nil }()
	t.timeAll(nil)
	return t.recording
}

// waiting is a job that has left M1, and lets others overtake it.
type waiting struct {
	job      int32
	priority int64
	ready    int64
}
