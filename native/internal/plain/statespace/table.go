package statespace

// Table holds the cheapest way to finish from every node in every cell, at one
// set of prices.
type Table struct {
	Mirrored bool // it is for the mirror of the instance

	*grid
	prices []cost // by kind
	costs  []cost // by cell, and then by node
}

// onward is what a start of one kind leads to from some cell.
type onward struct {
	first int32     // the place in costs of the cell that it reaches
	nodes nodeIndex // how many that cell has; 0 if the kind cannot start
	price cost
}

func newTable(r *grid) *Table {
	return &Table{grid: r, prices: make([]cost, len(r.kinds)), costs: make([]cost, r.size)}
}

func (t *Table) costsIn(i cellIndex) []cost {
	c := &t.cells[i]
	return t.costs[c.first : c.first+c.nodes]
}

// lookOnward fills in where each kind leads from a cell.
func (t *Table) lookOnward(from cellIndex, onwards []onward) {
	for k := range onwards {
		onwards[k] = onward{price: t.prices[k]}
		if to, onGrid := t.after(from, kindIndex(k)); onGrid {
			onwards[k].first = int32(t.cells[to].first)
			onwards[k].nodes = nodeIndex(t.cells[to].nodes)
		}
	}
}

// fill sets the costs of one cell from those of later cells.
func (t *Table) fill(i cellIndex, onwards []onward) {
	here := t.costsIn(i)
	if len(here) == 0 {
		return
	}
	pool := t.levelOf(t.cells[i].pool)
	t.lookOnward(i, onwards)
	for at := range nodeIndex(len(here)) {
		best := cheapestStart(t.startsOf(at), pool, onwards, t.costs)
		for _, a := range t.waitsOf(at) {
			best = min(best, a.cost+here[a.to])
		}
		if t.isEnd(i, at) {
			best = 0
		}
		here[at] = best
	}
}

// cheapestStart returns the least cost of going on by one of the starts that a pool allows.
func cheapestStart(starts []arc, pool level, onwards []onward, costs []cost) cost {
	best := unreachable
	for i := range starts {
		a := &starts[i]
		if a.need > pool {
			break
		}
		if next := &onwards[a.kind]; a.to < next.nodes {
			best = min(best, a.cost-next.price+costs[next.first+int32(a.to)])
		}
	}
	return best
}

// value returns the bound of a filled table, as a cost: the cheapest walk, with
// every job's price paid back.
func (t *Table) value() int64 {
	value := int64(t.costs[0])
	for k, price := range t.prices {
		value += int64(price) * int64(t.kinds[k].count)
	}
	return value
}
