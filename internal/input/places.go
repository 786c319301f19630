package input

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/xuri/excelize/v2"
)

// Places words the lines of a file. In a workbook the lines run on from sheet to
// sheet, so that one number says both the sheet and the row.
type Places struct {
	Name   string // of the file
	Sheet  string // that has the first lines, which go by their number alone
	Across bool   // the lines are columns, since jobs run across the page
	sheets []string
}

// AddSheet gives lines to a further sheet, and returns how many come before its first.
func (p *Places) AddSheet(name string) int {
	p.sheets = append(p.sheets, name)
	return len(p.sheets) * excelize.TotalRows
}

// Row returns the sheet that a line is on, if any, and its number there.
func (p *Places) Row(line int) (sheet string, row int) {
	if i := (line - 1) / excelize.TotalRows; i > 0 && i <= len(p.sheets) {
		return p.sheets[i-1], line - i*excelize.TotalRows
	}
	return p.Sheet, line
}

// Place words a line for the middle of a message: "line 7", "column G" or `row 7 of "Jobs"`.
func (p *Places) Place(line int) string { return cmp.Or(p.located(line), "line "+strconv.Itoa(line)) }

func (p *Places) fullPlace(line int) string {
	switch words := p.located(line); {
	case words != "":
		return p.Name + ": " + words
	case line > 0:
		return p.Name + ":" + strconv.Itoa(line)
	}
	return p.Name
}

// located words a line that does not go by its number alone.
func (p *Places) located(line int) string {
	if letters, err := excelize.ColumnNumberToName(line); p.Across && err == nil {
		return "column " + letters
	}
	if sheet, row := p.Row(line); row != line {
		return fmt.Sprintf("row %d of %s", row, Quote(sheet))
	}
	return ""
}
