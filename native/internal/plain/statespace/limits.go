package statespace

import (
	"example.com/f2rp/native/internal/subsolver"
)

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
	nodeBytes = 300 // with its entry in the index
	arcBytes  = 48
	cellBytes = 64
	costBytes = 8 // the published table, and the one that is being filled
)

func (g *graph) bytes() int64 { return int64(len(g.nodes))*nodeBytes + int64(len(g.arcs))*arcBytes }

// build returns the grid of a fineness, or nil if it is past a limit or the task
// was closed. If g is not nil, it is the graph of that fineness.
func (p *Pricer) build(task *subsolver.Task, f fineness, g *graph) *grid {
	n := len(p.model.Jobs)
	if float64(n)*f.rungs > 4*maxSteps || n >= maxSteps {
		return nil
	}
	if !task.Spend(int64(25 * f.rungs * float64(n*n))) {
		return nil
	}
	gains, losses := newLadders(p.model.Jobs, f.rungs)
	cells := int64(len(gains.most)) * int64(len(losses.most))
	switch {
	case len(gains.most)+len(losses.most) > maxSteps:
		return nil // the cost of a walk might overflow
	case cells*cellBytes > p.limits.memory, cells*int64(n) > p.limits.work:
		return nil
	}
	if g == nil {
		// An arc is read in every cell of a pool without gains, and else in a tenth or more.
		g = p.buildGraph(task, f, p.limits.work/(2*max(int64(n), cells/10)))
	}
	if g == nil {
		return nil
	}
	r := newGrid(g, gains, losses)
	bytes := g.bytes() + cells*cellBytes + int64(r.size)*costBytes
	if !task.Spend(100*cells) || r.work > p.limits.work || bytes > p.limits.memory {
		return nil
	}
	return r
}

// buildGraph returns nil if the graph has too many arcs, or lacks some.
func (p *Pricer) buildGraph(task *subsolver.Task, f fineness, mostArcs int64) *graph {
	g := newGraph(p.model, f)
	b := newBuilder(g)
	for len(g.exits) < len(g.nodes) {
		before := len(g.arcs)
		if !b.connect() {
			return nil
		}
		// The nodes that are not connected yet will have arcs too, so it can give up early.
		waiting := len(g.nodes) - len(g.exits)
		arcs := len(g.arcs) + len(g.arcs)/len(g.exits)*waiting/8
		if arcs > p.limits.arcs || int64(arcs) > mostArcs || g.bytes() > p.limits.memory {
			return nil
		}
		if !task.Spend(int64(400+200*(len(g.arcs)-before)+2*len(g.kinds)) + b.stepper.Work()) {
			return nil
		}
	}
	g.sortNodes()
	return g
}
