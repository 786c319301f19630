package tabular

import (
	"regexp"
	"slices"
	"strconv"

	"example.com/f2rp/internal/input/tabular/internal/sheet"
)

// guessNames returns the position of the first unused column that names its rows.
// Plain numbers do that only ahead of the used columns and under a hint or no title,
// and a count of the rows comes last.
func (h *header) guessNames(hint *regexp.Regexp, below []sheet.Row) []int {
	var lastResort []int
	leading := true
	for position, t := range h.titles {
		hinted := slices.ContainsFunc(t.keys(), hint.MatchString)
		if h.uses(position) {
			leading = false
			continue
		}
		if !leading && !hinted {
			continue
		}
		cells := distinctCells(below, position, t)
		switch {
		case cells == nil:
		case slices.ContainsFunc(cells, isName), leading && hinted && !countsRows(cells):
			return []int{position}
		case leading && lastResort == nil && (hinted || t.text == "" && !countsRows(cells)):
			lastResort = []int{position}
		}
	}
	return lastResort
}

// distinctCells returns the filled cells of a column but for its title and its totals, or nil if one repeats.
func distinctCells(rows []sheet.Row, position int, t title) (cells []sheet.Cell) {
	for _, r := range rows {
		c := r.At(position)
		if !c.Filled() || IsSummary(c.Text) || slices.Contains(t.names, c.Text) {
			continue
		}
		if !c.IsFormula() && slices.ContainsFunc(cells, func(other sheet.Cell) bool { return other.Text == c.Text }) {
			return nil
		}
		cells = append(cells, c)
	}
	return cells
}

var (
	// serialNumber is digits that are a code rather than a quantity, such as 007 or 20417.
	serialNumber = regexp.MustCompile(`^(0\d+|\d{4,})$`)
	typedDate    = regexp.MustCompile(`^(\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{2,4})\b`)
)

func isName(c sheet.Cell) bool {
	return !isNumeric(c) && !typedDate.MatchString(c.Text) || serialNumber.MatchString(c.Shown())
}

// countsRows reports whether cells run 0, 1, 2, ... or 1, 2, 3, ...
func countsRows(cells []sheet.Cell) bool {
	first := 1
	if len(cells) > 0 && cells[0].Text == "0" {
		first = 0
	}
	for i, c := range cells {
		if c.Text != strconv.Itoa(first+i) {
			return false
		}
	}
	return true
}
