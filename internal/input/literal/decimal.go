// Package literal parses one value from its text, exactly: a decimal, a duration,
// a date or a size. It knows nothing of files, so a flag, a key and a cell share it.
//
// An error reads as a remedy, to follow a statement of the value, as in
// `alpha is "n/a"; expected a number of 0 or more`.
package literal

import (
	"errors"
	"strconv"
	"strings"

	"example.com/f2rp/shop"
)

// Decimal is an exact number: Units divided by ten to the power of Places,
// with no more places than it needs.
type Decimal struct {
	Units  int64
	Places shop.Scale
}

// What can be wrong with a number.
var (
	ErrNotNumber = errors.New("expected a number of 0 or more")
	ErrTooLarge  = errors.New("that is past the limit of 2^53, so use a larger unit or fewer decimals")
	ErrSigned    = errors.New("a plus sign looks like an increase, so give the whole value, with no sign")
	errTooFine   = errors.New("that has more than 18 decimal places, so round it")
)

// ParseDecimal reads a number such as 12, -0.5 or 1.5e3, exactly.
func ParseDecimal(text string) (Decimal, error) {
	d, err := ParseLong(text)
	switch {
	case d.Places > shop.MaxScale:
		return Decimal{}, errTooFine
	case max(d.Units, -d.Units) > shop.MaxTotal:
		return Decimal{}, ErrTooLarge
	}
	return d, err
}

// ParseLong also reads a fraction with more digits than an instance can hold. It
// keeps enough of them for Round.
func ParseLong(text string) (Decimal, error) {
	const mostDigits, mostPlaces = 18, 99
	if len(text) < fullDigits && AllDigits(text) { // the usual case, kept quick for a million rows
		units, err := strconv.ParseInt(text, 10, 64)
		return Decimal{Units: units}, err
	}
	rest, negative := strings.CutPrefix(text, "-")
	if !negative {
		rest = strings.TrimPrefix(rest, "+")
	}
	var exponent int64
	if i := strings.IndexAny(rest, "eE"); i >= 0 {
		var err error
		if exponent, err = strconv.ParseInt(rest[i+1:], 10, 16); err != nil {
			return Decimal{}, ErrNotNumber
		}
		rest = rest[:i]
	}
	whole, fraction, _ := strings.Cut(rest, ".")
	digits := whole + fraction
	if !AllDigits(digits) {
		return Decimal{}, ErrNotNumber
	}
	digits = strings.TrimLeft(digits, "0")
	significant := strings.TrimRight(digits, "0")
	if significant == "" {
		return Decimal{}, nil
	}
	significant = significant[:min(len(significant), mostDigits)]
	exponent += int64(len(digits) - len(significant) - len(fraction))
	units, _ := strconv.ParseInt(significant, 10, 64) // so few digits always fit
	units, fits := timesTenTo(units, max(0, exponent))
	if !fits && exponent >= 0 {
		return Decimal{}, ErrTooLarge
	}
	if negative {
		units = -units
	}
	return Decimal{Units: units, Places: shop.Scale(min(max(0, -exponent), mostPlaces))}, nil
}

// ParseAmount is ParseDecimal for a number that may not be negative.
func ParseAmount(text string) (Decimal, error) {
	d, err := ParseDecimal(text)
	if d.Units < 0 {
		return Decimal{}, ErrNotNumber
	}
	if err != nil && strings.Contains(text, ",") {
		return Decimal{}, errors.New("expected a number with a decimal point, and no commas")
	}
	return d, err
}

// At returns the number at a scale no coarser than its own, and whether that is
// within shop.MaxTotal.
func (d Decimal) At(scale shop.Scale) (int64, bool) {
	return timesTenTo(d.Units, int64(scale)-int64(d.Places))
}

// Floor returns the number at any scale, rounded down and held to shop.MaxTotal.
// It must not be negative.
func (d Decimal) Floor(scale shop.Scale) int64 {
	for ; d.Places > scale; d.Places-- {
		d.Units /= 10
	}
	units, _ := d.At(scale)
	return min(units, shop.MaxTotal)
}

// Round returns the nearest number with no more places than scale. A half goes away from zero.
func (d Decimal) Round(scale shop.Scale) Decimal {
	var dropped int64 // the last digit to go, with the number's sign
	for ; d.Places > scale; d.Places-- {
		d.Units, dropped = d.Units/10, d.Units%10
	}
	d.Units += dropped / 5
	for ; d.Places > 0 && d.Units%10 == 0; d.Places-- {
		d.Units /= 10
	}
	return d
}

func timesTenTo(units, power int64) (int64, bool) {
	for ; power > 0 && max(units, -units) <= shop.MaxTotal; power-- {
		units *= 10
	}
	return units, max(units, -units) <= shop.MaxTotal
}

// AllDigits reports whether a text is one or more of the digits 0 to 9, and nothing else.
func AllDigits(text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return text != ""
}
