// Package plain lays out text for terminals, and keeps users' text from acting on them.
package plain

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/mattn/go-runewidth"
	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

// Text writes out control characters, and those that reverse the direction of
// text, as escapes such as \x1b.
func Text(text string) string {
	var out strings.Builder
	for _, r := range text {
		if unicode.IsControl(r) || unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp) || r == 0xfffe || r == 0xffff {
			out.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

// Fit is Text, cut to at most width columns.
func Fit(text string, width int) string { return runewidth.Truncate(Text(text), width, "…") }

// Width returns the columns that a text takes.
func Width(text string) int { return runewidth.StringWidth(text) }

// Table returns rows in aligned columns, a line each. A column is aligned to the
// right if its letter in align is 'r'.
func Table(rows [][]string, align string) string {
	var widths []int
	for _, row := range rows {
		for c, cell := range row {
			if c == len(widths) {
				widths = append(widths, 0)
			}
			widths[c] = max(widths[c], runewidth.StringWidth(Text(cell)))
		}
	}
	var out strings.Builder
	for _, row := range rows {
		cells := make([]string, len(row))
		for c, cell := range row {
			if c < len(align) && align[c] == 'r' {
				cells[c] = runewidth.FillLeft(Text(cell), widths[c])
			} else {
				cells[c] = runewidth.FillRight(Text(cell), widths[c])
			}
		}
		out.WriteString(strings.TrimRight(strings.Join(cells, "  "), " ") + "\n")
	}
	return out.String()
}

// Thousands writes a number with a comma between each three digits.
func Thousands(n int64) string { return message.NewPrinter(language.English).Sprint(n) }

// Percent writes a share, and never shows as 0% one that is not zero.
func Percent(share float64) string {
	switch {
	case share == 0:
		return "0%"
	case share < 0.0001:
		return "<0.01%"
	default:
		return strconv.FormatFloat(100*share, 'f', 2, 64) + "%"
	}
}

// Count writes a number with its noun, such as "1 job" or "2 jobs".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
