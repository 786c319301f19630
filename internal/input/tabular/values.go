package tabular

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/input/tabular/internal/sheet"
	"example.com/f2rp/shop"
)

// decimalMark is what a table uses between a whole number and its fraction.
// The other of point and comma may then group thousands.
type decimalMark struct {
	mark byte // '.', ',' or 0 if the table does not show it
	line int  // of the cell that shows it, if one does
}

// undecided is a number whose one mark may be either kind, such as 1,234.
var undecided = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}[.,]\d{3}$`)

// findDecimalMark takes the word of the first cell that can be read one way only.
// Failing that, a file with commas between its cells has decimal points.
func (t *Table) findDecimalMark() decimalMark {
	anyComma := false
	for row := range t.Len() {
		for c, column := range t.columns {
			text := t.Cell(row, c)
			if column.holdsNames() || t.kind(row, c) != sheet.Text || literal.AllDigits(text) {
				continue
			}
			anyComma = anyComma || strings.Contains(text, ",")
			switch point, comma := readsWith(text, '.'), readsWith(text, ','); {
			case point && !comma:
				return decimalMark{'.', t.Line(row)}
			case comma && !point:
				return decimalMark{',', t.Line(row)}
			}
		}
	}
	if t.layout.Delimiter == ',' && !anyComma {
		return decimalMark{mark: '.'}
	}
	return decimalMark{}
}

// Number reads a cell as a decimal of any sign. It may have more digits than an
// instance can hold; see [literal.Decimal.Round]. The error reads as a remedy.
func (t *Table) Number(row, column int) (literal.Decimal, error) {
	text, kind := t.Cell(row, column), t.kind(row, column)
	switch {
	case kind == sheet.Zeroed && t.seen.calculated[column]:
		return literal.Decimal{}, nil
	case kind == sheet.Zeroed, kind == sheet.Unsaved:
		return literal.Decimal{}, errUncalculated
	case kind == sheet.Date:
		return literal.Decimal{}, errors.New("that is a date or a time of day, so type a number, and format the cell as one")
	case kind == sheet.Duration && !t.columns[column].holdsTimes():
		return literal.Decimal{}, errors.New("that is shown as a time, so type a number, and format the cell as one")
	case kind == sheet.Text && !literal.AllDigits(text):
		var err error
		if text, err = t.withPoint(text); err != nil {
			return literal.Decimal{}, err
		}
	}
	number, err := literal.ParseLong(text)
	if number.Places > t.options.ExactPlaces {
		number, err = literal.ParseLong(literal.WithoutNoise(text))
	}
	if first := t.seen.firstDuration; first > 0 && kind != sheet.Duration && t.columns[column].holdsTimes() {
		if number.Units != 0 {
			return literal.Decimal{}, fmt.Errorf("%s has hours and minutes, so write every time as h:mm", t.Place(first))
		}
	}
	return number, err
}

var errUncalculated = errors.New("that formula was never calculated, so type its value, " +
	"or open the workbook, recalculate it (Ctrl+Alt+F9, or Ctrl+Shift+F9 in LibreOffice) and save it")

// withPoint rewrites a text of the table with a decimal point and no other marks.
func (t *Table) withPoint(text string) (string, error) {
	mark := t.mark.mark
	switch {
	case mark == 0 && undecided.MatchString(text):
		remedy := "leave out the mark for thousands, or add a 0 to the decimals"
		if flag := t.options.Flags.Decimal; flag != "" {
			remedy = fmt.Sprintf("say which with %s point or %s comma", flag, flag)
		}
		return "", errors.New("the mark could be for decimals or for thousands, so " + remedy)
	case mark == 0:
		mark = '.'
	case t.mark.line > 0 && !readsWith(text, mark) && readsWith(text, otherMark(mark)):
		return "", fmt.Errorf("%s has %q as its decimal mark, so write all numbers one way",
			t.Place(t.mark.line), string(mark))
	}
	return literal.Unmarked(text, mark), nil
}

// Amount reads a cell as a number of 0 or more, and records a problem if it is not one.
func (t *Table) Amount(row, column int) literal.Decimal {
	number := t.Signed(row, column)
	if number.Units < 0 {
		t.Refuse(row, column, literal.ErrNotNumber)
		return literal.Decimal{}
	}
	return number
}

// Signed reads a cell as a number, and records a problem if it is not one.
func (t *Table) Signed(row, column int) literal.Decimal {
	number, err := t.Number(row, column)
	if err != nil {
		t.Refuse(row, column, err)
	}
	return number
}

// Refuse records that a cell is wrong.
func (t *Table) Refuse(row, column int, remedy error) {
	problem := " is empty; fill it in, with 0 if that is meant"
	if text := t.Cell(row, column); text != "" {
		problem = " is " + input.Quote(text) + "; " + remedy.Error()
	}
	t.Add(t.Line(row), t.columns[column].Name+problem)
}

func otherMark(mark byte) byte { return '.' + ',' - mark }

func readsWith(text string, mark byte) bool {
	_, err := literal.ParseLong(literal.Unmarked(text, mark))
	return err == nil
}

// dateStyle is what a table's cells show about dates such as 03/04/2027.
type dateStyle struct {
	order literal.DateOrder
	line  int // of the cell that shows it
}

// findDateStyle takes the word of the first date that can be read one way only.
func (t *Table) findDateStyle() dateStyle {
	for c, column := range t.columns {
		for row := 0; column.Holds == Moments && t.Has(c) && row < t.Len(); row++ {
			if text := t.Cell(row, c); !literal.AllDigits(text) {
				if d, ok := literal.SplitDate(text); ok && d.Order() != literal.UnknownOrder {
					return dateStyle{d.Order(), t.Line(row)}
				}
			}
		}
	}
	return dateStyle{}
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

// IsNone reports whether a cell says that there is nothing: it is empty, or has a dash.
func IsNone(text string) bool { return text == "" || text == "-" || text == "–" || text == "—" }

// Time reads a cell as a number of 0 or more or as a date, and records a problem if it is neither.
func (t *Table) Time(row, column int) literal.Time {
	value, err := t.readTime(row, column)
	if err != nil {
		t.Refuse(row, column, err)
	}
	return value
}

var errNotTimeCell = fmt.Errorf("%w, or an empty cell for none", literal.ErrNotTime)

func (t *Table) readTime(row, column int) (literal.Time, error) {
	text, kind := t.Cell(row, column), t.kind(row, column)
	if !literal.AllDigits(text) {
		if d, isDate := literal.SplitDate(text); isDate {
			return t.date(d, t.Line(row))
		}
	}
	switch {
	case kind == sheet.Date:
		return literal.Time{}, errors.New("the cell is formatted as a date or a time of day, and holds no day of a plan, " +
			"so type a whole date, or format it as a number")
	case kind == sheet.Duration && t.options.Unit != "":
		return literal.Time{}, errors.New("that is in minutes from a time with no day, so write the date with it, " +
			"as in 2027-03-01 08:30")
	}
	number, err := t.Number(row, column)
	if number.Units < 0 || errors.Is(err, literal.ErrNotNumber) {
		return literal.Time{}, errNotTimeCell
	}
	return literal.NumberTime(number), err
}

// date reads a date in the table's order of day and month. Where no cell shows
// that, points still do: nobody who writes 03.04.2027 is likely to mean March.
func (t *Table) date(d literal.Date, line int) (literal.Time, error) {
	order := t.dates.order
	if own := d.Order(); own != literal.UnknownOrder && own != order {
		return literal.Time{}, fmt.Errorf("%s has day and month the other way round, so write all dates one way, "+
			"best as in 2027-03-25", t.Place(t.dates.line))
	}
	if order == literal.UnknownOrder && d.Dotted && d.IsAmbiguous() {
		order = literal.DayFirst
		t.seen.dotted.Add(t.Place(line))
	}
	if d.ShortYear {
		t.seen.shortYears.Add(t.Place(line))
	}
	return d.Time(order)
}

// HasDurations reports whether some times were typed as h:mm, so that all are in minutes.
func (t *Table) HasDurations() bool { return t.seen.firstDuration > 0 }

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

// IsText reports whether a cell holds text, and not a number or a date.
func (t *Table) IsText(row, column int) bool { return t.kind(row, column) == sheet.Text }
