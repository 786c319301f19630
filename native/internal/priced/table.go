package priced

import (
	"math"
	"math/bits"
	"slices"

	"example.com/f2rp/native/internal/moves"
)

// cost is a time less some prices, in the table's own unit. Times are rounded
// down to it and everything after that is exact, so the bound is sound.
type cost = int32

// unreachable is a cost that no sum of times and prices comes near.
const unreachable cost = 1 << 30

// Table holds the cheapest way to finish from every state, at one set of prices.
type Table struct {
	*graph
	prices []cost // by kind
	costs  []cost // by step, and then by the node's row plus the rung
}

// scale turns times into costs, by a power of two.
type scale struct {
	up, down int
	perUnit  float64 // the cost of a unit of time
	maxPrice float64 // in units of time
}

// newScale keeps the cost of any walk below half of unreachable. A walk has n
// jobs, each with its time and a price of at most twice the longest time.
func newScale(jobs []moves.Job) scale {
	var longest int64 = 1
	for _, job := range jobs {
		longest = max(longest, job.P+job.Q)
	}
	spare := bits.Len(uint(unreachable)) - 2 - bits.Len64(uint64(3*longest)) - bits.Len(uint(len(jobs)))
	return scale{up: max(0, spare), down: max(0, -spare), perUnit: math.Ldexp(1, spare), maxPrice: float64(2 * longest)}
}

func (s scale) costOf(time int64) cost { return cost(time << s.up >> s.down) }

// timeOf rounds up, since no makespan has a fraction.
func (s scale) timeOf(c int64) int64 { return (max(0, c)<<s.down + 1<<s.up - 1) >> s.up }

func newTable(g *graph) *Table {
	return &Table{graph: g, prices: make([]cost, len(g.kinds)), costs: make([]cost, g.cells())}
}

func (t *Table) clone() *Table {
	return &Table{graph: t.graph, prices: slices.Clone(t.prices), costs: slices.Clone(t.costs)}
}

func (g *graph) cells() int64 { return int64(len(g.Jobs)+1) * int64(g.layerSize) }

func (t *Table) layer(step int) []cost { return t.costs[step*t.layerSize:][:t.layerSize] }

// fillLast sets the cost once every job has started.
func (t *Table) fillLast() {
	last := len(t.Jobs)
	for _, n := range t.nodes {
		if n.lowest <= t.low[last] {
			t.layer(last)[n.row+t.low[last]] = t.costOf(n.drain)
		}
	}
}

// fill sets the costs of one step from those of the next.
func (t *Table) fill(step int) {
	if t.rungs == 1 {
		t.fillLevel(step)
		return
	}
	here, next := t.layer(step), t.layer(step+1)
	low, high, nextLow, nextHigh := t.low[step], t.high[step], t.low[step+1], t.high[step+1]
	for _, i := range t.order {
		n := &t.nodes[i]
		if n.lowest > high {
			continue
		}
		for cell := n.row + max(low, n.lowest); cell <= n.row+high; cell++ {
			here[cell] = unreachable
		}
		for _, a := range n.arcs {
			if int(a.lowest) > high {
				break
			}
			from, to, c, source, row := max(low, int(a.lowest)), high, a.cost, here, int(a.row)
			if a.kind != waits {
				gain := t.kinds[a.kind].gain
				from, to, c, source, row = max(from, nextLow-gain), min(to, nextHigh-gain), c-t.prices[a.kind], next, row+gain
			}
			if from <= to {
				relax(here[n.row+from:n.row+to+1], source[row+from:], c)
			}
		}
	}
}

func relax(target, source []cost, c cost) {
	for i, rest := range source[:len(target)] {
		target[i] = min(target[i], c+rest)
	}
}

// fillLevel is fill for jobs that all give back what they take.
func (t *Table) fillLevel(step int) {
	here, next, prices := t.layer(step), t.layer(step+1), t.prices
	for _, i := range t.order {
		best := unreachable
		for _, a := range t.nodes[i].arcs {
			if a.kind == waits {
				best = min(best, a.cost+here[a.row])
			} else {
				best = min(best, a.cost-prices[a.kind]+next[a.row])
			}
		}
		here[i] = best
	}
}

// value returns the bound of a filled table, as a cost.
func (t *Table) value() int64 {
	value := int64(t.layer(0)[t.nodes[0].row+t.low[0]])
	for k, price := range t.prices {
		value += int64(price) * int64(t.kinds[k].count)
	}
	return value
}

// Price returns what job j of the model adds to Rest's sum of prices.
func (t *Table) Price(j int) int64 { return int64(t.prices[t.kindOf[j]]) }

// Rest returns the least time from a settled floor to the end, as a bound and
// before rounding. So many jobs have started, the pool will hold settled units
// when they are done, and the prices of the others sum to prices.
func (t *Table) Rest(f *moves.Floor, started int, settled, prices int64) (int64, float64) {
	i, known := t.index[floorHash(f)]
	if !known {
		return 0, 0
	}
	rest := int64(t.layer(started)[t.nodes[i].row+t.rung(settled)]) + prices
	return t.timeOf(rest), float64(rest) / t.perUnit
}
