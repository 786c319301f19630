package tabular

import (
	"regexp"

	"example.com/f2rp/internal/input/literal"
)

var (
	// unitInTitle is where a title may have its unit, the likeliest place first.
	unitInTitle = []*regexp.Regexp{
		regexp.MustCompile(`(?i)[\s_(\[]` + literal.UnitPattern + `\s*(?:/|per\s)`), // M1 (h/job)
		regexp.MustCompile(`(?i)[\d\s_(\[/]` + literal.UnitPattern + `[)\]]?$`),     // M1 (h), m1Hours
	}
	unitAlone = regexp.MustCompile(`(?i)^[(\[]?(?:in )?` + literal.UnitPattern + `[)\]]?$`)
)

// Unit is a unit of time that a table names for a column, such as "working days".
type Unit struct {
	Name   string
	Column string
	Line   int // of the first cell that has it, or 0 for the header
}

// Units returns each unit that the header or a cell of a column of times has.
func (t *Table) Units() []Unit { return t.seen.units }

// headerUnit returns the unit that a column's header or the cell above it names, or "".
func (l *layout) headerUnit(column int) string {
	for _, pattern := range unitInTitle {
		if match := pattern.FindStringSubmatch(l.title(column).text); match != nil {
			return literal.UnitCalled(match[1])
		}
	}
	if unit := literal.UnitAmong(l.title(column).text); unit != "" {
		return unit
	}
	if l.first > 0 {
		if match := unitAlone.FindStringSubmatch(l.top[l.first-1].At(l.position(column)).Text); match != nil {
			return literal.UnitCalled(match[1])
		}
	}
	return ""
}
