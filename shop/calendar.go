package shop

import (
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
// the search. Dates are read as a wall clock shows them, and their zone plays no part.
type Calendar struct {
	Start time.Time // time zero
	Unit  TimeUnit  // what a time of 1 stands for
	// Holidays are the days that [WorkingDay] skips, beside Saturdays and Sundays.
	Holidays []time.Time
}

// TimeUnit is the length of one unit of time in a [Calendar].
type TimeUnit string

// The units.
const (
	Minute     TimeUnit = "minute"
	Hour       TimeUnit = "hour"
	Day        TimeUnit = "day"
	WorkingDay TimeUnit = "working-day"
	Week       TimeUnit = "week"
)

func (c *Calendar) validate() error {
	switch {
	case c == nil:
		return nil
	case !slices.Contains([]TimeUnit{Minute, Hour, Day, WorkingDay, Week}, c.Unit):
		return fmt.Errorf("the calendar's unit is %q; expected minute, hour, day, working-day or week", c.Unit)
	case len(c.Holidays) > 0 && c.Unit != WorkingDay:
		return fmt.Errorf("the calendar has holidays, which the unit %s does not skip; "+
			"use working-day, or give them as downtime", c.Unit)
	}
	return nil
}
