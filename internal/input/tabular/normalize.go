package tabular

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/input/tabular/internal/sheet"
	"example.com/f2rp/internal/text/calendar"
	"example.com/f2rp/shop"
)

// cellOf returns a row's cell for a column, as the text that the column keeps. After
// that its display format is not needed, and values.go reads every format alike.
func (t *Table) cellOf(r *sheet.Row, column int) sheet.Cell {
	c := r.At(t.layout.position(column))
	switch holds := t.columns[column].Holds; {
	case !c.Filled() && len(t.layout.found[column]) < 2:
		return sheet.Cell{}
	case holds <= Times && c.Format == nil && literal.AllDigits(c.Text): // the usual case, kept quick for a million rows
	case holds == Names:
		c.Text = c.Shown()
	case holds == Values:
		c.Text = asValue(c)
	case holds == Lists:
		c.Text = asList(c)
		for _, position := range t.layout.found[column][1:] {
			if more := asList(r.At(position)); !IsNone(more) {
				c.Text, c.Kind = c.Text+";"+more, sheet.Text
			}
		}
	case c.Kind == sheet.Date:
		// A workbook stores a day as its midnight. That is taken for the day, unless the
		// calendar counts hours or minutes and the cell shows its time.
		c.Text = c.Format.Moment(c.Text, !calendar.CountsDays(t.options.Unit) && c.Format.ShowsTime())
	case holds == Amounts:
	case c.Kind == sheet.Number && c.Format != nil && c.Format.Unit != "":
		c.Text += " " + c.Format.Unit
	case holds == Times || t.options.Unit == "":
		return t.asDuration(c, column)
	case c.Kind == sheet.Duration:
		c.Text = c.Shown() // a time with no day, which is refused
	}
	return c
}

// asValue returns a date in ISO 8601, and a number as it is stored, unless it is a percentage or a code such as 007.
func asValue(c sheet.Cell) string {
	if c.Kind == sheet.Date {
		return c.Format.Moment(c.Text, false)
	}
	shown := c.Shown()
	number, err := literal.ParseDecimal(literal.WithoutNoise(c.Text))
	if c.Kind != sheet.Number || err != nil || strings.HasSuffix(shown, "%") || number.Places == 0 && literal.AllDigits(shown) {
		return shown
	}
	return number.Places.Format(number.Units)
}

// Headers that say what 4:10 is.
var (
	minutesAndSeconds = regexp.MustCompile(`(?i)(^|[^:m])(mm?:s|min:sec)`)
	hoursAndMinutes   = regexp.MustCompile(`(?i)h:m`)
)

// asDuration returns a cell that is a duration as a number in the [Table.DurationUnit], and any other as it is.
func (t *Table) asDuration(c sheet.Cell, column int) sheet.Cell {
	seconds, hasSeconds, ok := literal.Seconds(c.Text)
	if c.Kind == sheet.Duration {
		days, err := strconv.ParseFloat(c.Text, 64)
		seconds = math.Round(days*24*60*60*1000) / 1000 // a spreadsheet keeps no finer time
		hasSeconds, ok = c.Format.ShowsSeconds(time.Duration(seconds)*time.Second), err == nil
	}
	if !ok {
		return c
	}
	switch header, unit := t.layout.title(column).text, t.seen.headerUnits[column]; {
	case hasSeconds:
	case minutesAndSeconds.MatchString(header) && math.Mod(seconds, 60) == 0:
		seconds /= 60
	case (unit == "minutes" || unit == "seconds") && !hoursAndMinutes.MatchString(header) && seconds > 0:
		return sheet.Cell{Text: c.Shown(), Kind: unclearDuration}
	}
	if seconds /= 60; t.DurationUnit() == "hours" {
		seconds /= 60
	}
	c.Text, c.Kind = strconv.FormatFloat(seconds, 'f', -1, 64), sheet.Duration
	return c
}

// unclearDuration is the kind of a cell such as 4:10 under a header that says minutes.
const unclearDuration = sheet.Zeroed + 1

// DurationUnit returns the unit in which durations such as 4:10 are read.
func (t *Table) DurationUnit() string {
	if t.options.Unit == shop.Hour || t.options.Unit == shop.WorkingHour {
		return "hours"
	}
	return "minutes"
}

// asList returns a cell as the text of a list. A number is one name, with all its
// digits: as it is shown, unless that hides some or puts a comma among them.
func asList(c sheet.Cell) string {
	if c.Entries != nil {
		var list strings.Builder
		for entry := range c.Entries {
			list.WriteString(InQuotes(entry) + ";")
		}
		return list.String()
	}
	shown := c.Shown()
	if c.Kind != sheet.Number {
		return shown
	}
	if strings.Contains(c.Text, ".") && !sameNumber(shown, literal.WithoutNoise(c.Text)) {
		return c.Text
	}
	if NeedsQuotes(shown) {
		return InQuotes(shown)
	}
	return shown
}

func sameNumber(a, b string) bool {
	first, errFirst := literal.ParseLong(a)
	second, errSecond := literal.ParseLong(b)
	return errFirst == nil && errSecond == nil && first == second
}
