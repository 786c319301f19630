// Package tabular finds a table with given columns in CSV, xlsx or a JSON list, as
// people save them, and reads its cells as typed values. It takes four steps:
//
//  1. Package sheet yields the rows, with each cell as the file stores it.
//  2. layout.go chooses the sheet, headerrows.go finds its header, and header.go the
//     columns in that. Where there is none, lack.go says what is missing.
//  3. table.go keeps the cells of those columns, as normalize.go rewrites them, and
//     values.go reads one as a number, a time or a name.
//  4. report.go says what was understood and what was left out.
package tabular

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/tabular/internal/sheet"
	"example.com/f2rp/shop"
)

// maxText is the limit in bytes on the cells that a table keeps.
const maxText = 512 << 20

// Options settle what a table leaves open.
type Options struct {
	Sheet       string            // of a workbook
	Columns     map[string]string // from a column's name to its header, or to its position, as in #2
	DecimalMark rune              // '.' or ','; 0 to work it out
	MarkIsHint  bool              // DecimalMark was meant for another file, so this one may show otherwise
	ExactPlaces shop.Scale        // a number with no more decimal places is never taken for binary noise
	Unit        shop.TimeUnit     // of the instance's calendar, if it has one
	Others      []string          // names of columns that were not asked for, but that a misspelt one may mean
	Derived     []string          // headers of columns that follow from the others, so that nothing is lost with them
	Flags       Flags
	// Project says that the sheet is one of several that are read. Messages then name it, and digits in text are exact.
	Project   bool
	KeepExtra bool // for [Table.Extra]
}

// Flags name the flags that set a table's options. Remedies offer none that is empty.
type Flags struct{ Sheet, Columns, Decimal string }

// Table is the rows below a header, cut down to the columns that were asked for.
type Table struct {
	*input.File
	request
	layout layout
	mark   decimalMark
	dates  dateStyle
	seen   observations

	linesBefore int              // the sheet's first; see [input.Places]
	outline     int              // the position of the column with the outlineHeader, or -1
	levels      map[int]int      // by row, its depth in the outline, if that is not 0
	extra       map[int][]string // by position and then by row, the cells of other columns

	// Each row has a cell for each column, and then its label. To keep a million
	// rows small, the texts stand end to end.
	lines []int32
	texts strings.Builder
	ends  []uint32
	kinds []sheet.Kind
}

// Read finds the header that has the given columns, of which the first names the
// rows, and reads up to limit rows below it.
func (b *Book) Read(columns []Column, options Options, limit int) (*Table, error) {
	t := &Table{File: b.File, request: request{columns, options}, levels: map[int]int{}, extra: map[int][]string{}}
	t.seen.calculated = make([]bool, len(columns))
	if message := t.checkMapping(); message != "" {
		return nil, b.Fail(0, message)
	}
	chosen, err := t.chooseSheets(b.File, b.sheets)
	if err != nil {
		return nil, err
	}
	layouts, err := t.findLayouts(b.File, chosen)
	if err != nil {
		return nil, err
	}
	if err := t.read(layouts, b, limit); err != nil {
		return nil, err
	}
	t.layout.Rows = nil // the table has all that is needed of them
	t.mark = decimalMark{mark: byte(options.DecimalMark)}
	if options.DecimalMark == 0 || options.MarkIsHint {
		t.mark = cmp.Or(t.findDecimalMark(), t.mark)
	}
	t.dates = t.findDateStyle()
	return t, nil
}

// SheetName returns the name of a part, counted from 1, of a table that is longer than a worksheet.
func SheetName(first string, part int) string {
	if part == 1 {
		return first
	}
	return fmt.Sprintf("%s %d", first, part)
}

// read reads the first layout, and runs on to the next sheet as long as one is
// full. Any other layout is a question.
func (t *Table) read(layouts []layout, b *Book, limit int) error {
	t.layout = layouts[0]
	if len(layouts) > 1 && layouts[1].Name != SheetName(t.layout.Name, 2) {
		return t.Fail(0, t.twoSheets(layouts))
	}
	t.linesBefore = t.locate(t.File, t.layout)
	if doubt := t.doubt(t.layout); doubt != "" {
		return t.Fail(t.HeaderLine(), doubt)
	}
	t.readHeader()
	if t.Format == input.CSV {
		rows := min(limit, 1+bytes.Count(t.Data, []byte("\n")))
		t.texts.Grow(len(t.Data))
		t.lines = make([]int32, 0, rows)
		t.ends, t.kinds = make([]uint32, 0, rows*t.stride()), make([]sheet.Kind, 0, rows*t.stride())
	}
	for part, s, before := 1, t.layout.Sheet, t.linesBefore; ; part++ {
		if err := t.readRows(s, before, limit); err != nil {
			return err
		}
		b.read = append(b.read, s.Name)
		layouts = slices.DeleteFunc(layouts, func(l layout) bool { return l.Name == s.Name })
		next := slices.IndexFunc(b.sheets, func(s sheet.Sheet) bool { return s.Name == SheetName(t.layout.Name, part+1) })
		if next < 0 || t.Len() == 0 || t.Line(t.Len()-1) != before+excelize.TotalRows {
			break
		}
		s = b.sheets[next]
		before = t.AddSheet(s.Name)
	}
	if len(layouts) > 0 {
		return t.Fail(0, t.twoSheets([]layout{t.layout, layouts[0]}))
	}
	return nil
}

// locate tells a file where its table is, for its messages, and returns the number of lines before the sheet's first.
func (q request) locate(f *input.File, l layout) int {
	if q.options.Project && !l.across {
		return f.AddSheet(l.Name)
	}
	f.Sheet, f.Across = l.Name, l.across
	return 0
}

// readRows reads a sheet's rows below the header. Its lines count on from linesBefore.
func (t *Table) readRows(s sheet.Sheet, linesBefore, limit int) error {
	l, above := &t.layout, t.layout.body
	used := make([]bool, sheet.MaxCells)
	positions := slices.Concat(l.found...)
	for _, position := range positions {
		used[position] = true
	}
	for r, err := range s.Rows {
		r.Line += linesBefore
		switch above--; {
		case err != nil:
			return t.Fail(r.Line, err.Error())
		case above >= 0:
		case slices.ContainsFunc(l.top[l.first:l.body], func(titles sheet.Row) bool { return sameTexts(r, titles) }):
			t.Remark("the header comes again, and the rows below it were read too", r.Line, "")
		case isLowerHalf(r, positions):
		case t.Format == input.CSV && !l.across && !l.holds(r):
			t.Add(r.Line, l.misfit(r))
		case t.Len() == limit:
			return t.Fail(r.Line, "the table has more rows than the limit of 1000000 jobs allows; split the problem")
		case t.texts.Len() > maxText:
			return t.Fail(r.Line, "the table has more text than the limit of 512 MiB; shorten the names")
		default:
			t.addRow(r, used)
		}
	}
	return nil
}

// isLowerHalf reports whether all that a row has at some positions is merged into the row above.
func isLowerHalf(r sheet.Row, positions []int) (covered bool) {
	for _, position := range positions {
		c := r.At(position)
		if c.Filled() && !c.Covered {
			return false
		}
		covered = covered || c.Filled()
	}
	return covered
}

// holds reports whether each cell of a line of text is sure to be under its own title.
func (l *layout) holds(r sheet.Row) bool {
	width := len(l.titles)
	if l.Delimiter == sheet.Spaces {
		return len(r.Cells) == width
	}
	return len(r.Cells) <= width || sheet.Blank(r.Cells[width:])
}

func (l *layout) misfit(r sheet.Row) string {
	remedy := "put quotes around a cell that holds the delimiter, such as a decimal comma"
	if l.Delimiter == sheet.Spaces {
		remedy = "put quotes around a cell that holds a space, leave none empty"
	}
	return fmt.Sprintf("the row has %d cells and the header has %d; %s, and give every column a header",
		len(r.Cells), len(l.titles), remedy)
}

func (t *Table) addRow(r sheet.Row, used []bool) {
	named := false
	for c := range t.columns {
		value := t.cellOf(&r, c)
		named = named || t.columns[c].Holds == Names && value.Filled()
		t.observe(r.Line, c, &value)
		t.addCell(&value)
	}
	var label sheet.Cell
	for position, other := range r.Cells {
		if used[position] || !other.Filled() {
			continue
		}
		t.seen.filled[position] = true
		t.keepExtra(position, other)
		if !named || other.Kind == sheet.Text && IsSummary(other.Text) {
			label, named = other, true
		}
	}
	if level := r.Level + t.typedLevel(r); level > 0 {
		t.levels[t.Len()] = level
	}
	t.addCell(&label)
	t.lines = append(t.lines, int32(r.Line))
	if r.Hidden {
		t.Remark("hidden rows were read too", r.Line, "")
	}
}

// outlineHeader is a column in which planning tools say how deep a row lies.
var outlineHeader = regexp.MustCompile(`^(outline(level|number)|wbs(code)?|(is)?summary)$`)

// typedLevel reads that column: 2, 1.4 and a summary of "No" are each a level below 1, 1 and "Yes".
func (t *Table) typedLevel(r sheet.Row) int {
	text := r.At(t.outline).Text
	if text == "" {
		return 0
	}
	if level, err := strconv.Atoi(text); err == nil && Squeeze(t.layout.titles[t.outline].text) == "outlinelevel" {
		return level
	}
	if strings.EqualFold(text, "no") || strings.EqualFold(text, "false") {
		return 1
	}
	return strings.Count(text, ".")
}

func (t *Table) addCell(c *sheet.Cell) {
	t.texts.WriteString(c.Text)
	t.ends, t.kinds = append(t.ends, uint32(t.texts.Len())), append(t.kinds, c.Kind)
}

func (t *Table) stride() int { return len(t.columns) + 1 }

func (t *Table) kind(row, column int) sheet.Kind { return t.kinds[row*t.stride()+column] }

// Columns returns the number of columns that were asked for.
func (t *Table) Columns() int { return len(t.columns) }

// Len returns the number of rows.
func (t *Table) Len() int { return len(t.lines) }

// SheetName returns the name of the worksheet, or "" outside workbooks.
func (t *Table) SheetName() string { return t.layout.Name }

// HeaderLine returns the line of the header.
func (t *Table) HeaderLine() int { return t.linesBefore + t.layout.line() }

// Level returns how deep a row lies in the table's outline, from 0.
func (t *Table) Level(row int) int { return t.levels[row] }

// Line returns the line, or the workbook's row number, of a row.
func (t *Table) Line(row int) int { return int(t.lines[row]) }

// Has reports whether an optional column is present.
func (t *Table) Has(column int) bool { return t.layout.position(column) >= 0 }

// Guessed reports whether the names were found by their look, and not by their header.
func (t *Table) Guessed() bool { return t.layout.guessed }

// Cell returns the text of a cell, trimmed. It shares the memory of the whole table.
func (t *Table) Cell(row, column int) string {
	i, start := row*t.stride()+column, uint32(0)
	if i > 0 {
		start = t.ends[i-1]
	}
	return t.texts.String()[start:t.ends[i]]
}

// Label returns text from outside the known columns: any that calls the row a
// summary, or else the first if the row has no name.
func (t *Table) Label(row int) string { return t.Cell(row, len(t.columns)) }
