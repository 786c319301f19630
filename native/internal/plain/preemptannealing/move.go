package preemptannealing

import (
	"slices"
)

const (
	maxBlock   = 8   // the most entries that move together
	nearReach  = 3   // how many places a nearby move goes at most
	farReach   = 64  // and any other, since a trial may have to simulate all that it passes
	focusReach = 256 // how far from the focus a move begins at most
	endPlaces  = 6   // how many places count as an end of the agenda
)

// The chances of each kind of move, in percent.
const (
	atAnEnd     = 10 // it begins at an end, where many instances are decided
	mannersOnly = 20 // it changes one entry's manners and no place
	nearby      = 30
	swap        = 35
	block       = 60 // if it is not a swap, it may take the next few entries along
	newManners  = 40 // it also draws new manners for one entry
	urgent      = 25 // which then is urgent,
	onePassMore = 30 // and passes a job, and another, and so on
)

// runs are two runs of places, [low, lowEnd) and [high, highEnd). They are
// neighbours, or equally long.
type runs struct {
	low, lowEnd   int
	high, highEnd int
}

// exchanged returns where the runs are once they have changed places.
func (r runs) exchanged() runs {
	return runs{low: r.low, lowEnd: r.low + r.highEnd - r.high, high: r.highEnd - (r.lowEnd - r.low), highEnd: r.highEnd}
}

// move is a change that has been made to an agenda: two runs of entries have
// changed places, and then one entry may have got new manners, urgent and passes.
type move struct {
	runs           // as they are now
	restyled int   // the place of that entry
	before   entry // and what it was
}

// exchange makes two runs of an agenda change places.
func (a *Chain) exchange(r runs) {
	a.spare = append(a.spare[:0], a.agenda[r.low:r.lowEnd]...)
	copy(a.agenda[r.low:], a.agenda[r.high:r.highEnd])
	copy(a.agenda[r.exchanged().high:], a.spare)
}

// makeMove changes the agenda at random, and returns the move and its seams.
func (a *Chain) makeMove() (move, []int) {
	drawn := a.drawRuns()
	a.exchange(drawn)
	m := move{runs: drawn.exchanged()}
	a.seams = append(a.seams[:0], m.low, m.lowEnd, m.high, m.highEnd)

	// An entry's manners suit its neighbours, so the one to change is next to a seam.
	m.restyled = min(max(a.seams[a.random.Below(len(a.seams))]-a.random.Below(2), 0), len(a.jobs)-1)
	e := &a.agenda[m.restyled]
	m.before = *e
	samePlaces := m.low == m.highEnd
	if samePlaces || a.chance(newManners) {
		e.urgent = a.chance(urgent)
		e.passes = 0
		for a.chance(onePassMore) || samePlaces && *e == m.before {
			e.passes++
		}
		a.seams = append(a.seams, m.restyled, m.restyled+1)
		slices.Sort(a.seams)
	}
	return m, a.seams
}

func (a *Chain) undo(m move) {
	a.agenda[m.restyled] = m.before
	a.exchange(m.runs)
}

// drawRuns draws the runs of a move. Both are empty if only manners are to change.
func (a *Chain) drawRuns() runs {
	one := a.drawPlace()
	if a.chance(mannersOnly) {
		return runs{low: one, lowEnd: one, high: one, highEnd: one}
	}
	within := farReach
	if a.chance(nearby) {
		within = nearReach
	}
	other := a.near(one, within)
	low, high := min(one, other), max(one, other)
	length := 1
	if a.chance(block) {
		length = 1 + a.random.Below(min(maxBlock, high-low))
	}
	switch {
	case a.chance(swap):
		return runs{low: low, lowEnd: low + 1, high: high, highEnd: high + 1}
	case one < other:
		return runs{low: low, lowEnd: low + length, high: low + length, highEnd: high + 1}
	default:
		return runs{low: low, lowEnd: high + 1 - length, high: high + 1 - length, highEnd: high + 1}
	}
}

// drawPlace draws the place at which a move begins.
func (a *Chain) drawPlace() int {
	n := len(a.jobs)
	if a.chance(atAnEnd) {
		place := a.random.Below(min(n, endPlaces))
		if a.chance(50) {
			place = n - 1 - place
		}
		if a.mark(place).whole() {
			return place
		}
	}
	return a.drawMarked(max(0, a.focus-focusReach), min(n, a.focus+focusReach))
}

// drawMarked draws a place in [low, end). It shuns those without a whole mark: trials
// are slow there, and with so many jobs under way the machines seldom lack work.
func (a *Chain) drawMarked(low, end int) int {
	const redraws = 16
	place := low + a.random.Below(end-low)
	for i := 0; i < redraws && !a.mark(place).whole(); i++ {
		place = low + a.random.Below(end-low)
	}
	return place
}

// near draws another place within reach of one.
func (a *Chain) near(one, reach int) int { return a.random.Near(len(a.jobs), one, reach) }

func (a *Chain) chance(percent int) bool { return a.random.Below(100) < percent }
