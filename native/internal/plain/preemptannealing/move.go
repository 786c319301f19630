package preemptannealing

import "slices"

const (
	maxBlock     = 8   // the most entries that move together
	nearReach    = 3   // how many positions a nearby move goes at most
	farReach     = 64  // and any other, since a trial may have to simulate all that it passes
	focusReach   = 256 // how far from the focus a move begins at most
	endPositions = 6   // how many positions count as an end of the list
)

// The chances of each kind of move, in percent.
const (
	atAnEndPercent   = 10 // it begins at an end, where many instances are decided
	flagsOnlyPercent = 20 // it changes one entry's flags and no position
	nearbyPercent    = 30
	swapPercent      = 35
	blockPercent     = 60 // if it is not a swap, it may take the next few entries along
	newFlagsPercent  = 40 // it also draws new flags for one entry
	preemptPercent   = 25 // which then preempts M1,
	overtakePercent  = 30 // and overtakes a job, and another, and so on
)

// blocks are two ranges of positions, [low, lowEnd) and [high, highEnd). They are
// neighbours, or equally long.
type blocks struct {
	low, lowEnd   int
	high, highEnd int
}

// exchanged returns where the blocks are once they have changed places.
func (r blocks) exchanged() blocks {
	return blocks{low: r.low, lowEnd: r.low + r.highEnd - r.high, high: r.highEnd - (r.lowEnd - r.low), highEnd: r.highEnd}
}

// move is a change that has been made to a priority list: two blocks of entries have
// changed places, and then one entry may have got new flags.
type move struct {
	blocks          // as they are now
	reflagged int   // the position of that entry
	before    entry // and what it was
}

// exchange makes two blocks of a priority list change places.
func (a *Chain) exchange(r blocks) {
	a.spare = append(a.spare[:0], a.list[r.low:r.lowEnd]...)
	copy(a.list[r.low:], a.list[r.high:r.highEnd])
	copy(a.list[r.exchanged().high:], a.spare)
}

// makeMove changes the list at random, and returns the move and its breakpoints.
func (a *Chain) makeMove() (move, []int) {
	drawn := a.drawBlocks()
	a.exchange(drawn)
	m := move{blocks: drawn.exchanged()}
	a.breakpoints = append(a.breakpoints[:0], m.low, m.lowEnd, m.high, m.highEnd)

	// An entry's flags suit its neighbours, so the one to change is next to a breakpoint.
	m.reflagged = min(max(a.breakpoints[a.random.Below(len(a.breakpoints))]-a.random.Below(2), 0), len(a.jobs)-1)
	e := &a.list[m.reflagged]
	m.before = *e
	samePositions := m.low == m.highEnd
	if samePositions || a.chance(newFlagsPercent) {
		e.preempts = a.chance(preemptPercent)
		e.overtakes = 0
		for a.chance(overtakePercent) || samePositions && *e == m.before {
			e.overtakes++
		}
		a.breakpoints = append(a.breakpoints, m.reflagged, m.reflagged+1)
		slices.Sort(a.breakpoints)
	}
	return m, a.breakpoints
}

func (a *Chain) undo(m move) {
	a.list[m.reflagged] = m.before
	a.exchange(m.blocks)
}

// drawBlocks draws the blocks of a move. Both are empty if only flags are to change.
func (a *Chain) drawBlocks() blocks {
	one := a.drawPosition()
	if a.chance(flagsOnlyPercent) {
		return blocks{low: one, lowEnd: one, high: one, highEnd: one}
	}
	within := farReach
	if a.chance(nearbyPercent) {
		within = nearReach
	}
	other := a.random.Near(len(a.jobs), one, within)
	low, high := min(one, other), max(one, other)
	length := 1
	if a.chance(blockPercent) {
		length = 1 + a.random.Below(min(maxBlock, high-low))
	}
	switch {
	case a.chance(swapPercent):
		return blocks{low: low, lowEnd: low + 1, high: high, highEnd: high + 1}
	case one < other:
		return blocks{low: low, lowEnd: low + length, high: low + length, highEnd: high + 1}
	default:
		return blocks{low: low, lowEnd: high + 1 - length, high: high + 1 - length, highEnd: high + 1}
	}
}

// drawPosition draws the position at which a move begins.
func (a *Chain) drawPosition() int {
	n := len(a.jobs)
	if a.chance(atAnEndPercent) {
		position := a.random.Below(min(n, endPositions))
		if a.chance(50) {
			position = n - 1 - position
		}
		if a.checkpoint(position).complete() {
			return position
		}
	}
	return a.drawWithCheckpoint(max(0, a.focus-focusReach), min(n, a.focus+focusReach))
}

// drawWithCheckpoint draws a position in [low, end). It shuns those without a complete checkpoint: trials
// are slow there, and with so many jobs under way the machines seldom lack work.
func (a *Chain) drawWithCheckpoint(low, end int) int {
	const redraws = 16
	position := low + a.random.Below(end-low)
	for i := 0; i < redraws && !a.checkpoint(position).complete(); i++ {
		position = low + a.random.Below(end-low)
	}
	return position
}

func (a *Chain) chance(percent int) bool { return a.random.Below(100) < percent }
