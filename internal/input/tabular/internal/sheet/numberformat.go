package sheet

import (
	"cmp"
	"errors"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"example.com/f2rp/internal/input/literal"
)

// NumberFormat is how a workbook shows a cell: one section of a format's code. It never changes the cell's value.
type NumberFormat struct {
	book    *workbook
	builtIn int    // its number in the standard, if it has no code
	code    string // the whole of it, such as #,##0.0
	letters string // those of the section that stand for a part of the value
	Kind    Kind   // of a number that has it
	Unit    string // of time, if the section writes one beside the number
	test    string // the section is for values that compare so with limit: <, >=, or the like
	limit   float64
	style   int // in the scratch workbook; 0 until it is needed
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
	byID := map[int][]*NumberFormat{}
	for _, custom := range styles.Custom {
		byID[custom.ID] = w.sectionsOf(custom.Code)
	}
	for _, style := range styles.Styles {
		if byID[style.ID] == nil {
			byID[style.ID] = []*NumberFormat{{book: w, builtIn: style.ID, Kind: kindOfBuiltIn(style.ID)}}
		}
		w.formats = append(w.formats, byID[style.ID])
	}
	return err
}

// format returns the section of a style that shows a value.
func (w *workbook) format(style int, value string) *NumberFormat {
	if style < 0 || style >= len(w.formats) {
		return &NumberFormat{book: w, Kind: Number}
	}
	for _, section := range w.formats[style] {
		if section.test == "" {
			return section
		}
		number, _ := strconv.ParseFloat(value, 64)
		if strings.Contains(section.test, [...]string{"<", "=", ">"}[1+cmp.Compare(number, section.limit)]) {
			return section
		}
	}
	return w.formats[style][0]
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
	section    = regexp.MustCompile(`(?:"[^"]*"|\\.|[^;])+`)
	condition  = regexp.MustCompile(`\[([<=>]+)([^\]]+)\]`)
	// notWords is all of a section that is not written out as it stands.
	notWords = regexp.MustCompile(`_.|\*.|\[[^\]]*\]|general|[^\pL]`)
)

// sectionsOf returns the sections of a code that show the value, or else one that stands for them all.
func (w *workbook) sectionsOf(code string) (sections []*NumberFormat) {
	for _, text := range section.FindAllString(strings.ToLower(code), 4) {
		f := &NumberFormat{book: w, code: code, Kind: Date, letters: decoration.ReplaceAllString(elapsed.ReplaceAllString(text, "$1"), "")}
		if match := condition.FindStringSubmatch(text); match != nil {
			f.test = match[1]
			f.limit, _ = strconv.ParseFloat(match[2], 64)
		}
		switch {
		case strings.ContainsAny(f.letters, "0#?") || strings.Contains(text, "general"):
			f.Kind, f.Unit = Number, cmp.Or(literal.UnitCalled(notWords.ReplaceAllString(text, "")), literal.UnitAmong(text))
		case !strings.ContainsAny(f.letters, "ymdhs"):
			continue
		case elapsed.MatchString(text), strings.ContainsAny(f.letters, "hs") && !strings.ContainsAny(f.letters, "yp"): // no year, and no AM/PM
			f.Kind = Duration
		}
		sections = append(sections, f)
	}
	if sections == nil {
		return []*NumberFormat{{book: w, code: code, Kind: Number}}
	}
	return sections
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

// serialOf returns a moment or a duration in ISO 8601 as a workbook's count of days. Any other text stays text.
func (w *workbook) serialOf(text string) (string, Kind) {
	const secondsPerDay, to1900, to1904 = 24 * 60 * 60, 25569, 24107 // from 1970
	if seconds, _, ok := literal.Seconds(strings.Trim(text, "TZ")); ok {
		return strconv.FormatFloat(seconds/secondsPerDay, 'f', -1, 64), Duration
	}
	date, err := literal.ParseDate(text)
	if err != nil {
		return text, Text
	}
	days := (float64(date.Begins().Unix())+float64(date.Begins().Nanosecond())/1e9)/secondsPerDay + to1900
	switch {
	case w.from1904:
		days += to1904 - to1900
	case days >= 1 && days < 61: // before the 29 February 1900 that spreadsheets count
		days--
	}
	return strconv.FormatFloat(days, 'f', -1, 64), Date
}

// Moment writes a stored number as a date, with its time to the second if it has one or if withMidnight.
// One of the first years that a workbook has is a time of day, or a number in the wrong format.
func (f *NumberFormat) Moment(number string, withMidnight bool) string {
	const tenYears = 3653
	days, _ := strconv.ParseFloat(number, 64)
	wholeDays, fraction := math.Modf(days)
	date, err := excelize.ExcelDateToTime(wholeDays, f.book.from1904)
	timeOfDay := time.Duration(math.Round(fraction*24*60*60)) * time.Second
	switch {
	case err == nil && days < 1:
		return date.Add(timeOfDay).Format(time.Kitchen)
	case err != nil || days < tenYears:
		return number
	case timeOfDay == 24*time.Hour: // the last instant of this day, which is not all of the next
		return date.Format(time.DateOnly) + "T24:00:00"
	case timeOfDay == 0 && !withMidnight:
		return date.Format(time.DateOnly)
	}
	return date.Add(timeOfDay).Format(literal.DateTime)
}

// ShowsTime reports whether a date is shown with its time of day.
func (f *NumberFormat) ShowsTime() bool {
	const dateAndTime = 22 // among the built-in formats
	return f.builtIn == dateAndTime || f.Kind == Duration || strings.Contains(f.letters, "h")
}

// ShowsSeconds reports whether a duration is shown with seconds that somebody typed. A spreadsheet
// adds them itself from 24:00 on, so that 60:00 is shown as 60:00:00.
func (f *NumberFormat) ShowsSeconds(length time.Duration) bool {
	const hoursAndMinutes, elapsedHours = 20, 46 // among the built-in formats
	if length >= 24*time.Hour && length%time.Minute == 0 && (f.builtIn == elapsedHours || strings.Contains(f.letters, "h")) {
		return false
	}
	return f.code == "" && f.builtIn != hoursAndMinutes || strings.Contains(f.letters, "s")
}

// show returns a cell as a spreadsheet shows it.
func (f *NumberFormat) show(c Cell) string {
	const exactDigits = 15
	isGeneral := f.builtIn == 0 && (f.code == "" || strings.EqualFold(f.code, "general"))
	isPlainText := c.Kind == Text && (f.code == "@" || !strings.Contains(f.code, "@"))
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
