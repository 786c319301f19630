package shopio

import (
	"fmt"
	"io"
	"iter"
	"strconv"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"

	"example.com/f2rp/internal/input"
)

// writeXLSX writes a workbook. A table longer than a worksheet continues on another.
func writeXLSX(w io.Writer, sheets ...sheet) error {
	book := excelize.NewFile()
	defer book.Close()
	bold, err := book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	if err != nil {
		return err
	}
	if err := book.SetSheetName(book.GetSheetName(0), sheets[0].name); err != nil {
		return err
	}
	for _, s := range sheets {
		next, stop := iter.Pull(s.rows)
		defer stop()
		name := s.name
		for part, more := 2, true; more; part++ {
			if more, err = writeWorksheet(book, name, s.header, bold, next); err != nil {
				return err
			}
			name = input.SheetName(s.name, part)
		}
	}
	return book.Write(w)
}

// writeWorksheet reports whether the worksheet filled up before the rows ran out.
func writeWorksheet(
	book *excelize.File, name string, header []string, headerStyle int, next func() ([]cell, bool),
) (bool, error) {
	if _, err := book.NewSheet(name); err != nil {
		return false, err
	}
	stream, err := book.NewStreamWriter(name)
	if err != nil {
		return false, err
	}
	if err := stream.SetColWidth(1, len(header), 18); err != nil {
		return false, err
	}
	frozenHeader := excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}
	if err := stream.SetPanes(&frozenHeader); err != nil {
		return false, err
	}
	values := make([]any, len(header))
	for i, title := range header {
		values[i] = excelize.Cell{StyleID: headerStyle, Value: title}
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
			values[i] = c.stored()
			if err := c.checkLength(); err != nil {
				return false, err
			}
		}
	}
}

// checkLength refuses a text that the library would cut short.
func (c cell) checkLength() error {
	const most = excelize.TotalCellChars
	if len(c.text) < most || len(utf16.Encode([]rune(c.written(input.XLSX)))) <= most {
		return nil
	}
	return fmt.Errorf("%s is longer than the %d characters that a cell holds; shorten it, or write CSV or JSON",
		input.Quote(c.text), most)
}

// stored returns the value that the library stores: a string is never a formula
// there. A fraction with more digits than a spreadsheet keeps goes in as text.
func (c cell) stored() any {
	const keptDigits = 15
	if c.text == "" {
		return nil
	}
	if whole, err := strconv.ParseInt(c.text, 10, 64); c.isNumber && err == nil {
		return whole
	}
	if value, err := strconv.ParseFloat(c.text, 64); c.isNumber && err == nil && len(c.text) <= keptDigits+len(".") {
		return value
	}
	return c.written(input.XLSX)
}
