package tabular

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/tabular/internal/sheet"
)

const (
	headerDepth = 50                 // how many filled rows down a header is looked for, below titles and notes
	sampleDepth = 2 * headerDepth    // how many are looked at to understand it
	titleBudget = 2 * sheet.MaxCells // how many filled cells are tried as titles, which bounds the time on a wide file
)

// layout is where a table lies in a sheet.
type layout struct {
	sheet.Sheet
	header
	top    []sheet.Row // the first rows of the sheet
	first  int         // the index in top of the header's first row
	body   int         // and of the first row below the header
	across bool        // the sheet has been turned, since the header runs down its side
	subrow bool        // the header's last row may have been meant as a row of the table
}

func (l *layout) complete() bool { return l.top != nil && len(l.missing) == 0 }

// line returns the line on which the header starts.
func (l *layout) line() int { return l.top[l.first].Line }

func (l *layout) below() []sheet.Row { return l.top[l.body:] }

// fits reports whether the header is as wide as the row below it. That matters
// only between spaces, where nothing marks an empty cell.
func (l *layout) fits() bool {
	return l.Delimiter != sheet.Spaces || len(l.below()) == 0 || len(l.below()[0].Cells) == len(l.titles)
}

// hasRows reports whether the header is complete, with a number below it in one of its columns.
func (l *layout) hasRows() bool {
	return l.complete() && slices.ContainsFunc(l.below(), func(r sheet.Row) bool {
		return slices.ContainsFunc(numericPositions(r), l.uses)
	})
}

// numbersBelow counts the titles that have a number right under them. One in words outweighs any that are numbers.
func (l *layout) numbersBelow() int {
	if len(l.below()) == 0 {
		return 0
	}
	isWords := func(t title) bool { return t.text != "" && !isNumeric(sheet.Cell{Text: t.text}) }
	all := indices(l.titles, func(t title) bool { return t.text != "" })
	return sheet.MaxCells*countNumbers(l.below()[0], indices(l.titles, isWords)) + countNumbers(l.below()[0], all)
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
func (q request) findLayouts(f *input.File, sheets []sheet.Sheet) ([]layout, error) {
	var nearest layout
	var complete, upright []layout
	consider := func(l layout) {
		if nearest = nearer(nearest, l); l.complete() {
			complete = append(complete, l)
		}
	}
	var firstErr error
	for _, s := range sheets {
		top, err := s.Head(sampleDepth)
		firstErr = cmp.Or(firstErr, err)
		l := q.findHeader(s, top)
		if consider(l); err == nil && top != nil {
			upright = append(upright, l)
		}
		if f.Format != input.XLSX && l.complete() && l.fits() {
			break
		}
	}
	if message := otherText(f); message != "" && !nearest.hasRows() {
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
	case complete != nil && f.Format == input.XLSX:
		return complete, nil
	case complete != nil:
		return []layout{nearest}, nil
	case firstErr != nil && (nearest.top == nil || f.Format == input.XLSX):
		return nil, f.Fail(0, firstErr.Error())
	case nearest.top == nil:
		return nil, f.Fail(0, "the table is empty; give it a header and a row for each job")
	}
	return nil, f.Fail(q.locate(f, nearest)+nearest.line(), q.lack(nearest))
}

func (q request) findHeaderAcross(upright layout) layout {
	if len(upright.top) == sampleDepth {
		return layout{} // too many rows to be the quantities of a job
	}
	s := upright.Turned(upright.top)
	top, _ := s.Head(sampleDepth) // its cells have been read once already
	l := q.findHeader(s, top)
	if len(l.missing) >= len(upright.missing) {
		return layout{}
	}
	l.across = true
	return l
}

// chooseSheets returns the sheet that the caller names, or else all visible ones.
func (q request) chooseSheets(f *input.File, sheets []sheet.Sheet) ([]sheet.Sheet, error) {
	if f.Format != input.XLSX {
		return sheets, nil
	}
	wanted := input.Trim(q.options.Sheet)
	chosen := slices.DeleteFunc(slices.Clone(sheets), func(s sheet.Sheet) bool {
		return wanted == "" && s.Hidden || wanted != "" && !isCalled(s, wanted)
	})
	if len(chosen) > 0 || wanted == "" {
		return chosen, nil
	}
	var names []string
	for _, s := range sheets {
		names = append(names, input.Quote(s.Name))
	}
	return nil, f.Fail(0, fmt.Sprintf("there is no sheet %s; give %s one of %s",
		input.Quote(wanted), q.options.Flags.Sheet, strings.Join(names, ", ")))
}
