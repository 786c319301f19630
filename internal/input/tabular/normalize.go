package tabular

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/input/tabular/internal/sheet"
	"example.com/f2rp/shop"
)

// normalize rewrites a stored cell as the text that its column keeps. After that
// its display format is not needed, and values.go reads every format alike.
func (t *Table) normalize(c *sheet.Cell, column int) {
	switch holds := t.columns[column].Holds; {
	case holds == Names:
		c.Text = c.Shown()
	case holds == Lists:
		c.Text = asList(*c)
	case holds == Moments:
		*c = t.momentCell(*c, t.layout.title(column).text)
	case c.Kind == sheet.Date:
		c.Text = c.Format.Date(c.Text)
	case holds == Times:
		*c = inMinutes(*c, t.layout.title(column).text)
	}
}

// momentCell returns a workbook's date as text, a duration in minutes, and any other cell as it is.
// A workbook stores a day as its midnight. That is taken for the day, unless the
// calendar counts hours or minutes and the cell shows its time.
func (t *Table) momentCell(c sheet.Cell, header string) sheet.Cell {
	if c.Format == nil || c.Format.Kind != sheet.Date && c.Kind != sheet.Date || c.IsFormula() {
		return inMinutes(c, header)
	}
	if c.Kind == sheet.Date {
		c.Text = c.Format.DateTime(c.Text)
	}
	unit := t.options.Unit
	if day, isMidnight := strings.CutSuffix(strings.TrimSuffix(c.Text, "Z"), "T00:00:00"); isMidnight {
		if unit != shop.Hour && unit != shop.Minute || !c.Format.ShowsTime() {
			c.Text = day
		}
	}
	return c
}

// minutesAndSeconds is a header that says that 4:10 is not hours and minutes.
var minutesAndSeconds = regexp.MustCompile(`(?i)(^|[^:m])(mm?:ss|min:sec)`)

// inMinutes returns a cell that is a duration as a number of minutes, and any other as it is.
func inMinutes(c sheet.Cell, header string) sheet.Cell {
	var seconds float64
	switch c.Kind {
	case sheet.Duration:
		days, err := strconv.ParseFloat(c.Text, 64)
		if err != nil {
			return c
		}
		seconds = math.Round(days*24*60*60*1000) / 1000 // a spreadsheet keeps no finer time
	case sheet.Text:
		length, hasSeconds, ok := literal.Seconds(c.Text)
		if !ok {
			return c
		}
		if seconds = length; !hasSeconds && minutesAndSeconds.MatchString(header) {
			seconds /= 60
		}
	default:
		return c
	}
	c.Text, c.Kind = strconv.FormatFloat(seconds/60, 'f', -1, 64), sheet.Duration
	return c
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
