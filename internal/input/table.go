package input

import (
	"bytes"
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"
)

// headerDepth is how far down a header is looked for, below titles and notes.
const headerDepth = 50

// TableOptions settle what a table leaves open.
type TableOptions struct {
	Sheet       string            // of a workbook
	Columns     map[string]string // from a column's name to its header
	DecimalMark rune              // '.' or ','; 0 to work it out
	MarkIsHint  bool              // DecimalMark was meant for another file, so this one may show otherwise
}

// Table is the rows below a header, cut down to the columns that were asked for.
type Table struct {
	*File
	columns []Column
	header  header
	lines   []int32
	cells   []string       // row by row
	labels  map[int]string // by row
	mark    decimalMark
}

// sheet is a source of rows: a worksheet, or a text cut at one delimiter.
type sheet struct {
	name string
	rows iter.Seq2[sheetRow, error]
}

type sheetRow struct {
	line  int
	cells []string
	shown []string // in a workbook, the cells as they are displayed
}

// Table finds the header that has the given columns, and reads up to limit rows
// below it. Empty rows, and repeats of the header, are passed over.
func (f *File) Table(columns []Column, options TableOptions, limit int) (*Table, error) {
	if message := checkMapping(columns, options.Columns); message != "" {
		return nil, f.Fail(0, message)
	}
	sheets := f.delimited()
	if f.Format == XLSX {
		book, err := f.openWorkbook(limit)
		if err != nil {
			return nil, err
		}
		defer book.Close()
		if sheets, err = f.worksheets(book, options.Sheet); err != nil {
			return nil, err
		}
	}
	t := &Table{File: f, columns: columns, labels: map[int]string{}}
	chosen, err := t.findHeader(sheets, options.Columns)
	if err != nil {
		return nil, err
	}
	if err := t.readRows(chosen, limit); err != nil {
		return nil, err
	}
	t.mark = decimalMark{mark: byte(options.DecimalMark)}
	if options.DecimalMark == 0 || options.MarkIsHint {
		t.mark = cmp.Or(t.findDecimalMark(chosen.name == ","), t.mark)
	}
	return t, nil
}

func (t *Table) findHeader(sheets []sheet, mapped map[string]string) (sheet, error) {
	var chosen sheet
	for _, s := range sheets {
		var best header
		depth := 0
		for row, err := range s.rows {
			if depth++; err != nil || depth > headerDepth || best.complete() {
				break
			}
			if h := matchHeader(row.cells, row.line, t.columns, mapped); h.better(best) {
				best = h
			}
		}
		if best.complete() && t.header.complete() && t.Format == XLSX {
			return chosen, t.Fail(0, fmt.Sprintf("the sheets %s and %s both hold such a table; choose one with --sheet", Quote(chosen.name), Quote(s.name)))
		}
		if best.cells != nil && best.better(t.header) {
			chosen, t.header = s, best
		}
	}
	switch {
	case !t.header.complete():
		return chosen, t.Fail(t.header.line, t.header.lack())
	case t.header.doubled != "":
		return chosen, t.Fail(t.header.line, t.header.doubled)
	}
	return chosen, nil
}

func (t *Table) readRows(s sheet, limit int) error {
	width := len(t.header.cells)
	if t.Format == CSV {
		t.cells = make([]string, 0, len(t.columns)*min(limit, 1+bytes.Count(t.data, []byte("\n"))))
	}
	for row, err := range s.rows {
		switch {
		case row.line <= t.header.line:
			continue
		case err != nil:
			return t.Fail(row.line, err.Error())
		case slices.Equal(row.cells, t.header.cells):
			continue
		case t.Format == CSV && len(row.cells) > width && !blank(row.cells[width:]):
			t.Add(row.line, fmt.Sprintf("the row has %d cells and the header has %d; put quotes around a cell that holds the delimiter, such as a decimal comma", len(row.cells), width))
			continue
		case len(t.lines) == limit:
			return t.tooManyRows(row.line)
		}
		t.addRow(row)
	}
	return nil
}

func (f *File) tooManyRows(line int) error {
	return f.Fail(line, "the table has more rows than the limit of 1000000 jobs allows; split the problem")
}

func (t *Table) addRow(row sheetRow) {
	named := false
	for c, column := range t.columns {
		cell := Trim(row.cell(t.header.index[c], column.Text))
		named = named || column.Text && cell != ""
		t.cells = append(t.cells, cell)
	}
	for i, cell := range row.cells {
		if slices.Contains(t.header.index, i) {
			continue
		}
		if cell = Trim(cell); cell != "" && (!named || IsSummary(cell)) {
			t.labels[len(t.lines)], named = cell, true
		}
	}
	t.lines = append(t.lines, int32(row.line))
}

func blank(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return Trim(cell) != "" })
}

// Len returns the number of rows.
func (t *Table) Len() int { return len(t.lines) }

// HeaderLine returns the line of the header.
func (t *Table) HeaderLine() int { return t.header.line }

// Line returns the line, or the workbook's row number, of a row.
func (t *Table) Line(row int) int { return int(t.lines[row]) }

// Has reports whether an optional column is present.
func (t *Table) Has(column int) bool { return t.header.index[column] >= 0 }

// Cell returns the text of a cell, trimmed.
func (t *Table) Cell(row, column int) string { return t.cells[row*len(t.columns)+column] }

// Name returns the text of a cell, without the apostrophe that Guard puts on it.
func (t *Table) Name(row, column int) string {
	cell := t.Cell(row, column)
	if rest, guarded := strings.CutPrefix(cell, "'"); guarded && Guard(rest, t.Format) != rest {
		return rest
	}
	return cell
}

// Label returns text from outside the known columns: any that calls the row a
// summary, or else the first if the row has no name.
func (t *Table) Label(row int) string { return t.labels[row] }
