package shopio

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"strconv"
	"time"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/tabular"
)

// writeXLSX writes a workbook. A table longer than a worksheet continues on another.
func writeXLSX(w io.Writer, sheets ...sheet) error {
	book := excelize.NewFile()
	defer book.Close()
	bold, err := book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	if err != nil {
		return err
	}
	styles := styles{book: book, header: bold, dates: map[string]int{}}
	if err := book.SetSheetName(book.GetSheetName(0), sheets[0].name); err != nil {
		return err
	}
	for _, s := range sheets {
		next, stop := iter.Pull(s.rows)
		defer stop()
		name := s.name
		for part, more := 2, true; more; part++ {
			if more, err = writeWorksheet(book, name, s.header, styles, next); err != nil {
				return err
			}
			name = tabular.SheetName(s.name, part)
		}
	}
	return book.Write(w)
}

// writeWorksheet reports whether the worksheet filled up before the rows ran out.
func writeWorksheet(
	book *excelize.File, name string, header []string, styles styles, next func() ([]cell, bool),
) (bool, error) {
	if _, err := book.NewSheet(name); err != nil {
		return false, err
	}
	stream, err := book.NewStreamWriter(name)
	if err != nil {
		return false, err
	}
	frozenHeader := excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}
	if err := errors.Join(stream.SetColWidth(1, len(header), 18), stream.SetPanes(&frozenHeader)); err != nil {
		return false, err
	}
	values := make([]any, len(header))
	for i, title := range header {
		values[i] = excelize.Cell{StyleID: styles.header, Value: title}
	}
	for line := 1; ; line++ {
		if err := stream.SetRow("A"+strconv.Itoa(line), values); err != nil {
			return false, err
		}
		if line == excelize.TotalRows {
			return true, stream.Flush()
		}
		row, more := next()
		if !more {
			return false, stream.Flush()
		}
		for i, c := range row {
			if values[i], err = styles.stored(c); err != nil {
				return false, err
			}
		}
	}
}

// styles are those of one workbook.
type styles struct {
	book   *excelize.File
	header int
	dates  map[string]int // by number format; each is made when it is first needed
}

// dateFormats are the layouts of dates that a cell can hold, each with its number format.
var dateFormats = [...]struct{ layout, code string }{
	{time.DateOnly, "yyyy-mm-dd"},
	{"2006-01-02 15:04", "yyyy-mm-dd hh:mm"},
	{time.DateTime, "yyyy-mm-dd hh:mm:ss"},
}

// dateCell returns a date that a spreadsheet can calculate with. It goes in as text
// if it has a fraction of a second, or is so early that it could be taken for a number.
func (s styles) dateCell(text string) (excelize.Cell, error) {
	const firstSafeYear = 1920
	for _, format := range dateFormats {
		moment, err := time.Parse(format.layout, text)
		if err != nil || moment.Nanosecond() != 0 || moment.Year() < firstSafeYear {
			continue
		}
		if _, made := s.dates[format.code]; !made {
			s.dates[format.code], err = s.book.NewStyle(&excelize.Style{CustomNumFmt: &format.code})
		}
		return excelize.Cell{StyleID: s.dates[format.code], Value: moment}, err
	}
	return excelize.Cell{Value: text}, nil
}

// stored returns the value that the library stores: a string is never a formula
// there. A fraction with more digits than a spreadsheet keeps goes in as text, and
// a text that the library would cut short is refused.
func (s styles) stored(c cell) (any, error) {
	const keptDigits, most = 15, excelize.TotalCellChars
	switch {
	case c.text == "":
		return nil, nil
	case c.isDate:
		return s.dateCell(c.text)
	case c.isNumber:
		if whole, err := strconv.ParseInt(c.text, 10, 64); err == nil {
			return whole, nil
		}
		if len(c.text) <= keptDigits+len(".") {
			return strconv.ParseFloat(c.text, 64)
		}
	}
	text := c.written(input.XLSX)
	if len(text) > most && len(utf16.Encode([]rune(text))) > most {
		return nil, fmt.Errorf("%s is longer than the %d characters that a cell holds; shorten it, or write CSV or JSON",
			input.Quote(c.text), most)
	}
	return text, nil
}
