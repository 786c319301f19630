package input

import (
	"iter"
	"slices"
	"strings"
)

// cellKind is the type of what a cell stores. Only workbooks and JSON have more than text.
type cellKind uint8

const (
	textCell     cellKind = iota
	numberCell            // written with a decimal point, whatever the language of the file
	durationCell          // a number of days that is shown as hours and minutes
	dateCell              // a number that is shown as a date or a time of day
	unsavedCell           // a formula with no saved value; the text is the formula
	zeroedCell            // the same, but saved as 0 in a workbook that asks to be calculated
)

// cell is a value as a file stores it.
type cell struct {
	text           string
	kind           cellKind
	calculated     bool           // it is the saved value of a formula
	inHiddenColumn bool           // of a worksheet
	format         *numberFormat  // nil outside workbooks
	entries        iter.Seq[Node] // of a list in JSON
}

// row is cells that are not all blank.
type row struct {
	line   int
	cells  []cell // the next row may reuse them
	hidden bool
}

// sheet is a source of rows: a worksheet, a JSON list, or a text cut at one delimiter.
type sheet struct {
	name      string // of a worksheet
	hidden    bool
	delimiter rune // of a text
	rows      iter.Seq2[row, error]
}

// Trim removes white space, visible or not, from both ends of a cell.
func Trim(text string) string {
	if n := len(text); n > 0 && text[0] > ' ' && text[0] <= '~' && text[n-1] > ' ' && text[n-1] <= '~' {
		return text // the usual case, kept quick for a million rows
	}
	return strings.Trim(strings.TrimSpace(text), " \u00a0\u200b\ufeff")
}

func (c cell) filled() bool { return c.text != "" }

func (c cell) isFormula() bool { return c.kind == unsavedCell || c.kind == zeroedCell }

// numeric reports whether a cell looks like a number or a duration, well formed or not.
func (c cell) numeric() bool {
	const longest = 1000 // past which it can only be a list, and the patterns would be slow
	return c.kind != textCell || len(c.text) <= longest && (looksNumeric.MatchString(c.text) || durationParts(c.text) != nil)
}

// asName returns a cell as it is shown, so that 7 with the format 000 is the name 007.
func (c cell) asName() string {
	if c.format == nil || c.isFormula() || !c.filled() {
		return c.text
	}
	return Trim(c.format.show(c))
}

// at returns a cell, or a blank one if the row does not reach that far.
func (r row) at(position int) cell {
	if position < 0 || position >= len(r.cells) {
		return cell{}
	}
	return r.cells[position]
}

func (r row) hasNumber() bool { return slices.ContainsFunc(r.cells, cell.numeric) }

// countNumbers returns at how many of the positions a row has a number.
func (r row) countNumbers(positions []int) (count int) {
	for _, position := range positions {
		if r.at(position).numeric() {
			count++
		}
	}
	return count
}

func (r row) countFilled() (count int) {
	for _, c := range r.cells {
		if c.filled() {
			count++
		}
	}
	return count
}

func blank(cells []cell) bool { return !slices.ContainsFunc(cells, cell.filled) }

// head returns up to limit rows from the top, and the error that ended them early, if any.
func (s sheet) head(limit int) ([]row, error) {
	var rows []row
	for r, err := range s.rows {
		if err != nil {
			return rows, err
		}
		r.cells = slices.Clone(r.cells)
		if rows = append(rows, r); len(rows) == limit {
			break
		}
	}
	return rows, nil
}

// turned returns a sheet whose rows are the columns of the given rows. Its lines count columns.
func (s sheet) turned(rows []row) sheet {
	width := 0
	for _, r := range rows {
		width = max(width, len(r.cells))
	}
	s.rows = func(yield func(row, error) bool) {
		for position := range width {
			column := row{line: position + 1}
			for _, r := range rows {
				c := r.at(position)
				column.hidden = column.hidden || c.inHiddenColumn
				c.inHiddenColumn = r.hidden
				column.cells = append(column.cells, c)
			}
			if !blank(column.cells) && !yield(column, nil) {
				return
			}
		}
	}
	return s
}
