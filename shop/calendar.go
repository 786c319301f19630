package shop

import (
	"errors"
	"fmt"
	"slices"
	"time"
)

// Labels are the user's names for the machines and the resource. They change
// how results are shown, never the search. An empty one keeps the usual name.
type Labels struct {
	M1       string
	M2       string
	Resource string // in the plural, such as "homes"
}

// Machine returns the name of machine 1 or 2: its label, or else M1 or M2.
func (l Labels) Machine(machine int) string {
	if label := [...]string{1: l.M1, 2: l.M2}[machine]; label != "" {
		return label
	}
	return [...]string{1: "M1", 2: "M2"}[machine]
}

// Calendar ties times to dates. It changes how times are typed and shown, never
// the search. Dates are read as a wall clock shows them, and every day has 24 hours.
type Calendar struct {
	Start time.Time // time zero
	Unit  TimeUnit  // what a time of 1 stands for
	// Holidays are days that [WorkingDay] and [WorkingHour] skip.
	Holidays []time.Time
	// Workdays are the days of the week that those two count. If empty, they are Monday to Friday.
	Workdays []time.Weekday
	// Shifts are the hours of a workday that [WorkingHour] counts, in order.
	Shifts []Shift
}

// Shift is a stretch of working time, counted from the midnight that begins its
// workday. A night shift ends past 24 hours, by the time that the next day's first begins.
type Shift struct{ From, To time.Duration }

// TimeUnit is the length of one unit of time in a [Calendar].
type TimeUnit string

// The units.
const (
	Minute      TimeUnit = "minute"
	Hour        TimeUnit = "hour"
	WorkingHour TimeUnit = "working-hour"
	Day         TimeUnit = "day"
	WorkingDay  TimeUnit = "working-day"
	Week        TimeUnit = "week"
	Month       TimeUnit = "month" // to the same day of the next month, or to its last
)

func (c *Calendar) validate() error {
	if c == nil {
		return nil
	}
	skipsDays := c.Unit == WorkingDay || c.Unit == WorkingHour
	switch {
	case !slices.Contains([]TimeUnit{Minute, Hour, WorkingHour, Day, WorkingDay, Week, Month}, c.Unit):
		return fmt.Errorf("the calendar's unit is %q; expected minute, hour, working-hour, day, working-day, week or month", c.Unit)
	case len(c.Holidays)+len(c.Workdays) > 0 && !skipsDays:
		return fmt.Errorf("the calendar has holidays or a weekend, which the unit %s does not skip; "+
			"use working-day or working-hour, or give them as downtime", c.Unit)
	case slices.ContainsFunc(c.Workdays, func(day time.Weekday) bool { return day < time.Sunday || day > time.Saturday }):
		return errors.New("one of the calendar's workdays is no day of the week; use time.Sunday to time.Saturday")
	case len(c.Shifts) == 0 && c.Unit == WorkingHour:
		return errors.New(`the calendar does not say which hours are worked; give its hours, such as "08:00-16:00"`)
	case len(c.Shifts) > 0 && c.Unit != WorkingHour:
		return fmt.Errorf("the calendar has hours, which the unit %s does not count; use working-hour, or leave them out", c.Unit)
	}
	const day = 24 * time.Hour
	var last time.Duration
	for _, shift := range c.Shifts {
		if first := c.Shifts[0].From; shift.From < last || shift.To <= shift.From || first >= day || shift.To > first+day {
			return errors.New("the calendar's hours overlap, or span more than a day; give them in the order in which they are worked")
		}
		last = shift.To
	}
	return nil
}
