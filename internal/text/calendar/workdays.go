package calendar

import (
	"slices"
	"sort"
	"time"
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

// workdays numbers the days that count, from 0. In the zero value every day counts.
type workdays struct {
	weekdaysOnly bool
	holidays     []int64 // each as the number of weekdays before it; ascending, none twice
}

func weekdaysWithout(holidays []time.Time) workdays {
	var numbers []int64
	for _, holiday := range holidays {
		if date, _ := split(holiday); date%7 < 5 {
			numbers = append(numbers, weekdaysBefore(date))
		}
	}
	slices.Sort(numbers)
	return workdays{weekdaysOnly: true, holidays: slices.Compact(numbers)}
}

func weekdaysBefore(date int64) int64 {
	return date/7*5 + min(date%7, 5)
}

// before returns the number of workdays before a date.
func (w workdays) before(date int64) int64 {
	if !w.weekdaysOnly {
		return date
	}
	weekdays := weekdaysBefore(date)
	holidays, _ := slices.BinarySearch(w.holidays, weekdays)
	return weekdays - int64(holidays)
}

// date returns the date of the workday that has n workdays before it.
func (w workdays) date(n int64) int64 {
	if !w.weekdaysOnly {
		return n
	}
	// Holiday i has holidays[i]-i workdays before it, so it comes first unless those are more than n.
	skipped := sort.Search(len(w.holidays), func(i int) bool { return w.holidays[i]-int64(i) > n })
	weekday := n + int64(skipped)
	return weekday/5*7 + weekday%5
}
