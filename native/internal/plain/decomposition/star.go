package decomposition

import "math/bits"

// pairIndex is n times the job on M1, plus the job on M2.
type pairIndex int32

// partner is an operation on the other machine that a star's operation can overlap.
type partner struct {
	pair   pairIndex
	weight float64 // the part of each unit of overlap that counts for this star
	length float64
	size   int64 // the room that it takes of the capacity
	claim  int64 // the room that it takes of the star's own mark, which may be less
}

// piece is some time for which a partner overlaps a star's operation.
type piece struct {
	pair pairIndex
	time float64
}

// star is an operation, and the best partners that it can have with each amount of room.
type star struct {
	length   float64
	room     int64     // for the sizes of its partners
	partners []partner // by falling weight
	bands    bands

	best   []choice // by band
	pieces []piece  // of those choices
	doubt  float64  // how much more the choices that were not tried may be worth
}

// choice is a set of partners, and its worth: their overlap times its weight.
type choice struct {
	worth      float64
	first, end int32 // its range in pieces
}

// bands cut the claims that a star's partners can make into a few ranges. The first
// holds the claims that cost the job no more toll than having no partner does.
type bands struct {
	free  int64 // the largest claim in the first band
	shift int   // each later band is 2^shift wide
	count int
}

func newBands(free, room int64) bands {
	const mostBits = 7
	b := bands{free: min(free, room)}
	b.shift = max(0, bits.Len64(uint64(room-b.free))-mostBits)
	b.count = b.of(room) + 1
	return b
}

// of returns the band of a claim.
func (b bands) of(claim int64) int {
	if claim <= b.free {
		return 0
	}
	return int((claim-b.free-1)>>b.shift) + 1
}

// least returns the least claim in a band, but free for the first.
func (b bands) least(band int) int64 {
	if band == 0 {
		return b.free
	}
	return b.free + 1 + int64(band-1)<<b.shift
}

// reset forgets the choices, and sorts the partners by their new weights. They
// were in order before, so few have far to go.
func (s *star) reset() {
	clear(s.best)
	s.pieces = s.pieces[:0]
	s.doubt = 0
	for i := 1; i < len(s.partners); i++ {
		if s.partners[i].weight <= s.partners[i-1].weight {
			continue
		}
		moved, place := s.partners[i], i
		for ; place > 0 && s.partners[place-1].weight < moved.weight; place-- {
			s.partners[place] = s.partners[place-1]
		}
		s.partners[place] = moved
	}
}

// offer keeps a choice in its band and in each higher one, where it is the best.
func (s *star) offer(band int, worth float64, pieces []piece) {
	if worth <= s.best[band].worth {
		return
	}
	c := choice{worth: worth, first: int32(len(s.pieces))}
	s.pieces = append(s.pieces, pieces...)
	c.end = int32(len(s.pieces))
	for ; band < len(s.best) && s.best[band].worth < worth; band++ {
		s.best[band] = c
	}
}

// most returns a worth that no choice beats.
func (s *star) most() float64 { return s.best[len(s.best)-1].worth + s.doubt }
