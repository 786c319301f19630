package chronological

import (
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/native/internal/plain/bound"
	"example.com/f2rp/native/internal/subsolver"
	"example.com/f2rp/shop"
)

const (
	// A layer may fill to so many times the width before it is trimmed.
	overfill = 3
	// The work of a step, and of a bound for each job.
	stepWork, boundWork = 100, 14
)

// goal is what a pass is for.
type goal uint8

const (
	// goodSchedule keeps the states that look best, to the last layer.
	goodSchedule goal = iota
	// nearSchedule does so too, within a leaning.
	nearSchedule
	// highBound keeps the states with the least bounds. Once it has dropped one, those
	// with no lower a bound cannot change its result, so it mostly ends early.
	highBound
)

// passer makes passes through the layers of one contest.
type passer struct {
	*constrained.Model
	orders
	problem  *subsolver.Problem
	all      set
	before   []set // by job, those that it comes after
	oneOrder bool

	goal    goal
	leaning // for nearSchedule

	next       *layer
	links      [][]link // by layer and state
	upper      int64    // the makespan to beat, as it was last seen
	supply     int64    // that is useful for it
	work       int64    // not yet spent
	overflowed bool     // a queue was too long for a key
	left       [2]int64 // the work on each machine that the state being expanded has not begun
	loads      []bound.Load
}

func newPasser(problem *subsolver.Problem, model *constrained.Model) *passer {
	n := len(model.Jobs)
	p := &passer{
		Model:    model,
		orders:   ordersOf(model),
		problem:  problem,
		goal:     goodSchedule,
		all:      1<<n - 1,
		before:   make([]set, n),
		oneOrder: model.Mode == shop.Permutation,
	}
	for j := range model.Jobs {
		for _, other := range model.Jobs[j].Before {
			p.before[j] |= 1 << other
		}
	}
	return p
}

// pass returns the least bound of a state that it dropped, or false if it was told to stop.
func (p *passer) pass(task *subsolver.Task, width int) (dropped int64, whole bool) {
	current := &layer{states: []state{{}}}
	p.next, p.links, dropped = &layer{}, p.links[:0], constraint.Never
	defer func() { p.next, p.links = nil, nil }()
	for range 2 * len(p.Jobs) {
		p.next.reset(dropped)
		if !p.expandAll(task, current, width) {
			return 0, false
		}
		p.next.trim(width)
		dropped = p.next.dropped
		links := make([]link, len(p.next.states))
		for i := range links {
			links[i] = p.next.states[i].link
		}
		p.links = append(p.links, links)
		current, p.next = p.next, current
	}
	for i := range current.states {
		if current.states[i].free[constraint.M2] < p.problem.Upper() {
			p.problem.Offer(p.replay(int32(i)))
		}
	}
	return dropped, true
}

func (p *passer) expandAll(task *subsolver.Task, current *layer, width int) bool {
	const batch = 50_000
	for i := range current.states {
		p.upper = p.problem.Upper()
		p.supply = p.UsefulSupply(p.upper)
		if from := &current.states[i]; from.bound < p.limit() {
			p.expand(from, int32(i))
			task.Count(1)
		}
		if len(p.next.states) > overfill*width {
			p.next.trim(width)
			p.next.index(len(p.next.heads))
		}
		if p.work += stepWork; p.work > batch {
			if !task.Spend(p.work) {
				return false
			}
			p.work = 0
		}
	}
	return true
}

// limit returns the bound from which a state cannot change the result of the pass.
func (p *passer) limit() int64 {
	if p.goal == highBound {
		return min(p.upper, p.next.dropped)
	}
	return p.upper
}
