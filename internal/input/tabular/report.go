package tabular

import (
	"fmt"
	"slices"
	"strings"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/input/tabular/internal/sheet"
)

// mostColumns is how many columns a message names. It counts the rest.
const mostColumns = 12

// observations are what was met in a table that bears on how the rest is read.
type observations struct {
	filled        [sheet.MaxCells]bool // by position, whether an unused column has anything in it
	calculated    []bool               // by column, whether a formula in it has a value other than 0
	firstDuration int                  // its line, or 0
	headerUnits   []string             // by column
	units         []Unit
}

func (t *Table) observe(line, column int, c *sheet.Cell) {
	seen, name := &t.seen, t.columns[column].Name
	seen.calculated[column] = seen.calculated[column] || c.Calculated
	if c.Covered && c.Filled() {
		t.Remark("merged cells were read with the value that they show", line, name)
	}
	switch holds := t.columns[column].Holds; {
	case c.Kind == sheet.Zeroed:
		t.Remark("formulas saved as 0, which may never have been calculated", line, name)
	case holds != Times && holds != Moments:
	case c.Kind == sheet.Duration && seen.firstDuration == 0 && (holds == Times || t.options.Unit == ""):
		seen.firstDuration = line
		t.Note("times such as 1:30 were read as durations, and every time is now in " + t.DurationUnit())
	case !c.IsFormula():
		_, unit := literal.CutUnit(c.Text)
		if unit != "" && !slices.ContainsFunc(seen.units, func(u Unit) bool { return u.Name == unit && u.Line > 0 }) {
			seen.units = append(seen.units, Unit{unit, name, line})
		}
	}
}

// RemarkRow records a remark on a row, under its name if it has one.
func (t *Table) RemarkRow(remark input.Remark, row int, name string) {
	if name != "" {
		name = input.Quote(name)
	}
	t.Remark(remark, t.Line(row), name)
}

// Skip notes that a row was left out, as one that sums up others.
func (t *Table) Skip(row int, name string) { t.RemarkRow("rows of totals were left out", row, name) }

// Drop gives up a column, which then counts as unused.
func (t *Table) Drop(column int) {
	position := t.layout.position(column)
	t.seen.filled[position] = true
	for row := 0; t.options.KeepExtra && row < t.Len(); row++ {
		t.extra[position] = append(t.extra[position], t.Cell(row, column))
	}
	t.layout.found[column] = nil
}

// Header names the file's column that became a column.
func (t *Table) Header(column int) string { return t.layout.describe(t.layout.position(column)) }

// Reading says in one line which column became what, and then the caller's own remarks.
func (t *Table) Reading(remarks ...string) string {
	l := &t.layout
	var parts []string
	for c, column := range t.columns {
		if t.Has(c) {
			parts = append(parts, column.Name+" = "+t.Header(c))
		}
	}
	parts = append(parts, remarks...)
	source := "the table"
	if l.Name != "" {
		source = "the sheet " + input.Quote(l.Name)
	}
	switch {
	case l.across:
		source += " across the page"
	case l.first == l.body:
		source += " with no header"
	case l.first > 0:
		source += " from " + t.Place(t.HeaderLine())
	}
	if t.mark.mark == ',' {
		source += ", with decimal commas,"
	}
	return "read " + source + " as " + strings.Join(parts, ", ")
}

// Unused returns the columns that have a title or a value, and that became nothing.
func (t *Table) Unused() (positions []int) {
	l := &t.layout
	for position, filled := range t.seen.filled {
		hasTitle := position < len(l.titles) && l.titles[position].text != "" && !l.across
		isDerived := hasTitle && slices.Contains(t.options.Derived, l.titles[position].text)
		if (filled || hasTitle) && !l.uses(position) && !isDerived {
			positions = append(positions, position)
		}
	}
	return positions
}

// UnusedLike names the unused columns that are not empty, and whose headers mean one of some others.
func (t *Table) UnusedLike(columns []Column) (headers []string) {
	l := &t.layout
	for position, title := range l.titles {
		isLike := t.seen.filled[position] && !l.uses(position) && request{columns: columns}.knownKey(title) != ""
		if isLike && len(headers) < mostColumns {
			headers = append(headers, l.describe(position))
		}
	}
	return headers
}

// NoteUnused names the columns that became nothing.
func (t *Table) NoteUnused() {
	var names []string
	unused := t.Unused()
	for _, position := range unused[:min(len(unused), mostColumns)] {
		names = append(names, t.layout.describe(position))
	}
	if names != nil {
		var sheet string
		if t.options.Project {
			sheet = t.layout.onSheet()
		}
		t.Note("columns not used" + sheet + ": " + input.SomeOf(names, len(unused), mostColumns))
	}
}

// readHeader finds the units in the header, and records what was assumed about it.
func (t *Table) readHeader() {
	l := &t.layout
	t.outline = slices.IndexFunc(l.titles, func(t title) bool { return outlineHeader.MatchString(Squeeze(t.text)) })
	var sharing []string
	for c, column := range t.columns {
		unit := l.headerUnit(c)
		if t.seen.headerUnits = append(t.seen.headerUnits, unit); unit != "" && column.holdsTimes() {
			t.seen.units = append(t.seen.units, Unit{Name: unit, Column: column.Name})
		}
		if l.title(c).hidden {
			t.Remark("hidden columns were read too", 0, t.Header(c))
		}
		if len(l.found[c]) > 1 {
			t.Note(fmt.Sprintf("%d columns were read as one list for %s", len(l.found[c]), column.Name))
		}
		if l.shared && column.Shared != nil {
			if sharing = append(sharing, column.Name); len(sharing) == 2 {
				t.Note(t.Header(c) + " was taken for both " + strings.Join(sharing, " and "))
			}
		}
	}
	if l.subrow {
		t.Note(t.Place(t.linesBefore+l.top[l.body-1].Line) + " has no numbers, and was read as part of the header")
	}
	for _, r := range l.top[:l.first] {
		if hasNumber(r) {
			t.Remark("rows with numbers above the header were left out", t.linesBefore+r.Line, "")
		}
	}
}
