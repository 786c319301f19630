package shopio

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/document"
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/shop"
)

// This file reads the tables [labels] and [calendar].

var (
	labelKeys    = []string{"m1", "m2", "resource"}
	calendarKeys = []string{"start", "unit", "holidays"}
	timeUnits    = []shop.TimeUnit{shop.Minute, shop.Hour, shop.Day, shop.WorkingDay, shop.Week}
)

// labelFields are in the order of labelKeys.
func labelFields(labels *shop.Labels) []*string {
	return []*string{&labels.M1, &labels.M2, &labels.Resource}
}

func readLabels(file document.Reader, root document.Node) (labels shop.Labels) {
	table, ok := root.Get("labels")
	if !ok || !file.Object(table, labelKeys) {
		return labels
	}
	for i, field := range labelFields(&labels) {
		if n, ok := table.Get(labelKeys[i]); ok {
			*field = input.Trim(file.Text(n))
		}
	}
	return labels
}

// readCalendar returns nil if there is none. One with a fault is still usable, so
// that its dates are not all reported too.
func readCalendar(file document.Reader, root document.Node) *shop.Calendar {
	table, ok := root.Get("calendar")
	if !ok {
		return nil
	}
	c := &shop.Calendar{Unit: shop.WorkingDay}
	if !file.Object(table, calendarKeys) {
		return c
	}
	if n, ok := table.Get("start"); ok {
		c.Start = document.Parse(file, n, literal.ParseDate).Begins()
	} else {
		file.Add(table.Line, "the calendar has no start; add the date of time zero, as in start = 2027-03-01")
	}
	if n, ok := table.Get("unit"); ok {
		c.Unit = cmp.Or(document.Parse(file, n, parseTimeUnit), c.Unit)
	} else {
		file.Add(table.Line, "the calendar has no unit; add what a time of 1 stands for: "+unitChoices)
	}
	holidays := table.Member("holidays")
	for _, n := range holidays.List() {
		if c.Unit != shop.WorkingDay {
			file.Add(holidays.Line, `only the unit "working-day" skips holidays; use that, or give them as downtime`)
			break
		}
		c.Holidays = append(c.Holidays, document.Parse(file, n, parseHoliday).Begins())
	}
	return c
}

const unitChoices = `"minute", "hour", "day", "working-day" or "week"`

// parseTimeUnit also takes a plural, capitals, and a space for the hyphen.
func parseTimeUnit(text string) (shop.TimeUnit, error) {
	text = strings.NewReplacer(" ", "-", "_", "-").Replace(strings.ToLower(text))
	if unit := shop.TimeUnit(strings.TrimSuffix(text, "s")); slices.Contains(timeUnits, unit) {
		return unit, nil
	}
	return "", errors.New("expected " + unitChoices)
}

func parseHoliday(text string) (literal.Time, error) {
	date, err := literal.ParseDate(text)
	if err == nil && !isMidnight(date.Begins()) {
		err = errors.New("a holiday is a whole day, so leave out the time, or give those hours as downtime")
	}
	return date, err
}
