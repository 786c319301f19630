package literal

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/width"
)

// This file reads dates as people and spreadsheets write them.

// DateOrder says which of the first two parts of a date such as 03/04/2027 is the month.
type DateOrder uint8

// The orders.
const (
	UnknownOrder DateOrder = iota
	DayFirst
	MonthFirst
)

// Date is the parts of a date that may not exist.
type Date struct {
	year, month, day int
	eitherOrder      bool   // month and day are the first two parts, and may be the other way round
	Dotted           bool   // as in 03.04.2027
	weekday          string // its first three letters, if it was written
	ShortYear        bool   // it had two digits
	clock            time.Duration
	form             timeForm
	offset           int16 // from UTC, in minutes
}

var (
	// timeOfDay ends a date: the hour, minute, second, AM or PM, the zone, and the hours and minutes of its offset.
	timeOfDay = regexp.MustCompile(`(?:t|,? )(\d\d?):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))? ?([ap]m)?` +
		` ?(z|utc|([+-]\d\d)(?::?(\d\d))?)?$`)
	weekday   = regexp.MustCompile(`^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]? `)
	yearFirst = regexp.MustCompile(`^(\d{4})[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)[.日]?$`)
	// yearLast has a short year only after a slash or a point: 27-03-01 may well begin with its year.
	yearLast  = regexp.MustCompile(`^(\d\d?)([-/.]) ?(\d\d?)(?:[-/.] ?(\d{4})|[/.](\d\d))$`)
	dayMonth  = regexp.MustCompile(`^(\d\d?)(?:st|nd|rd|th|\.)?[- /]?([a-z]{3,9})\.?,?[- /]?(\d{4}|\d\d)$`)
	monthDay  = regexp.MustCompile(`^([a-z]{3,9})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})$`)
	errNoDate = errors.New("expected a date such as 2027-03-01")
)

// ErrEitherOrder is for a date such as 03/04/2027.
var ErrEitherOrder = errors.New("either part could be the month")

// SplitDate returns the parts of a text, or false if it does not have the form of a date.
func SplitDate(text string) (d Date, ok bool) {
	const shortest, longest = len("1/1/27"), 80
	if len(text) < shortest || len(text) > longest || AllDigits(text) {
		return d, false
	}
	if day, err := time.Parse(time.DateOnly, text); err == nil { // the usual case, kept quick for a million rows
		return Date{year: day.Year(), month: int(day.Month()), day: day.Day(), form: asDay}, true
	}
	text = strings.Join(strings.Fields(strings.ToLower(width.Fold.String(strings.TrimPrefix(text, "'")))), " ")
	if d.form = asDay; strings.Contains(text, ":") {
		match := timeOfDay.FindStringSubmatch(text)
		if match == nil {
			return d, false
		}
		text, d.form, d.clock = strings.TrimSuffix(text, match[0]), asMoment, clockOf(match)
		if zone, hours, minutes := match[5], match[6], match[7]; zone != "" {
			d.form, d.offset = asZonedMoment, int16(60*whole(hours)+whole(zone[:1]+minutes))
		} else if d.clock == 24*time.Hour {
			d.form = asEndOfDay
		}
	}
	if name := weekday.FindString(text); name != "" {
		text, d.weekday = text[len(name):], name[:3]
	}
	var year string
	if m := yearFirst.FindStringSubmatch(text); m != nil {
		year, d.month, d.day = m[1], whole(m[2]), whole(m[3])
	} else if m := yearLast.FindStringSubmatch(text); m != nil {
		year, d.month, d.day = cmp.Or(m[4], m[5]), whole(m[1]), whole(m[3])
		d.eitherOrder, d.Dotted = true, m[2] == "."
	} else if m := dayMonth.FindStringSubmatch(text); m != nil {
		year, d.month, d.day = m[3], monthCalled(m[2]), whole(m[1])
	} else if m := monthDay.FindStringSubmatch(text); m != nil {
		year, d.month, d.day = m[3], monthCalled(m[1]), whole(m[2])
	}
	if d.year, d.ShortYear = whole(year), len(year) == 2; d.ShortYear {
		d.year += 2000
	}
	return d, year != ""
}

// whole returns 0 for no digits.
func whole(digits string) int {
	number, _ := strconv.Atoi(digits)
	return number
}

// clockOf returns the time since midnight in a match of timeOfDay.
func clockOf(match []string) time.Duration {
	hour := whole(match[1])
	if half := match[4]; half != "" && hour <= 12 {
		if hour %= 12; half == "pm" {
			hour += 12
		}
	}
	seconds, _ := time.ParseDuration(match[3] + "s") // 0 if they are left out
	return time.Duration(hour)*time.Hour + time.Duration(whole(match[2]))*time.Minute + seconds
}

var clockAlone = regexp.MustCompile(`^(\d\d?)(?::([0-5]\d))?() ?([ap]m)?$`) // with the groups of timeOfDay

// ParseClock returns the time since midnight of a text such as 17:00, 5:00 PM or 5pm.
func ParseClock(text string) (time.Duration, bool) {
	match := clockAlone.FindStringSubmatch(strings.ToLower(text))
	if match == nil || AllDigits(text) {
		return 0, false
	}
	return clockOf(match), true
}

// monthCalled returns the month whose English name begins with some letters, or 0.
func monthCalled(letters string) int {
	for month := time.January; month <= time.December; month++ {
		if strings.HasPrefix(strings.ToLower(month.String()), letters) {
			return int(month)
		}
	}
	return 0
}

// Order returns the order of day and month that the date shows by itself: by a part above 12, or by its weekday.
func (d Date) Order() DateOrder {
	dayFirst, monthFirst := d.day <= 12, d.month <= 12
	if d.IsAmbiguous() && d.weekday != "" {
		isThatDay := func(month, day int) bool {
			return strings.EqualFold(time.Date(d.year, time.Month(month), day, 0, 0, 0, 0, time.UTC).Format("Mon"), d.weekday)
		}
		dayFirst, monthFirst = isThatDay(d.day, d.month), isThatDay(d.month, d.day)
	}
	switch {
	case !d.eitherOrder || dayFirst == monthFirst:
		return UnknownOrder
	case dayFirst:
		return DayFirst
	}
	return MonthFirst
}

// IsAmbiguous reports whether the date is one day in one order, and another in the other.
func (d Date) IsAmbiguous() bool {
	return d.eitherOrder && d.month != d.day && min(d.month, d.day) >= 1 && max(d.month, d.day) <= 12
}

// Time returns the date, in the given order if it shows none itself.
func (d Date) Time(order DateOrder) (Time, error) {
	order = cmp.Or(d.Order(), order)
	if order == UnknownOrder && d.IsAmbiguous() {
		return Time{}, fmt.Errorf("%w, so write it as %04d-%02d-%02d or as %04d-%02d-%02d, and any other such date likewise",
			ErrEitherOrder, d.year, d.day, d.month, d.year, d.month, d.day)
	}
	if order == DayFirst && d.eitherOrder {
		d.month, d.day = d.day, d.month
	}
	day := time.Date(d.year, time.Month(d.month), d.day, 0, 0, 0, 0, time.UTC)
	moment := day.Add(d.clock)
	if int(day.Month()) != d.month || day.Day() != d.day || d.clock > 24*time.Hour || moment.Year() > 9999 {
		return Time{}, errors.New("there is no such date, so check it, and write it as year-month-day")
	}
	return Time{units: moment.Unix(), nanos: int32(moment.Nanosecond()), form: d.form, offset: d.offset}, nil
}

// ParseDate reads a date, with a time of day or without.
func ParseDate(text string) (Time, error) {
	if d, ok := SplitDate(text); ok {
		return d.Time(UnknownOrder)
	}
	return Time{}, errNoDate
}
