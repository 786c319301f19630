package shopio_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

// workbook has a sheet of notes, and the estate on each of the named sheets.
func workbook(t *testing.T, change func(*excelize.File) error, sheets ...string) string {
	t.Helper()
	return book(t, grid{{"Notes"}}, func(book *excelize.File) error {
		padded, err := book.NewStyle(&excelize.Style{CustomNumFmt: new("000")})
		for _, sheet := range sheets {
			_, errSheet := book.NewSheet(sheet)
			err = errors.Join(err, errSheet, book.SetCellStyle(sheet, "B4", "B4", padded))
			for i, row := range [][]any{{"Plan for 2026"}, {}, {"Block", "p", "q", "takes", "returns"}, {7, 1.5, 0.30000000000000004, "1 200", 1250}, {"Café", "2", 4, 5, 0}, {"Total", 3.5}} {
				err = errors.Join(err, book.SetSheetRow(sheet, "B"+strconv.Itoa(i+1), &row))
			}
		}
		if change != nil {
			err = errors.Join(err, change(book))
		}
		return err
	})
}

func TestAWorkbookGivesNamesAsShownAndNumbersAsStored(t *testing.T) {
	config, err := read("in.xlsx", workbook(t, nil, "Blocks"), shopio.ReadOptions{})
	wantEstate(t, "one table", config, err)
	config, err = read("in.xlsx", workbook(t, nil, "Old", "New"), shopio.ReadOptions{Sheet: "new"})
	wantEstate(t, "a chosen sheet", config, err)
	config, err = read("in.xlsx", workbook(t, func(book *excelize.File) error {
		tenths, errTenths := book.NewStyle(&excelize.Style{CustomNumFmt: new(`0.0 "weeks"`)})
		whole, errWhole := book.NewStyle(&excelize.Style{CustomNumFmt: new("#,##0")})
		return errors.Join(errTenths, errWhole, book.SetCellFloat("Blocks", "D4", 0.3, -1, 64), book.SetCellStyle("Blocks", "D4", "D4", tenths),
			book.SetCellStyle("Blocks", "C4", "C4", whole), book.SetCellStyle("Blocks", "F4", "F4", whole))
	}, "Blocks"), shopio.ReadOptions{})
	wantEstate(t, "formats change no number", config, err)
}

func TestAWorkbookThatCouldBeMisreadIsRefused(t *testing.T) {
	asDate := func(book *excelize.File) error {
		date, err := book.NewStyle(&excelize.Style{CustomNumFmt: new("dd.mm")})
		return errors.Join(err, book.SetCellInt("Blocks", "D5", 45413), book.SetCellStyle("Blocks", "D5", "D5", date))
	}
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	if _, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/worksheets/sheet1.xml", UncompressedSize64: 1 << 30}); errors.Join(err, archive.Close()) != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ content, sheet, want string }{
		{workbook(t, nil, "Old", "New"), "", `the sheets "Old" and "New" both hold such a table; choose one with --sheet`},
		{workbook(t, nil, "Blocks"), "Jobs", `there is no sheet "Jobs"; give --sheet one of "Sheet1", "Blocks"`},
		{workbook(t, asDate, "Blocks"), "", `in.xlsx:5: q is "2024-05-01"; that is a date`},
		{bomb.String(), "", "unpacks to more than the limit"},
	} {
		if _, err := read("in.xlsx", c.content, shopio.ReadOptions{Sheet: c.sheet}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v\nwant %s", err, c.want)
		}
	}
}

func TestAResultsWorkbookHasRealNumbersAndNoFormulas(t *testing.T) {
	in := shop.Instance{Name: "=1+1", InitialResource: 3, TimeScale: 1, Jobs: []shop.Job{{ID: "=SUM(A1)", P: 15, Q: 10, Alpha: 2, Beta: 4}}}
	schedule := shop.Schedule{{M1: []shop.Piece{{End: 15}}, M2: []shop.Piece{{Start: 15, End: 25}}}}
	var saved bytes.Buffer
	if err := shopio.WriteResult(&saved, in, shop.Result{Schedule: schedule, Makespan: 25, InitialResource: 3}, shopio.XLSX); err != nil {
		t.Fatal(err)
	}
	book, err := excelize.OpenReader(&saved)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		sheet, cell, want string
		isText            bool
	}{{"Summary", "B2", "=1+1", true}, {"Summary", "B7", "2.5", false}, {"Schedule", "A2", "=SUM(A1)", true}, {"Schedule", "C2", "1.5", false}, {"Pool", "B3", "5", false}} {
		value, _ := book.GetCellValue(c.sheet, c.cell)
		formula, _ := book.GetCellFormula(c.sheet, c.cell)
		if kind, _ := book.GetCellType(c.sheet, c.cell); value != c.want || formula != "" || (kind == excelize.CellTypeInlineString) != c.isText {
			t.Errorf("%s!%s is %q of type %d, with the formula %q", c.sheet, c.cell, value, kind, formula)
		}
	}
}
