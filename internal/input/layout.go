package input

import (
	"cmp"
	"regexp"
	"slices"
)

const (
	headerDepth = 50              // how many filled rows down a header is looked for, below titles and notes
	sampleDepth = 2 * headerDepth // how many are looked at to understand it
	titleBudget = 2 * maxCells    // how many filled cells are tried as titles, which bounds the time on a wide file
)

// layout is where a table lies in a sheet.
type layout struct {
	sheet
	header
	top    []row // the first rows of the sheet
	first  int   // the index in top of the header's first row
	body   int   // and of the first row below the header
	across bool  // the sheet has been turned, since the header runs down its side
	subrow bool  // the header's last row may have been meant as a row of the table
}

func (l *layout) complete() bool { return l.top != nil && len(l.missing) == 0 }

// line returns the line on which the header starts.
func (l *layout) line() int { return l.top[l.first].line }

func (l *layout) below() []row { return l.top[l.body:] }

// fits reports whether the header is as wide as the row below it. That matters
// only between spaces, where nothing marks an empty cell.
func (l *layout) fits() bool {
	return l.delimiter != spaces || len(l.below()) == 0 || len(l.below()[0].cells) == len(l.titles)
}

// hasRows reports whether the header is complete, with a number below it in one of its columns.
func (l *layout) hasRows() bool {
	return l.complete() && slices.ContainsFunc(l.below(), func(r row) bool {
		return slices.ContainsFunc(numericPositions(r), l.uses)
	})
}

// numbersBelow counts the titles that have a number right under them.
func (l *layout) numbersBelow() (count int) {
	for position, t := range l.titles {
		if t.text != "" && len(l.below()) > 0 && l.below()[0].at(position).numeric() {
			count++
		}
	}
	return count
}

// nearer returns the layout that is nearer to a table, or the first of two that are as near.
func nearer(a, b layout) layout {
	switch {
	case b.top == nil:
		return a
	case a.top == nil, len(b.missing) < len(a.missing):
		return b
	case len(b.missing) > len(a.missing):
		return a
	case a.complete() && b.fits() && !a.fits(), !a.complete() && b.numbersBelow() > a.numbersBelow():
		return b
	}
	return a
}

// findLayouts returns the sheets that hold the table. There is at least one, and
// more only in a workbook. Jobs are looked for across the page if none has them down it.
func (f *File) findLayouts(q request, sheets []sheet) ([]layout, error) {
	var nearest layout
	var complete, upright []layout
	consider := func(l layout) {
		if nearest = nearer(nearest, l); l.complete() {
			complete = append(complete, l)
		}
	}
	var firstErr error
	for _, s := range sheets {
		top, err := s.head(sampleDepth)
		firstErr = cmp.Or(firstErr, err)
		l := q.findHeader(s, top)
		if consider(l); err == nil && top != nil {
			upright = append(upright, l)
		}
		if f.Format != XLSX && l.complete() && l.fits() {
			break
		}
	}
	if message := f.otherText(); message != "" && !nearest.hasRows() {
		return nil, f.Fail(0, message)
	}
	if complete == nil {
		if line, message := otherLayout(q, nearest, upright); message != "" {
			return nil, f.Fail(line, message)
		}
		for _, l := range upright {
			consider(q.findHeaderAcross(l))
		}
	}
	switch {
	case complete != nil && f.Format == XLSX:
		return complete, nil
	case complete != nil:
		return []layout{nearest}, nil
	case firstErr != nil && (nearest.top == nil || f.Format == XLSX):
		return nil, f.Fail(0, firstErr.Error())
	case nearest.top == nil:
		return nil, f.Fail(0, "the table is empty; give it a header and a row for each job")
	}
	f.locateIn(nearest)
	return nil, f.Fail(nearest.line(), q.lack(nearest))
}

func (q request) findHeaderAcross(upright layout) layout {
	if len(upright.top) == sampleDepth {
		return layout{} // too many rows to be the quantities of a job
	}
	s := upright.turned(upright.top)
	top, _ := s.head(sampleDepth) // its cells have been read once already
	l := q.findHeader(s, top)
	if len(l.missing) >= len(upright.missing) {
		return layout{}
	}
	l.across = true
	return l
}

// findHeader returns the first header among the top rows that has every column, or else the nearest to one.
func (q request) findHeader(s sheet, top []row) (nearest layout) {
	for i, titles := 0, 0; i < min(len(top), headerDepth) && titles < titleBudget; i++ {
		titles += top[i].countFilled()
		l := layout{sheet: s, top: top, first: i, body: i + 1}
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
	if l.byNumber {
		for c, column := range q.columns {
			if column.Holds != Names && l.position(c) >= 0 && l.title(c).text == "" {
				return true
			}
		}
		return false
	}
	passedNumber := false
	for i, r := range l.below() {
		if r.hasNumber() {
			if q.hasEveryNumber(l, r) {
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

// hasEveryNumber reports whether a row has a number wherever the header calls for one.
func (q request) hasEveryNumber(l layout, r row) bool {
	for c, column := range q.columns {
		if column.Holds != Names && l.position(c) >= 0 && !r.at(l.position(c)).numeric() {
			return false
		}
	}
	return true
}

// sameTitles reports whether two headers give each column of numbers the same title.
func (q request) sameTitles(a, b header) bool {
	for c, column := range q.columns {
		if column.Holds != Names && squeeze(a.title(c).text) != squeeze(b.title(c).text) {
			return false
		}
	}
	return true
}

// withRowAbove takes the row above into the header, if that finds more columns.
func (q request) withRowAbove(l layout) layout {
	above, own := l.top[l.first-1], l.top[l.first]
	isData := func(c cell) bool { return c.numeric() && c.text != "1" && c.text != "2" } // those may be machines
	if slices.ContainsFunc(above.cells, isData) || slices.ContainsFunc(own.cells, isData) {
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
func (l *layout) named() (count int) {
	for c := range l.found {
		if l.title(c).text != "" {
			count++
		}
	}
	return count
}

// withoutHeader keeps a first row of numbers as data, if the user chose the columns by position.
func (q request) withoutHeader(l layout) layout {
	for c, column := range q.columns {
		if l.byNumber && column.Holds != Names && l.top[l.body-1].at(l.position(c)).numeric() {
			l.first, l.body = l.body-1, l.body-1
			l.header = q.match(make([]title, len(l.titles)), l.below())
			break
		}
	}
	return l
}

// withRowNames moves the header one place right, if it leaves out a first column of
// row names or row numbers, as R and pandas do between spaces or tabs.
func (q request) withRowNames(l layout) layout {
	if l.delimiter != spaces && l.delimiter != '\t' || l.byNumber {
		return l
	}
	for _, r := range l.below() {
		if len(r.cells) != len(l.titles)+1 || !r.at(len(l.titles)).filled() {
			return l
		}
	}
	cells := distinctCells(l.below(), 0, title{})
	isNames := !slices.ContainsFunc(cells, cell.numeric) && (l.position(0) != 0 || l.guessed)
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
	if len(l.below()) < 2 || l.below()[0].hasNumber() {
		return l
	}
	next := l.below()[0]
	name := next.at(l.position(0)).text
	if l.title(0).text != "" && name != "" && !unitsLabel.MatchString(squeeze(name)) {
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
