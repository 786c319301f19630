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

var unitLengths = map[shop.TimeUnit]time.Duration{
	shop.Minute:     time.Minute,
	shop.Hour:       time.Hour,
	shop.Day:        day,
	shop.WorkingDay: day,
	shop.Week:       7 * day,
}

// Clock converts between ticks and dates, for one calendar at one time scale.
// A call takes O(log holidays) steps. The moments that it returns are in UTC.
// The zero value has no calendar.
type Clock struct {
	scale        shop.Scale
	unit         time.Duration // zero without a calendar
	ticksPerUnit *big.Int
	days         workdays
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
	clock.unit = unitLengths[c.Unit]
	clock.ticksPerUnit = new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil)
	if c.Unit == shop.WorkingDay {
		clock.days = weekdaysWithout(c.Holidays)
	}
	clock.start = join(split(c.Start))
	clock.origin = clock.position(c.Start)
	return clock
}

// Of returns the clock of an instance.
func Of(in shop.Instance) Clock {
	return New(in.Calendar, in.TimeScale)
}

// Dated reports whether there is a calendar.
func (c Clock) Dated() bool {
	return c.unit != 0
}

// NotBefore returns the first tick at or after a moment. Ticks before the start
// are negative. It fails without a calendar, and beyond [shop.MaxTotal] ticks.
func (c Clock) NotBefore(moment time.Time) (int64, error) {
	return c.tickAt(moment, divideUp)
}

// NotAfter returns the last tick at or before a moment, and fails as NotBefore does.
func (c Clock) NotAfter(moment time.Time) (int64, error) {
	return c.tickAt(moment, divideDown)
}

func (c Clock) tickAt(moment time.Time, divide func(a, b *big.Int) *big.Int) (int64, error) {
	if !c.Dated() {
		return 0, errors.New("a date needs a calendar; give its start and unit, or use a number")
	}
	worked := new(big.Int).Sub(c.position(moment), c.origin)
	tick := divide(worked.Mul(worked, c.ticksPerUnit), big.NewInt(int64(c.unit)))
	if tick.CmpAbs(big.NewInt(shop.MaxTotal)) > 0 {
		return 0, fmt.Errorf("%s is too far from the calendar's start; use a larger unit, or fewer decimal places",
			moment.Format(time.DateOnly))
	}
	return tick.Int64(), nil
}

// Begins returns the moment at which work from this tick begins, rounded down to
// a nanosecond. It reports false without a calendar, or outside the years 0 to 9999.
func (c Clock) Begins(tick int64) (time.Time, bool) {
	if !c.Dated() {
		return time.Time{}, false
	}
	position := c.positionOfTick(tick, divideDown)
	return c.moment(divideDown(position, big.NewInt(int64(day))), position)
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
	position := c.positionOfTick(tick, divideUp)
	begun := divideUp(position, big.NewInt(int64(day)))
	return c.moment(begun.Sub(begun, big.NewInt(1)), position)
}

// position returns the nanoseconds of working time from day 0 to a moment.
func (c Clock) position(moment time.Time) *big.Int {
	date, timeOfDay := split(moment)
	before := c.days.before(date)
	position := new(big.Int).Mul(big.NewInt(before), big.NewInt(int64(day)))
	if c.days.before(date+1) > before {
		position.Add(position, big.NewInt(int64(timeOfDay)))
	}
	return position
}

func (c Clock) positionOfTick(tick int64, divide func(a, b *big.Int) *big.Int) *big.Int {
	worked := divide(new(big.Int).Mul(big.NewInt(tick), big.NewInt(int64(c.unit))), c.ticksPerUnit)
	return worked.Add(worked, c.origin)
}

// moment returns the moment of a position that lies in, or ends, the given workday.
func (c Clock) moment(workday, position *big.Int) (time.Time, bool) {
	const farPastTheYear9999 = 1 << 32
	if workday.CmpAbs(big.NewInt(farPastTheYear9999)) > 0 {
		return time.Time{}, false
	}
	midnight := new(big.Int).Mul(workday, big.NewInt(int64(day)))
	timeOfDay := time.Duration(new(big.Int).Sub(position, midnight).Int64())
	if moment := join(c.days.date(workday.Int64()), timeOfDay); printable(moment) {
		return moment, true
	}
	return time.Time{}, false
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
