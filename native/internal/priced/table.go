package priced

// Table holds the cheapest way to finish from every node in every cell, at one
// set of prices.
type Table struct {
	*grid
	prices []cost // by kind
	costs  []cost // by cell, and then by node
}

// onward is what a start of one kind leads to from some cell.
type onward struct {
	costs []cost // by node; empty if the kind cannot start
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
			onwards[k].costs = t.costsIn(to)
		}
	}
}

// fill sets the costs of one cell from those of later cells.
func (t *Table) fill(i cellIndex, onwards []onward) {
	here := t.costsIn(i)
	pool := t.cells[i].pool
	if len(here) > 0 {
		t.lookOnward(i, onwards)
	}
	for at := range here {
		n := &t.nodes[at]
		best := unreachable
		if t.isEnd(i, nodeIndex(at)) {
			best = 0
		}
		for place, need := range n.needs {
			if need > pool {
				break
			}
			a := &n.starts[place]
			next := &onwards[a.kind]
			if uint(a.to) < uint(len(next.costs)) {
				best = min(best, a.cost-next.price+next.costs[a.to])
			}
		}
		for _, a := range n.waits {
			best = min(best, a.cost+here[a.to])
		}
		here[at] = best
	}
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
