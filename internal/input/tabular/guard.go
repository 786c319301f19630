package tabular

import (
	"regexp"
	"strings"

	"example.com/f2rp/internal/input"
)

// A row of totals has one of totalWords anywhere in its name. The other words
// could be part of a job's name, so they count only alone.
const (
	totalWords = `(sub-?)?totals?|totale|totaal|totaux|gesamt(summe)?|insgesamt|zwischensumme|` +
		`overall|итого|всего|合計|合计|总计|小計`
	otherWords = `sums?|summe|somme|suma|σ|∑|average|mean|all`
)

var summaryLabel = regexp.MustCompile(`(?i)(^|[\s(])(` + totalWords + `)($|[\s:().])|^(` + otherWords + `)\s*($|:|\(|of\s)`)

// IsSummary reports whether a name is what people call a row that sums up others.
func IsSummary(name string) bool {
	return !IsSerial(name) && len(name) < 100 && summaryLabel.MatchString(name)
}

// IsSerial reports whether a name is a single letter, or a number with a few letters before it.
func IsSerial(name string) bool {
	stem := strings.TrimRightFunc(name, func(r rune) bool { return r >= '0' && r <= '9' })
	return len(name) == 1 || len(stem) < len(name) && len(stem) <= len("job-")
}

// Guard puts an apostrophe before a name that a table would not keep as one: a
// name for a row of totals, or in CSV what a spreadsheet would take for a formula.
func Guard(name string, format input.Format) string {
	rest := strings.TrimLeft(name, "'")
	if IsSummary(rest) || format == input.CSV && rest != "" && strings.ContainsRune("=+-@\t\r", rune(rest[0])) {
		return "'" + name
	}
	return name
}
