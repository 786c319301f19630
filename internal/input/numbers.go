package input

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

// decimalMark is what a table uses between a whole number and its fraction.
// The other of point and comma may then group thousands.
type decimalMark struct {
	mark byte // '.', ',' or 0 if the table does not show it
	line int  // of the cell that shows it, if one does
}

var (
	// looksNumeric is digits among the signs and marks that numbers have.
	looksNumeric = regexp.MustCompile(`^[-+.,']*\p{Nd}[\p{Nd}\pZ.,．'’]*([eE][-+]?\d+)?$`)
	// undecided is a number whose one mark may be either kind, such as 1,234.
	undecided = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}[.,]\d{3}$`)
	// grouped matches a whole part in threes, or in India's twos and a three.
	grouped = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}((_\d{3})+|(_\d\d)+_\d{3})$`)
	// spacers group thousands wherever they appear.
	spacers = strings.NewReplacer(" ", "_", "\u00a0", "_", "\u202f", "_", "\u2009", "_", "'", "_", "’", "_", "\u2212", "-")
)

// findDecimalMark takes the word of the first cell that can be read one way only.
// Failing that, a file with commas between its cells has decimal points.
func (t *Table) findDecimalMark() decimalMark {
	anyComma := false
	for row := range t.Len() {
		for c, column := range t.columns {
			text := t.Cell(row, c)
			if column.holdsNames() || t.kind(row, c) != textCell || allDigits(text) {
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
	if t.layout.delimiter == ',' && !anyComma {
		return decimalMark{mark: '.'}
	}
	return decimalMark{}
}

// Number reads a cell as a decimal of any sign. It may have more digits than an
// instance can hold; see [Decimal.Round]. The error reads as a remedy.
func (t *Table) Number(row, column int) (Decimal, error) {
	text, kind := t.Cell(row, column), t.kind(row, column)
	switch {
	case kind == zeroedCell && t.seen.calculated[column]:
		return Decimal{}, nil
	case kind == zeroedCell, kind == unsavedCell:
		return Decimal{}, errUncalculated
	case kind == dateCell:
		return Decimal{}, errors.New("that is a date or a time of day, so type a number, and format the cell as one")
	case kind == durationCell && !t.columns[column].holdsTimes():
		return Decimal{}, errors.New("that is shown as a time, so type a number, and format the cell as one")
	case kind == textCell && !allDigits(text):
		var err error
		if text, err = t.withPoint(text); err != nil {
			return Decimal{}, err
		}
	}
	number, err := parseLong(text)
	if number.Places > t.options.ExactPlaces {
		number, err = parseLong(withoutNoise(text))
	}
	if first := t.seen.firstDuration; first > 0 && kind != durationCell && t.columns[column].holdsTimes() {
		if number.Units != 0 {
			return Decimal{}, fmt.Errorf("%s has hours and minutes, so write every time as h:mm", t.Place(first))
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
	return unmarked(text, mark), nil
}

// Amount reads a cell as a number of 0 or more, and records a problem if it is not one.
func (t *Table) Amount(row, column int) Decimal {
	number := t.Signed(row, column)
	if number.Units < 0 {
		t.Refuse(row, column, errNotNumber)
		return Decimal{}
	}
	return number
}

// Signed reads a cell as a number, and records a problem if it is not one.
func (t *Table) Signed(row, column int) Decimal {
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
		problem = " is " + Quote(text) + "; " + remedy.Error()
	}
	t.Add(t.Line(row), t.columns[column].Name+problem)
}

func otherMark(mark byte) byte { return '.' + ',' - mark }

func readsWith(text string, mark byte) bool {
	_, err := parseLong(unmarked(text, mark))
	return err == nil
}

// unmarked rewrites a number that has the given decimal mark in the form that ParseDecimal reads.
func unmarked(text string, mark byte) string {
	if strings.Contains(text, "_") {
		return text
	}
	text = spacers.Replace(width.Fold.String(strings.TrimPrefix(text, "'")))
	whole, fraction, hasFraction := strings.Cut(text, string(mark))
	if whole = strings.ReplaceAll(whole, string(otherMark(mark)), "_"); grouped.MatchString(whole) {
		whole = strings.ReplaceAll(whole, "_", "")
	}
	if hasFraction {
		whole += "." + fraction
	}
	return whole
}

// ParseMarked reads an amount that was typed with a decimal mark, or with a point if mark is 0.
func ParseMarked(text string, mark rune) (Decimal, error) {
	if mark == ',' {
		text = withoutNoise(unmarked(text, ','))
	}
	return ParseAmount(text)
}

// fullDigits is how many significant digits a spreadsheet keeps. A fraction
// that has them all was computed, not typed.
const fullDigits = 15

func significantDigits(number string) int {
	mantissa, _, _ := strings.Cut(strings.ToLower(number), "e")
	return len(strings.Trim(strings.Replace(mantissa, ".", "", 1), "+-0"))
}

// withoutNoise takes the error of binary arithmetic off a fraction: it gives 0.3
// for 0.30000000000000004, and 0.1 for 0.100000000000001. It leaves a number alone
// unless a long run of zeros or nines shows that the last digits were never meant.
func withoutNoise(number string) string {
	if len(number) <= fullDigits || !strings.Contains(number, ".") {
		return number
	}
	value, err := strconv.ParseFloat(number, 64)
	for _, rule := range []struct{ typed, rounded, left int }{{fullDigits, 12, 7}, {fullDigits + 1, fullDigits, 12}} {
		rounded := strconv.FormatFloat(value, 'e', rule.rounded-1, 64)
		if err == nil && value < 1e9 && significantDigits(number) >= rule.typed && significantDigits(rounded) <= rule.left {
			return rounded
		}
	}
	return number
}
