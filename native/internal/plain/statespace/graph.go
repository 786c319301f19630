package statespace

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"example.com/f2rp/native/internal/plain/transition"
)

type (
	kindIndex int32 // a place in graph.kinds
	nodeIndex int32 // a place in graph.nodes
)

// kind is a set of equal jobs, which share a price.
type kind struct {
	transition.Job
	first transition.JobIndex
	count int
}

// node is a blurred floor at time zero. Its Level is the pool at its very
// highest: the capacity, less what the jobs under way hold.
type node struct {
	transition.Floor
	need int64 // the least settled pool with which the node is of use
}

// arc leads to another node. A start puts a job on M1 at once, and a wait lets
// M2 run a job from its queue while M1 stands still.
type arc struct {
	cost cost
	to   nodeIndex
	kind kindIndex // of the job that a start starts
	need level     // the least settled pool with which a start can be taken
}

// level is an amount of resource without its last bits, if it has too many. Both a
// need and a pool lose them, so a pool that meets a need still does.
type level int32

// exits are the ranges of a node's arcs: its waits, and then its starts by rising need.
type exits struct {
	waits, starts, end int32
}

// graph holds the floors that can occur, whichever jobs have started.
type graph struct {
	*transition.Model
	scale
	blur
	kinds  []kind
	kindOf []kindIndex // by job
	nodes  []node      // the first is the empty floor
	exits  []exits     // by node, once it is connected
	arcs   []arc
	index  map[name]nodeIndex

	capacity   int64 // V plus every gain
	leastAlpha int64
	leastSize  int64
	classCount []int // by class: its jobs
	levelShift int   // the bits that a level lacks
	forgets    bool  // some arc forgets a waiting job
}

// newGraph returns a graph whose only node has no arcs yet.
func newGraph(m *transition.Model, f fineness) *graph {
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
			g.kinds = append(g.kinds, kind{Job: job, first: transition.JobIndex(j)})
		}
		g.kinds[len(g.kinds)-1].count++
		g.kindOf = append(g.kindOf, kindIndex(len(g.kinds)-1))
		g.classCount[job.Class]++
		g.capacity += max(0, job.Gain())
		g.leastAlpha = min(g.leastAlpha, job.Alpha)
		g.leastSize = min(g.leastSize, job.Size())
	}
	g.levelShift = max(0, bits.Len64(uint64(g.capacity))-levelBits)
	g.intern(&transition.Floor{Running: transition.Idle})
	return g
}

// levelBits leaves room in a level for a need of twice the capacity.
const levelBits = 29

func (g *graph) levelOf(units int64) level { return level(units >> g.levelShift) }

func (g *graph) waitsOf(at nodeIndex) []arc { return g.arcs[g.exits[at].waits:g.exits[at].starts] }

func (g *graph) startsOf(at nodeIndex) []arc { return g.arcs[g.exits[at].starts:g.exits[at].end] }

// intern returns the node of a blurred floor, which it adds if need be.
func (g *graph) intern(f *transition.Floor) nodeIndex {
	if i, known := g.index[g.nameOf(f)]; known {
		return i
	}
	held := g.Held(f)
	n := node{need: held}
	n.Floor = transition.Floor{
		Free2:   f.Free2 - f.Free1,
		Level:   g.capacity - held,
		Running: f.Running,
		Waiting: slices.Clone(f.Waiting),
	}
	if f.Running != transition.Idle {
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
	for i, old := range order {
		place[old] = nodeIndex(i)
	}
	nodes := make([]node, 0, len(order))
	ranges := make([]exits, 0, len(order))
	arcs := make([]arc, 0, len(g.arcs))
	for _, old := range order {
		e := g.exits[old]
		moved := int32(len(arcs)) - e.waits
		for _, a := range g.arcs[e.waits:e.end] {
			a.to = place[a.to]
			arcs = append(arcs, a)
		}
		nodes = append(nodes, g.nodes[old])
		ranges = append(ranges, exits{waits: e.waits + moved, starts: e.starts + moved, end: e.end + moved})
	}
	for floor, old := range g.index {
		g.index[floor] = place[old]
	}
	g.nodes, g.exits, g.arcs = nodes, ranges, arcs
}
