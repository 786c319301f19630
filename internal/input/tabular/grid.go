package tabular

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/tabular/internal/sheet"
)

// Grid is a sheet as text that a person can edit, with what each column is.
type Grid struct {
	Name    string         `json:"name"`
	Use     string         `json:"use"` // the sheet of a project that it serves as, or ""
	Header  []string       `json:"header"`
	Help    []string       `json:"help,omitempty"` // by column
	Rows    [][]string     `json:"rows"`
	Columns map[string]int `json:"columns"` // by the name of a [Column], its position
}

// Grids are a whole project as text.
type Grids struct {
	Sheets   []Grid            `json:"sheets"`
	Settings map[string]string `json:"settings"` // by their keys in TOML, such as calendar.start
	Decimal  string            `json:"decimal"`  // "point", "comma", or "" to work it out
}

// ErrTooLong is the error of a file with more cells than were asked for.
var ErrTooLong = errors.New("the table is too long to edit")

// BookOf returns a workbook of grids, each with its header on the first line.
func BookOf(name string, grids []Grid) *Book {
	book := &Book{File: &input.File{Problems: input.Problems{Places: input.Places{Name: name}}, Format: input.XLSX}}
	for _, g := range grids {
		book.sheets = append(book.sheets, g.sheet())
	}
	return book
}

func (g Grid) sheet() sheet.Sheet {
	return sheet.Sheet{Name: g.Name, Rows: func(yield func(sheet.Row, error) bool) {
		for i, texts := range slices.Concat([][]string{g.Header}, g.Rows) {
			r := sheet.Row{Line: i + 1}
			for _, text := range texts[:min(len(texts), sheet.MaxCells)] {
				r.Cells = append(r.Cells, sheet.Cell{Text: input.Trim(text)})
			}
			if !sheet.Blank(r.Cells) && !yield(r, nil) {
				return
			}
		}
	}}
}

// Match sets the Columns of a grid to those that its header plainly has.
func (g *Grid) Match(columns []Column) {
	top, _ := g.sheet().Head(sampleDepth) // a grid has no faults
	if g.Columns = map[string]int{}; len(top) > 0 && top[0].Line == 1 {
		g.take(request{columns: columns}.match(titlesOf(top[0]), top[1:]), columns)
	}
}

func (g *Grid) take(h header, columns []Column) {
	for c, column := range columns {
		if position := h.position(c); position >= 0 {
			g.Columns[column.Name] = position
		}
	}
}

// Unit returns the unit of time that the header names for a position, or "".
func (g Grid) Unit(position int) string {
	l := layout{header: header{titles: []title{{text: g.Header[position]}}, found: [][]int{{0}}}}
	return l.headerUnit(0)
}

// Grids returns the sheets that show something, or a text as one sheet. Each has the header that
// comes nearest to the columns for its name, and all the rows below that, up to mostRows.
func (b *Book) Grids(columnsOf func(name string) []Column, mostRows int) (grids []Grid, err error) {
	var layouts []layout
	for _, s := range b.sheets {
		q := request{columns: columnsOf(s.Name)}
		top, err := s.Head(sampleDepth)
		if err != nil && b.Format == input.XLSX {
			return nil, b.Fail(0, err.Error())
		}
		l := q.findHeader(s, top)
		if !l.complete() && top != nil {
			if across := q.findHeaderAcross(l); across.complete() {
				l = across
			}
		}
		switch {
		case top == nil || s.Hidden:
		case b.Format == input.XLSX || layouts == nil:
			layouts = append(layouts, l)
		default:
			layouts[0] = nearer(layouts[0], l)
		}
	}
	for _, l := range layouts {
		g, err := b.gridOf(l, columnsOf(l.Name), mostRows)
		if err != nil {
			return nil, err
		}
		grids = append(grids, g)
	}
	return grids, nil
}

func (b *Book) gridOf(l layout, columns []Column, mostRows int) (Grid, error) {
	const mostColumns = 200
	if !l.usesAny() && hasNumber(l.top[l.body-1]) {
		l.body, l.titles = 0, nil // there is no header
	}
	g := Grid{Name: l.Name, Header: []string{}, Rows: [][]string{}, Columns: map[string]int{}}
	g.take(l.header, columns)
	for _, t := range l.titles {
		g.Header = append(g.Header, t.text)
	}
	holds := map[int]Content{}
	for c, column := range columns {
		holds[l.position(c)] = column.Holds
	}
	above := l.body
	for r, err := range l.Rows {
		if err != nil {
			return g, b.Fail(r.Line, err.Error())
		}
		if above--; above >= 0 {
			continue
		}
		var texts []string
		for position, c := range r.Cells {
			if c.Filled() {
				texts = append(append(texts, make([]string, position-len(texts))...), asTyped(c, holds[position]))
			}
		}
		g.Header = append(g.Header, make([]string, max(0, len(texts)-len(g.Header)))...)
		if g.Rows = append(g.Rows, texts); len(g.Rows) > mostRows || len(g.Header) > mostColumns {
			return g, ErrTooLong
		}
	}
	return g, nil
}

// asTyped returns the text that reads as a cell does.
func asTyped(c sheet.Cell, holds Content) string {
	switch {
	case c.IsFormula():
		return "=" + c.Text
	case holds == Names:
		return c.Shown()
	case holds == Lists || c.Entries != nil:
		return asList(c)
	case c.Kind == sheet.Duration:
		days, _ := strconv.ParseFloat(c.Text, 64) // a workbook has stored it as a number
		seconds := int64(math.Round(days * 24 * 3600))
		return fmt.Sprintf("%d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	case c.Kind == sheet.Number && c.Format != nil && c.Format.Unit != "":
		return c.Text + " " + c.Format.Unit
	}
	return asValue(c)
}
