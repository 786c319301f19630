package tabular

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/input/tabular/internal/sheet"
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
			if column.holdsNames() || t.kind(row, c) != sheet.Text || literal.AllDigits(text) || !strings.ContainsAny(text, ".,") {
				continue
			}
			text, _ = literal.CutUnit(text)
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
	if t.columns[column].holdsTimes() {
		text, _ = literal.CutUnit(text)
	}
	switch {
	case kind == unclearDuration:
		return literal.Decimal{}, errUnclearDuration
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
	if isTyped := kind == sheet.Text && t.options.Project; number.Places > t.options.ExactPlaces && !isTyped {
		number, err = literal.ParseLong(literal.WithoutNoise(text))
	}
	if t.HasDurations() && kind != sheet.Duration && t.columns[column].holdsTimes() && number.Units != 0 {
		return literal.Decimal{}, input.Common{
			Cause:  "durations among numbers",
			Remedy: t.Place(t.seen.firstDuration) + " has hours and minutes, so write every time as h:mm, or none",
		}
	}
	return number, err
}

var errUnclearDuration = input.Common{
	Cause:  "unclear durations",
	Remedy: "that could be hours and minutes, or minutes and seconds, so end the header in (h:mm) or in (mm:ss)",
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
	number, err := t.Number(row, column)
	if number.Units < 0 {
		number, err = literal.Decimal{}, literal.ErrNotNumber
	}
	if err != nil {
		t.Refuse(row, column, err)
	}
	return number
}

// Refuse records that a cell is wrong.
func (t *Table) Refuse(row, column int, remedy error) {
	if text := t.Cell(row, column); text != "" {
		t.File.Refuse(t.Line(row), t.columns[column].Name, input.Quote(text), remedy)
	} else if t.columns[column].Holds == Moments {
		t.File.Refuse(t.Line(row), t.columns[column].Name, "empty", errors.New("fill in "+t.Header(column)+", or delete the row"))
	} else {
		t.File.Refuse(t.Line(row), t.columns[column].Name, "empty", errors.New("fill it in, with 0 if that is meant"))
	}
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
			if d, ok := literal.SplitDate(t.Cell(row, c)); ok && d.Order() != literal.UnknownOrder {
				return dateStyle{d.Order(), t.Line(row)}
			}
		}
	}
	return dateStyle{}
}

// Time reads a cell as a number of 0 or more or as a date, and records a problem if it is neither.
func (t *Table) Time(row, column int) literal.Time {
	value, err := t.TryTime(row, column)
	if err != nil {
		t.Refuse(row, column, err)
	}
	return value
}

var errNotTimeCell = fmt.Errorf("%w, or an empty cell for none", literal.ErrNotTime)

// TryTime is Time, with the remedy in place of a problem.
func (t *Table) TryTime(row, column int) (literal.Time, error) {
	text, kind := t.Cell(row, column), t.kind(row, column)
	switch d, isDate := literal.SplitDate(text); {
	case isDate:
		return t.date(d, t.Line(row), t.columns[column].Name)
	case kind == sheet.Date:
		return literal.Time{}, errors.New("the cell is formatted as a date or a time of day, and holds no day of a plan, " +
			"so type a whole date, or format it as a number")
	case t.options.Unit != "" && (kind == sheet.Duration || strings.Contains(text, ":") && isNumeric(sheet.Cell{Text: text})):
		return literal.Time{}, input.Common{Cause: "no day", Remedy: "that is a time with no day, so write the date with it, as in 2027-03-01 08:30, and with any other such time"}
	}
	number, err := t.Number(row, column)
	if number.Units < 0 || errors.Is(err, literal.ErrNotNumber) {
		return literal.Time{}, errNotTimeCell
	}
	if _, unit := literal.CutUnit(text); unit != "" {
		return literal.NumberTime(number).Measured(), err
	}
	if kind == sheet.Text && t.options.Unit != "" && strings.HasSuffix(text, ".10") && number.Places == 1 {
		number = literal.Decimal{Units: 10 * number.Units, Places: 2} // it may be a day of October
	}
	return literal.NumberTime(number), err
}

// date reads a date in the table's order of day and month. Where no cell shows
// that, points still do: nobody who writes 03.04.2027 is likely to mean March.
func (t *Table) date(d literal.Date, line int, field string) (literal.Time, error) {
	order := t.dates.order
	if own := d.Order(); own != literal.UnknownOrder && own != order {
		return literal.Time{}, fmt.Errorf("%s has day and month the other way round, so write all dates one way, "+
			"best as in 2027-03-25", t.Place(t.dates.line))
	}
	if order == literal.UnknownOrder && d.Dotted && d.IsAmbiguous() {
		order = literal.DayFirst
		t.Remark("dates such as 03.04.2027 were read with the day first", line, field)
	}
	if d.ShortYear {
		t.Remark("years of two digits were read as 2000 to 2099", line, field)
	}
	return d.Time(order)
}

// HasDurations reports whether some times were typed as h:mm, so that all are in the DurationUnit.
func (t *Table) HasDurations() bool { return t.seen.firstDuration > 0 }

// IsText reports whether a cell holds text, and not a number or a date.
func (t *Table) IsText(row, column int) bool { return t.kind(row, column) == sheet.Text }

// IsBlank reports whether a cell has no value: it is empty, or a formula that was never calculated.
func (t *Table) IsBlank(row, column int) bool {
	return t.Cell(row, column) == "" || sheet.Cell{Kind: t.kind(row, column)}.IsFormula()
}

// Name returns the text of a cell, without the apostrophe that Guard puts on it.
// It records a problem if the cell is a formula that was never calculated.
func (t *Table) Name(row, column int) string {
	text := t.Cell(row, column)
	if text != "" && t.IsBlank(row, column) {
		t.Refuse(row, column, errUncalculated)
	}
	if rest, guarded := strings.CutPrefix(text, "'"); guarded && Guard(rest, t.Format) != rest {
		text = rest
	}
	return strings.Clone(text)
}
