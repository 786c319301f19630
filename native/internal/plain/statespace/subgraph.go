package statespace

import (
	"cmp"
	"math"
	"slices"
)

// vertex is a node in a bucket. Along every path, the vertices rise.
type vertex int32

// noKind is the kind of an edge that starts no job.
const noKind kindIndex = -1

// edge is an arc that a sampled path took.
type edge struct {
	from, to vertex
	kind     kindIndex
	time     float64
	phase    int
	unused   int // for how many rounds hardly any path has taken it
}

// subgraph is the small part of a grid that sampled paths have used. The dual is evaluated
// on it many times for each filling of the table, which is far larger. It only guides
// the multipliers, and no bound rests on it.
type subgraph struct {
	edges []edge // by rising from, once normalised

	// By edge:
	tails, heads []int32   // from and to, numbered without gaps
	flows        []float64 // the probability that a path takes it

	// By vertex, numbered without gaps:
	toGo    []float64 // the soft minimum of cost / temperature, to the end
	reached []float64 // the probability that a path passes it
}

// normalise sorts the edges, drops the repeats and numbers the vertices.
func (s *subgraph) normalise() {
	slices.SortFunc(s.edges, func(a, b edge) int {
		if a.from != b.from {
			return int(a.from - b.from)
		}
		return cmp.Or(int(a.to-b.to), int(a.kind-b.kind), cmp.Compare(a.time, b.time), a.unused-b.unused)
	})
	s.edges = slices.CompactFunc(s.edges, func(a, b edge) bool {
		return a.from == b.from && a.to == b.to && a.kind == b.kind
	})
	var vertices []vertex
	for _, e := range s.edges {
		vertices = append(vertices, e.from, e.to)
	}
	slices.Sort(vertices)
	vertices = slices.Compact(vertices)
	s.tails = s.tails[:0]
	s.heads = s.heads[:0]
	for _, e := range s.edges {
		tail, _ := slices.BinarySearch(vertices, e.from)
		head, _ := slices.BinarySearch(vertices, e.to)
		s.tails = append(s.tails, int32(tail))
		s.heads = append(s.heads, int32(head))
	}
	s.flows = make([]float64, len(s.edges))
	s.toGo = make([]float64, len(vertices))
	s.reached = make([]float64, len(vertices))
}

// weigh returns softmin(cost / temperature) = -log(sum over the paths of exp(-cost / temperature)),
// by the forward-backward algorithm. It sets uses[k] to the expected starts of kind k, and durations[k] to the
// expected time in phase k, where a path's probability is proportional to its term of that sum.
func (s *subgraph) weigh(multipliers, weights []float64, temperature float64, uses, durations []float64) float64 {
	const deadEnd = 1e12
	for i := range s.toGo {
		s.toGo[i] = deadEnd
	}
	s.toGo[len(s.toGo)-1] = 0
	for end := len(s.edges); end > 0; {
		first := end - 1
		for first > 0 && s.tails[first-1] == s.tails[first] {
			first--
		}
		s.softMin(first, end, multipliers, weights, 1/temperature)
		end = first
	}
	clear(uses)
	clear(durations)
	clear(s.reached)
	s.reached[0] = 1
	for i, e := range s.edges {
		s.flows[i] *= s.reached[s.tails[i]]
		s.reached[s.heads[i]] += s.flows[i]
		durations[e.phase] += s.flows[i] * e.time
		if e.kind != noKind {
			uses[e.kind] += s.flows[i]
		}
	}
	return s.toGo[0]
}

// softMin sets toGo of the vertex whose edges go from first up to end, and divides its flow among them.
func (s *subgraph) softMin(first, end int, multipliers, weights []float64, inverse float64) {
	shares := s.flows[first:end]
	least := math.Inf(1)
	for i, e := range s.edges[first:end] {
		time := weights[e.phase] * e.time
		if e.kind != noKind {
			time -= multipliers[e.kind]
		}
		shares[i] = time*inverse + s.toGo[s.heads[first+i]]
		least = min(least, shares[i])
	}
	if len(shares) == 1 {
		shares[0] = 1
		s.toGo[s.tails[first]] = least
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
	s.toGo[s.tails[first]] = least - math.Log(total)
}

// dropUnused removes the edges whose flow has been negligible for over maxUnused rounds.
func (s *subgraph) dropUnused() {
	const negligible, maxUnused = 1e-4, 3
	kept := s.edges[:0]
	for i, e := range s.edges {
		e.unused++
		if s.flows[i] > negligible {
			e.unused = 0
		}
		if e.unused <= maxUnused {
			kept = append(kept, e)
		}
	}
	s.edges = kept
}
