// Package calendar turns ticks into dates, and back. A tick is the smallest step
// of time in an instance: one unit of the calendar, or a tenth of it at scale 1,
// and so on. Dates are read as a wall clock shows them, so every day has 24 hours.
package calendar

import (
	"errors"
	"fmt"
	"math/big"
	"time"

	"example.com/f2rp/shop"
)

const day = 24 * time.Hour

// ruler measures the time that a calendar counts. A position is a length of that
// time from some fixed moment, in steps of a nanosecond or less.
type ruler interface {
	unit() *big.Int // the steps in one unit of the calendar
	position(moment time.Time) *big.Int
	// moment returns when the step from a position begins or, if ending, when the one up to it ends.
	moment(position *big.Int, ending bool) (time.Time, bool)
}

// Clock converts between ticks and dates, for one calendar at one time scale.
// A call takes O(log holidays) steps. The moments that it returns are in UTC.
// The zero value has no calendar.
type Clock struct {
	ruler
	Overnight    time.Duration // how far the work of a day runs into the next date
	scale        shop.Scale
	countsDays   bool
	ticksPerUnit *big.Int
	start        time.Time
	origin       *big.Int // the position of start
}

// New returns the clock of a calendar, which may be nil. It sorts the holidays,
// so keep the clock for many calls.
func New(c *shop.Calendar, scale shop.Scale) Clock {
	clock := Clock{scale: scale}
	if c == nil {
		return clock
	}
	clock.start, clock.countsDays = WallClock(c.Start), CountsDays(c.Unit)
	clock.ticksPerUnit = new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil)
	if c.Unit == shop.Month {
		clock.ruler = months{clock.start}
	} else {
		working := workingTimeOf(c)
		clock.ruler, clock.Overnight = working, working.overnight
	}
	clock.origin = clock.position(clock.start)
	return clock
}

// CountsDays reports whether a unit is a day or longer.
func CountsDays(unit shop.TimeUnit) bool {
	return unit != shop.Minute && unit != shop.Hour && unit != shop.WorkingHour
}

// WallClock returns the moment in UTC that has the same date and time of day.
func WallClock(moment time.Time) time.Time { return join(split(moment)) }

// Of returns the clock of an instance.
func Of(in shop.Instance) Clock {
	return New(in.Calendar, in.TimeScale)
}

// Dated reports whether there is a calendar.
func (c Clock) Dated() bool {
	return c.ruler != nil
}

// Start returns the moment of tick 0.
func (c Clock) Start() time.Time { return c.start }

// Around returns the last tick at or before a moment, and the first at or after it. Ticks
// before the start are negative. It fails without a calendar, and beyond [shop.MaxTotal] ticks.
func (c Clock) Around(moment time.Time) (before, after int64, err error) {
	if !c.Dated() {
		return 0, 0, errors.New("a date needs a calendar; give its start and unit, or use a number")
	}
	worked := c.position(moment)
	worked.Sub(worked, c.origin).Mul(worked, c.ticksPerUnit)
	tick, rest := worked.DivMod(worked, c.unit(), new(big.Int))
	if tick.CmpAbs(big.NewInt(shop.MaxTotal)) > 0 {
		return 0, 0, fmt.Errorf("%s is too far from the calendar's start; use a larger unit, or fewer decimal places",
			moment.Format(time.DateOnly))
	}
	return tick.Int64(), tick.Int64() + int64(rest.Sign()), nil
}

// Begins returns the moment at which work from this tick begins, rounded down to
// a nanosecond. It reports false without a calendar, or outside the years 0 to 9999.
func (c Clock) Begins(tick int64) (time.Time, bool) {
	if !c.Dated() {
		return time.Time{}, false
	}
	return c.moment(c.positionOfTick(tick, divideDown), false)
}

// Ends returns the moment at which work up to this tick has ended, rounded up to
// a nanosecond: a week of working days ends on Saturday at 00:00, not on Monday.
// Tick 0 ends at the start. It reports false as Begins does.
func (c Clock) Ends(tick int64) (time.Time, bool) {
	if !c.Dated() {
		return time.Time{}, false
	}
	if tick == 0 {
		return c.start, printable(c.start)
	}
	return c.moment(c.positionOfTick(tick, divideUp), true)
}

func (c Clock) positionOfTick(tick int64, divide func(a, b *big.Int) *big.Int) *big.Int {
	worked := divide(new(big.Int).Mul(big.NewInt(tick), c.unit()), c.ticksPerUnit)
	return worked.Add(worked, c.origin)
}

func printable(moment time.Time) bool {
	return moment.Year() >= 0 && moment.Year() <= 9999
}

// divideDown and divideUp take a positive b.
func divideDown(a, b *big.Int) *big.Int {
	return new(big.Int).Div(a, b)
}

func divideUp(a, b *big.Int) *big.Int {
	negated := divideDown(new(big.Int).Neg(a), b)
	return negated.Neg(negated)
}
