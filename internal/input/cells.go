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
	// undecided is a number whose one mark may be either kind, such as 1,234.
	undecided = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}[.,]\d{3}$`)
	// grouped matches a whole part in threes, or in India's twos and a three.
	grouped = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}((_\d{3})+|(_\d\d)+_\d{3})$`)
	// spacers group thousands wherever they appear.
	spacers = strings.NewReplacer(" ", "_", "\u00a0", "_", "\u202f", "_", "\u2009", "_", "'", "_", "’", "_", "\u2212", "-")
)

// findDecimalMark takes the word of the first cell that can be read one way only.
// Failing that, a file with commas between its cells has decimal points.
func (t *Table) findDecimalMark(commaDelimited bool) decimalMark {
	anyComma := false
	for i, cell := range t.cells {
		if t.columns[i%len(t.columns)].Text || !strings.ContainsAny(cell, ".,") || t.isStoredNumber(cell) {
			continue
		}
		anyComma = anyComma || strings.Contains(cell, ",")
		_, errPoint := readWithMark(cell, '.')
		_, errComma := readWithMark(cell, ',')
		line := t.Line(i / len(t.columns))
		switch {
		case errPoint == nil && errComma != nil:
			return decimalMark{'.', line}
		case errComma == nil && errPoint != nil:
			return decimalMark{',', line}
		}
	}
	if commaDelimited && !anyComma {
		return decimalMark{mark: '.'}
	}
	return decimalMark{}
}

// isStoredNumber reports whether a cell is a number as workbooks store it, in any locale.
func (t *Table) isStoredNumber(cell string) bool {
	if t.Format != XLSX {
		return false
	}
	_, err := strconv.ParseFloat(cell, 64)
	return err == nil
}

// Number reads a cell as a decimal of any sign. Its error reads as a remedy.
func (t *Table) Number(row, column int) (Decimal, error) {
	cell := t.Cell(row, column)
	switch {
	case allDigits(cell):
		return ParseDecimal(cell)
	case t.isStoredNumber(cell):
		return ParseDecimal(withoutNoise(cell))
	case t.mark.mark == 0 && undecided.MatchString(cell):
		return Decimal{}, errors.New("the mark could be for decimals or for thousands, so say which with --decimal point or --decimal comma")
	case t.mark.mark == 0:
		return readWithMark(cell, '.')
	}
	number, err := readWithMark(cell, t.mark.mark)
	if _, errOther := readWithMark(cell, otherMark(t.mark.mark)); err != nil && errOther == nil && t.mark.line > 0 {
		err = fmt.Errorf("line %d has %q as its decimal mark, so write all numbers one way", t.mark.line, string(t.mark.mark))
	}
	return number, err
}

// Amount reads a cell as a number of 0 or more, and records a problem if it is not one.
func (t *Table) Amount(row, column int) Decimal {
	number := t.Signed(row, column)
	if number.Units < 0 {
		t.reject(row, column, errNotNumber)
		return Decimal{}
	}
	return number
}

// Signed reads a cell as a number, and records a problem if it is not one.
func (t *Table) Signed(row, column int) Decimal {
	number, err := t.Number(row, column)
	if err != nil {
		t.reject(row, column, err)
	}
	return number
}

func (t *Table) reject(row, column int, remedy error) {
	cell, problem := t.Cell(row, column), " is empty; fill it in, with 0 if that is meant"
	switch {
	case cell != "":
		problem = " is " + Quote(cell) + "; " + remedy.Error()
	case t.Format == XLSX:
		problem += ", or if it has a formula, open the workbook and save it"
	}
	t.Add(t.Line(row), t.columns[column].Name+problem)
}

func otherMark(mark byte) byte { return '.' + ',' - mark }

func readWithMark(cell string, mark byte) (Decimal, error) {
	if strings.Contains(cell, "_") {
		return Decimal{}, errNotNumber
	}
	cell = spacers.Replace(width.Fold.String(strings.TrimPrefix(cell, "'")))
	whole, fraction, hasFraction := strings.Cut(cell, string(mark))
	if whole = strings.ReplaceAll(whole, string(otherMark(mark)), "_"); grouped.MatchString(whole) {
		whole = strings.ReplaceAll(whole, "_", "")
	}
	if hasFraction {
		whole += "." + fraction
	}
	return ParseDecimal(withoutNoise(whole))
}

// ParseMarked reads an amount that was typed with a decimal mark, or with a point if mark is 0.
func ParseMarked(text string, mark rune) (Decimal, error) {
	if mark != ',' {
		return ParseAmount(text)
	}
	number, err := readWithMark(text, ',')
	if err == nil && number.Units < 0 {
		err = errNotNumber
	}
	return number, err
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
