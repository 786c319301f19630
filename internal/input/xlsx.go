package input

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

const damagedWorkbook = "; open it in a spreadsheet and save it again as .xlsx"

// openWorkbook checks the size of the content before the library unpacks any of it.
func (f *File) openWorkbook(limit int) (*excelize.File, error) {
	archive, err := zip.NewReader(bytes.NewReader(f.data), int64(len(f.data)))
	if err != nil {
		return nil, f.Fail(0, "this is not a whole workbook"+damagedWorkbook)
	}
	var total uint64
	for _, part := range archive.File {
		if total += min(part.UncompressedSize64, maxUnpacked+1); total > maxUnpacked {
			return nil, f.Fail(0, "the workbook unpacks to more than the limit of 512 MiB; save the one sheet as CSV")
		}
	}
	for _, part := range archive.File {
		if strings.HasPrefix(part.Name, "xl/worksheets/") && filledRows(part, limit) > limit+headerDepth {
			return nil, f.tooManyRows(0)
		}
	}
	book, err := excelize.OpenReader(bytes.NewReader(f.data), excelize.Options{UnzipSizeLimit: maxUnpacked})
	if err != nil || book.SheetCount == 0 {
		return nil, f.Fail(0, "this is not a workbook that can be read"+damagedWorkbook)
	}
	return book, nil
}

// filledRows counts the rows that end in a value, far faster than parsing does.
// It misses a few, and gives 0 for a sheet too small to be near the limit.
func filledRows(part *zip.File, limit int) int {
	ending := []byte("</c></row>")
	content, err := part.Open()
	if err != nil {
		return 0
	}
	defer content.Close()
	count := 0
	for chunk := make([]byte, 1<<20); err == nil && part.UncompressedSize64 > uint64(limit*len(ending)); {
		var n int
		n, err = io.ReadFull(content, chunk)
		count += bytes.Count(chunk[:n], ending)
	}
	return count
}

// worksheets returns the sheet with the given name, or all visible ones.
func (f *File) worksheets(book *excelize.File, wanted string) ([]sheet, error) {
	var sheets []sheet
	var names []string
	for _, name := range book.GetSheetList() {
		names = append(names, Quote(name))
		if visible, _ := book.GetSheetVisible(name); wanted == "" && visible || strings.EqualFold(Trim(name), Trim(wanted)) {
			sheets = append(sheets, sheet{name: name, rows: worksheetRows(book, name)})
		}
	}
	if sheets == nil {
		return nil, f.Fail(0, fmt.Sprintf("there is no sheet %s; give --sheet one of %s", Quote(wanted), strings.Join(names, ", ")))
	}
	return sheets, nil
}

// worksheetRows reads a sheet twice in step: for what it stores, and for what it shows.
func worksheetRows(book *excelize.File, name string) iter.Seq2[sheetRow, error] {
	return func(yield func(sheetRow, error) bool) {
		damaged := errors.New("the sheet cannot be read" + damagedWorkbook)
		stored, errStored := book.Rows(name)
		shown, errShown := book.Rows(name)
		if errStored != nil || errShown != nil {
			yield(sheetRow{line: 1}, damaged)
			return
		}
		defer stored.Close()
		defer shown.Close()
		row := sheetRow{line: 1}
		for ; stored.Next() && shown.Next(); row.line++ {
			row.cells, errStored = stored.Columns(excelize.Options{RawCellValue: true})
			row.shown, errShown = shown.Columns()
			if errStored != nil || errShown != nil {
				break
			}
			if !blank(row.cells) && !yield(row, nil) {
				return
			}
			if blank(row.cells) && uncomputed(book, name, row) && !yield(row, errors.New("the row's formulas have no saved values"+damagedWorkbook)) {
				return
			}
		}
		if errors.Join(errStored, errShown, stored.Error()) != nil {
			yield(row, damaged)
		}
	}
}

// uncomputed reports whether a row that looks empty has a formula that was never
// calculated, as programs leave them. One that gave empty text has the type of a formula.
func uncomputed(book *excelize.File, sheet string, row sheetRow) bool {
	cell, err := excelize.CoordinatesToCellName(len(row.cells), row.line)
	if err != nil {
		return false // it has no cells at all
	}
	formula, _ := book.GetCellFormula(sheet, cell)
	kind, _ := book.GetCellType(sheet, cell)
	return formula != "" && kind != excelize.CellTypeFormula
}

// cell returns a name as it is shown, so that 007 stays 007, and a number as it is
// stored. A computed fraction with no end, such as a third, counts as it is shown.
func (r sheetRow) cell(index int, isName bool) string {
	if index < 0 || index >= len(r.cells) {
		return ""
	}
	stored := r.cells[index]
	if index >= len(r.shown) || r.shown[index] == stored {
		return stored
	}
	value, err := strconv.ParseFloat(stored, 64)
	if shown := r.shown[index]; isName || err != nil {
		return shown
	}
	switch places, shows := placesShown(value, r.shown[index]); {
	case !shows:
		return r.shown[index] + " (not a plain number)"
	case significantDigits(withoutNoise(stored)) >= fullDigits && value < 1e9 && places >= 0:
		return strconv.FormatFloat(value, 'f', places, 64)
	}
	return stored
}

// placesShown reports whether a cell shows its value, rounded to so many places,
// or -1 in scientific form. A date, a time of day or a truth value does not.
func placesShown(value float64, shown string) (int, bool) {
	digitsOf := func(text string) string {
		return strings.TrimLeft(strings.Map(func(r rune) rune {
			if r < '0' || r > '9' {
				return -1
			}
			return r
		}, text), "0")
	}
	digits := digitsOf(shown)
	for places := 0; places <= 2*fullDigits && shown != "FALSE"; places++ {
		// Spreadsheets round halves up, and Go to even.
		if digitsOf(strconv.FormatFloat(value*(1+1e-15), 'f', places, 64)) == digits || digitsOf(strconv.FormatFloat(value, 'f', places, 64)) == digits {
			return places, true
		}
	}
	rounded, err := strconv.ParseFloat(shown, 64)
	return -1, err == nil && math.Abs(rounded-value) <= 0.05*math.Abs(value) && (strings.ContainsAny(shown, "eE") || len(digits) >= fullDigits)
}
