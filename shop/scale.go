package shop

import (
	"strconv"
	"strings"
)

// Scale is a number of decimal places: at Scale 2, the value 150 stands for 1.5.
// At the zero value, numbers stand for themselves.
type Scale uint8

// MaxScale is the largest number of decimal places.
const MaxScale Scale = 18

// Format writes a scaled value in the user's units, exactly, with no trailing zeros.
func (s Scale) Format(value int64) string {
	text := strconv.FormatInt(value, 10)
	if s == 0 {
		return text
	}
	digits := strings.TrimPrefix(text, "-")
	sign := text[:len(text)-len(digits)]
	if missing := int(s) + 1 - len(digits); missing > 0 {
		digits = strings.Repeat("0", missing) + digits
	}
	point := len(digits) - int(s)
	return sign + strings.TrimSuffix(digits[:point]+"."+strings.TrimRight(digits[point:], "0"), ".")
}
