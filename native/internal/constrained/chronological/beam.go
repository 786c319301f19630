package chronological

import (
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/native/internal/plain/lagrangian"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

const (
	// A layer may fill to overfill * width states before it is trimmed.
	overfill = 3
	// A layer is large if it has over 1/largeShare of the states of the largest so far.
	largeShare = 20
	// The work of a transition, and of a bound for each job.
	transitionWork, boundWork = 100, 14
)

// goal is what a beam search is for.
type goal uint8

const (
	// goodSchedule keeps the states that look best, to the last layer.
	goodSchedule goal = iota
	// highBound keeps the states with the least bounds. Once it has discarded one, those
	// with no lower a bound cannot change its result, so it mostly ends early.
	highBound
	// leastIdle keeps the states with the least idleScore.
	leastIdle
)

// beam makes the beam searches of one problem.
type beam struct {
	*constrained.Model
	orders
	problem      *subsolver.Problem
	all          set
	predecessors []set // by job
	permutation  bool
	goal         goal
	meanSquare   float64            // of the jobs' sizes, for the goal leastIdle
	tables       *lagrangian.Tables // may be nil
	expanders    []*expander        // one for each worker so far

	// For iterative deepening:
	threshold  int64 // a state whose bound reaches it is pruned
	mostStates int64 // once a search has expanded more, the threshold falls to 0
	expanded   int64
	frontier   []float64 // by job: the share of the states of its last large layer that have not started it

	next        *layer
	transitions [][]transition // by layer and state
	upper       int64          // the makespan to beat, as it was last seen
	supply      int64          // that is useful for it
	workers     int
	parallel    bool // the present search can use every worker
	overflowed  bool // a queue was too long for a key
}

func newBeam(problem *subsolver.Problem, model *constrained.Model) *beam {
	n := len(model.Jobs)
	b := &beam{
		Model:        model,
		orders:       ordersOf(model),
		problem:      problem,
		goal:         goodSchedule,
		workers:      1,
		threshold:    constraint.Never,
		mostStates:   constraint.Never,
		all:          1<<n - 1,
		predecessors: make([]set, n),
		permutation:  model.Mode == shop.Permutation,
	}
	b.expanders = []*expander{{beam: b}}
	for j := range model.Jobs {
		for _, other := range model.Jobs[j].Predecessors {
			b.predecessors[j] |= 1 << other
		}
	}
	return b
}

// search makes one beam search. It returns a lower bound for the schedules without
// preemption, or false if it was told to stop.
func (b *beam) search(task *subsolver.Task, width int) (lower int64, completed bool) {
	current := &layer{states: []state{{}}}
	b.next, b.transitions = &layer{}, b.transitions[:0]
	discarded := constraint.Never
	b.expanded = 0
	largest := 0
	defer func() { b.next, b.transitions = nil, nil }()
	for range 2 * len(b.Jobs) {
		b.next.reset(discarded)
		if !b.expandAll(task, current, width) {
			return 0, false
		}
		b.next.trim(width)
		discarded = b.next.discarded
		if largest = max(largest, len(b.next.states)); b.goal == highBound && len(b.next.states) > largest/largeShare {
			b.noteFrontier(b.next.states)
		}
		transitions := make([]transition, len(b.next.states))
		for i := range transitions {
			transitions[i] = b.next.states[i].transition
		}
		b.transitions = append(b.transitions, transitions)
		current, b.next = b.next, current
	}
	for i := range current.states {
		if current.states[i].free[constraint.M2] < b.problem.Upper() {
			b.problem.Offer(b.replay(int32(i)))
		}
	}
	return min(discarded, b.toBeat()), true
}

// toBeat returns the bound at which a state is pruned.
func (b *beam) toBeat() int64 { return min(b.problem.Upper(), b.threshold) }

// expandAll fills the next layer, from a block of states at a time. The workers only read that layer, and their children are added in between.
func (b *beam) expandAll(task *subsolver.Task, current *layer, width int) bool {
	const longestShare, blocks = 1024, 16
	var reader lagrangian.Reader
	if b.tables != nil {
		reader = b.tables.Reader(b.expanders[0].relaxation.model, false)
	}
	for first := 0; first < len(current.states); {
		b.upper = b.toBeat()
		b.supply = b.UsefulSupply(b.upper)
		workers, share := 1, min(1+width/blocks, longestShare)
		if b.parallel = share == longestShare; b.parallel {
			workers = min(b.workers, task.Budget().Workers)
		}
		for len(b.expanders) < workers {
			b.expanders = append(b.expanders, &expander{beam: b, relaxation: newRelaxation(b.Model)})
		}
		end := min(first+workers*share, len(current.states))
		subsolver.Together(workers, func(worker int) {
			e := b.expanders[worker]
			e.relaxation.Reader = reader
			e.expandEach(current.states, first+(end-first)*worker/workers, first+(end-first)*(worker+1)/workers)
		})
		var work int64
		for _, e := range b.expanders[:workers] {
			work += e.work + b.addChildren(e, width)
		}
		task.Count(int64(end - first))
		if b.expanded += int64(end - first); b.expanded > b.mostStates {
			b.threshold = 0
		}
		if first = end; !task.Spend(work) {
			return false
		}
	}
	return true
}

// addChildren adds those of an expander to the next layer, and returns its work.
func (b *beam) addChildren(e *expander, width int) int64 {
	b.next.discarded = min(b.next.discarded, e.overflow)
	b.overflowed = b.overflowed || e.overflow < constraint.Never
	for i := range e.children {
		child := &e.children[i]
		if bucket := b.next.bucket(child.key); !b.next.dominated(bucket, child) {
			b.next.add(bucket, child)
		}
		if len(b.next.states) > overfill*width {
			b.next.trim(width)
			b.next.index(len(b.next.buckets))
		}
	}
	return transitionWork * int64(len(e.children))
}

// limit returns the bound from which a state cannot change the result of the beam search.
func (b *beam) limit() int64 {
	if b.goal == highBound {
		return min(b.upper, b.next.discarded)
	}
	return b.upper
}

func (b *beam) noteFrontier(states []state) {
	const samples = 256
	b.frontier = make([]float64, len(b.Jobs))
	for i := range samples {
		for rest := b.all &^ states[i*len(states)/samples].begun[constraint.M1]; rest != 0; rest &= rest - 1 {
			b.frontier[rest.first()] += 1.0 / samples
		}
	}
}
