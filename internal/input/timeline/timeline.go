// Package timeline turns a time as it was typed, a number or a date, into the
// ticks of an instance, rounding to the safe side. Its errors read as remedies.
package timeline

import (
	"errors"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/text/calendar"
	"example.com/f2rp/shop"
)

// Role is what a time means to a plan. It decides which end of a day is meant,
// and to which side a time between two ticks goes. That is the safe side: a plan
// that keeps to the tick keeps to the time.
type Role uint8

// The roles.
const (
	Opening       Role = iota // a release, a delivery or now: the day's beginning, or the next tick
	FixedStart                // likewise, though neither side is exact
	Deadline                  // the day's end, or the tick before
	DowntimeStart             // the day's beginning, or the tick before
	DowntimeEnd               // the day's end, or the next tick
)

// Timeline turns times into the ticks of one instance. A tick is one step of its time scale.
type Timeline struct {
	Clock calendar.Clock
	Scale shop.Scale
}

// Of returns the timeline of an instance.
func Of(in shop.Instance) Timeline { return Timeline{calendar.Of(in), in.TimeScale} }

// The errors of Ticks.
var (
	ErrNoCalendar = errors.New("a date needs a calendar, so give the instance a [calendar] with its start and unit, " +
		"or write a number")
	errBeforeStart = errors.New("that is before the calendar's start, so check the date, or start the calendar sooner")
)

// Ticks returns a time in ticks, which is past shop.MaxTotal if it is too large.
// What is before the calendar's start is 0, or an error for a deadline or a fixed start.
func (l Timeline) Ticks(t literal.Time, role Role) (int64, error) {
	down := role == Deadline || role == DowntimeStart
	if !t.IsDate() {
		return l.numberTicks(t.Number(), down), nil
	}
	if !l.Clock.Dated() {
		return 0, ErrNoCalendar
	}
	moment, toTick := t.Begins(), l.Clock.NotBefore
	if role == Deadline || role == DowntimeEnd {
		moment = t.Ends()
	}
	if down {
		toTick = l.Clock.NotAfter
	}
	ticks, err := toTick(moment)
	if err != nil { // it is out of range, on one side or the other
		ticks = shop.MaxTotal + 1
		if zero, _ := l.Clock.Begins(0); moment.Before(zero) {
			ticks = -1
		}
	}
	if ticks < 0 && (role == Deadline || role == FixedStart) {
		return 0, errBeforeStart
	}
	return max(ticks, 0), nil
}

func (l Timeline) numberTicks(number literal.Decimal, down bool) int64 {
	if number.Places <= l.Scale {
		ticks, _ := number.At(l.Scale)
		return ticks
	}
	if down {
		return number.Floor(l.Scale)
	}
	return number.Floor(l.Scale) + 1 // a Decimal has no more places than it needs, so it lies between two ticks
}

// WithNow returns the instance with a time, as from [literal.ParseTime], for its present. It
// is at a finer scale if the time has more decimals.
func WithNow(in shop.Instance, now literal.Time) (shop.Instance, error) {
	in, fits := input.Rescale(in, max(in.TimeScale, now.Places()), in.ResourceScale)
	ticks, err := Of(in).Ticks(now, Opening)
	if m1, m2 := in.Loads(); err == nil && (!fits || ticks > shop.MaxTotal-m1-m2) {
		err = literal.ErrTooLarge
	}
	in.Constraints.Now = ticks
	return in, err
}
