package statespace

import "example.com/f2rp/native/internal/subsolver"

// limits say which tables are too large to be worth filling.
type limits struct {
	memory int64 // bytes
	arcs   int
	work   int64 // to fill a table once
}

func defaultLimits(memory int64) limits {
	// A table is built while the one before is still in use, which is seldom half as large.
	return limits{memory: memory / 3 * 2, arcs: 1 << 23, work: 1 << 30}
}

// Bytes of memory, with the garbage that they leave.
const (
	nodeBytes   = 300 // with its entry in the index
	arcBytes    = 48
	bucketBytes = 64
	costBytes   = 8 // the published table, and the one that is being filled
)

func (g *graph) bytes() int64 { return int64(len(g.nodes))*nodeBytes + int64(len(g.arcs))*arcBytes }

// build returns the grid of a resolution, or nil if it is past a limit or the task
// was closed. If g is not nil, it is the graph of that resolution.
func (s *Solver) build(task *subsolver.Task, res resolution, g *graph) *grid {
	n := len(s.model.Jobs)
	if float64(n)*res.buckets > 4*maxStarts || n >= maxStarts {
		return nil
	}
	if !task.Spend(int64(25 * res.buckets * float64(n*n))) {
		return nil
	}
	gains, losses := newAxes(s.model.Jobs, res.buckets)
	buckets := int64(len(gains.most)) * int64(len(losses.most)) * int64(len(s.phases.supply))
	switch {
	case len(gains.most)+len(losses.most) > maxStarts:
		return nil // the cost of a path might overflow
	case buckets*bucketBytes > s.limits.memory, buckets*int64(n) > s.limits.work:
		return nil
	}
	if g == nil {
		// An arc is read in every bucket of a pool without gains, and else in a tenth or more.
		g = s.buildGraph(task, res, s.limits.work/(2*max(int64(n), buckets/10)))
	}
	if g == nil {
		return nil
	}
	if g.hasPhases {
		s.phases.toBeat = min(s.phases.toBeat, s.problem.Upper())
	}
	gr := newGrid(g, gains, losses, s.phases)
	bytes := g.bytes() + buckets*bucketBytes + int64(gr.size)*costBytes
	if !task.Spend(100*buckets) || gr.work > s.limits.work || bytes > s.limits.memory {
		return nil
	}
	return gr
}

// buildGraph returns nil if the graph has too many arcs, or lacks some.
func (s *Solver) buildGraph(task *subsolver.Task, res resolution, mostArcs int64) *graph {
	g := newGraph(s.model, res, s.phases)
	b := newBuilder(g)
	for len(g.ranges) < len(g.nodes) {
		before := len(g.arcs)
		if !b.connect() {
			return nil
		}
		// The nodes that are not connected yet will have arcs too, so it can give up early.
		waiting := len(g.nodes) - len(g.ranges)
		arcs := len(g.arcs) + len(g.arcs)/len(g.ranges)*waiting/8
		if arcs > s.limits.arcs || int64(arcs) > mostArcs || g.bytes() > s.limits.memory {
			return nil
		}
		if !task.Spend(int64(400+200*(len(g.arcs)-before)+2*len(g.kinds)) + b.enumerator.Work()) {
			return nil
		}
	}
	g.sortNodes()
	return g
}
