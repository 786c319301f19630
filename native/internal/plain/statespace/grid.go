package statespace

import "sort"

// cellIndex is a place in grid.cells.
type cellIndex int

// cell is a rung on each of the two ladders: all that a walk remembers of the
// jobs that it has started.
type cell struct {
	pool  int64 // no set of jobs in this cell leaves a larger settled pool
	first int   // the place of its costs in a table
	nodes int   // how many nodes that pool allows; 0 if no set of jobs ends here
	work  int64 // to fill its costs
}

// grid is the cells of a graph, row by row. A row is a rung of the gains, and a
// column a rung of the losses. Every walk goes from the first cell to the last.
type grid struct {
	*graph
	cells   []cell
	columns int
	strides []cellIndex // by kind: how far one job moves a walk
	across  []int       // by kind: how many columns that is

	exactLadders bool // every set of jobs in a cell leaves the same pool

	size int   // the costs in a table
	work int64 // to fill them
}

func newGrid(g *graph, gains, losses ladder) *grid {
	r := &grid{graph: g, columns: len(losses.most)}
	r.exactLadders = gains.slack == 0 && losses.slack == 0
	for _, kind := range g.kinds {
		r.strides = append(r.strides, cellIndex(gains.climb[kind.first]*r.columns+losses.climb[kind.first]))
		r.across = append(r.across, losses.climb[kind.first])
	}
	arcsWith := g.countArcs()
	for _, gained := range gains.most {
		for _, lost := range losses.most {
			c := cell{pool: g.Pool + gained + lost, first: r.size}
			c.nodes = sort.Search(len(g.nodes), func(i int) bool { return g.nodes[i].need > c.pool })
			if c.nodes > 0 {
				c.work = int64(3*len(g.kinds)+10*c.nodes) + 2*arcsWith(c.pool)
			}
			r.cells = append(r.cells, c)
			r.size += c.nodes
			r.work += c.work
		}
	}
	return r
}

// countArcs returns a function that says about how many arcs a pool allows.
func (g *graph) countArcs() func(pool int64) int64 {
	const parts = 1024
	part := func(l level) int64 { return min(parts, parts*int64(l)/int64(g.levelOf(g.capacity)+1)) }
	var counts [parts + 1]int64
	for _, a := range g.arcs {
		counts[part(a.need)]++
	}
	for i := range parts {
		counts[i+1] += counts[i]
	}
	return func(pool int64) int64 { return counts[part(g.levelOf(pool))] }
}

// after returns the cell that a job of some kind leads to, unless that is off the grid.
func (r *grid) after(from cellIndex, k kindIndex) (cellIndex, bool) {
	to := from + r.strides[k]
	return to, int(to) < len(r.cells) && int(from)%r.columns+r.across[k] < r.columns
}

// isEnd reports whether a walk is over: every job has started, and the floor is empty.
func (r *grid) isEnd(i cellIndex, at nodeIndex) bool { return at == 0 && int(i) == len(r.cells)-1 }

// spotOf numbers a node in a cell. A start leads to a later cell, and a wait to an earlier node.
func (r *grid) spotOf(i cellIndex, at nodeIndex) spot {
	return spot(r.cells[i].first + r.cells[i].nodes - 1 - int(at))
}
