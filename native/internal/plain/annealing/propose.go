package annealing

import (
	"math/bits"
	"sort"
)

const (
	// Of a hundred moves, so many change one order alone where that is allowed,
	// so many swap jobs that are alike, and so many cut at jobs that are alike.
	// The others are blind.
	oneSided, alikeSwaps, alikeCuts = 20, 20, 42
	// Of a hundred blind moves, so many stay near their place, and so many are
	// swaps. Of a hundred shifts, so many take the next few jobs along.
	nearby, swaps, blocks = 15, 40, 65
	// maxBlock is the most jobs that a blind move shifts together.
	maxBlock = 8
	// nearPlaces and alikeRanks are how far apart jobs may be, to count as near or alike.
	nearPlaces, alikeRanks = 4, 5
)

// propose draws a move.
func (a *Chain) propose() move {
	from := a.place()
	switch kind := a.random.Below(100); {
	case kind < alikeSwaps:
		return a.swap(from, a.alike(a.random.Below(likenesses), from))
	case kind < alikeSwaps+alikeCuts:
		return a.recut(from)
	case kind < alikeSwaps+alikeCuts+oneSided && !a.oneOrder:
		n := len(a.slots)
		mv := move{unchanged(n), unchanged(n)}
		mv[a.random.Below(2)] = shifting(from, 1, a.near(from, 2))
		return mv
	default:
		return a.blind(from)
	}
}

// second returns the place on M2 of the job at a place on M1.
func (c *chain) second(place int) int { return int(c.slots[c.orders[0][place]].place[1]) }

// swap lets the jobs at two places on M1 trade places on both machines.
func (a *Chain) swap(i, k int) move {
	return move{swapping(i, k), swapping(a.second(i), a.second(k))}
}

// recut cuts both orders at three places, and lets the two parts between the cuts
// trade places. Two or three of the cuts come just before jobs that start alike, or
// just after jobs that end alike, so new neighbours suit each other as the old did.
func (a *Chain) recut(from int) move {
	way, after := alikeAtStart, a.random.Below(2)
	if after == 1 {
		way = alikeAtEnd
	}
	second, third := a.alike(way, from), a.near(from, nearPlaces)
	if a.random.Below(2) == 0 {
		third = a.alike(way, from)
	}
	if second == third {
		return a.swap(from, second)
	}
	first, last := min(from, second, third), max(from, second, third)
	middle := from + second + third - first - last
	ch := change{low: first + after, high: last + after - 1, rotation: middle - first}
	return move{ch, ch}
}

// blind swaps two jobs, or shifts a few on M1 and does the same on M2, relative
// to the job whose place they take.
func (a *Chain) blind(from int) move {
	to := a.place()
	if to == from || a.random.Below(100) < nearby {
		to = a.near(from, nearPlaces)
	}
	if a.random.Below(100) < swaps {
		return a.swap(from, to)
	}
	want := 1
	if a.random.Below(100) < blocks {
		want = 2 + a.random.Below(maxBlock-1)
	}
	// A block keeps neighbours that suit each other together. They must be neighbours on M2 too.
	length, first, last := 1, a.second(from), a.second(from)
	for length < want && from+length < len(a.slots) && from+length != to {
		next := a.second(from + length)
		if next != first-1 && next != last+1 {
			break
		}
		length, first, last = length+1, min(first, next), max(last, next)
	}
	return move{shifting(from, length, to), shifting(first, length, a.second(to))}
}

// place draws a place on M1. Some draws are near the ends, which decide many
// instances. If there is no time to try everything, some are where time is lost.
func (a *Chain) place() int {
	const endJobs, scarce = 6, 0.25
	n := len(a.slots)
	switch draw := a.random.Below(16); {
	case draw == 0:
		return a.random.Below(min(n, endJobs))
	case draw == 1:
		return n - 1 - a.random.Below(min(n, endJobs))
	case draw < 8 && a.warmth < scarce:
		return max(0, a.idlePlace()-a.random.Below(nearPlaces))
	default:
		return a.random.Below(n)
	}
}

// idlePlace draws an instant at which the machine with more work idles, and
// returns the first place on M1 whose mark comes after it, or else the last place.
func (a *Chain) idlePlace() int {
	loads := a.marks[0].ends()
	load := max(loads.m1, loads.m2)
	instant, _ := bits.Mul64(a.random.Uint64(), uint64(a.makespan-load))
	return sort.Search(len(a.slots)-1, func(place int) bool {
		ends := a.marks[place].ends()
		if loads.m1 == load {
			return ends.m1-load > int64(instant)
		}
		return ends.m2-load > int64(instant)
	})
}

// alike draws the place on M1 of another job that is like the one at a place.
func (a *Chain) alike(way, place int) int {
	l := &a.likeness[way]
	rank := a.near(int(l.rank[a.orders[0][place]]), alikeRanks)
	return int(a.slots[l.jobs[rank]].place[0])
}

// near draws another place or rank within reach of i.
func (a *Chain) near(i, reach int) int { return a.random.Near(len(a.slots), i, reach) }
