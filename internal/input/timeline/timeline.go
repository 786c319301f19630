// Package timeline turns a time as it was typed, a number or a date, into the
// ticks of an instance, rounding to the safe side. Its errors read as remedies.
package timeline

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"time"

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
	Clock    calendar.Clock
	Scale    shop.Scale
	calendar *shop.Calendar
}

// Of returns the timeline of an instance.
func Of(in shop.Instance) Timeline { return Timeline{calendar.Of(in), in.TimeScale, in.Calendar} }

// The errors of Read.
var (
	ErrNoCalendar = input.Common{
		Cause:  "no calendar",
		Remedy: "a date needs a calendar, so give the instance a [calendar] with its start and unit, or write a number",
	}
	errBeforeStart = errors.New("that is before the calendar's start, so check the date, or start the calendar sooner")
)

// What may be done to a date.
const (
	WholeDay   input.Remark = "time is counted in working days, so a time of day was read as that day"
	Moved      input.Remark = "fixed starts that lie between two steps of time, or on a day off, were moved to the next step"
	rounded    input.Remark = "dates that lie between two steps of time were moved to the one on the safe side"
	early      input.Remark = "dates before the calendar's start count as that start"
	midnight   input.Remark = "times of 00:00 were read as the beginning of the day, and a date alone would mean its end"
	lastMinute input.Remark = "times of 23:59 were read as the end of the day"
	partOfDay  input.Remark = `times of day were read as parts of a working day of 24 hours, where the unit "working-hour" would follow the clock`
	unzoned    input.Remark = "time zones were passed over, since the calendar's start has none"
)

// InWholeWorkingDays reports whether a tick is a working day, whose hours the calendar does not know.
func (l Timeline) InWholeWorkingDays() bool {
	return l.calendar != nil && l.calendar.Unit == shop.WorkingDay && l.Scale == 0
}

// HasNoHourFor reports whether working days are counted, and no tick falls on a time of day.
func (l Timeline) HasNoHourFor(timeOfDay time.Duration) bool {
	tick := 24 * time.Hour / time.Duration(math.Pow10(int(min(l.Scale, 10))))
	return l.calendar != nil && l.calendar.Unit == shop.WorkingDay && timeOfDay%tick != 0
}

// Local returns a date as the calendar's wall clock shows it. Its zone counts if the start has an offset too.
func (l Timeline) Local(t literal.Time) (literal.Time, input.Remark) {
	moment, isZoned := t.Zoned()
	if !isZoned {
		return t, ""
	}
	if name, offset := l.calendar.Start.Zone(); name == "" { // as [literal.Time.Zoned] makes it
		return t.In(offset), ""
	}
	if _, offset := moment.Zone(); offset != 0 {
		return t.In(offset), unzoned
	}
	return t, ""
}

// momentOf returns the moment that a date means in a role.
func (l Timeline) momentOf(t literal.Time, role Role) (time.Time, input.Remark) {
	t, remark := l.Local(t)
	isEnd, unit := role == Deadline || role == DowntimeEnd, l.calendar.Unit
	switch timeOfDay := t.Begins().Sub(t.Day().Begins()); {
	case !t.HasClock():
	case timeOfDay == 0:
		if isEnd && calendar.CountsDays(unit) {
			remark = midnight
		}
	case l.HasNoHourFor(timeOfDay):
		t, remark = t.Day(), WholeDay
	case isEnd && timeOfDay >= 24*time.Hour-time.Minute && unit != shop.Minute:
		t, remark = t.Day(), lastMinute
	case unit == shop.WorkingDay:
		remark = partOfDay
	}
	moment := t.Begins()
	if isEnd {
		moment = t.Ends()
	}
	if t.IsDay() {
		moment = moment.Add(l.Clock.Overnight)
	}
	return moment, remark
}

// Read returns a time in ticks, which is past shop.MaxTotal if it is too large, and what was done to it, if anything.
// What is before the calendar's start is 0, or an error for a deadline or a fixed start.
func (l Timeline) Read(t literal.Time, role Role) (int64, input.Remark, error) {
	down := role == Deadline || role == DowntimeStart
	if !t.IsDate() {
		return l.numberTicks(t.Number(), down), "", nil
	}
	if !l.Clock.Dated() {
		return 0, "", ErrNoCalendar
	}
	moment, remark := l.momentOf(t, role)
	if start := l.Clock.Start(); moment.Before(start) {
		switch {
		case t.IsDay() && t.Ends().After(start): // the first day, which the calendar begins partway through
		case role == Deadline || role == FixedStart:
			return 0, "", errBeforeStart
		case role == Opening:
			return 0, early, nil
		}
		return 0, remark, nil
	}
	before, ticks, err := l.Clock.Around(moment)
	if err != nil {
		return shop.MaxTotal + 1, "", nil //nolint:nilerr // it is out of range, which the caller words
	}
	if role == FixedStart {
		begins, _ := l.Clock.Begins(ticks)
		if isThatDay := t.IsDay() && begins.Before(t.Ends()); !begins.Equal(moment) && !isThatDay {
			return ticks, Moved, nil
		}
	}
	if before != ticks {
		remark = cmp.Or(remark, rounded)
	}
	if down {
		ticks = before
	}
	return ticks, remark, nil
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

// ReadFlag is Read for a flag of a command. It also questions the time, and words any remark as a note.
func ReadFlag(in shop.Instance, flag string, t literal.Time, role Role) (ticks int64, notes []string, err error) {
	l := Of(in)
	m1, m2 := in.Loads()
	ticks, remark, err := l.Read(t, role)
	plan := Plan{Work: m1 + m2, Numbers: in.Constraints.Now, Places: in.TimeScale}
	for _, job := range in.Constraints.Jobs {
		plan.Numbers = max(plan.Numbers, job.Release)
	}
	doubt, question := l.Question(t, ticks, &plan)
	if err == nil && question != nil {
		err = fmt.Errorf("%w, so write it as in 2027-03-01; as a number it would be %s", question, cmp.Or(l.Clock.StartDate(ticks), "past the year 9999"))
	}
	if err != nil {
		return 0, nil, fmt.Errorf("%s is %s; %w", flag, t, err)
	}
	if remark = cmp.Or(doubt, remark); remark != "" {
		notes = []string{string(remark) + ": " + flag}
	}
	return ticks, notes, nil
}

// WithNow returns the instance with the time of --now for its present. It is at a finer scale if the time has more decimals.
func WithNow(in shop.Instance, now literal.Time) (shop.Instance, []string, error) {
	ticks, notes, err := ReadFlag(in, "--now", now, Opening)
	in, fits := input.Rescale(in, max(in.TimeScale, now.Places()), in.ResourceScale)
	if !now.IsDate() {
		ticks, _ = now.Number().At(in.TimeScale)
	}
	if m1, m2 := in.Loads(); err == nil && (!fits || ticks > shop.MaxTotal-m1-m2) {
		err = fmt.Errorf("--now: %w", literal.ErrTooLarge)
	}
	in.Constraints.Now = ticks
	return in, notes, err
}
