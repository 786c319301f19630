package annealing

import (
	"cmp"
	"math/bits"
	"slices"
	"sort"

	"example.com/f2rp/native/internal/anneal"
	"example.com/f2rp/native/internal/constrained"
	"example.com/f2rp/shop"
)

// list is an order of the jobs, with the moves that change it.
type list struct {
	order    []entry
	position []int32 // by job
	oneOrder bool    // no job may have a delay

	random        *anneal.Random
	neighbourhood span    // each move has one end here
	window        span    // and the other here; the simulation ends with it
	saved         []entry // what the last move has overwritten

	byAlpha   []int32 // the jobs by rising alpha
	alphaRank []int32 // each job's position in byAlpha
}

func newList(model *constrained.Model, random *anneal.Random) *list {
	n := len(model.Jobs)
	a := &list{
		order: make([]entry, n), position: make([]int32, n), alphaRank: make([]int32, n),
		oneOrder: model.Mode == shop.Permutation, random: random,
	}
	for j := range int32(n) {
		a.byAlpha = append(a.byAlpha, j)
	}
	slices.SortFunc(a.byAlpha, func(j, k int32) int { return cmp.Compare(model.Jobs[j].Alpha, model.Jobs[k].Alpha) })
	for rank, j := range a.byAlpha {
		a.alphaRank[j] = int32(rank)
	}
	return a
}

// undo takes the last move back.
func (a *list) undo(changed span) {
	copy(a.order[changed.from:], a.saved)
	a.notePositions(changed.from, changed.to)
}

// move is the list's, or one that repairs a violation.
func (a *Chain) move() span {
	if a.windowPenalty() > 0 && a.random.Below(4) == 0 {
		return a.repair(a.drawViolation(a.window))
	}
	return a.list.move()
}

// move changes the order at random, and returns the positions that it has changed.
// Their old content is in a.saved.
func (a *list) move() span {
	one := a.neighbourhood.from + a.random.Below(a.neighbourhood.to-a.neighbourhood.from)
	switch kind := a.random.Below(16); {
	case kind < 3:
		return a.swap(one, a.near(one), 1)
	case kind < 6:
		return a.swap(one, a.similar(one), 1)
	case kind < 7:
		return a.swap(one, a.similar(one), 2+a.random.Below(3))
	case kind < 9:
		return a.shift(one, a.near(one), 1)
	case kind < 11:
		return a.shift(a.near(one), one, 1)
	case kind < 14 || a.oneOrder:
		return a.shift(one, a.near(one), 2+a.random.Below(1<<a.random.Below(5)))
	case kind < 15:
		return a.changeDelay(one)
	}
	return a.swapOnM1(one)
}

// addsDelay reports whether the last move lets more jobs overtake others.
func (a *list) addsDelay(changed span) bool {
	first, last := a.order[changed.from].delay, a.order[changed.to-1].delay
	return len(a.saved) <= 2 && first+last > a.saved[0].delay+a.saved[len(a.saved)-1].delay
}

// near draws another position of the window. Each doubling of the distance is about as likely.
func (a *list) near(one int) int {
	size := a.window.to - a.window.from
	within := 2 << a.random.Below(bits.Len(uint(min(size, reach))))
	return a.window.from + a.random.Near(size, one-a.window.from, within)
}

// similar draws the position of a job of about the same alpha, if that is in the window.
func (a *list) similar(one int) int {
	rank := int(a.alphaRank[a.order[one].job])
	other := int(a.position[a.byAlpha[a.random.Near(len(a.byAlpha), rank, 2+len(a.byAlpha)/16)]])
	if other < a.window.from || other >= a.window.to {
		return a.near(one)
	}
	return other
}

func (a *list) save(from, to int) span {
	a.saved = append(a.saved[:0], a.order[from:to]...)
	return span{from, to}
}

// swap exchanges two blocks of jobs. The delays stay in their positions.
func (a *list) swap(one, other, length int) span {
	low, high := min(one, other), max(one, other)
	length = min(length, high-low, a.window.to-high)
	changed := a.save(low, high+length)
	for i := range length {
		x, y := &a.order[low+i], &a.order[high+i]
		x.job, y.job = y.job, x.job
	}
	return changed
}

// shift moves the block that has one position at its outer end, past all jobs up to the other position.
func (a *list) shift(one, other, length int) span {
	changed := a.save(min(one, other), max(one, other)+1)
	size := len(a.saved)
	cut := min(length, size-1)
	if other < one {
		cut = size - cut
	}
	copy(a.order[changed.from:], a.saved[cut:])
	copy(a.order[changed.from+size-cut:], a.saved[:cut])
	return changed
}

// changeDelay lets one job more, or one fewer, overtake a job.
func (a *list) changeDelay(one int) span {
	changed := a.save(one, one+1)
	s := &a.order[one]
	switch {
	case s.delay < spacing || a.random.Below(4) == 0:
		s.delay += int32(spacing + 1 + a.random.Below(2))
	case a.random.Below(2) == 0:
		s.delay -= spacing
	default:
		s.delay = 0
	}
	return changed
}

// swapOnM1 exchanges two neighbours on M1, and keeps their order on M2.
func (a *list) swapOnM1(one int) span {
	one = min(one, a.window.to-2)
	changed := a.save(one, one+2)
	pair := a.order[one : one+2]
	slices.Reverse(pair)
	pair[0].delay += spacing + 1
	pair[1].delay = max(0, pair[1].delay-spacing-1)
	return changed
}

// drawViolation draws a position in a span, by the penalty that arises there.
func (a *Chain) drawViolation(in span) int {
	checkpoints := a.current.checkpoints[in.from : in.to+1]
	drawn := checkpoints[0].penalty + a.random.Float64()*(checkpoints[len(checkpoints)-1].penalty-checkpoints[0].penalty)
	return in.from + sort.Search(len(checkpoints)-2, func(i int) bool { return checkpoints[i+1].penalty > drawn })
}

// repair moves a job that draws a penalty, or takes another job past it.
func (a *list) repair(violation int) span {
	if a.random.Below(2) == 0 {
		return a.shift(a.near(violation), violation, 1)
	}
	return a.shift(violation, a.near(violation), 1)
}
