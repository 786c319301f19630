// Package sheet yields the rows of a delimited text, a workbook or a JSON list, with
// each cell as the file stores it. It knows nothing of headers, or of what a cell means.
package sheet

import (
	"iter"
	"slices"

	"example.com/f2rp/internal/input"
)

// Kind is the type of what a cell stores. Only workbooks and JSON have more than text.
type Kind uint8

// The kinds.
const (
	Text     Kind = iota
	Number        // written with a decimal point, whatever the language of the file
	Duration      // a number of days that is shown as hours and minutes
	Date          // a number that is shown as a date or a time of day
	Unsaved       // a formula with no saved value; the text is the formula
	Zeroed        // the same, but saved as 0 in a workbook that asks to be calculated
)

// Cell is a value as a file stores it.
type Cell struct {
	Text           string
	Kind           Kind
	Calculated     bool             // it is the saved value of a formula
	InHiddenColumn bool             // of a worksheet
	Covered        bool             // it is merged into the cell above it or to its left, and has the value of that
	Format         *NumberFormat    // nil outside workbooks
	Entries        iter.Seq[string] // the texts of a list in JSON
}

// Row is cells that are not all blank.
type Row struct {
	Line   int
	Cells  []Cell // the next row may reuse them
	Hidden bool
	Level  int // how deep it lies in a worksheet's outline
}

// Sheet is a source of rows: a worksheet, a JSON list, or a text cut at one delimiter.
type Sheet struct {
	Name      string // of a worksheet
	Hidden    bool
	Delimiter rune // of a text
	Rows      iter.Seq2[Row, error]
}

// Read returns a workbook's sheets, a JSON list as one, or a text once for each delimiter that it may have.
func Read(f *input.File) ([]Sheet, error) {
	switch f.Format {
	case input.XLSX:
		return worksheets(f)
	case input.JSON:
		list, err := jsonList(f)
		return []Sheet{list}, err
	}
	return delimited(f.Data), nil
}

// Filled reports whether a cell is not blank.
func (c Cell) Filled() bool { return c.Text != "" }

// IsFormula reports whether a cell is a formula that may never have been calculated.
func (c Cell) IsFormula() bool { return c.Kind == Unsaved || c.Kind == Zeroed }

// Shown returns a cell as it is shown, so that 7 with the format 000 is the name 007.
func (c Cell) Shown() string {
	if c.Format == nil || c.IsFormula() || !c.Filled() {
		return c.Text
	}
	return input.Trim(c.Format.show(c))
}

// At returns a cell, or a blank one if the row does not reach that far.
func (r Row) At(position int) Cell {
	if position < 0 || position >= len(r.Cells) {
		return Cell{}
	}
	return r.Cells[position]
}

// Blank reports whether no cell is filled.
func Blank(cells []Cell) bool { return !slices.ContainsFunc(cells, Cell.Filled) }

// Head returns up to limit rows from the top, and the error that ended them early, if any.
func (s Sheet) Head(limit int) ([]Row, error) {
	var rows []Row
	for r, err := range s.Rows {
		if err != nil {
			return rows, err
		}
		r.Cells = slices.Clone(r.Cells)
		if rows = append(rows, r); len(rows) == limit {
			break
		}
	}
	return rows, nil
}

// Turned returns a sheet whose rows are the columns of the given rows. Its lines count columns.
func (s Sheet) Turned(rows []Row) Sheet {
	width := 0
	for _, r := range rows {
		width = max(width, len(r.Cells))
	}
	s.Rows = func(yield func(Row, error) bool) {
		for position := range width {
			column := Row{Line: position + 1}
			for _, r := range rows {
				c := r.At(position)
				column.Hidden = column.Hidden || c.InHiddenColumn
				c.InHiddenColumn = r.Hidden
				column.Cells = append(column.Cells, c)
			}
			if !Blank(column.Cells) && !yield(column, nil) {
				return
			}
		}
	}
	return s
}
