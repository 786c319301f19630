// Package priced is a Lagrangian bound for the modes without preemption.
//
// It walks the states of package moves but forgets which jobs have started,
// keeping only how many, and their net gain. A walk of n steps may then use a job
// twice and another never. Each use earns the job's price, and all prices are
// paid back at the end. A real schedule is such a walk and breaks even, so the
// cheapest walk is a lower bound at any prices. An ascent on the prices raises it.
package priced

import (
	"cmp"
	"math"
	"slices"

	"example.com/f2rp/native/internal/moves"
)

// kind is a set of equal jobs, which share a price.
type kind struct {
	moves.Job
	count int
	gain  int // in rungs
}

// node is a floor at time zero. Its Level is the pool when the gain is highest.
type node struct {
	moves.Floor
	lowest int   // the lowest rung at which the floor can occur
	row    int   // its costs lie at this place in a layer, plus the rung
	drain  int64 // the time to finish what is under way
	arcs   []arc
}

// arc starts a job at once, or waits for M2 to finish one.
type arc struct {
	cost    cost
	to, row int32 // a node, and its row
	kind    int16 // waits for none
	lowest  int16 // the lowest rung at which it can be taken
}

const waits = -1

// graph holds the floors that can occur. The net gain so far is counted in
// rungs of a ladder, whose top is V plus every gain.
type graph struct {
	*moves.Model
	scale
	kinds     []kind
	kindOf    []int // by job
	top, unit int64 // the pool at the top rung, and between rungs
	rungs     int
	low, high []int // the rungs that can be reached, by step

	nodes     []node
	order     []int32 // of nodes, each after those that it can wait for
	index     map[uint64]int32
	layerSize int   // costs for one step
	work      int64 // arcs times rungs, summed over the steps

	built, arcCount int  // nodes that have their arcs, and those arcs
	unsound         bool // arcs are missing, or two floors have one hash
	leastAlpha      int64
	classCount      []int
}

// maxRungs and maxKinds keep the indices of an arc small.
const (
	maxRungs = 1024
	maxKinds = 1024
)

// newGraph returns a graph with its first node, or nil if the instance is too varied.
func newGraph(m *moves.Model) *graph {
	g := &graph{Model: m, top: m.Pool, index: map[uint64]int32{}, leastAlpha: math.MaxInt64, classCount: make([]int, len(m.Classes))}
	g.scale = newScale(m.Jobs)
	var span int64
	for _, job := range m.Jobs {
		if !job.Repeat {
			g.kinds = append(g.kinds, kind{Job: job})
		}
		g.kinds[len(g.kinds)-1].count++
		g.kindOf = append(g.kindOf, len(g.kinds)-1)
		g.classCount[job.Class]++
		g.leastAlpha = min(g.leastAlpha, job.Alpha)
		gain := job.Beta - job.Alpha
		g.top, span, g.unit = g.top+max(0, gain), span+max(gain, -gain), gcd(g.unit, max(gain, -gain))
	}
	g.unit = max(g.unit, 1)
	if len(g.kinds) > maxKinds || span/g.unit >= maxRungs {
		return nil
	}
	g.rungs = int(span/g.unit) + 1
	var gains []int
	for k := range g.kinds {
		g.kinds[k].gain = int((g.kinds[k].Beta - g.kinds[k].Alpha) / g.unit)
		gains = append(gains, slices.Repeat([]int{g.kinds[k].gain}, g.kinds[k].count)...)
	}
	slices.Sort(gains)
	g.low, g.high = []int{g.rung(m.Pool)}, []int{g.rung(m.Pool)}
	for step, gain := range gains {
		g.low, g.high = append(g.low, g.low[step]+gain), append(g.high, g.high[step]+gains[len(gains)-1-step])
	}
	g.intern(&moves.Floor{Level: g.top, Running: moves.Idle})
	return g
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// rung returns the lowest rung at which the pool, with nothing under way, holds units.
func (g *graph) rung(units int64) int { return int(max(0, int64(g.rungs-1)-(g.top-units)/g.unit)) }

func floorHash(f *moves.Floor) uint64 { return f.Hash(moves.Mix(moves.Seed, uint64(f.Free2-f.Free1))) }

// intern returns the node of a floor.
func (g *graph) intern(f *moves.Floor) int32 {
	hash := floorHash(f)
	if i, known := g.index[hash]; known {
		old := &g.nodes[i]
		g.unsound = g.unsound || old.Free2 != f.Free2-f.Free1 || old.Running != f.Running || !slices.Equal(old.Waiting, f.Waiting)
		return i
	}
	n := node{Floor: moves.Floor{Free2: f.Free2 - f.Free1, Level: f.Level, Running: f.Running, Waiting: slices.Clone(f.Waiting)}}
	n.lowest, n.drain = g.rung(g.top-min(f.Level, g.top)), n.Free2
	n.row, g.layerSize = g.layerSize-n.lowest, g.layerSize+g.rungs-n.lowest
	for _, class := range n.Waiting {
		n.drain += g.Classes[class].Q
	}
	g.index[hash] = int32(len(g.nodes))
	g.nodes = append(g.nodes, n)
	return int32(len(g.nodes) - 1)
}

// grow gives the next node its arcs, and reports whether there was such a node.
func (g *graph) grow(stepper *moves.Stepper) bool {
	if g.built == len(g.nodes) {
		return false
	}
	from, fromLowest := g.nodes[g.built].Floor, g.nodes[g.built].lowest
	var arcs []arc
	link := func(to *moves.Floor, kind, lowest int) {
		g.Settle(to, g.leastAlpha, nil)
		i := g.intern(to)
		arcs = append(arcs, arc{cost: g.costOf(to.Free1), to: i, row: int32(g.nodes[i].row), kind: int16(kind), lowest: int16(lowest)})
	}
	g.waitsFrom(from, func(to *moves.Floor) { link(to, waits, fromLowest) })
	stepper.From(&from)
	for k := range g.kinds {
		job := &g.kinds[k].Job
		// The job's gain counts from its start here, and is out with its beta.
		need := max(job.Alpha, job.Beta)
		if need > from.Level || underWay(&from, job.Class) == g.classCount[job.Class] {
			continue
		}
		stepper.Visit = func(*moves.Step) bool {
			to := stepper.Floor()
			to.Level += job.Alpha - job.Beta
			link(to, k, g.rung(g.top-from.Level+job.Alpha))
			return len(arcs) <= maxArcs
		}
		g.unsound = g.unsound || !stepper.Start(job)
	}
	slices.SortStableFunc(arcs, func(a, b arc) int { return int(a.lowest - b.lowest) })
	g.nodes[g.built].arcs = slices.Clone(arcs)
	g.built++
	g.arcCount += len(arcs)
	return true
}

// waitsFrom visits the floors after M2 finishes one more job while M1 waits.
func (g *graph) waitsFrom(from moves.Floor, visit func(*moves.Floor)) {
	finish := func(class uint32, time int64, waiting []uint32) {
		visit(&moves.Floor{Free1: time, Free2: time, Level: from.Level + g.Classes[class].Beta, Running: moves.Idle, Waiting: waiting})
	}
	if from.Running != moves.Idle {
		finish(from.Running, from.Free2, slices.Clone(from.Waiting))
		return
	}
	for i, class := range from.Waiting {
		if i == 0 || !g.OneOrder && class != from.Waiting[i-1] {
			finish(class, g.Classes[class].Q, slices.Delete(slices.Clone(from.Waiting), i, i+1))
		}
	}
}

func underWay(f *moves.Floor, class uint32) int {
	count := 0
	if f.Running == class {
		count++
	}
	for _, waiting := range f.Waiting {
		if waiting == class {
			count++
		}
	}
	return count
}

// finish orders the nodes of a complete graph, and counts the work of one pass.
func (g *graph) finish() {
	load := func(i int32) int {
		if g.nodes[i].Running == moves.Idle {
			return 2 * len(g.nodes[i].Waiting)
		}
		return 2*len(g.nodes[i].Waiting) + 1
	}
	arcsFrom := make([]int64, g.rungs)
	for i, n := range g.nodes {
		g.order = append(g.order, int32(i))
		for _, a := range n.arcs {
			arcsFrom[a.lowest]++
		}
	}
	slices.SortStableFunc(g.order, func(a, b int32) int { return cmp.Compare(load(a), load(b)) })
	for step := range g.Jobs {
		for lowest, count := range arcsFrom {
			if rungs := g.high[step] - max(lowest, g.low[step]) + 1; g.rungs == 1 {
				g.work += 2 * count
			} else if rungs > 0 {
				g.work += count * int64(8+rungs)
			}
		}
	}
}
