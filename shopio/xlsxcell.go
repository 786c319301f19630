package shopio

import (
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/literal"
)

// look is how a workbook shows a cell. The zero value is plain.
type look struct {
	isBold, isTitle, isHelp, isLeft bool
	isWrapped                       bool
	isRuled                         bool   // it has a line on its left
	fill                            string // a colour
	format                          string // of a number
}

const headerColour, helpColour, ruleColour = "E8EDF2", "5F6B76", "C4CCD4"

func (b workbook) style(l look) (id int, err error) {
	if id, isMade := b.styles[l]; isMade || l == (look{}) {
		return id, nil
	}
	style := excelize.Style{Font: &excelize.Font{Family: "Calibri", Size: 11, Bold: l.isBold || l.isTitle}}
	switch {
	case l.isTitle:
		style.Font.Size = 15
	case l.isHelp:
		style.Font.Size, style.Font.Color = 9, helpColour
		style.Alignment = &excelize.Alignment{WrapText: true}
	case l.isWrapped && !l.isLeft:
		style.Alignment = &excelize.Alignment{WrapText: true}
	case l.isLeft:
		style.Alignment = &excelize.Alignment{Horizontal: "left"}
	}
	if l.isRuled {
		style.Border = []excelize.Border{{Type: "left", Color: ruleColour, Style: 1}}
	}
	if l.fill != "" {
		const solid, medium = 1, 2
		style.Fill = excelize.Fill{Type: "pattern", Pattern: solid, Color: []string{l.fill}}
		style.Border = append(style.Border, // which part the bars of a chart
			excelize.Border{Type: "top", Color: "FFFFFF", Style: medium}, excelize.Border{Type: "bottom", Color: "FFFFFF", Style: medium})
	}
	if l.format != "" {
		style.CustomNumFmt = &l.format
	}
	b.styles[l], err = b.NewStyle(&style)
	return b.styles[l], err
}

// dateFormats are the layouts of dates that a cell can hold, each with its number format.
var dateFormats = [...]struct{ layout, code string }{
	{time.DateOnly, "yyyy-mm-dd"},
	{"2006-01-02 15:04", "yyyy-mm-dd hh:mm"},
	{time.DateTime, "yyyy-mm-dd hh:mm:ss"},
	{literal.DateTime, "yyyy-mm-dd hh:mm:ss"},
}

// asDate returns a date that a spreadsheet can calculate with, and its format. It stays text if it has a zone or a
// fraction of a second, is so early that it could be taken for a number, or is a typed 00:00 that could be taken for its day.
func asDate(text string) (time.Time, string, bool) {
	const firstSafeYear = 1920
	for _, format := range dateFormats {
		moment, err := time.Parse(format.layout, text)
		if err == nil && moment.Nanosecond() == 0 && moment.Year() >= firstSafeYear && !strings.HasSuffix(text, "T00:00:00") {
			return moment, format.code, true
		}
	}
	return time.Time{}, "", false
}

// stored returns the value that the library stores: a string is never a formula
// there. A fraction with all the digits that a spreadsheet keeps goes in as text, and
// a text that the library would cut short is refused.
func (b workbook) stored(c cell) (any, error) {
	const keptDigits, most = 15, excelize.TotalCellChars
	var stored excelize.Cell
	switch {
	case c.unit != "":
		stored.Value = c.text + " " + c.unit
	case c.isDate:
		if moment, format, ok := asDate(c.text); ok {
			stored.Value, c.look.format = moment, format
		}
	case c.isNumber:
		if whole, err := strconv.ParseInt(c.text, 10, 64); err == nil {
			stored.Value = whole
		} else if value, err := strconv.ParseFloat(c.text, 64); err == nil && len(c.text) < keptDigits+len(".") {
			stored.Value = value
		}
	}
	if text := c.written(input.XLSX); stored.Value == nil && text != "" {
		if len(text) > most && len(utf16.Encode([]rune(text))) > most {
			return nil, fmt.Errorf("%s is longer than the %d characters that a cell holds; shorten it, or write CSV or JSON",
				input.Quote(c.text), most)
		}
		if stored.Value = text; strings.Contains(text, "_x") {
			stored.Value = inRuns(text)
		}
	}
	if c.look == (look{}) {
		return stored.Value, nil
	}
	var err error
	stored.StyleID, err = b.style(c.look)
	return stored, err
}

// inRuns parts a text after each underscore, so that nothing in it reads as an escape such as _x0041_.
func inRuns(text string) (runs []excelize.RichTextRun) {
	for part := range strings.SplitAfterSeq(text, "_") {
		runs = append(runs, excelize.RichTextRun{Text: part})
	}
	return runs
}
