package beam

import (
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/native/internal/plain/bound"
	"example.com/f2rp/native/internal/plain/lagrangian"
	"example.com/f2rp/native/internal/plain/transition"
)

// expander is one worker's means of branching: it puts the children of states in a layer.
type expander struct {
	*beamRun
	next   *layer
	reader lagrangian.Reader

	// Of the present state:
	remaining remaining
	machines  transition.MachineState
	bound     lowerBound
	tailIdle  [2]int64 // the tail bounds once one more job has started, by machine
	giveUpAt  int64    // the work at which the rest of its children are left out
	child     link

	upper      lowerBound // the incumbent's makespan
	best       solution   // the shortest complete schedule that it has not handed over
	discarded  lowerBound // the least bound of the children whose score was too poor
	truncated  lowerBound // the least bound of the states whose children were not all listed
	overworked lowerBound // the least bound of those that met the work limit
	work       int64

	// Room to work in:
	enumerator transition.Enumerator
	trimmer    trimmer
	key        key
	ran        []transition.ClassIndex
	loads      []bound.Load
	_          [64]byte // keeps workers off each other's cache lines
}

// solution is the last link of a complete schedule, and its makespan.
type solution struct {
	link
	makespan int64
}

var noSolution = solution{makespan: constraint.Never}

func newExpander(run *beamRun) *expander {
	e := &expander{
		beamRun:    run,
		best:       noSolution,
		discarded:  noBound,
		truncated:  noBound,
		overworked: noBound,
		trimmer:    trimmer{direction: run.direction},
	}
	e.enumerator = transition.Enumerator{Model: run.Model, Visit: e.visit}
	return e
}

// expand adds the children of a state to the next layer.
func (e *expander) expand(from *layer, index stateIndex) {
	st, k := from.at(index)
	e.upper = lowerBound(min(e.toBeat(), e.best.makespan))
	if st.bound >= e.upper {
		return
	}
	if e.work > reportWork && e.task.Budget().Cancelled() {
		e.truncated = min(e.truncated, st.bound) // the rest of a slow chunk would delay the stop
		return
	}
	e.bound = st.bound
	e.work += 60 + e.remaining.update(e, e.startedIn(k))
	e.readMachines(&e.machines, st, k)
	e.machines.Level = e.remaining.settled - e.Held(&e.machines)
	if e.lazyOverlap && e.wantsOverlap() {
		e.bound = max(e.bound, e.overlapBound(lagrangian.NoJob, &e.machines))
		if e.bound >= e.upper {
			return
		}
	}
	e.enumerator.From(&e.machines)
	e.findTailIdle()

	e.giveUpAt = e.work + e.workLimit
	for _, j := range e.remaining.candidates {
		e.child = link{parent: index, job: j}
		complete := e.enumerator.Start(&e.Jobs[j])
		e.work += e.enumerator.Work()
		if !complete || e.work > e.giveUpAt {
			e.truncated = min(e.truncated, st.bound)
		}
		if e.work > e.giveUpAt {
			e.overworked = min(e.overworked, st.bound)
			return
		}
	}
}

// visit considers one transition, unless that is past a limit.
func (e *expander) visit(tr *transition.Transition) bool {
	if e.child.ordinal == e.maxTransitions || e.work > e.giveUpAt {
		return false
	}
	e.consider(tr)
	e.child.ordinal++
	return true
}

// consider bounds a child, the cheapest bounds first, and adds it unless it is pruned.
func (e *expander) consider(tr *transition.Transition) {
	j := e.child.job
	e.work += 20
	makespan := max(e.johnsonBound(j, tr), e.loadBound(j, tr))
	if makespan >= e.upper {
		return
	}
	if len(e.remaining.unstarted) == 1 {
		e.best = solution{link: e.child, makespan: tr.Free2 + tr.Backlog} // at most loadBound, so below upper
		e.upper = lowerBound(e.best.makespan)
		return
	}
	// All that follows can only worsen the score, so a full layer may reject it now.
	idle1, idle2 := e.idleSoFar(j, tr.Free1, tr.Free2+tr.Backlog)
	child := e.evaluate(makespan, idle1, idle2, 0)
	if len(e.next.shards) == 1 && e.rejects(&e.next.shards[0], &child) {
		return
	}

	machines := e.enumerator.Successor()
	e.ran = e.Advance(machines, e.remaining.alphas.without(j), e.ran[:0])
	e.work += int64(30 + len(machines.Waiting))
	makespan, estimate := e.machineStateBound(j, machines, makespan)
	if makespan >= e.upper {
		return
	}
	if e.objective == minIdleOnM1 {
		idle1 += machines.Free1 - tr.Free1 // the wait for the next start, which dominance compares too
	}
	child = e.evaluate(makespan, idle1, idle2, estimate)
	e.add(&child, machines)
}

// machineStateBound raises a bound on the makespan by those that need the machine state,
// until one reaches upper. It also returns the greater Lagrangian bound before rounding, or 0.
func (e *expander) machineStateBound(j transition.JobIndex, ms *transition.MachineState, known lowerBound) (lowerBound, float64) {
	estimate, work := e.reader.Child(j, ms, int64(e.upper))
	e.work += work
	known = max(known, lowerBound(estimate.Bound))
	if !e.lazyOverlap && e.wantsOverlap() && known < e.upper {
		known = max(known, e.overlapBound(j, ms))
	}
	return known, estimate.Exact
}

func (run *beamRun) wantsOverlap() bool { return run.bySize != nil && run.objective == minMakespan }

// idleSoFar returns how long each machine has stood idle, if with job j started
// they are done at these times.
func (e *expander) idleSoFar(j transition.JobIndex, done1, done2 int64) (idle1, idle2 int64) {
	job := &e.Jobs[j]
	idle1 = done1 - (e.direction.loads[constraint.M1] - e.remaining.work[constraint.M1] + job.P)
	idle2 = done2 - (e.direction.loads[constraint.M2] - e.remaining.work[constraint.M2] + job.Q)
	return idle1, idle2
}

// score = bound + estimateWeight * the unrounded Lagrangian bound + idleWeight * the idle time so far.
const (
	estimateWeight = 0.3
	idleWeight     = 0.05
)

// evaluate returns a child with its bound and score for the objective of the run. A bound
// of the parent holds for its children too, and idle time only grows.
func (e *expander) evaluate(makespan lowerBound, idle1, idle2 int64, estimate float64) state {
	child := state{link: e.child}
	switch e.objective {
	case minIdleOnM1:
		child.bound = lowerBound(idle1)
		child.score = score(idle1)
	case minIdleOnM2:
		child.bound = lowerBound(idle2)
		child.score = score(idle2)
	case minMakespan:
		child.bound = max(e.bound, makespan)
		weight := idleWeight
		if e.reader.HasTable() {
			weight /= 10 // their estimate breaks ties better
		}
		child.score = score(float64(child.bound) + estimateWeight*estimate + weight*float64(idle1+idle2))
	}
	return child
}

// rejects reports whether a shard is too full for a child, which then counts as discarded.
func (e *expander) rejects(s *shard, child *state) bool {
	if s.wants(child.score) {
		return false
	}
	e.discarded = min(e.discarded, child.bound)
	return true
}

// add puts a child with this machine state in the next layer.
func (e *expander) add(child *state, machines *transition.MachineState) {
	e.key = append(e.key[:0], e.remaining.started...)
	jobSet(e.key).add(child.job)
	setHash := mix(hashSeed, e.key)
	child.setHash = uint32(setHash>>32) & e.limits.hashMask
	s := e.next.shardOf(child)
	if e.rejects(s, child) {
		return
	}
	e.key = appendMachines(e.key, machines)
	child.hash = uint32(mix(setHash, e.key[e.words:])) & e.limits.hashMask
	child.free1 = machines.Free1
	child.free2 = machines.Free2
	e.work += int64(80 + 3*len(e.key))

	s.mu.Lock()
	defer s.mu.Unlock()
	s.add(child, e.key)
	if len(s.states) >= e.shardWidth+e.shardWidth/2+4 {
		e.trim(s)
	}
}

// trim cuts a shard down to the width of the run.
func (e *expander) trim(s *shard) {
	e.work += e.trimmer.trim(s, e.shardWidth, e.upper, e.filtering)
}
