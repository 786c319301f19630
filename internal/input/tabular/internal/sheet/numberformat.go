package sheet

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"example.com/f2rp/internal/input/literal"
)

// NumberFormat is how a workbook shows a cell. It never changes the cell's value.
type NumberFormat struct {
	book    *workbook
	builtIn int    // its number in the standard, if it has no code
	code    string // such as #,##0.0
	Kind    Kind   // of a number that has it
	style   int    // in the scratch workbook; 0 until it is needed
}

// The built-in formats for durations and for dates, with the East Asian and Thai ones.
var (
	builtInDurations = []int{20, 21, 32, 33, 45, 46, 47, 75, 76, 78, 79, 80}
	builtInDates     = []int{
		14, 15, 16, 17, 18, 19, 22, 27, 28, 29, 30, 31, 34, 35, 36,
		50, 51, 52, 53, 54, 55, 56, 57, 58, 71, 72, 73, 74, 77, 81,
	}
)

func (w *workbook) readFormats(part string) error {
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Custom []format `xml:"numFmts>numFmt"`
		Styles []format `xml:"cellXfs>xf"`
	}
	err := unmarshalPart(w, part, &styles)
	byID := map[int]*NumberFormat{}
	for _, custom := range styles.Custom {
		byID[custom.ID] = &NumberFormat{book: w, code: custom.Code, Kind: kindOfCode(custom.Code)}
	}
	for _, style := range styles.Styles {
		if byID[style.ID] == nil {
			byID[style.ID] = &NumberFormat{book: w, builtIn: style.ID, Kind: kindOfBuiltIn(style.ID)}
		}
		w.formats = append(w.formats, byID[style.ID])
	}
	return err
}

func (w *workbook) format(style int) *NumberFormat {
	if style < 0 || style >= len(w.formats) {
		return &NumberFormat{book: w, Kind: Number}
	}
	return w.formats[style]
}

func kindOfBuiltIn(id int) Kind {
	switch {
	case slices.Contains(builtInDurations, id):
		return Duration
	case slices.Contains(builtInDates, id):
		return Date
	}
	return Number
}

var (
	// elapsed is a count of hours, minutes or seconds that does not wrap round, as in [h]:mm.
	elapsed = regexp.MustCompile(`\[(h+|m+|s+)\]`)
	// decoration is the text, padding, colours and conditions in a code, and fractions of a second.
	decoration = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|general|\b[.,]0+`)
)

func kindOfCode(code string) Kind {
	code = elapsed.ReplaceAllString(strings.ToLower(code), "h")
	code, _, _ = strings.Cut(decoration.ReplaceAllString(code, ""), ";")
	switch {
	case strings.ContainsAny(code, "0#?") || !strings.ContainsAny(code, "ymdhs"):
		return Number
	case strings.ContainsAny(code, "hs") && !strings.ContainsAny(code, "yp"): // no year, and no AM/PM
		return Duration
	}
	return Date
}

// kindOf returns the kind of a stored number. More days than any job lasts are a
// date, even where only its time is shown.
func (f *NumberFormat) kindOf(number string) Kind {
	const year1954 = 20_000
	if f.Kind == Duration {
		if days, _ := strconv.ParseFloat(number, 64); days > year1954 {
			return Date
		}
	}
	return f.Kind
}

// Date writes a stored number as the date or the time of day that it stands for.
func (f *NumberFormat) Date(number string) string {
	days, _ := strconv.ParseFloat(number, 64)
	date, err := excelize.ExcelDateToTime(days, f.book.from1904)
	switch {
	case err != nil:
		return number
	case days < 1:
		return date.Format(time.Kitchen)
	}
	return date.Format(time.DateOnly)
}

// DateTime writes a stored number as a date with its time, to the second. One of the
// first years that a workbook has is a number in the wrong format, and stays a number.
func (f *NumberFormat) DateTime(number string) string {
	const tenYears = 3653
	days, _ := strconv.ParseFloat(number, 64)
	date, err := excelize.ExcelDateToTime(days, f.book.from1904)
	if err != nil || days < tenYears {
		return number
	}
	return date.Round(time.Second).Format(literal.DateTime)
}

// ShowsTime reports whether a date is shown with its time of day.
func (f *NumberFormat) ShowsTime() bool {
	const dateAndTime = 22 // among the built-in formats
	code := decoration.ReplaceAllString(strings.ToLower(f.code), "")
	return f.builtIn == dateAndTime || f.Kind == Duration || strings.Contains(code, "h")
}

// show returns a cell as a spreadsheet shows it.
func (f *NumberFormat) show(c Cell) string {
	const exactDigits = 15
	isGeneral := f.builtIn == 0 && (f.code == "" || strings.EqualFold(f.code, "general"))
	isPlainText := c.Kind == Text && !strings.Contains(f.code, "@")
	if isPlainText || isGeneral && literal.AllDigits(c.Text) && len(c.Text) <= exactDigits {
		return c.Text
	}
	scratch := f.book.scratch
	if f.style == 0 && !isGeneral {
		style := excelize.Style{NumFmt: f.builtIn}
		if f.code != "" {
			style.CustomNumFmt = &f.code
		}
		f.style, _ = scratch.NewStyle(&style) // failing that, the cell is shown with no format
	}
	set := scratch.SetCellDefault
	if c.Kind == Text {
		set = scratch.SetCellStr
	}
	const sheet, place = "Sheet1", "A1"
	errSet := errors.Join(set(sheet, place, c.Text), scratch.SetCellStyle(sheet, place, place, f.style))
	shown, err := scratch.GetCellValue(sheet, place)
	if errSet != nil || err != nil || shown == "" {
		return c.Text
	}
	return shown
}
