package annealing

import (
	"math/bits"
	"sort"

	"example.com/f2rp/internal/problem/constraint"
)

// The percentages of all moves. The rest are uniform moves.
const (
	similarSwapPercent = 20
	threeOptPercent    = 42
	oneMachinePercent  = 20 // a shift in one order alone, where that is allowed
)

// The percentages of uniform moves.
const (
	nearbyPercent = 15
	swapPercent   = 40
	blockPercent  = 65 // of the others, which are insertions: the next few jobs go along
)

const (
	// maxBlock is the most jobs that a uniform move shifts together.
	maxBlock = 8
	// nearPositions and similarRanks are how far apart jobs may be, to count as near or similar.
	nearPositions, similarRanks = 4, 5
)

// propose draws a move.
func (a *Chain) propose() move {
	from := a.drawPosition()
	switch kind := a.random.Below(100); {
	case kind < similarSwapPercent:
		return a.swap(from, a.drawSimilar(a.random.Below(similarities), from))
	case kind < similarSwapPercent+threeOptPercent:
		return a.threeOpt(from)
	case kind < similarSwapPercent+threeOptPercent+oneMachinePercent && !a.permutationsOnly:
		n := len(a.jobs)
		mv := move{unchanged(n), unchanged(n)}
		mv[a.random.Below(2)] = shifting(from, 1, a.near(from, 2))
		return mv
	default:
		return a.uniformMove(from)
	}
}

// positionOnM2 returns the position on M2 of the job at a position on M1.
func (e *evaluator) positionOnM2(position int) int {
	return int(e.jobs[e.orders[constraint.M1][position]].position[constraint.M2])
}

// swap lets the jobs at two positions on M1 trade places on both machines.
func (a *Chain) swap(i, k int) move {
	return move{swapping(i, k), swapping(a.positionOnM2(i), a.positionOnM2(k))}
}

// threeOpt cuts both orders at three positions, and lets the two blocks between the cuts
// trade places. Two or three of the cuts come just before jobs that start similarly, or
// just after jobs that end similarly, so new neighbours suit each other as the old did.
func (a *Chain) threeOpt(from int) move {
	measure, after := similarAtStart, a.random.Below(2)
	if after == 1 {
		measure = similarAtEnd
	}
	second, third := a.drawSimilar(measure, from), a.near(from, nearPositions)
	if a.random.Below(2) == 0 {
		third = a.drawSimilar(measure, from)
	}
	if second == third {
		return a.swap(from, second)
	}
	first, last := min(from, second, third), max(from, second, third)
	middle := from + second + third - first - last
	ch := change{low: first + after, high: last + after - 1, rotation: middle - first}
	return move{ch, ch}
}

// uniformMove swaps two jobs, or shifts a few on M1 and does the same on M2, relative
// to the job whose position they take.
func (a *Chain) uniformMove(from int) move {
	to := a.drawPosition()
	if to == from || a.random.Below(100) < nearbyPercent {
		to = a.near(from, nearPositions)
	}
	if a.random.Below(100) < swapPercent {
		return a.swap(from, to)
	}
	want := 1
	if a.random.Below(100) < blockPercent {
		want = 2 + a.random.Below(maxBlock-1)
	}
	// A block keeps neighbours that suit each other together. They must be neighbours on M2 too.
	length, first, last := 1, a.positionOnM2(from), a.positionOnM2(from)
	for length < want && from+length < len(a.jobs) && from+length != to {
		next := a.positionOnM2(from + length)
		if next != first-1 && next != last+1 {
			break
		}
		length, first, last = length+1, min(first, next), max(last, next)
	}
	return move{shifting(from, length, to), shifting(first, length, a.positionOnM2(to))}
}

// drawPosition draws a position on M1. Some draws are near the ends, which decide many
// instances. If there is no time to try everything, some are where time is lost.
func (a *Chain) drawPosition() int {
	const endJobs, scarce = 6, 0.25
	n := len(a.jobs)
	switch draw := a.random.Below(16); {
	case draw == 0:
		return a.random.Below(min(n, endJobs))
	case draw == 1:
		return n - 1 - a.random.Below(min(n, endJobs))
	case draw < 8 && a.coolingFraction < scarce:
		return max(0, a.idlePosition()-a.random.Below(nearPositions))
	default:
		return a.random.Below(n)
	}
}

// idlePosition draws an instant at which the machine with more work idles, and
// returns the first position on M1 whose checkpoint comes after it, or else the last position.
func (a *Chain) idlePosition() int {
	loads := a.checkpoints[0].ends()
	load := max(loads.m1, loads.m2)
	instant, _ := bits.Mul64(a.random.Uint64(), uint64(a.makespan-load))
	return sort.Search(len(a.jobs)-1, func(position int) bool {
		ends := a.checkpoints[position].ends()
		if loads.m1 == load {
			return ends.m1-load > int64(instant)
		}
		return ends.m2-load > int64(instant)
	})
}

// drawSimilar draws the position on M1 of another job that is similar to the one at a position.
func (a *Chain) drawSimilar(measure, position int) int {
	l := &a.similarity[measure]
	rank := a.near(int(l.rank[a.orders[constraint.M1][position]]), similarRanks)
	return int(a.jobs[l.jobs[rank]].position[constraint.M1])
}

// near draws another position or rank within reach of i.
func (a *Chain) near(i, reach int) int { return a.random.Near(len(a.jobs), i, reach) }
