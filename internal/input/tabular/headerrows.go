package tabular

import (
	"regexp"
	"slices"

	"example.com/f2rp/internal/input/tabular/internal/sheet"
)

// This file decides which rows of one sheet are its header.

// findHeader returns the first header among the top rows that has every column, or else the nearest to one.
func (q request) findHeader(s sheet.Sheet, top []sheet.Row) (nearest layout) {
	for i, titles := 0, 0; i < min(len(top), headerDepth) && titles < titleBudget; i++ {
		titles += len(indices(top[i].Cells, sheet.Cell.Filled))
		l := layout{Sheet: s, top: top, first: i, body: i + 1}
		l.header = q.match(titlesOf(top[i]), l.below())
		if i > 0 {
			l = q.withRowAbove(l)
		}
		if l.complete() && q.isCaption(l) {
			continue
		}
		if l.complete() {
			return q.withRowBelow(q.withRowNames(q.withoutHeader(l)))
		}
		nearest = nearer(nearest, l)
	}
	return nearest
}

// isCaption reports whether a row that has every column only stands above the real
// header. Columns chosen by position may have no titles in it, or another row has
// them all too before any is a whole row of the table.
func (q request) isCaption(l layout) bool {
	positions := q.numberPositions(l.header)
	if l.byNumber {
		isUntitled := func(position int) bool { return l.titles[position].text == "" }
		return slices.ContainsFunc(positions, isUntitled)
	}
	passedNumber := false
	for i, r := range l.below() {
		if hasNumber(r) {
			if countNumbers(r, positions) == len(positions) {
				break
			}
			passedNumber = true
			continue
		}
		if later := q.match(titlesOf(r), l.below()[i+1:]); later.missing == nil {
			// Between a header and its repeat, numbers belong to a faulty row, which must be reported.
			return !passedNumber || !q.sameTitles(l.header, later)
		}
	}
	return false
}

// numberPositions returns where a header has its columns of numbers.
func (q request) numberPositions(h header) (positions []int) {
	for c, column := range q.columns {
		if column.holdsNumbers() && h.position(c) >= 0 {
			positions = append(positions, h.position(c))
		}
	}
	return positions
}

// sameTitles reports whether two headers give each column of numbers the same title.
func (q request) sameTitles(a, b header) bool {
	for c, column := range q.columns {
		if column.holdsNumbers() && Squeeze(a.title(c).text) != Squeeze(b.title(c).text) {
			return false
		}
	}
	return true
}

// withRowAbove takes the row above into the header, if that finds more columns.
func (q request) withRowAbove(l layout) layout {
	above, own := l.top[l.first-1], l.top[l.first]
	isData := func(c sheet.Cell) bool { return isNumeric(c) && c.Text != "1" && c.Text != "2" } // those may be machines
	if slices.ContainsFunc(above.Cells, isData) || slices.ContainsFunc(own.Cells, isData) {
		return l
	}
	titles := stack(titlesOf(above), l.titles)
	if l.complete() { // so only its blanks are filled: the row above may be the table's caption
		for position, t := range l.titles {
			if t.text != "" {
				titles[position] = t
			}
		}
		titles = titles[:len(l.titles)]
	}
	joined := l
	joined.first--
	joined.header = q.match(titles, l.below())
	if len(joined.missing) < len(l.missing) || joined.complete() && joined.named() > l.named() {
		return joined
	}
	return l
}

// named counts the columns that were found by their titles.
func (l *layout) named() int {
	return len(indices(l.found, func(found []int) bool { return len(found) > 0 && l.titles[found[0]].text != "" }))
}

// withoutHeader keeps a first row of numbers as data, if the user chose the columns by position.
func (q request) withoutHeader(l layout) layout {
	if l.byNumber && countNumbers(l.top[l.body-1], q.numberPositions(l.header)) > 0 {
		l.first, l.body = l.body-1, l.body-1
		l.header = q.match(make([]title, len(l.titles)), l.below())
	}
	return l
}

// withRowNames moves the header one place right, if it leaves out a first column of
// row names or row numbers, as R and pandas do between spaces or tabs.
func (q request) withRowNames(l layout) layout {
	if l.Delimiter != sheet.Spaces && l.Delimiter != '\t' || l.byNumber {
		return l
	}
	for _, r := range l.below() {
		if len(r.Cells) != len(l.titles)+1 || !r.At(len(l.titles)).Filled() {
			return l
		}
	}
	cells := distinctCells(l.below(), 0, title{})
	isNames := !slices.ContainsFunc(cells, isNumeric) && (l.position(0) != 0 || l.guessed)
	if cells != nil && (countsRows(cells) || isNames) {
		l.header = q.match(slices.Insert(l.titles, 0, title{}), l.below())
	}
	return l
}

// unitsLabel is what a row of units has in the column of names.
var unitsLabel = regexp.MustCompile(`^unit(s|é|és|à)?(ofmeasure(ment)?)?$`)

// withRowBelow takes the next row into the header if it has no numbers and names
// no job: it holds units, or the title that pandas gives the names.
func (q request) withRowBelow(l layout) layout {
	if len(l.below()) < 2 || hasNumber(l.below()[0]) {
		return l
	}
	next := l.below()[0]
	name := next.At(l.position(0)).Text
	if l.title(0).text != "" && name != "" && !unitsLabel.MatchString(Squeeze(name)) {
		return l
	}
	joined := l
	joined.body++
	if joined.header = q.match(stack(l.titles, titlesOf(next)), joined.below()); !joined.complete() {
		return l
	}
	namesTheNames := l.title(0).text == "" && joined.title(0).text != "" && !joined.guessed
	joined.subrow = !namesTheNames
	return joined
}
