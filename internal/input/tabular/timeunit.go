package tabular

import (
	"regexp"
	"strings"
)

// unitWords has a group for each of unitNames.
const unitWords = `(?:(s|secs?|seconds?|sek|sekunden)|(mins?|minutes?|minuten)|(h|hrs?|hours?|std|stunden)|` +
	`(d|days?|tage)|(wks?|weeks?|wochen)|(months?)|(years?))\.?`

var (
	unitNames = []string{"seconds", "minutes", "hours", "days", "weeks", "months", "years"}

	// unitInTitle is where a title may have its unit, the likeliest place first.
	unitInTitle = []*regexp.Regexp{
		regexp.MustCompile(`(?i)[\s_(\[]` + unitWords + `\s*(?:/|per\s)`), // M1 (h/job)
		regexp.MustCompile(`(?i)[\d\s_(\[/]` + unitWords + `[)\]]?$`),     // M1 (h), m1Hours
	}
	// leadingUnit is in the plural, which tells "Seconds on M2" from "Second machine".
	leadingUnit = regexp.MustCompile(`(?i)^(seconds|minutes|hours|days|weeks|months|years)`)
	unitAlone   = regexp.MustCompile(`(?i)^[(\[]?(?:in )?` + unitWords + `[)\]]?$`)
)

// Unit returns the unit of time, such as "hours", that a column's header or the cell above it names, or "".
func (t *Table) Unit(column int) string {
	l := &t.layout
	text := l.title(column).text
	for _, pattern := range unitInTitle {
		if unit := findUnit(pattern, text); unit != "" {
			return unit
		}
	}
	if unit := leadingUnit.FindString(text); unit != "" || l.first == 0 {
		return strings.ToLower(unit)
	}
	return findUnit(unitAlone, l.top[l.first-1].At(l.position(column)).Text)
}

// findUnit returns the name of the unit that a pattern with unitWords finds in a text, or "".
func findUnit(pattern *regexp.Regexp, text string) string {
	for group, word := range pattern.FindStringSubmatch(text) {
		if group > 0 && word != "" {
			return unitNames[group-1]
		}
	}
	return ""
}
