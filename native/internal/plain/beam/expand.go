package beam

import (
	"math"

	"example.com/f2rp/native/internal/plain/bound"
	"example.com/f2rp/native/internal/plain/transition"
)

// expander is one worker's means of putting the children of states in a layer.
type expander struct {
	*pass
	next *layer

	// Of the present state:
	survey      survey
	floor       transition.Floor
	bound       lowerBound
	idleAtClose []byMachine // by the job that starts next
	giveUpAt    int64       // the work at which the rest of its children are left out
	child       link

	upper   lowerBound // the makespan to beat
	best    finish     // the shortest complete schedule that it has not handed over
	dropped lowerBound // the least of the children that had too poor a rank
	skipped lowerBound // the least of the states whose children were not all listed
	tired   lowerBound // the least of those, where the reason was the cap on work
	work    int64

	// Room to work in:
	stepper    transition.Stepper
	trimmer    trimmer
	scratch    transition.Floor
	key        key
	ran        []transition.ClassIndex
	loads      []bound.Load
	endingJobs []transition.JobIndex
	_          [64]byte // keeps workers off each other's cache lines
}

// finish is the last link of a complete schedule, and its makespan.
type finish struct {
	link
	makespan int64
}

var noFinish = finish{makespan: math.MaxInt64}

func newExpander(p *pass) *expander {
	e := &expander{
		pass:        p,
		idleAtClose: make([]byMachine, len(p.Jobs)),
		best:        noFinish,
		dropped:     noBound,
		skipped:     noBound,
		tired:       noBound,
		trimmer:     trimmer{side: p.side},
	}
	e.stepper = transition.Stepper{Model: p.Model, Visit: e.visit}
	return e
}

// expand adds the children of a state to the next layer.
func (e *expander) expand(from *layer, index stateIndex) {
	st, k := from.at(index)
	e.upper = lowerBound(min(e.problem.Upper(), e.best.makespan))
	if st.bound >= e.upper {
		return
	}
	if e.work > reportWork && e.task.Budget().Cancelled() {
		e.skipped = min(e.skipped, st.bound) // the rest of a slow chunk would delay the stop
		return
	}
	e.bound = st.bound
	e.work += 60 + e.survey.take(e.pass, e.startedIn(k))
	e.readFloor(&e.floor, st, k)
	e.floor.Level = e.survey.settled - e.Held(&e.floor)
	if e.lazyOverlap && e.wantsOverlap() {
		e.bound = max(e.bound, e.overlapBound(noJob, &e.floor))
		if e.bound >= e.upper {
			return
		}
	}
	e.stepper.From(&e.floor)
	e.findIdleAtClose()

	e.giveUpAt = e.work + e.patience
	for _, j := range e.survey.candidates {
		e.child = link{parent: index, job: j}
		complete := e.stepper.Start(&e.Jobs[j])
		e.work += e.stepper.Work()
		if !complete {
			e.skipped = min(e.skipped, st.bound)
		}
		if e.work > e.giveUpAt {
			e.skipped = min(e.skipped, st.bound)
			e.tired = min(e.tired, st.bound)
			return
		}
	}
}

// visit considers one step, unless that is past a cap.
func (e *expander) visit(step *transition.Step) bool {
	if e.child.way == e.ways || e.work > e.giveUpAt {
		return false
	}
	e.consider(step)
	e.child.way++
	return true
}

// consider bounds a child, the cheapest bounds first, and adds it if it may still win.
func (e *expander) consider(step *transition.Step) {
	j := e.child.job
	e.work += 20
	makespan := max(e.johnsonBound(j, step), e.loadBound(j, step))
	if makespan >= e.upper {
		return
	}
	if len(e.survey.unstarted) == 1 {
		e.finish(step.Free2 + step.Backlog)
		return
	}
	// All that follows can only worsen the rank, so a full layer may refuse it now.
	idle := e.idleSoFar(j, step.Free1, step.Free2+step.Backlog)
	child := e.judge(makespan, idle, 0)
	if len(e.next.shards) == 1 && e.refuses(&e.next.shards[0], &child) {
		return
	}

	floor := e.stepper.Floor()
	e.ran = e.Settle(floor, e.survey.alphas.without(j), e.ran[:0])
	e.work += int64(30 + len(floor.Waiting))
	makespan, estimate := e.floorBound(j, floor, makespan)
	if makespan >= e.upper {
		return
	}
	if e.goal == leastIdleOnM1 {
		idle.m1 += floor.Free1 - step.Free1 // the wait for the next start, which covering compares too
	}
	child = e.judge(makespan, idle, estimate)
	e.add(&child, floor)
}

// floorBound raises a bound on the makespan by those that need the floor, until
// one reaches upper. It also returns the Lagrangian ones' estimate, or 0.
func (e *expander) floorBound(j transition.JobIndex, f *transition.Floor, known lowerBound) (lowerBound, float64) {
	var estimate float64
	if e.stars != nil {
		bound, exact := e.starsBound(j, f)
		known = max(known, bound)
		estimate = exact
	}
	if e.priced != nil && known < e.upper {
		bound, exact := e.pricedBound(j, f)
		known = max(known, bound)
		estimate = max(estimate, exact)
	}
	if !e.lazyOverlap && e.wantsOverlap() && known < e.upper {
		known = max(known, e.overlapBound(j, f))
	}
	return known, estimate
}

func (p *pass) wantsOverlap() bool { return p.bySize != nil && p.goal == leastMakespan }

// finish notes a complete schedule, if it is the best so far.
func (e *expander) finish(makespan int64) {
	if lowerBound(makespan) < e.upper {
		e.best = finish{link: e.child, makespan: makespan}
		e.upper = lowerBound(makespan)
	}
}

// idleSoFar returns how long each machine has stood idle, if with job j started
// they are done at these times.
func (e *expander) idleSoFar(j transition.JobIndex, done1, done2 int64) byMachine {
	job := &e.Jobs[j]
	return byMachine{
		m1: done1 - (e.side.loads.m1 - e.survey.work.m1 + job.P),
		m2: done2 - (e.side.loads.m2 - e.survey.work.m2 + job.Q),
	}
}

// A state's rank is its bound, with ties broken by the Lagrangian estimate and by
// the time that the machines have stood idle.
const (
	estimateWeight = 0.3
	idleWeight     = 0.05
)

// judge returns a child with its bound and rank for the goal of the pass. A bound
// of the parent holds for its children too, and idle time only grows.
func (e *expander) judge(makespan lowerBound, idle byMachine, estimate float64) state {
	child := state{link: e.child}
	switch e.goal {
	case leastIdleOnM1:
		child.bound = lowerBound(idle.m1)
		child.rank = rank(idle.m1)
	case leastIdleOnM2:
		child.bound = lowerBound(idle.m2)
		child.rank = rank(idle.m2)
	case leastMakespan:
		child.bound = max(e.bound, makespan)
		weight := idleWeight
		if e.priced != nil || e.stars != nil {
			weight /= 10 // their estimate breaks ties better
		}
		child.rank = rank(float64(child.bound) + estimateWeight*estimate + weight*float64(idle.m1+idle.m2))
	}
	return child
}

// refuses reports whether a shard is too full for a child, which then counts as dropped.
func (e *expander) refuses(s *shard, child *state) bool {
	if s.wants(child.rank) {
		return false
	}
	e.dropped = min(e.dropped, child.bound)
	return true
}

// add puts a child with this floor in the next layer.
func (e *expander) add(child *state, floor *transition.Floor) {
	e.key = append(e.key[:0], e.survey.started...)
	jobSet(e.key).add(child.job)
	setHash := mix(hashSeed, e.key)
	child.setHash = uint32(setHash>>32) & e.limits.hashMask
	s := e.next.shardOf(child)
	if e.refuses(s, child) {
		return
	}
	e.key = appendFloor(e.key, floor)
	child.hash = uint32(mix(setHash, e.key[e.words:])) & e.limits.hashMask
	child.free1 = floor.Free1
	child.free2 = floor.Free2
	e.work += int64(80 + 3*len(e.key))

	s.mu.Lock()
	defer s.mu.Unlock()
	s.add(child, e.key)
	if len(s.states) >= e.shardWidth+e.shardWidth/2+4 {
		e.trim(s)
	}
}

// trim cuts a shard down to the width of the pass.
func (e *expander) trim(s *shard) {
	e.trimmer.trim(s, e.shardWidth, e.upper, e.thinning)
	e.work += e.trimmer.work
	e.trimmer.work = 0
}
