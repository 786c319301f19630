package shopio

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strings"
	"time"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/document"
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/shop"
)

// This file reads the tables [labels] and [calendar].

var (
	labelKeys    = []string{"m1", "m2", "resource"}
	calendarKeys = []string{"start", "unit", "weekend", "hours", "holidays"}
	rangeKeys    = []string{"from", "to"}
	timeUnits    = []shop.TimeUnit{shop.Minute, shop.Hour, shop.WorkingHour, shop.Day, shop.WorkingDay, shop.Week, shop.Month}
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
	problems := file.Count()
	if n, ok := table.Get("start"); ok {
		c.Start, _ = document.Parse(file, n, literal.ParseDate).Zoned()
	} else {
		file.AddField(table.Line, "start", "the calendar has no start; give the date of time zero, such as 2027-03-01")
	}
	if n, ok := table.Get("unit"); ok {
		c.Unit = cmp.Or(document.Parse(file, n, parseTimeUnit), c.Unit)
	} else {
		file.AddField(table.Line, "unit", "the calendar has no unit; say what a time of 1 stands for: "+unitChoices)
	}
	if n, ok := table.Get("weekend"); ok {
		c.Workdays = document.Parse(file, joined(n), parseWeekend)
	}
	hours, hasHours := table.Get("hours")
	if hasHours {
		c.Shifts = document.Parse(file, joined(hours), parseShifts)
	}
	if n := len(c.Shifts); n > 0 && c.Shifts[n-1].To > 24*time.Hour {
		file.Remark("hours that run past midnight belong to the day on which they begin", hours.Line, hours.Key)
	}
	c.Holidays = readHolidays(file, table.Member("holidays"), c.Start)
	if c.Unit != shop.WorkingDay && c.Unit != shop.WorkingHour {
		for _, n := range []document.Node{table.Member("holidays"), table.Member("weekend")} {
			if len(n.List()) > 0 && !strings.EqualFold(n.Text, "none") {
				file.AddField(n.Line, n.Key, `only the units "working-day" and "working-hour" skip `+n.Key+
					"; use one of them, or give those days as downtime")
			}
		}
		c.Holidays, c.Workdays = nil, nil
	}
	if err := (shop.Instance{Calendar: c}).Validate(); err != nil {
		if file.Count() == problems {
			file.AddField(cmp.Or(hours.Line, table.Member("unit").Line), "hours", err.Error())
		}
		c.Shifts = nil
	}
	return c
}

const unitChoices = `"minute", "hour", "working-hour", "day", "working-day", "week" or "month"`

// parseTimeUnit also takes a plural, capitals, and a space for the hyphen.
func parseTimeUnit(text string) (shop.TimeUnit, error) {
	text = strings.NewReplacer(" ", "-", "_", "-").Replace(strings.ToLower(text))
	if unit := shop.TimeUnit(strings.TrimSuffix(text, "s")); slices.Contains(timeUnits, unit) {
		return unit, nil
	}
	return "", errors.New("expected " + unitChoices)
}

// joined returns a list as one text with commas, which is how a workbook's cell has it.
func joined(n document.Node) document.Node {
	var texts []string
	for _, entry := range n.List() {
		texts = append(texts, cmp.Or(entry.Text, entry.Describe()))
	}
	return document.Node{Kind: document.Text, Key: n.Key, Line: n.Line, Text: strings.Join(texts, ", ")}
}

// parseWeekend returns the workdays that a weekend such as "Fri, Sat" leaves.
func parseWeekend(text string) ([]time.Weekday, error) {
	workdays := []time.Weekday{0, 1, 2, 3, 4, 5, 6}
	for _, word := range strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return strings.ContainsRune(" ,;/&+.", r) }) {
		isCalled := func(day time.Weekday) bool {
			return len(word) > 1 && strings.HasPrefix(strings.ToLower(day.String()), word)
		}
		if word != "none" && word != "and" && !slices.ContainsFunc(workdays, isCalled) {
			return nil, errors.New(`expected days of the week, each once, such as "Fri" and "Sat", or none`)
		}
		workdays = slices.DeleteFunc(workdays, isCalled)
	}
	switch {
	case len(workdays) == 0:
		return nil, errors.New("that leaves no day to work on, so list only the days off")
	case slices.Equal(workdays, []time.Weekday{1, 2, 3, 4, 5}):
		return nil, nil
	}
	return workdays, nil
}

var shiftForm = regexp.MustCompile(`^\s*(.+?)\s*(?:-|–|to)\s*(.+?)\s*$`)

// parseShifts reads hours such as "08:00-12:00, 13:00-17:00". They may run on past midnight.
func parseShifts(text string) (shifts []shop.Shift, err error) {
	const day = 24 * time.Hour
	var midnight time.Duration // the last that the shifts have reached
	for part := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' || r == ';' }) {
		end := shiftForm.ReplaceAllString(part, "$2")
		from, okFrom := literal.ParseClock(shiftForm.ReplaceAllString(part, "$1"))
		to, okTo := literal.ParseClock(end)
		if !shiftForm.MatchString(part) || !okFrom || !okTo || from >= day || to > day {
			return nil, errors.New(`expected times of day from 00:00 to 24:00, such as "08:00-12:00" and "13:00-17:00"`)
		}
		if to < from && from < day/2 && len(end) == len("5:00") && end[1] == ':' {
			return nil, errors.New("that could end in the afternoon or in the night, so write the hour with two digits, as in 17:00 or 05:00")
		}
		if to <= from {
			to += day
		}
		shifts = append(shifts, shop.Shift{From: midnight + from, To: midnight + to})
		midnight = (midnight + to).Truncate(day)
	}
	return shifts, nil
}

// readHolidays returns each day of a list of days and ranges.
func readHolidays(file document.Reader, list document.Node, start time.Time) (days []time.Time) {
	const most = 1_000_000
	for _, n := range list.List() {
		ends, problems := []document.Node{n, n}, file.Count()
		if n.Kind == document.Object {
			var ok bool
			if ends, ok = members(file, n, "range of holidays", rangeKeys); !ok {
				continue
			}
		}
		first := document.Parse(file, ends[0], parseHoliday)
		if file.Count() > problems {
			continue
		}
		last := document.Parse(file, ends[1], parseHoliday)
		if last.Before(first) && file.Count() == problems {
			file.Reject(ends[1], "the holidays end before they begin, so swap the two dates")
		}
		if isRemote := first.After(start.AddDate(100, 0, 0)); isRemote || last.After(first.AddDate(1, 0, 0)) {
			file.Remark("holidays last over a year, or lie a century after the start, so check their year", n.Line, "")
		}
		for day := first; !day.After(last); day = day.AddDate(0, 0, 1) {
			if days = append(days, day); len(days) > most {
				file.Reject(ends[1], "that makes more than a million holidays, so check the year")
				return nil
			}
		}
	}
	return days
}

func parseHoliday(text string) (time.Time, error) {
	date, err := literal.ParseDate(text)
	if err == nil && !date.Begins().Equal(date.Day().Begins()) {
		err = errors.New("a holiday is a whole day, so leave out the time, or give those hours as downtime")
	}
	return date.Begins(), err
}
