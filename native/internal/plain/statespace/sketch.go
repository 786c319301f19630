package statespace

import (
	"cmp"
	"math"
	"slices"
)

// spot is a node in a cell. Along every walk, the spots rise.
type spot int32

// noKind is the kind of an edge that starts no job.
const noKind kindIndex = -1

// edge is an arc that a sampled walk took.
type edge struct {
	from, to spot
	kind     kindIndex
	time     float64
	unused   int // for how many rounds hardly any walk has taken it
}

// sketch is the small part of a grid that good walks have used. Prices are
// fitted to it many times for each filling of the table, which is far larger.
// It only guides the prices, and no bound rests on it.
type sketch struct {
	edges []edge // by rising from, once tidy

	// By edge:
	tails, heads []int32   // from and to, numbered without gaps
	flows        []float64 // the share of the walks that take it

	// By spot, numbered without gaps:
	rest    []float64 // the soft least cost of the way on, in temperatures
	reached []float64 // the share of the walks that pass it
}

// tidy sorts the edges, drops the repeats and numbers the spots.
func (s *sketch) tidy() {
	slices.SortFunc(s.edges, func(a, b edge) int {
		if a.from != b.from {
			return int(a.from - b.from)
		}
		return cmp.Or(int(a.to-b.to), int(a.kind-b.kind), cmp.Compare(a.time, b.time), a.unused-b.unused)
	})
	s.edges = slices.CompactFunc(s.edges, func(a, b edge) bool {
		return a.from == b.from && a.to == b.to && a.kind == b.kind
	})
	var spots []spot
	for _, e := range s.edges {
		spots = append(spots, e.from, e.to)
	}
	slices.Sort(spots)
	spots = slices.Compact(spots)
	s.tails = s.tails[:0]
	s.heads = s.heads[:0]
	for _, e := range s.edges {
		tail, _ := slices.BinarySearch(spots, e.from)
		head, _ := slices.BinarySearch(spots, e.to)
		s.tails = append(s.tails, int32(tail))
		s.heads = append(s.heads, int32(head))
	}
	s.flows = make([]float64, len(s.edges))
	s.rest = make([]float64, len(spots))
	s.reached = make([]float64, len(spots))
}

// weigh sets uses to how often a walk through the sketch starts each kind, on
// average. A walk counts e times less for each temperature that it costs. It
// returns the soft least cost of a walk, in temperatures, of which uses is the slope.
func (s *sketch) weigh(prices []float64, temperature float64, uses []float64) float64 {
	const deadEnd = 1e12
	for i := range s.rest {
		s.rest[i] = deadEnd
	}
	s.rest[len(s.rest)-1] = 0
	for end := len(s.edges); end > 0; {
		first := end - 1
		for first > 0 && s.tails[first-1] == s.tails[first] {
			first--
		}
		s.share(first, end, prices, 1/temperature)
		end = first
	}
	clear(uses)
	clear(s.reached)
	s.reached[0] = 1
	for i, e := range s.edges {
		s.flows[i] *= s.reached[s.tails[i]]
		s.reached[s.heads[i]] += s.flows[i]
		if e.kind != noKind {
			uses[e.kind] += s.flows[i]
		}
	}
	return s.rest[0]
}

// share divides the walks among the edges of one spot, from first up to end.
func (s *sketch) share(first, end int, prices []float64, coldness float64) {
	shares := s.flows[first:end]
	least := math.Inf(1)
	for i, e := range s.edges[first:end] {
		time := e.time
		if e.kind != noKind {
			time -= prices[e.kind]
		}
		shares[i] = time*coldness + s.rest[s.heads[first+i]]
		least = min(least, shares[i])
	}
	if len(shares) == 1 {
		shares[0] = 1
		s.rest[s.tails[first]] = least
		return
	}
	var total float64
	for i, cost := range shares {
		shares[i] = math.Exp(least - cost)
		total += shares[i]
	}
	for i := range shares {
		shares[i] /= total
	}
	s.rest[s.tails[first]] = least - math.Log(total)
}

// age removes the edges that hardly any walk has taken for some rounds.
func (s *sketch) age() {
	const negligible, patience = 1e-4, 3
	kept := s.edges[:0]
	for i, e := range s.edges {
		e.unused++
		if s.flows[i] > negligible {
			e.unused = 0
		}
		if e.unused <= patience {
			kept = append(kept, e)
		}
	}
	s.edges = kept
}
