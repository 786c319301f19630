package statespace

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"example.com/f2rp/native/internal/plain/transition"
)

type (
	kindIndex int32 // an index of graph.kinds
	nodeIndex int32 // an index of graph.nodes
)

// kind is a set of equal jobs, which share a multiplier.
type kind struct {
	transition.Job
	first transition.JobIndex
	count int
}

// node is an aggregated machine state at time zero. Its Level is the pool at its very
// highest: the capacity, less what the jobs under way hold.
type node struct {
	transition.MachineState
	minPool int64 // the least settled pool with which the node is of use
}

// arc leads to another node. A start puts a job on M1 at once, and a wait lets
// M2 run a job from its queue while M1 stands still.
type arc struct {
	cost    cost
	to      nodeIndex
	kind    kindIndex // of the job that a start starts
	minPool level     // the least settled pool with which a start can be taken
}

// level is an amount of resource, shifted right to fit. A pool and a minPool are shifted
// alike, so pool >= minPool still holds afterwards.
type level int32

// arcRange locates a node's arcs: its changes of phase, its waits, and then its starts by rising minPool.
type arcRange struct {
	changes, waits, starts, end int32
}

// graph holds the aggregated states that can occur, whichever jobs have started.
type graph struct {
	*transition.Model
	scale
	aggregation
	kinds  []kind
	kindOf []kindIndex // by job
	nodes  []node      // the first has no job under way
	ranges []arcRange  // by node, once it is connected
	arcs   []arc
	index  map[key]nodeIndex

	capacity   int64 // V plus every gain
	leastAlpha int64 // less what may be delivered during one operation
	leastSize  int64
	classCount []int // by class: its jobs
	levelShift int   // the bits that a level lacks
	partial    bool  // see resolution
	hasPhases  bool
	forgets    bool // some arc forgets a waiting job
}

// newGraph returns a graph whose only node has no arcs yet.
func newGraph(m *transition.Model, res resolution, p *phases) *graph {
	g := &graph{
		Model:       m,
		scale:       newScale(m.Jobs),
		aggregation: newAggregation(m, res),
		index:       map[key]nodeIndex{},
		capacity:    m.Pool,
		partial:     res.partial,
		hasPhases:   len(p.supply) > 1,
		leastAlpha:  math.MaxInt64,
		leastSize:   math.MaxInt64,
		classCount:  make([]int, len(m.Classes)),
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
	g.leastAlpha = max(0, g.leastAlpha-p.mostWithin(m.Classes[len(m.Classes)-1].Q))
	g.levelShift = max(0, bits.Len64(uint64(g.capacity))-levelBits)
	g.intern(&transition.MachineState{Running: transition.Idle})
	return g
}

// levelBits leaves room in a level for a minPool of twice the capacity.
const levelBits = 29

func (g *graph) levelOf(units int64) level { return level(units >> g.levelShift) }

func (g *graph) changesOf(at nodeIndex) []arc { return g.arcs[g.ranges[at].changes:g.ranges[at].waits] }

func (g *graph) waitsOf(at nodeIndex) []arc { return g.arcs[g.ranges[at].waits:g.ranges[at].starts] }

func (g *graph) startsOf(at nodeIndex) []arc { return g.arcs[g.ranges[at].starts:g.ranges[at].end] }

// intern returns the node of an aggregated state, which it adds if it is new.
func (g *graph) intern(ms *transition.MachineState) nodeIndex {
	if i, known := g.index[g.keyOf(ms)]; known {
		return i
	}
	held := g.Held(ms)
	n := node{minPool: held}
	n.MachineState = transition.MachineState{
		Free2:   ms.Free2 - ms.Free1,
		Level:   g.capacity - held,
		Running: ms.Running,
		Waiting: slices.Clone(ms.Waiting),
	}
	if ms.Running != transition.Idle {
		n.minPool += g.leastAlpha // such a node has starts only
	}
	i := nodeIndex(len(g.nodes))
	g.nodes = append(g.nodes, n)
	g.index[g.keyOf(ms)] = i
	return i
}

// sortNodes puts the nodes of a complete graph in order of minPool, so that those of a
// bucket are a prefix. Each also comes after the nodes that its waits lead to.
func (g *graph) sortNodes() {
	order := make([]nodeIndex, len(g.nodes))
	for i := range order {
		order[i] = nodeIndex(i)
	}
	slices.SortFunc(order, func(i, k nodeIndex) int {
		a, b := &g.nodes[i], &g.nodes[k]
		return cmp.Or(cmp.Compare(a.minPool, b.minPool), len(a.Waiting)-len(b.Waiting), int(i-k))
	})
	position := make([]nodeIndex, len(order))
	for i, old := range order {
		position[old] = nodeIndex(i)
	}
	nodes := make([]node, 0, len(order))
	ranges := make([]arcRange, 0, len(order))
	arcs := make([]arc, 0, len(g.arcs))
	for _, old := range order {
		e := g.ranges[old]
		moved := int32(len(arcs)) - e.changes
		for _, a := range g.arcs[e.changes:e.end] {
			a.to = position[a.to]
			arcs = append(arcs, a)
		}
		nodes = append(nodes, g.nodes[old])
		ranges = append(ranges, arcRange{changes: e.changes + moved, waits: e.waits + moved, starts: e.starts + moved, end: e.end + moved})
	}
	for machines, old := range g.index {
		g.index[machines] = position[old]
	}
	g.nodes, g.ranges, g.arcs = nodes, ranges, arcs
}
