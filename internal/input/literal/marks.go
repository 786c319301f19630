package literal

import (
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

// This file reads numbers as people and spreadsheets write them: with a decimal
// comma, with thousands in groups, or with the noise of binary arithmetic.

var (
	// grouped matches a whole part in threes, or in India's twos and a three.
	grouped = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}((_\d{3})+|(_\d\d)+_\d{3})$`)
	// spacers group thousands wherever they appear.
	spacers = strings.NewReplacer(" ", "_", "\u00a0", "_", "\u202f", "_", "\u2009", "_", "'", "_", "’", "_", "\u2212", "-")
)

// Unmarked rewrites a number that has the given decimal mark in the form that ParseDecimal reads.
func Unmarked(text string, mark byte) string {
	if strings.Contains(text, "_") {
		return text
	}
	text = spacers.Replace(width.Fold.String(strings.TrimPrefix(text, "'")))
	whole, fraction, hasFraction := strings.Cut(text, string(mark))
	thousands := ","
	if mark == ',' {
		thousands = "."
	}
	if whole = strings.ReplaceAll(whole, thousands, "_"); grouped.MatchString(whole) {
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
		text = WithoutNoise(Unmarked(text, ','))
	}
	return ParseComputed(text)
}

// fullDigits is how many significant digits a spreadsheet keeps. A fraction
// that has them all was computed, not typed.
const fullDigits = 15

// IsComputed reports whether a number is a fraction with all those digits.
func (d Decimal) IsComputed() bool { return d.Places > 0 && d.Units >= 1e14 }

// ParseComputed is ParseAmount, except that a computed fraction may have more
// digits than an instance can hold. See [Decimal.Round].
func ParseComputed(text string) (Decimal, error) {
	if d, err := ParseLong(text); err == nil && d.IsComputed() {
		return d, nil
	}
	return ParseAmount(text)
}

func significantDigits(number string) int {
	mantissa, _, _ := strings.Cut(strings.ToLower(number), "e")
	return len(strings.Trim(strings.Replace(mantissa, ".", "", 1), "+-0"))
}

// WithoutNoise takes the error of binary arithmetic off a fraction: it gives 0.3
// for 0.30000000000000004, and 0.1 for 0.100000000000001. It leaves a number alone
// unless a long run of zeros or nines shows that the last digits were never meant.
func WithoutNoise(number string) string {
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
