package shopio_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// grid is the cells of a sheet, as the library takes them.
type grid = [][]any

// edit changes a workbook whose one sheet is Sheet1.
type edit func(*excelize.File) error

func book(t *testing.T, rows grid, edits ...edit) string {
	t.Helper()
	file := excelize.NewFile()
	var err error
	for i, row := range rows {
		err = errors.Join(err, file.SetSheetRow("Sheet1", "A"+strconv.Itoa(i+1), &row))
	}
	for _, change := range edits {
		err = errors.Join(err, change(file))
	}
	var saved bytes.Buffer
	if err = errors.Join(err, file.Write(&saved)); err != nil {
		t.Fatal(err)
	}
	return saved.String()
}

func styled(from, to string, style excelize.Style) edit {
	return func(file *excelize.File) error {
		id, err := file.NewStyle(&style)
		return errors.Join(err, file.SetCellStyle("Sheet1", from, to, id))
	}
}

func shownAs(from, to, code string) edit {
	return styled(from, to, excelize.Style{CustomNumFmt: &code})
}

func merged(from, to string) edit {
	return func(file *excelize.File) error { return file.MergeCell("Sheet1", from, to) }
}

// formula leaves any value that the cell has as the formula's saved one.
func formula(cell, text string) edit {
	return func(file *excelize.File) error { return file.SetCellFormula("Sheet1", cell, text) }
}

func flaggedForCalculation(file *excelize.File) error {
	return file.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: new(true)})
}

// zipped returns an archive of the given names and contents.
func zipped(t *testing.T, parts map[string]string) string {
	t.Helper()
	var saved bytes.Buffer
	archive := zip.NewWriter(&saved)
	for name, content := range parts {
		w, err := archive.Create(name)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := io.WriteString(w, content); err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return saved.String()
}

// rewritten replaces text in the XML of a workbook, for what the library does not write.
func rewritten(t *testing.T, workbook string, oldAndNew ...string) string {
	t.Helper()
	archive, err := zip.NewReader(strings.NewReader(workbook), int64(len(workbook)))
	if err != nil {
		t.Fatal(err)
	}
	parts, changed := map[string]string{}, false
	for _, part := range archive.File {
		content, err := archive.Open(part.Name)
		if err != nil {
			t.Fatal(err)
		}
		text, _ := io.ReadAll(content)
		parts[part.Name] = strings.NewReplacer(oldAndNew...).Replace(string(text))
		changed = changed || parts[part.Name] != string(text)
	}
	if !changed {
		t.Fatalf("the workbook has no %s", oldAndNew[0])
	}
	return zipped(t, parts)
}
