package tabular

import (
	"fmt"
	"slices"
	"strings"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/tabular/internal/sheet"
)

// A note names so many rows, or columns, and counts the rest.
const (
	mostRows    = 5
	mostColumns = 12
)

// observations are what was met in a table that its reader should hear of.
type observations struct {
	filled        [sheet.MaxCells]bool // by position, whether an unused column has anything in it
	calculated    []bool               // by column, whether a formula in it has a value other than 0
	firstDuration int                  // its line, or 0

	hidden, repeats, zeroed, skipped, averages, doubted Mentions
	dotted, shortYears                                  Mentions // dates
	notes                                               []string // of the caller
}

// Mentions are the first few of many things, and their count.
type Mentions struct {
	first []string
	count int
}

// Add counts a thing.
func (m *Mentions) Add(thing string) {
	if m.count++; m.count <= mostRows {
		m.first = append(m.first, thing)
	}
}

// Note returns the sentence that ends in the things, or nothing if there are none.
func (m *Mentions) Note(opening string) []string {
	if m.count == 0 {
		return nil
	}
	return []string{opening + ": " + someOf(m.first, m.count, mostRows)}
}

// someOf lists up to most of count things.
func someOf(things []string, count, most int) string {
	list := strings.Join(things[:min(len(things), most)], ", ")
	if count > most {
		list += fmt.Sprintf(" and %d more", count-most)
	}
	return list
}

func (t *Table) observe(line, column int, c sheet.Cell) {
	switch seen := &t.seen; {
	case c.Kind == sheet.Zeroed:
		seen.zeroed.Add(t.columns[column].Name + " on " + t.Place(line))
	case c.Kind == sheet.Duration && t.columns[column].holdsTimes() && seen.firstDuration == 0:
		seen.firstDuration = line
	}
	t.seen.calculated[column] = t.seen.calculated[column] || c.Calculated
}

// Note adds to the table's notes.
func (t *Table) Note(note string) { t.seen.notes = append(t.seen.notes, note) }

// Skip notes that a row was left out, as one that sums up others.
func (t *Table) Skip(row int, name string) { t.seen.skipped.Add(t.mention(row, name)) }

// SkipAverage notes that a row was left out, as the average that goes with a row of totals.
func (t *Table) SkipAverage(row int, name string) { t.seen.averages.Add(t.mention(row, name)) }

// Doubt notes that a row was kept, though it has the name of a statistic.
func (t *Table) Doubt(row int, name string) { t.seen.doubted.Add(t.mention(row, name)) }

func (t *Table) mention(row int, name string) string {
	if name == "" {
		return t.Place(t.Line(row))
	}
	return input.Quote(name) + " on " + t.Place(t.Line(row))
}

// Drop gives up a column, which then counts as unused.
func (t *Table) Drop(column int) {
	t.seen.filled[t.layout.position(column)] = true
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
		source += " from " + t.Place(l.line())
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

// Notes say what was left out, changed or assumed, and so could change the answer.
func (t *Table) Notes() []string {
	l, seen := &t.layout, &t.seen
	var notes, names, sharing []string
	unused := t.Unused()
	for _, position := range unused[:min(len(unused), mostColumns)] {
		names = append(names, l.describe(position))
	}
	if names != nil {
		notes = append(notes, "columns not used: "+someOf(names, len(unused), mostColumns))
	}
	var hiddenColumns Mentions
	for c, column := range t.columns {
		if l.title(c).hidden {
			hiddenColumns.Add(t.Header(c))
		}
		if l.shared && column.Shared != nil {
			if sharing = append(sharing, column.Name); len(sharing) == 2 {
				notes = append(notes, t.Header(c)+" was taken for both "+strings.Join(sharing, " and "))
			}
		}
	}
	if l.subrow {
		notes = append(notes, t.Place(l.top[l.body-1].Line)+" has no numbers, and was read as part of the header")
	}
	if seen.firstDuration > 0 {
		notes = append(notes, "times such as 1:30 were read as durations, and every time is now in minutes")
	}
	if slices.Contains(seen.calculated, true) {
		notes = append(notes, seen.zeroed.Note("formulas saved as 0, which may never have been calculated")...)
	}
	var above Mentions // rows that were taken for titles, though they could be jobs
	for _, r := range l.top[:l.first] {
		if hasNumber(r) {
			above.Add(t.Place(r.Line))
		}
	}
	return slices.Concat(notes,
		above.Note("rows with numbers above the header were left out"),
		seen.hidden.Note("hidden rows were read too"),
		hiddenColumns.Note("hidden columns were read too"),
		seen.repeats.Note("the header comes again, and the rows below it were read too"),
		seen.skipped.Note("rows of totals were left out"),
		seen.averages.Note("averages below the totals were left out"),
		seen.doubted.Note("rows named like statistics were read as jobs"),
		seen.dotted.Note("dates such as 03.04.2027 were read with the day first"),
		seen.shortYears.Note("years of two digits were read as 2000 to 2099"),
		seen.notes)
}
