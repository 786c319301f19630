package decomposition

import "math/bits"

// pairIndex is n*a + b, for job a on M1 and job b on M2.
type pairIndex int32

// neighbour is an operation on the other machine that a star's operation can overlap.
type neighbour struct {
	pair   pairIndex
	weight float64 // w for a star on M1, and 1 - w for one on M2
	length float64 // the longest overlap: min(p, q)
	size   int64   // what it takes of the capacity
	demand int64   // what it takes of the top of the star's job: at most size

	job     int     // its own
	nesting float64 // with preemption, its pi
}

// piece is some time for which a neighbour overlaps a star's operation.
type piece struct {
	pair pairIndex
	time float64
	pays bool // for nesting
}

// star is an operation, and its best set of neighbours for each bucket of demand.
type star struct {
	length     float64
	room       int64       // capacity - size
	neighbours []neighbour // by falling weight
	buckets    buckets

	best   []choice // by bucket: the best with a demand in that bucket or below
	pieces []piece  // of those choices
	gap    float64  // best[bucket].value + gap is an upper bound, even if the knapsack met its node limit
}

// choice is a set of neighbours, and its value: sum(weight * overlap).
type choice struct {
	value      float64
	first, end int32 // its range in pieces
}

// buckets cut the total demand of a star's neighbours into ranges. The first holds the
// demands that fit below the job's lowest possible top, and so add nothing to its charge.
type buckets struct {
	free  int64 // the largest demand in the first bucket
	shift int   // each later bucket is 2^shift wide
	count int
}

func newBuckets(free, room int64) buckets {
	const mostBits = 7
	b := buckets{free: min(free, room)}
	b.shift = max(0, bits.Len64(uint64(room-b.free))-mostBits)
	b.count = b.of(room) + 1
	return b
}

// of returns the bucket of a demand.
func (b buckets) of(demand int64) int {
	if demand <= b.free {
		return 0
	}
	return int((demand-b.free-1)>>b.shift) + 1
}

// least returns the least demand in a bucket, but free for the first.
func (b buckets) least(bucket int) int64 {
	if bucket == 0 {
		return b.free
	}
	return b.free + 1 + int64(bucket-1)<<b.shift
}

// reset clears the choices, and sorts the neighbours by their new weights. They are
// nearly in order, so it is an insertion sort.
func (s *star) reset() {
	clear(s.best)
	s.pieces = s.pieces[:0]
	s.gap = 0
	for i := 1; i < len(s.neighbours); i++ {
		if s.neighbours[i].weight <= s.neighbours[i-1].weight {
			continue
		}
		moved, position := s.neighbours[i], i
		for ; position > 0 && s.neighbours[position-1].weight < moved.weight; position-- {
			s.neighbours[position] = s.neighbours[position-1]
		}
		s.neighbours[position] = moved
	}
}

// offer keeps a choice in its bucket and in each higher one, where it is the best.
func (s *star) offer(bucket int, value float64, pieces []piece) {
	if value <= s.best[bucket].value {
		return
	}
	c := choice{value: value, first: int32(len(s.pieces))}
	s.pieces = append(s.pieces, pieces...)
	c.end = int32(len(s.pieces))
	for ; bucket < len(s.best) && s.best[bucket].value < value; bucket++ {
		s.best[bucket] = c
	}
}

// most returns an upper bound on the value of any choice.
func (s *star) most() float64 { return s.best[len(s.best)-1].value + s.gap }
