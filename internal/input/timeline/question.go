package timeline

import (
	"errors"
	"fmt"
	"strconv"
	"time"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/text/calendar"
	"example.com/f2rp/shop"
)

// This file questions a time that lies far outside the plan, or is finer than all its lengths.

// Plan is what a time is held against.
type Plan struct {
	Work    int64      // the sum of all p and q, in ticks
	Numbers int64      // the latest time that is a number and does not look like a date, in ticks
	Places  shop.Scale // the most decimal places of any length

	hasFractions bool // some such number has one
	lastYear     int  // in which all the work would end if it were done in turn; 0 until it is needed
}

// Include counts a time as part of the plan, unless it is a date or looks like one.
func (l Timeline) Include(plan *Plan, t literal.Time) {
	if _, looksLikeDate := lookalike(t); !t.IsDate() && !looksLikeDate {
		plan.Numbers = max(plan.Numbers, min(t.Number().Floor(l.Scale), shop.MaxTotal))
		isOctober := t.Places() == 1 && t.Number().Units%10 == 1 // 15.1 may be 15.10
		plan.hasFractions = plan.hasFractions || t.Places() > 0 && !isOctober
	}
}

// The doubts about a time.
const (
	Remote   input.Remark = "times lie far beyond the plan, so check their year, or whether they are dates that have lost their format"
	dateLike input.Remark = "numbers that could be dates with no format were read as numbers"
	fine     input.Remark = "times with more decimals than any length were read as numbers, and not as dates or times of day"
)

// Question returns a doubt about a time, if there is one. If the time is a number that
// makes sense as a date of the plan, and does not as a number, the error says why.
func (l Timeline) Question(t literal.Time, ticks int64, plan *Plan) (input.Remark, error) {
	year, looksLikeDate := lookalike(t)
	isFar := ticks > 2*(plan.Work+plan.Numbers)
	isFine := t.IsBare() && t.Places() > plan.Places
	switch {
	case l.calendar == nil && looksLikeDate && isFar:
		return dateLike, nil
	case l.calendar == nil:
		return "", nil
	case looksLikeDate && t.Number().Floor(0) < firstSerial:
		if isFine && !plan.hasFractions && calendar.CountsDays(l.calendar.Unit) {
			return fine, errors.New("that looks like a date with a part left out")
		}
		looksLikeDate = false
	}
	const slackYears, remoteYears = 3, 10
	isRemote := ticks > 2*plan.Work && l.yearOf(t, ticks) > l.lastYear(plan)+remoteYears
	firstYear := l.calendar.Start.AddDate(0, -1, 0).Year()
	var isSpelt bool // in a way that many a true number is too, so that it takes more to refuse it
	if !looksLikeDate && t.IsBare() && ticks > 2*plan.Work && (isRemote || ticks == plan.Numbers) {
		year, isSpelt = speltYear(t.String(), firstYear, l.lastYear(plan)+slackYears)
	}
	switch isNear := looksLikeDate && year >= firstYear; {
	case isSpelt && isRemote, looksLikeDate && isFar && (isRemote || isNear && year <= l.lastYear(plan)+slackYears):
		return dateLike, fmt.Errorf("that lies far beyond the plan, and is how programs store a date in %d", year)
	case isRemote:
		return Remote, nil
	case isSpelt, looksLikeDate && isFar, isNear && (ticks > 2*plan.Work || plan.Numbers == 0):
		return dateLike, nil
	case isFine:
		return fine, nil
	}
	return "", nil
}

// speltYear returns the year, from first to last, of a date that some digits spell with no marks between its parts.
func speltYear(digits string, first, last int) (int, bool) {
	const yearAndWeek = "200604" // minutes stand in for the week, or the month
	for _, layout := range []string{"2006", yearAndWeek, "060102", "020106", "010206", "02012006", "01022006", "200601021504", "20060102150405"} {
		if lost := len(layout) - len(digits); lost == 0 || lost == 1 { // a number loses its first zero
			if date, err := time.Parse(layout, "0"[:lost]+digits); err == nil && date.Year() >= first && date.Year() <= last {
				return date.Year(), true
			}
		}
	}
	return 0, false
}

func (l Timeline) yearOf(t literal.Time, ticks int64) int {
	if t.IsDate() {
		return t.Begins().Year()
	}
	if date, ok := l.Clock.Begins(ticks); ok {
		return date.Year()
	}
	return 1_000_000
}

// lastYear returns the year in which all the work would end if it were done in turn.
func (l Timeline) lastYear(plan *Plan) int {
	if plan.lastYear == 0 {
		plan.lastYear = l.yearOf(literal.Time{}, plan.Work)
	}
	return plan.lastYear
}

// A spreadsheet's counts of days for this century, and the one for 1970.
const firstSerial, lastSerial, serialOf1970 = 36526, 73050, 25569

// lookalike reports whether a bare number is a way to write a date of this century, and in which year, if it has one.
func lookalike(t literal.Time) (year int, ok bool) {
	if !t.IsBare() {
		return 0, false
	}
	number := t.Number()
	whole := number.Floor(0)
	fraction := number.Floor(4) % 10_000 // its first four digits
	isYear := func(n int64) bool { return n >= 2000 && n < 2100 }
	switch {
	case whole >= firstSerial && whole <= lastSerial:
		year = time.Unix((whole-serialOf1970)*24*60*60, 0).UTC().Year()
	case isYear(whole / 10_000): // 20270315
		_, err := time.Parse("20060102", strconv.FormatInt(whole, 10))
		return int(whole / 10_000), err == nil
	case whole >= 1e9 && whole < 4e9: // seconds from 1970
		year = time.Unix(whole, 0).UTC().Year()
	case whole >= 1e12 && whole < 4e12: // milliseconds, as pandas writes them
		year = time.UnixMilli(whole).UTC().Year()
	case whole < 1 || number.Places < 2 || number.Places > 4:
	case whole <= 53 && number.Places > 2 && isYear(fraction): // 12.2027, a week or a month
		year = int(fraction)
	case number.Places == 2 && isYear(whole) && fraction <= 5300: // 2027.12
		year = int(whole)
	default: // 15.03
		return 0, number.Places == 2 && whole <= 31 && fraction <= 1200
	}
	return year, year != 0
}
