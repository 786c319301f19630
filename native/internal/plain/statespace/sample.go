package statespace

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"
)

// sampler draws walks that are nearly the cheapest. It only guides the prices,
// and no bound rests on it.
type sampler struct {
	random  *rand.Rand
	weights []float64 // running totals, by arc of the present node
}

// walk adds the arcs of one walk to a sketch, and returns its work. At each node
// it prefers the arcs that lose least against the cheapest way on, the more so
// the colder it is.
func (s *sampler) walk(t *Table, temperature float64, into *sketch) (work int64) {
	coldness := 1 / (temperature * t.perUnit)
	var i cellIndex
	var at nodeIndex
	for !t.isEnd(i, at) {
		here := t.costsIn(i)
		starts := t.startsWith(at, t.cells[i].pool)
		waits := t.waitsOf(at)
		s.weights = s.weights[:0]
		for _, a := range starts {
			rest := unreachable
			if to, onGrid := t.after(i, a.kind); onGrid && int(a.to) < t.cells[to].nodes {
				rest = t.costsIn(to)[a.to] - t.prices[a.kind]
			}
			s.weigh(rest, float64(a.cost+rest-here[at])*coldness)
		}
		for _, a := range waits {
			s.weigh(here[a.to], float64(a.cost+here[a.to]-here[at])*coldness)
		}
		work += int64(60 + 8*len(s.weights))

		taken := edge{from: t.spotOf(i, at), kind: noKind}
		var a arc
		if choice := s.draw(); choice < len(starts) {
			a = starts[choice]
			taken.kind = a.kind
			i += t.strides[a.kind]
		} else {
			a = waits[choice-len(starts)]
		}
		at = a.to
		taken.to = t.spotOf(i, at)
		taken.time = float64(a.cost) / t.perUnit
		into.edges = append(into.edges, taken)
	}
	return work
}

// weigh lists an arc that leaves rest to pay, and loses so many temperatures.
func (s *sampler) weigh(rest cost, loss float64) {
	const negligible = 10
	var total float64
	if len(s.weights) > 0 {
		total = s.weights[len(s.weights)-1]
	}
	if loss < negligible && rest < unreachable/2 {
		total += math.Exp(-loss)
	}
	s.weights = append(s.weights, total)
}

// draw returns the place of a listed arc. The cheapest one loses nothing, so there is one.
func (s *sampler) draw() int {
	total := s.weights[len(s.weights)-1]
	place, _ := slices.BinarySearch(s.weights, total*(1-s.random.Float64()))
	return place
}

// startsWith returns the starts of a node that a settled pool allows.
func (g *graph) startsWith(at nodeIndex, pool int64) []arc {
	starts := g.startsOf(at)
	return starts[:sort.Search(len(starts), func(i int) bool { return starts[i].need > g.levelOf(pool) })]
}
