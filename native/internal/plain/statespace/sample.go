package statespace

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"
)

// sampler draws near-shortest paths. It only guides the multipliers, and no bound rests on it.
type sampler struct {
	random  *rand.Rand
	visited []bucketIndex // by the paths so far
	weights []float64     // running totals, by arc of the present node
}

// sample adds the arcs of one path to a subgraph, and returns its work. At each node it
// takes an arc with probability proportional to exp(-reduced cost / temperature).
func (s *sampler) sample(t *Table, temperature float64, into *subgraph) (work int64) {
	inverse := 1 / (temperature * t.perUnit)
	var i bucketIndex
	var at nodeIndex
	for !t.isEnd(i, at) {
		here, w := t.costsIn(i), t.weights[i/t.perPhase]
		s.visited = append(s.visited, i)
		starts := t.startsWith(at, t.buckets[i].pool)
		waits := t.waitsOf(at)
		s.weights = s.weights[:0]
		for _, a := range starts {
			toGo := unreachable
			if to, onGrid := t.after(i, a.kind); onGrid && int(a.to) < t.nodesIn(to) {
				toGo = t.costsIn(to)[a.to] - t.multipliers[a.kind]
			}
			s.weigh(toGo, float64(w.of(a.cost)+toGo-here[at])*inverse)
		}
		for _, a := range waits {
			s.weigh(here[a.to], float64(w.of(a.cost)+here[a.to]-here[at])*inverse)
		}
		changes, later := t.changesOf(at), t.costsInNextPhase(i)
		for _, a := range changes {
			toGo := unreachable
			if int(a.to) < len(later) {
				toGo = later[a.to]
			}
			s.weigh(toGo, float64(w.of(a.cost)+toGo-here[at])*inverse)
		}
		work += int64(60 + 8*len(s.weights))

		taken := edge{from: t.vertexOf(i, at), kind: noKind, phase: int(i / t.perPhase)}
		var a arc
		switch choice := s.draw(); {
		case choice < len(starts):
			a = starts[choice]
			taken.kind = a.kind
			i += t.strides[a.kind]
		case choice < len(starts)+len(waits):
			a = waits[choice-len(starts)]
		default:
			a = changes[choice-len(starts)-len(waits)]
			i += t.perPhase
		}
		at = a.to
		taken.to = t.vertexOf(i, at)
		taken.time = float64(a.cost) / t.perUnit
		into.edges = append(into.edges, taken)
	}
	return work
}

// weigh lists an arc, with the cost to go after it and loss = reduced cost / temperature.
func (s *sampler) weigh(toGo cost, loss float64) {
	const negligible = 10
	var total float64
	if len(s.weights) > 0 {
		total = s.weights[len(s.weights)-1]
	}
	if loss < negligible && toGo < unreachable/2 {
		total += math.Exp(-loss)
	}
	s.weights = append(s.weights, total)
}

// draw returns the index of a listed arc. The best has no reduced cost, so there is one.
func (s *sampler) draw() int {
	total := s.weights[len(s.weights)-1]
	position, _ := slices.BinarySearch(s.weights, total*(1-s.random.Float64()))
	return position
}

// startsWith returns the starts of a node that a settled pool allows.
func (g *graph) startsWith(at nodeIndex, pool int64) []arc {
	starts := g.startsOf(at)
	return starts[:sort.Search(len(starts), func(i int) bool { return starts[i].minPool > g.levelOf(pool) })]
}
