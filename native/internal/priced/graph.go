package priced

import (
	"cmp"
	"math"
	"slices"

	"example.com/f2rp/native/internal/moves"
)

type (
	kindIndex int32 // a place in graph.kinds
	nodeIndex int32 // a place in graph.nodes
)

// kind is a set of equal jobs, which share a price.
type kind struct {
	moves.Job
	first moves.JobIndex
	count int
}

// node is a blurred floor at time zero. Its Level is the pool at its very
// highest: the capacity, less what the jobs under way hold.
type node struct {
	moves.Floor
	need   int64   // the least settled pool with which the node is of use
	starts []arc   // by rising need
	needs  []int64 // by start: the least settled pool with which it can be taken
	waits  []arc
}

// arc leads to another node. A start puts a job on M1 at once, and a wait lets
// M2 run a job from its queue while M1 stands still.
type arc struct {
	cost cost
	to   nodeIndex
	kind kindIndex // of the job that a start starts
}

// graph holds the floors that can occur, whichever jobs have started.
type graph struct {
	*moves.Model
	scale
	blur
	kinds  []kind
	kindOf []kindIndex // by job
	nodes  []node      // the first is the empty floor
	index  map[name]nodeIndex

	capacity   int64 // V plus every gain
	leastAlpha int64
	leastSize  int64
	classCount []int   // by class: its jobs
	needs      []int64 // of all starts, sorted, once the graph is complete
	arcCount   int
	forgets    bool // some arc forgets a waiting job
}

// newGraph returns a graph whose only node has no arcs yet.
func newGraph(m *moves.Model, f fineness) *graph {
	g := &graph{
		Model:      m,
		scale:      newScale(m.Jobs),
		blur:       newBlur(m, f),
		index:      map[name]nodeIndex{},
		capacity:   m.Pool,
		leastAlpha: math.MaxInt64,
		leastSize:  math.MaxInt64,
		classCount: make([]int, len(m.Classes)),
	}
	for j, job := range m.Jobs {
		if !job.Repeat {
			g.kinds = append(g.kinds, kind{Job: job, first: moves.JobIndex(j)})
		}
		g.kinds[len(g.kinds)-1].count++
		g.kindOf = append(g.kindOf, kindIndex(len(g.kinds)-1))
		g.classCount[job.Class]++
		g.capacity += max(0, job.Gain())
		g.leastAlpha = min(g.leastAlpha, job.Alpha)
		g.leastSize = min(g.leastSize, job.Size())
	}
	g.intern(&moves.Floor{Running: moves.Idle})
	return g
}

// intern returns the node of a blurred floor, which it adds if need be.
func (g *graph) intern(f *moves.Floor) nodeIndex {
	if i, known := g.index[g.nameOf(f)]; known {
		return i
	}
	held := g.Held(f)
	n := node{need: held}
	n.Floor = moves.Floor{
		Free2:   f.Free2 - f.Free1,
		Level:   g.capacity - held,
		Running: f.Running,
		Waiting: slices.Clone(f.Waiting),
	}
	if f.Running != moves.Idle {
		n.need += g.leastAlpha // such a node has starts only
	}
	i := nodeIndex(len(g.nodes))
	g.nodes = append(g.nodes, n)
	g.index[g.nameOf(f)] = i
	return i
}

// sortNodes puts the nodes of a complete graph in order of need, so that the
// nodes of a cell are the first few. Each also comes after those that it waits for.
func (g *graph) sortNodes() {
	order := make([]nodeIndex, len(g.nodes))
	for i := range order {
		order[i] = nodeIndex(i)
	}
	slices.SortFunc(order, func(i, k nodeIndex) int {
		a, b := &g.nodes[i], &g.nodes[k]
		return cmp.Or(cmp.Compare(a.need, b.need), len(a.Waiting)-len(b.Waiting), int(i-k))
	})
	place := make([]nodeIndex, len(order))
	nodes := make([]node, len(order))
	for i, old := range order {
		place[old] = nodeIndex(i)
		nodes[i] = g.nodes[old]
	}
	// The starts are laid end to end, in the order in which a table reads them.
	starts := make([]arc, 0, g.arcCount)
	for i := range nodes {
		n := &nodes[i]
		starts = append(starts, n.starts...)
		n.starts = starts[len(starts)-len(n.starts):]
		g.needs = append(g.needs, n.needs...)
		for _, arcs := range [][]arc{n.starts, n.waits} {
			for a := range arcs {
				arcs[a].to = place[arcs[a].to]
			}
		}
	}
	for floor, old := range g.index {
		g.index[floor] = place[old]
	}
	slices.Sort(g.needs)
	g.nodes = nodes
}
