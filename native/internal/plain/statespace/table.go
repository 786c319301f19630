package statespace

// Table holds the least cost to go from every node in every bucket, at one set of multipliers.
type Table struct {
	Mirrored bool // it is for the mirror of the instance

	*grid
	multipliers []cost   // by kind
	skipped     []bool   // by bucket; nil if the table is whole
	weights     []weight // by phase
	phases      phases   // with the slack of its graph
	costs       []cost   // by bucket, and then by node
}

// target is what a start of one kind leads to from some bucket.
type target struct {
	first      int32     // the index in costs of the bucket that it reaches
	nodes      nodeIndex // how many that bucket has; 0 if the kind cannot start
	multiplier cost
}

func newTable(gr *grid) *Table {
	return &Table{grid: gr, multipliers: make([]cost, len(gr.kinds)), costs: make([]cost, gr.size), weights: make([]weight, len(gr.buckets)/int(gr.perPhase))}
}

func (t *Table) costsIn(i bucketIndex) []cost {
	b := &t.buckets[i]
	return t.costs[b.first : b.first+b.nodes]
}

// costsInNextPhase returns those of the same bucket there, or none.
func (t *Table) costsInNextPhase(i bucketIndex) []cost {
	if i += t.perPhase; int(i) < len(t.buckets) {
		return t.costsIn(i)[:t.nodesIn(i)]
	}
	return nil
}

// findTargets fills in where each kind leads from a bucket.
func (t *Table) findTargets(from bucketIndex, targets []target) {
	for k := range targets {
		targets[k] = target{multiplier: t.multipliers[k]}
		if to, onGrid := t.after(from, kindIndex(k)); onGrid {
			targets[k].first = int32(t.buckets[to].first)
			targets[k].nodes = nodeIndex(t.nodesIn(to))
		}
	}
}

// fill sets the costs of one bucket from those of later ones, by Bellman's recursion.
func (t *Table) fill(i bucketIndex, targets []target) {
	here := t.costsIn(i)
	if len(here) == 0 {
		return
	}
	pool, w := t.levelOf(t.buckets[i].pool), t.weights[i/t.perPhase]
	later := t.costsInNextPhase(i)
	t.findTargets(i, targets)
	for at := range nodeIndex(len(here)) {
		best := cheapestStart(t.startsOf(at), pool, w, targets, t.costs)
		for _, a := range t.waitsOf(at) {
			best = min(best, w.of(a.cost)+here[a.to])
		}
		if len(later) > 0 {
			best = min(best, cheapestChange(t.changesOf(at), w, later))
		}
		if t.isEnd(i, at) {
			best = 0
		}
		here[at] = best
	}
}

// cheapestStart returns the least cost of going on by one of the starts that a pool allows.
func cheapestStart(starts []arc, pool level, w weight, targets []target, costs []cost) cost {
	best := unreachable
	for i := range starts {
		a := &starts[i]
		if a.minPool > pool {
			break
		}
		if next := &targets[a.kind]; a.to < next.nodes {
			best = min(best, w.of(a.cost)-next.multiplier+costs[next.first+int32(a.to)])
		}
	}
	return best
}

// cheapestChange returns the least cost of going on in the next phase.
func cheapestChange(changes []arc, w weight, later []cost) cost {
	best := unreachable
	for _, a := range changes {
		if int(a.to) < len(later) {
			best = min(best, w.of(a.cost)+later[a.to])
		}
	}
	return best
}

// value returns the bound of a filled table, as a cost: the shortest path + sum(lambda[k] * count[k]), and what the phases add.
func (t *Table) value() int64 {
	_, value := t.phaseAt(t.phases.from)
	value += int64(t.costs[0])
	for k, multiplier := range t.multipliers {
		value += int64(multiplier) * int64(t.kinds[k].count)
	}
	return value
}
