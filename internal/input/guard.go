package input

import (
	"regexp"
	"strings"
)

var summaryLabel = regexp.MustCompile(`(?i)^(grand |sub-? ?)?(totals?|totale|totaal|totaux|sum|sums|summe|somme|suma|gesamt|insgesamt|σ|∑|average|mean)\s*(:|\(.*\)|of all.*|all.*)?$`)

// IsSummary reports whether a name is what people call a row that sums up the others.
func IsSummary(name string) bool {
	last := strings.TrimRight(name, "0123456789") // most ids end in a digit, and no label does
	return len(last) == len(name) && len(name) < 64 && summaryLabel.MatchString(name)
}

// Guard puts an apostrophe before a name that a table would not keep as one: a
// name for a row of totals, or in CSV what a spreadsheet would take for a formula.
func Guard(name string, format Format) string {
	rest := strings.TrimLeft(name, "'")
	if IsSummary(rest) || format == CSV && rest != "" && strings.ContainsRune("=+-@\t\r", rune(rest[0])) {
		return "'" + name
	}
	return name
}
