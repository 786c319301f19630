package tabular

import (
	"iter"

	"example.com/f2rp/internal/input/tabular/internal/sheet"
)

// MostExtra is how many of the user's own columns are kept.
const MostExtra = 100

// keepExtra keeps a cell of the row that is being added, if that was asked for.
func (t *Table) keepExtra(position int, c sheet.Cell) {
	if !t.options.KeepExtra || c.IsFormula() {
		return
	}
	cells, isKept := t.extra[position]
	if !isKept && len(t.extra) == MostExtra {
		t.Note("only 100 of the columns that are not used are carried along")
		return
	}
	t.extra[position] = append(append(cells, make([]string, t.Len()-len(cells))...), asValue(c))
}

// Extra yields each unused column that is not empty: a header that no other has, and its cells in some rows.
func (t *Table) Extra(rows []int32) iter.Seq2[string, []string] {
	return func(yield func(string, []string) bool) {
		for _, position := range t.Unused() {
			cells, l := t.extra[position], &t.layout
			if cells == nil {
				continue
			}
			header, values := numbered(position), make([]string, len(rows))
			if position < len(l.titles) && l.isUnique(position) {
				header = l.titles[position].text
			} else if position < len(l.titles) && l.titles[position].text != "" {
				header = l.titles[position].text + " " + header
			}
			for i, row := range rows {
				if int(row) < len(cells) {
					values[i] = cells[row]
				}
			}
			if !yield(header, values) {
				return
			}
		}
	}
}
