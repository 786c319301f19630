package shopio

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"

	"github.com/xuri/excelize/v2"

	"example.com/f2rp/internal/input/tabular"
	"example.com/f2rp/internal/text/plain"
)

// workbook is an xlsx file that is being written.
type workbook struct {
	*excelize.File
	styles map[look]int // each is made when it is first needed
}

// writeXLSX writes a workbook. It opens at the first sheet that is for people, if one is. A table
// longer than a worksheet continues on another.
func writeXLSX(w io.Writer, sheets ...sheet) error {
	book := workbook{excelize.NewFile(), map[look]int{}}
	defer book.Close()
	err, isOpen := book.SetSheetName(book.GetSheetName(0), sheets[0].name), false
	for _, s := range sheets {
		index, errNew := book.NewSheet(s.name)
		if err = errors.Join(err, errNew); s.forPeople && !isOpen {
			book.SetActiveSheet(index)
			isOpen = true
		}
	}
	for _, s := range sheets {
		next, stop := iter.Pull(s.rows)
		defer stop()
		for part, more := 1, true; more && err == nil; part++ {
			more, err = book.writeWorksheet(tabular.SheetName(s.name, part), s, next)
		}
	}
	if err != nil {
		return err
	}
	return book.Write(w)
}

// writeWorksheet reports whether the worksheet filled up before the rows ran out.
func (b workbook) writeWorksheet(name string, s sheet, next func() ([]cell, bool)) (bool, error) {
	stream, err := b.begin(name, s)
	if err != nil {
		return false, err
	}
	var values []any
	for line := 1; line <= excelize.TotalRows; line++ {
		row, more := s.topRow(line), true
		if line > len(s.above)+1 {
			row, more = next()
		}
		if !more {
			return false, stream.Flush()
		}
		var options excelize.RowOpts
		if line <= len(s.above) && len(row) > 1 && row[0].look.isHelp {
			options.Height = helpHeight
		}
		values = values[:0]
		for i, c := range row {
			if line > len(s.above) && i < len(s.widths) && s.widths[i] == widest {
				lines := 1 + plain.Width(c.text)/(widest-1)
				c.look.isWrapped, options.Height = true, max(options.Height, min(float64(lines*lineHeight), excelize.MaxRowHeight))
			}
			c.look.isLeft = s.forPeople && (c.isNumber || c.isDate) // under its header
			value, err := b.stored(c)
			if err != nil {
				return false, err
			}
			values = append(values, value)
		}
		if err := stream.SetRow("A"+strconv.Itoa(line), values, options); err != nil {
			return false, err
		}
	}
	return true, stream.Flush()
}

const (
	usualWidth = 20 // of a column, in digits
	widest     = 45 // for a column that is made to fit; longer texts wrap
	lineHeight = 15 // in points
	helpHeight = 54 // for four lines in small type
)

// topRow returns a line above the rows: a title, or the header.
func (s sheet) topRow(line int) (row []cell) {
	if line <= len(s.above) {
		return s.above[line-1]
	}
	for i := 0; line == len(s.above)+1 && i < len(s.header); i++ {
		row = append(row, cell{text: s.header[i], isProse: true, look: look{isBold: true}})
		if s.forPeople {
			row[i].look.fill = headerColour
		}
	}
	return row
}

// begin makes a worksheet, with all that must be set before its rows.
func (b workbook) begin(name string, s sheet) (*excelize.StreamWriter, error) {
	top := len(s.above) + 1
	_, err := b.NewSheet(name)
	if s.forPeople {
		err = errors.Join(err, b.fitToPage(name, top))
	}
	if s.choices != nil {
		list := excelize.NewDataValidation(true)
		list.SetSqref("B" + strconv.Itoa(top+1+s.choiceRow))
		err = errors.Join(err, list.SetDropList(s.choices), b.AddDataValidation(name, list))
	}
	stream, errStream := b.NewStreamWriter(name)
	if err = errors.Join(err, errStream); err != nil {
		return nil, err
	}
	for i := range s.header {
		var width float64
		if i < len(s.widths) {
			width = s.widths[i]
		}
		typed := look{isLeft: s.forPeople} // for what is typed in later
		if slices.Contains(s.textColumns, i) {
			typed.format = "@"
		}
		style, errStyle := b.style(typed)
		err = errors.Join(err, errStyle, stream.SetColWidth(i+1, i+1, cmp.Or(width, usualWidth)), stream.SetColStyle(i+1, i+1, style))
	}
	frozenHeader := excelize.Panes{Freeze: true, YSplit: top, TopLeftCell: "A" + strconv.Itoa(top+1), ActivePane: "bottomLeft"}
	return stream, errors.Join(err, stream.SetPanes(&frozenHeader))
}

// fitToPage makes a sheet print one page wide, in landscape, with its top rows on every page.
func (b workbook) fitToPage(name string, top int) error {
	margin := new(0.5) // inches
	return errors.Join(
		b.SetSheetProps(name, &excelize.SheetPropsOptions{FitToPage: new(true)}),
		b.SetPageLayout(name, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(0)}),
		b.SetPageMargins(name, &excelize.PageLayoutMarginsOptions{Left: margin, Right: margin, Top: margin, Bottom: margin}),
		b.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Titles", Scope: name, RefersTo: fmt.Sprintf("'%s'!$1:$%d", name, top)}),
	)
}
