package input

import (
	"errors"
	"time"

	"example.com/f2rp/internal/text/calendar"
	"example.com/f2rp/shop"
)

// Time is a point in time as it was typed: a number, a day, or a day with its
// time. The zero value is the number 0.
type Time struct {
	units  int64 // of the number; or for a date, seconds from 1970 on a wall clock
	nanos  int32
	places shop.Scale
	form   timeForm
}

type timeForm uint8

const (
	asNumber timeForm = iota
	asDay
	asMoment
)

// NumberTime returns a time that is a number of units.
func NumberTime(d Decimal) Time { return Time{units: d.Units, places: d.Places} }

func dateAt(moment time.Time, hasClock bool) Time {
	t := Time{units: moment.Unix(), nanos: int32(moment.Nanosecond()), form: asDay}
	if hasClock {
		t.form = asMoment
	}
	return t
}

var errNotTime = errors.New("expected a number of 0 or more, or a date such as 2027-03-01")

// ParseTime reads a number of 0 or more, or a date. The error reads as a remedy.
// [Timeline.Ticks] then gives its value in an instance.
func ParseTime(text string) (Time, error) {
	number, err := ParseAmount(text)
	if err == nil {
		return NumberTime(number), nil
	}
	if d, isDate := splitDate(text); isDate {
		return d.time(unknownOrder)
	}
	if errors.Is(err, errNotNumber) {
		err = errNotTime
	}
	return Time{}, err
}

// IsDate reports whether the time is not a number.
func (t Time) IsDate() bool { return t.form != asNumber }

// IsDay reports whether the time is a date with no time of day.
func (t Time) IsDay() bool { return t.form == asDay }

// CouldBeSerial reports whether a number is how a spreadsheet stores a day of this century.
func (t Time) CouldBeSerial() bool {
	const year2000, year2100 = 36526, 73051
	days := Decimal{t.units, t.places}.Floor(0)
	return !t.IsDate() && days >= year2000 && days < year2100
}

// Places returns the decimal places of a number. A date has none.
func (t Time) Places() shop.Scale { return t.places }

// Round returns a number with no more places than scale, and a date as it is.
func (t Time) Round(scale shop.Scale) Time {
	if t.places <= scale {
		return t
	}
	return NumberTime(Decimal{t.units, t.places}.Round(scale))
}

// Begins returns the moment of a date, which for a day is its beginning.
func (t Time) Begins() time.Time { return time.Unix(t.units, int64(t.nanos)).UTC() }

// Ends returns the moment of a date, which for a day is its end.
func (t Time) Ends() time.Time {
	if t.form == asDay {
		return t.Begins().AddDate(0, 0, 1)
	}
	return t.Begins()
}

// DateTime is the layout of a moment that TOML and ISO 8601 share.
const DateTime = "2006-01-02T15:04:05.999999999"

// String returns a number plainly, and a date in the form of ISO 8601.
func (t Time) String() string {
	switch t.form {
	case asDay:
		return t.Begins().Format(time.DateOnly)
	case asMoment:
		return t.Begins().Format(DateTime)
	default:
		return t.places.Format(t.units)
	}
}

// Role is what a time means to a plan. It decides which end of a day is meant,
// and to which side a time between two ticks goes. That is the safe side: a plan
// that keeps to the tick keeps to the time.
type Role uint8

// The roles.
const (
	Opening    Role = iota // a release, a delivery or now: the day's beginning, or the next tick
	FixedStart             // likewise, though neither side is exact
	Deadline               // the day's end, or the tick before
	StopStart              // the day's beginning, or the tick before
	StopEnd                // the day's end, or the next tick
)

// Timeline turns times into the ticks of one instance. A tick is one step of its time scale.
type Timeline struct {
	Clock calendar.Clock
	Scale shop.Scale
}

// TimelineOf returns the timeline of an instance.
func TimelineOf(in shop.Instance) Timeline { return Timeline{calendar.Of(in), in.TimeScale} }

// The errors of Ticks read as remedies.
var (
	ErrNoCalendar = errors.New("a date needs a calendar, so give the instance a [calendar] with its start and unit, " +
		"or write a number")
	errBeforeStart = errors.New("that is before the calendar's start, so check the date, or start the calendar sooner")
)

// Ticks returns a time in ticks, which is past shop.MaxTotal if it is too large.
// What is before the calendar's start is 0, or an error for a deadline or a fixed start.
func (l Timeline) Ticks(t Time, role Role) (int64, error) {
	down := role == Deadline || role == StopStart
	if !t.IsDate() {
		return l.numberTicks(Decimal{t.units, t.places}, down), nil
	}
	if !l.Clock.Dated() {
		return 0, ErrNoCalendar
	}
	moment, toTick := t.Begins(), l.Clock.NotBefore
	if role == Deadline || role == StopEnd {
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

func (l Timeline) numberTicks(number Decimal, down bool) int64 {
	if number.Places <= l.Scale {
		ticks, _ := number.At(l.Scale)
		return ticks
	}
	if down {
		return number.Floor(l.Scale)
	}
	return number.Floor(l.Scale) + 1 // a Decimal has no more places than it needs, so it lies between two ticks
}

// WithNow returns the instance with a time, as from ParseTime, for its present. It
// is at a finer scale if the time has more decimals. The error reads as a remedy.
func WithNow(in shop.Instance, now Time) (shop.Instance, error) {
	in, fits := Rescale(in, max(in.TimeScale, now.places), in.ResourceScale)
	ticks, err := TimelineOf(in).Ticks(now, Opening)
	if m1, m2 := in.Loads(); err == nil && (!fits || ticks > shop.MaxTotal-m1-m2) {
		err = errTooLarge
	}
	in.Constraints.Now = ticks
	return in, err
}
