package statespace

import "sort"

// bucketIndex is an index of grid.buckets.
type bucketIndex int

// bucket is a resource bucket, with a coordinate on each axis. It is all that a relaxed
// path remembers of the jobs that it has started.
type bucket struct {
	pool  int64 // the supply + most of each axis: no set of jobs in it leaves a larger settled pool
	first int   // the index of its costs in a table
	nodes int   // how many nodes that pool allows; 0 if no set of jobs ends here
	work  int64 // to fill its costs
}

// grid is the buckets of a graph, phase by phase and row by row. The row counts the gains, and
// the column the losses. Every path goes from the first bucket to the last.
type grid struct {
	*graph
	buckets  []bucket
	columns  int
	perPhase bucketIndex
	strides  []bucketIndex // by kind: how far one job moves a path
	across   []int         // by kind: how many columns that is

	exactAxes bool // every set of jobs in a bucket leaves the same pool

	size int   // the costs in a table
	work int64 // to fill them
}

func newGrid(g *graph, gains, losses axis, p *phases) *grid {
	gr := &grid{graph: g, columns: len(losses.most), perPhase: bucketIndex(len(gains.most) * len(losses.most))}
	gr.exactAxes = gains.slack == 0 && losses.slack == 0
	for _, kind := range g.kinds {
		gr.strides = append(gr.strides, bucketIndex(gains.stride[kind.first]*gr.columns+losses.stride[kind.first]))
		gr.across = append(gr.across, losses.stride[kind.first])
	}
	arcsWith := g.countArcs()
	window := newWindow(g.Jobs, gains, losses, p)
	for i := range int(gr.perPhase) * len(p.supply) {
		phase, row, column := i/int(gr.perPhase), i/gr.columns%len(gains.most), i%gr.columns
		b := bucket{pool: p.supply[phase].Units + gains.most[row] + losses.most[column], first: gr.size}
		if window.admits(phase, row, column) {
			b.nodes = sort.Search(len(g.nodes), func(i int) bool { return g.nodes[i].minPool > b.pool })
		}
		if b.nodes > 0 {
			b.work = int64(3*len(g.kinds)+10*b.nodes) + 2*arcsWith(b.pool)
		}
		gr.buckets = append(gr.buckets, b)
		gr.size += b.nodes
		gr.work += b.work
	}
	return gr
}

// countArcs returns a function that says about how many arcs a pool allows.
func (g *graph) countArcs() func(pool int64) int64 {
	const parts = 1024
	part := func(l level) int64 { return min(parts, parts*int64(l)/int64(g.levelOf(g.capacity)+1)) }
	var counts [parts + 1]int64
	for at, n := range g.nodes {
		for _, a := range g.arcs[g.ranges[at].changes:g.ranges[at].end] {
			counts[part(max(a.minPool, g.levelOf(n.minPool)))]++
		}
	}
	for i := range parts {
		counts[i+1] += counts[i]
	}
	return func(pool int64) int64 { return counts[part(g.levelOf(pool))] }
}

// after returns the bucket that a job of some kind leads to, unless that is off the grid.
func (gr *grid) after(from bucketIndex, k kindIndex) (bucketIndex, bool) {
	to := from + gr.strides[k]
	return to, from%gr.perPhase+gr.strides[k] < gr.perPhase && int(from)%gr.columns+gr.across[k] < gr.columns
}

// isEnd reports whether a path is over: it is in the last bucket, with no job under way.
func (gr *grid) isEnd(i bucketIndex, at nodeIndex) bool {
	return at == 0 && int(i) == len(gr.buckets)-1
}

// vertexOf numbers the nodes of all buckets in topological order: a start leads to a
// later bucket, and a wait to an earlier node.
func (gr *grid) vertexOf(i bucketIndex, at nodeIndex) vertex {
	return vertex(gr.buckets[i].first + gr.buckets[i].nodes - 1 - int(at))
}
