package exact

import (
	"math"

	"example.com/f2rp/native/internal/moves"
)

// A long queue gives M2 far too many choices to list. A narrow pass takes
// maxWays of them for each job, and no pass spends more than maxWork on one
// state, or less if memory is short. What is left out counts as dropped.
const (
	maxWays = 64
	maxWork = 200_000_000
)

// expander is one worker's means of putting the children of states in a layer.
type expander struct {
	*pass
	rest    rest
	stepper moves.Stepper
	floor   moves.Floor
	key     []uint32
	ran     []uint32

	from, next *layer
	set        []uint32
	depth      int
	child      link
	bound      int64 // of the parent
	upper      int64
	lost       int64   // the least bound of what it has dropped
	lostRank   float64 // the least rank of a state that it did not expand in full
	work       int64
	giveUp     int64 // the work at which the present state is abandoned
	bestLink   link  // to the best complete schedule that it has seen,
	bestEnd    int64 // and its makespan
	_          [64]byte
}

// A state's rank is its bound, with ties broken by the time that the machines
// have stood idle, and by the priced bound if there is one.
const (
	idleWeight   = 0.05
	pricedWeight = 0.3
)

func newExpander(p *pass) *expander {
	e := &expander{pass: p, lost: math.MaxInt64, lostRank: math.Inf(1), bestEnd: math.MaxInt64}
	e.rest = rest{side: p.side, johnson: make([]int64, len(p.Jobs)), tails: make([][2]int64, len(p.Jobs))}
	e.stepper = moves.Stepper{Model: p.Model, Visit: e.visit}
	return e
}

// expand adds the children of a state, which has the given number in its layer.
func (e *expander) expand(st *state, key []uint32, number int) {
	if e.upper = min(e.race.Upper(), e.bestEnd); st.bound >= e.upper || e.thinning && e.outdone(st, key) {
		return
	}
	e.set, e.bound = key[:e.words], st.bound
	e.rest.survey(e.set, e.table)
	e.floor = moves.Floor{Free1: st.free1, Free2: st.free2, Level: e.rest.settled, Running: key[e.words], Waiting: key[e.words+1:]}
	for _, class := range key[e.words:] {
		if class != moves.Idle {
			e.floor.Level -= e.Classes[class].Beta
		}
	}
	e.stepper.From(&e.floor)
	e.rest.findTails(e.closing, e.floor.Waiting)
	e.work += int64(40 + 12*len(e.Jobs))
	e.giveUp = e.work + e.patience
	for _, j := range e.rest.candidates {
		e.child = link{parent: uint32(number), job: j}
		if e.work > e.giveUp || !e.stepper.Start(&e.Jobs[j]) {
			e.lost, e.lostRank = min(e.lost, st.bound), min(e.lostRank, st.rank)
		}
		e.work += e.stepper.Work()
	}
}

func (e *expander) visit(step *moves.Step) bool {
	e.consider(step)
	e.child.way++
	return e.child.way < e.ways && e.work <= e.giveUp
}

// consider bounds a child, the cheapest bound first, and adds it if it may still win.
func (e *expander) consider(step *moves.Step) {
	j, r := e.child.job, &e.rest
	job := &e.Jobs[j]
	e.work += 20
	bound := max(e.bound, r.machineBound(j, step))
	if bound >= e.upper {
		return
	}
	if r.count == 1 {
		if end := step.Free2 + step.Backlog; end < e.upper {
			e.bestLink, e.bestEnd, e.upper = e.child, end, end
		}
		return
	}
	idle := [2]int64{step.Free1 + r.p - job.P - e.loads[0], step.Free2 + step.Backlog + r.q - job.Q - e.loads[1]}
	if len(e.next.shards) == 1 && e.table == nil && e.drops(&e.next.shards[0], e.rank(bound, idle, 0), bound) {
		return
	}
	floor := e.stepper.Floor()
	e.ran = e.Settle(floor, r.alpha.without(j), e.ran[:0])
	e.work += int64(30 + len(floor.Waiting))
	var estimate float64
	if e.table != nil {
		var rest int64
		rest, estimate = e.table.Rest(floor, e.depth+1, r.settled+job.Beta-job.Alpha, r.prices-e.table.Price(int(j)))
		bound, estimate, e.work = max(bound, floor.Free1+rest), estimate+float64(floor.Free1), e.work+40
	}
	if r.bySize != nil && bound < e.upper && e.watched < 0 {
		bound, e.work = max(bound, r.overlapBound(j, floor)), e.work+int64(5*r.count)
	}
	if bound < e.upper {
		e.add(&state{free1: floor.Free1, free2: floor.Free2, bound: bound, rank: e.rank(bound, idle, estimate), link: e.child}, floor)
	}
}

// rank orders the states of a layer, the most promising first.
func (e *expander) rank(bound int64, idle [2]int64, priced float64) float64 {
	switch {
	case e.watched >= 0:
		return float64(idle[e.watched])
	case e.table != nil:
		return float64(bound) + pricedWeight*priced + idleWeight/10*float64(idle[0]+idle[1])
	default:
		return float64(bound) + idleWeight*float64(idle[0]+idle[1])
	}
}

// drops reports whether a shard is too full to want a state of this rank.
func (e *expander) drops(s *shard, rank float64, bound int64) bool {
	if rank < s.worstWanted() {
		return false
	}
	e.lost = min(e.lost, bound)
	return true
}

func (e *expander) add(st *state, floor *moves.Floor) {
	e.key = append(e.key[:0], e.set...)
	e.key[st.job/32] |= 1 << (st.job % 32)
	hash := floor.Hash(hashSet(e.key))
	st.hash = uint32(hash)
	s := e.next.shardOf(hash)
	if e.drops(s, st.rank, st.bound) {
		return
	}
	e.key = appendKey(e.key, floor)
	e.work += int64(80 + 3*len(e.key))
	s.mu.Lock()
	if s.add(st, e.key); len(s.states) >= e.shardWidth+e.shardWidth/2+4 {
		s.trim(e.shardWidth, e.upper)
	}
	s.mu.Unlock()
}
