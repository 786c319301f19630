package calendar

import (
	"slices"
	"sort"
	"time"

	"example.com/f2rp/shop"
)

// A date here is a count of days from day 0, which is a Monday long before the year 0.
var dayZero = time.Date(-400, time.January, 3, 0, 0, 0, 0, time.UTC).Unix()

const secondsPerDay = int64(day / time.Second)

// split returns the date and the time of day that a wall clock shows at a moment.
func split(moment time.Time) (date int64, timeOfDay time.Duration) {
	_, offset := moment.Zone()
	seconds := moment.Unix() + int64(offset) - dayZero
	timeOfDay = time.Duration(seconds%secondsPerDay)*time.Second + time.Duration(moment.Nanosecond())
	return seconds / secondsPerDay, timeOfDay
}

func join(date int64, timeOfDay time.Duration) time.Time {
	return time.Unix(dayZero+date*secondsPerDay, 0).UTC().Add(timeOfDay)
}

// workdays numbers the days that count, from 0.
type workdays struct {
	week     []int64 // those of a week, with Monday as 0; ascending, none twice
	holidays []int64 // each as the number that it would have if there were none; ascending, none twice
}

func workdaysOf(c *shop.Calendar) workdays {
	w := workdays{week: []int64{0, 1, 2, 3, 4, 5, 6}}
	if c.Unit != shop.WorkingDay && c.Unit != shop.WorkingHour {
		return w
	}
	w.week = slices.DeleteFunc(w.week, func(day int64) bool { return !Works(c, time.Weekday((day+1)%7)) })
	for _, holiday := range c.Holidays {
		if date, _ := split(holiday); slices.Contains(w.week, date%7) {
			w.holidays = append(w.holidays, w.withHolidaysBefore(date))
		}
	}
	slices.Sort(w.holidays)
	w.holidays = slices.Compact(w.holidays)
	return w
}

// Works reports whether a day of the week is outside a calendar's weekend.
func Works(c *shop.Calendar, day time.Weekday) bool {
	if len(c.Workdays) == 0 {
		return day != time.Saturday && day != time.Sunday
	}
	return slices.Contains(c.Workdays, day)
}

func (w workdays) withHolidaysBefore(date int64) int64 {
	inLastWeek, _ := slices.BinarySearch(w.week, date%7)
	return date/7*int64(len(w.week)) + int64(inLastWeek)
}

// before returns the number of workdays before a date.
func (w workdays) before(date int64) int64 {
	days := w.withHolidaysBefore(date)
	holidays, _ := slices.BinarySearch(w.holidays, days)
	return days - int64(holidays)
}

// date returns the date of the workday that has n workdays before it.
func (w workdays) date(n int64) int64 {
	// Holiday i has holidays[i]-i workdays before it, so it comes first unless those are more than n.
	n += int64(sort.Search(len(w.holidays), func(i int) bool { return w.holidays[i]-int64(i) > n }))
	perWeek := int64(len(w.week))
	return n/perWeek*7 + w.week[n%perWeek]
}
