package calendar

import "time"

// StartText writes the time at which something begins, as 2027-03-01. The time of
// day follows, as in 2027-03-01 08:30, if the unit is shorter than a day or the
// moment is not midnight. Where [Clock.Begins] has no date, it writes the number.
func (c Clock) StartText(tick int64) string {
	moment, ok := c.Begins(tick)
	switch {
	case !ok:
		return c.scale.Format(tick)
	case c.betweenDays(moment):
		return moment.Format(time.DateOnly)
	}
	return withTimeOfDay(moment)
}

// EndText writes the time at which something ends, as StartText does, except that
// a date alone is the last day worked. Typed as a deadline, it gives the tick back.
func (c Clock) EndText(tick int64) string {
	moment, ok := c.Ends(tick)
	switch {
	case !ok:
		return c.scale.Format(tick)
	case c.betweenDays(moment):
		return moment.Add(-day).Format(time.DateOnly)
	}
	return withTimeOfDay(moment)
}

func (c Clock) betweenDays(moment time.Time) bool {
	_, timeOfDay := split(moment)
	return c.countsDays && timeOfDay == 0
}

func withTimeOfDay(moment time.Time) string {
	if moment.Second() == 0 && moment.Nanosecond() == 0 {
		return moment.Format("2006-01-02 15:04")
	}
	return moment.Format("2006-01-02 15:04:05.999999999")
}

// StartDate is [Clock.StartText] for a date that stands beside its number. It is
// empty where there is none: without a calendar, or past the year 9999.
func (c Clock) StartDate(tick int64) string {
	if _, ok := c.Begins(tick); !ok {
		return ""
	}
	return c.StartText(tick)
}

// EndDate is the same for [Clock.EndText].
func (c Clock) EndDate(tick int64) string {
	if _, ok := c.Ends(tick); !ok {
		return ""
	}
	return c.EndText(tick)
}
