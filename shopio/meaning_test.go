package shopio_test

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"example.com/f2rp"
	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

func wantOnlyError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
		t.Errorf("got %v\nwant only %s", err, want)
	}
}

// meant is a table under a calendar, with the makespan that its planner means, or else its one error.
type meant struct {
	calendar string // its unit, and then any start other than 2027-03-01
	table    string
	want     string // a makespan, "infeasible", or "error: " and a part of it
	note     string
}

func (m meant) check(t *testing.T) {
	t.Helper()
	folder, text := t.TempDir(), "initial_resource = 10\njobs_file = 'jobs'\nconstraints = true\n[labels]\nm1 = 'Strip'\n"
	if unit, start, hasStart := strings.Cut(m.calendar, " "); hasStart {
		text += fmt.Sprintf("[calendar]\nunit = %q\nstart = %s\n", unit, start)
	} else if unit != "" {
		text += fmt.Sprintf("[calendar]\nunit = %q\nstart = 2027-03-01\n", unit)
	}
	if err := os.WriteFile(filepath.Join(folder, "jobs"), []byte(m.table), 0o600); err != nil {
		t.Fatal(err)
	}
	config, err := read(filepath.Join(folder, "in.toml"), text, shopio.ReadOptions{})
	if message, isError := strings.CutPrefix(m.want, "error: "); isError {
		wantOnlyError(t, err, message)
		return
	}
	if err != nil {
		t.Fatal(err)
	}
	result, _ := f2rp.Solve(context.Background(), config.Instance, shop.Options{Engine: shop.EngineNative, Workers: 1})
	got, note := config.Instance.TimeScale.Format(result.Makespan), strings.Join(config.Notes, "; ")
	if result.Status != shop.Optimal {
		got = string(result.Status)
	}
	if got != m.want || !strings.Contains(note, m.note) || m.note == "" && note != "" {
		t.Errorf("got %s, with the notes %q; want %s, with %q", got, note, m.want, m.note)
	}
}

func checkAll(t *testing.T, cases map[string]meant) {
	t.Helper()
	for name, m := range cases {
		t.Run(name, m.check)
	}
}

// jobsWith is a table with more columns. A row is an id, p and q, and then those; each job holds one unit.
func jobsWith(columns string, rows ...string) string {
	text := "Takes,Returns,Job,M1,M2" + columns + "\n"
	for _, row := range rows {
		text += "1,1," + row + "\n"
	}
	return text
}

func TestANumberThatIsADateIsQuestioned(t *testing.T) {
	const far, partial = "error: lies far beyond the plan, and is how programs store a date in 2027", "error: looks like a date with a part left out"
	checkAll(t, map[string]meant{
		"serials":            {"hour", jobsWith(",Due", "Ash,20,30,46447", "Birch,1,1,46450.5"), far, ""},
		"among numbers":      {"minute", jobsWith(",Due", "Ash,20,30,60", "Birch,1,1,46450"), far, ""},
		"with its unit":      {"hour", jobsWith(",Release", "Ash,20,30,46447 hours"), "46497", ""},
		"one of many":        {"minute", jobsWith(",Release", "Ash,20000,1,30000", "Birch,1,9000,46447"), "59001", ""},
		"yyyymmdd":           {"day", jobsWith(",Due", "Ash,2,3,20270303", "Birch,1,1,20270320"), far, ""},
		"pandas":             {"day", `[{"p":1,"q":1,"alpha":0,"beta":0,"due":1804032000000}]`, far, ""},
		"week and year":      {"week", jobsWith(",Release", "Ash,2,3,12.2027", "Birch,2,3,14.2027"), partial, ""},
		"year and month":     {"month", jobsWith(",Release", "Ash,2,3,2027.05"), partial, ""},
		"day and month":      {"day", jobsWith(",Release", "Ash,2,3,15.03", "Birch,1,1,02.04", "Elm,1,1,20.10"), partial, ""},
		"as fine as lengths": {"day", jobsWith(",Release", "Ash,2.25,3,15.03"), "20.28", ""},
		"October":            {"day", jobsWith(",Release", "Ash,2,3,15.10"), partial, ""},
		"hours":              {"hour", jobsWith(",Release", "Ash,2,3,12.05"), "17.05", "more decimals than any length"},
		"32 days":            {"minute", jobsWith(",Due", "Ash,2,3,46080"), "5", "could be dates"},
		"a serial gone by":   {"hour", jobsWith(",Release", "Ash,2,3,46300"), "46305", "could be dates"},
		"ddmmyyyy":           {"day", jobsWith(",Due", "Ash,2,3,5032027", "Elm,2,3,15032027"), far, ""},
		"yymmdd":             {"hour", jobsWith(",Due", "Ash,2,3,270303"), far, ""},
		"yyyyww":             {"week", jobsWith(",Due", "Ash,2,3,202740"), far, ""},
		"with the time":      {"minute", jobsWith(",Due", "Ash,2,3,202703031200"), far, ""},
		"188 days":           {"minute", jobsWith(",Due", "Ash,2,3,270720"), "5", "could be dates"},
		"no deadline":        {"day", jobsWith(",Due", "Ash,2,3,999999"), "5", "far beyond the plan"},
		"a half":             {"day", jobsWith(",Release", "Ash,2,3,15.5"), "20.5", "more decimals than any length"},
		"a Buddhist year":    {"day", jobsWith(",Due", "Ash,2,3,03/03/2570", "Birch,1,1,25/03/2570"), "6", "far beyond the plan"},
		"two digits swapped": {"week", jobsWith(",Due", "Ash,2,3,2072-03-03"), "5", "far beyond the plan"},
		"day or month first": {"day", jobsWith(",Due", "Ash,2,3,03/04/2027", "Elm,2,3,04/05/2027"), "error: either part could be the month", ""},
		"no calendar":        {"", jobsWith(",Due", "Ash,2,3,46447"), "5", "could be dates"},
	})
}

func TestATimeOfDayMeansWhatTheCalendarCanSee(t *testing.T) {
	const office = "working-hour 2027-03-01\nhours = ['08:00-12:00', '13:00-17:00']"
	checkAll(t, map[string]meant{
		"office hours":        {"working-day", jobsWith(",Not before,Deadline", "Ash,2,3,Mon 3/15/2027 8:00 AM,Fri 3/19/2027 5:00 PM"), "15", "as that day"},
		"the end of a day":    {"working-day", jobsWith(",Due", "Ash,2,3,2027-03-05 23:59:59"), "5", "as that day"},
		"of a calendar day":   {"day", jobsWith(",Due", "Ash,2,3,2027-03-05 23:59"), "5", "end of the day"},
		"a start at eight":    {"working-day 2027-03-01T08:00:00", jobsWith(",Due", "Ash,2,3,2027-03-05"), "5", "the calendar's start"},
		"half days":           {"working-day", jobsWith(",Due", "Ash,2,2.5,2027-03-05 12:00"), "4.5", "working-hour"},
		"halves in an office": {"working-day", jobsWith(",Release,Due", "Ash,2,3,2027-03-01 08:00,2027-03-05 17:00", "Elm,0.5,0,,"), "5", "as that day"},
		"a night shift":       {"working-hour 2027-03-01\nhours = ['22:00-06:00']", jobsWith(",Release,Due", "Ash,4,4,2027-03-02,2027-03-02"), "16", "past midnight"},
		"two zones":           {"hour 2027-03-01T08:00:00+03:00", jobsWith(",Release", "Ash,2,3,2027-03-01T09:00:00+00:00", "Birch,1,1,"), "9", ""},
		"a zone behind":       {"minute 2027-03-01T08:00:00Z", jobsWith(",Release", "Ash,2,3,2027-03-01T08:00:00-00:30"), "35", ""},
		"the clocks change":   {"hour 2027-03-27T20:00:00+01:00", jobsWith(",Due", "Ash,6,6,2027-03-28T08:00:00+02:00"), "infeasible", ""},
		"one zone":            {"hour", jobsWith(",Release", "Ash,2,3,2027-03-01T09:00:00+02:00"), "14", "time zones were passed over"},
		"before the start":    {"week", jobsWith(",m1_start", "Ash,2,2,2027-02-23"), "error: before the calendar's start", ""},
		"on the first day":    {"hour 2027-03-01T08:00:00", jobsWith(",m1_start", "Ash,2,2,2027-03-01"), "4", ""},
		"working hours":       {office, jobsWith(",Actual Strip start,Due", "Ash,2,3,2027-03-05 16:00,2027-03-08 12:00"), "44", ""},
		"an hour too few":     {office, jobsWith(",Strip start,Due", "Ash,4,5,2027-03-05,2027-03-05"), "infeasible", ""},
		"durations":           {office, jobsWith("", "Ash,1:30,0:45"), "2.25", "now in hours"},
		"months":              {"month 2027-01-31", jobsWith(",Release,Due", "Ash,1,1,2027-02-28,2027-04-29"), "3", ""},
		"a weekend":           {"working-day 2027-03-01\nweekend = ['Fri', 'Sat']", jobsWith(",Release", "Ash,1,1,2027-03-07"), "6", ""},
		"no weekend":          {"working-day 2027-03-01\nweekend = []\nholidays = [{ from = 2027-03-02, to = 2027-03-04 }]", jobsWith(",Release", "Ash,1,1,2027-03-08"), "6", ""},
		"no workday":          {"working-day 2027-03-01\nweekend = 'Mo Tu We Th Fr Sa Su'", jobsWith("", "Ash,1,1"), "error: leaves no day to work on", ""},
		"hours in disorder":   {"working-hour 2027-03-01\nhours = ['13:00-17:00', '08:00-12:00']", jobsWith("", "Ash,1,1"), "error: in the order in which they are worked", ""},
		"AM and PM":           {"working-hour 2027-03-01\nhours = '8:30 AM - 12pm, 1 PM to 5 PM'", jobsWith(",Release", "Ash,1,1.5,2027-03-02"), "10", ""},
		"nine to five":        {"working-hour 2027-03-01\nhours = '9:00-5:00'", jobsWith("", "Ash,1,1"), "error: in the afternoon or in the night", ""},
		"a year mistyped":     {"working-day 2027-03-01\nholidays = [{ from = 2027-12-24, to = 2038-01-02 }]", jobsWith("", "Ash,1,1"), "2", "check their year"},
		"a range misspelt":    {"working-day 2027-03-01\nholidays = [{ from = 2027-12-24, til = 2028-01-02 }]", jobsWith("", "Ash,1,1"), `error: unknown key "til"`, ""},
		"a range backwards":   {"working-day 2027-03-01\nholidays = [{ from = 2027-03-04, to = 2027-03-02 }]", jobsWith("", "Ash,1,1"), "error: swap the two dates", ""},
	})
}

func TestEveryUnitMustAgreeWithTheCalendar(t *testing.T) {
	header := func(p, q string) string { return "Job,M1 (" + p + "),M2 (" + q + "),Takes,Returns\nAsh,5,14,1,1\n" }
	cells := grid{{"Job", "M1", "M2", "Takes", "Returns", "Release"}, {"Ash", 2, 3, 1, 1}, {"Birch", 4, 2, 1, 1}}
	typedMinutes := func(unit string) grid { // 60:00 and 1:30, as a spreadsheet stores them
		return grid{{"Job", "M1 (" + unit + ")", "M2 (" + unit + ")", "Takes", "Returns"}, {"Ash", 2.5, 0.0625, 1, 1}}
	}
	days := shownAs("B2", "C3", `0" days"`)
	checkAll(t, map[string]meant{
		"working days":     {"day", header("working days", "working days"), "error: p is in working days and the calendar in calendar days", ""},
		"calendar days":    {"working-day", header("days", "cal. days"), "error: q is in calendar days and the calendar in working days", ""},
		"either":           {"working-day", header("days", "workdays"), "19", ""},
		"in French":        {"working-day", header("jours", "semaines"), "error: p is in days and q in weeks", ""},
		"after a comma":    {"working-day", strings.NewReplacer(",", ";", "+", ",").Replace(header("days", "days+ calendar")), "error: q is in calendar days", ""},
		"in two words":     {"day", header("jours ouvrés", "jours"), "error: p is in working days", ""},
		"among words":      {"day", header("days", "weeks if dry"), "error: q in weeks", ""},
		"in a long format": {"day", book(t, cells, shownAs("B2", "C3", `0" weeks or so"`)), "error: is in weeks", ""},
		"in two units":     {"day", jobsWith("", "Ash,2h 30m,3"), `error: p is "2h 30m"`, ""},
		"by its label":     {"day", "Job,Strip time,M2,Takes,Returns\nAsh,5,14,1,1\n", "19", ""},
		"typed in a sheet": {"minute", book(t, typedMinutes("minutes"), shownAs("B2", "B2", "[h]:mm:ss"), shownAs("C2", "C2", "h:mm")), "error: or minutes and seconds", ""},
		"and its remedy":   {"minute", book(t, typedMinutes("mm:ss"), shownAs("B2", "B2", "[h]:mm:ss"), shownAs("C2", "C2", "h:mm")), "61.5", "in minutes"},
		"all with no day":  {"hour", jobsWith(",Release", "Ash,2,3,10:30", "Elm,2,3,11:30"), "error: that is a time with no day", ""},
		"in a format":      {"day", book(t, cells, days), "8", ""},
		"two formats":      {"day", book(t, cells, days, shownAs("B3", "C3", `0\ "wks"`)), "error: p on line 2 is in days and p on line 3 in weeks", ""},
		"in cells":         {"working-day", jobsWith("", "Ash,2 days,1 wk"), "error: in days and q on line 2 in weeks", ""},
		"elapsed days":     {"working-day", jobsWith("", "Ash,2d,1 edays"), "error: q on line 2 is in calendar days", ""},
		"under minutes":    {"minute", "M1 (minutes),M2 (minutes),Takes,Returns\n60:00,02:30,1,1\n15:00,45:00,1,1\n", "error: or minutes and seconds", ""},
		"with no day":      {"hour", book(t, grid{cells[0], {"Ash", 2, 3, 1, 1, 0.4375}}, shownAs("F2", "F2", "h:mm:ss")), `error: release is "10:30:00"; that is a time with no day`, ""},
		"among numbers":    {"", jobsWith(",Release", "Ash,2,3,10:30"), "error: write every time as h:mm", ""},
		"a planner tool":   {"working-day", jobsWith(",Not before,Deadline", "1,2 days,3 days?,Mon 3/8/27,NA", "2,1 day,1 day,NA,Thu 4/1/27"), "10", "words such as NA"},
	})
}

func TestLinksAndGroupsAsPlanningToolsExportThem(t *testing.T) {
	header := []any{"Job", "M1", "M2", "Takes", "Returns", "After"}
	groups := grid{header, {"North", 5, 7, 2, 2}, {"Ash", 2, 3, 1, 1}, {"Birch", 3, 4, 1, 1}, {"South", 3, 3, 2, 2}, {"Cedar", 1, 2, 1, 1}, {"Elm", 2, 1, 1, 1}}
	outline := func(rows ...int) edit {
		return func(file *excelize.File) (err error) {
			for _, row := range rows {
				err = file.SetRowOutlineLevel("Sheet1", row, 1)
			}
			return err
		}
	}
	const plain = "Job,M1,M2,Takes,Returns\n"
	checkAll(t, map[string]meant{
		"two columns":        {"day", jobsWith(",Blocked by,Blocked by", "A,2,3,,", "B,9,9,,", "C,1,1,A,B"), "22", "2 columns were read as one list"},
		"link codes":         {"day", jobsWith(",Predecessors", "1,2,3,", "2,1,1,1FS", `3,4,2,"1FS,2FS+0 days"`), "13", ""},
		"a lag":              {"day", jobsWith(",Predecessors", "1,2,3,", "2,1,1,1FS", "3,4,2,1FS+2 days"), "error: lags, and links other than finish to start, are not supported", ""},
		"start to start":     {"day", jobsWith(",Predecessors", "A1,2,3,", "A2,1,1,A1: SS"), "error: are not supported", ""},
		"other spellings":    {"day", jobsWith(",Predecessors", "1,2,3,", "2,1,1,1fs", `3,4,2,"1 (FS),2FD"`), "13", ""},
		"names for numbers":  {"day", "ID,Task,M1,M2,Takes,Returns,After\n1,Ash,2,3,1,1,\n2,Elm,1,1,1,1,Ash\n", "error: --columns id=HEADER", ""},
		"a job in no group":  {"day", plain + "Yew,9,1,1,1\nNorth,5,7,2,2\n  Ash,2,3,1,1\n  Birch,3,4,1,1\nElm,4,2,1,1\n", `error: "North" is the sum of the rows below it`, ""},
		"a sum by chance":    {"day", plain + "Yew,2,3,0,0\nAsh,1,1,0,0\nElm,1,2,0,0\nOak,1,9,0,0\n", "16", ""},
		"row numbers":        {"day", jobsWith(",Predecessors", "Ash,9,3,", "Birch,1,1,", `Cedar,1,9,"1, 2"`), "error: look like row numbers", ""},
		"1.1 or 1.10":        {"day", book(t, grid{header, {"1.1", 2, 3, 1, 1}, {"1.10", 9, 9, 1, 1}, {"1.11", 1, 1, 1, 1, 1.1}}), `error: could be "1.10"`, ""},
		"only 1.10":          {"day", book(t, grid{header, {"1.10", 9, 9, 1, 1}, {"1.11", 1, 1, 1, 1, 1.1}}), "20", ""},
		"an outline":         {"day", book(t, groups, outline(3, 4, 6, 7)), "11", `were left out: "North" on line 2, "South" on line 5`},
		"no sum":             {"day", book(t, grid{header, groups[2], groups[3]}, outline(3)), "9", "are not its sum"},
		"a linked heading":   {"day", book(t, grid{header, groups[6], {"North", 5, 7, 2, 2, "Elm"}, groups[2], groups[3]}, outline(4, 5)), "error: is the sum of the rows below it", ""},
		"no outline":         {"day", plain + "North,5,7,2,2\nAsh,2,3,1,1\nBirch,3,4,1,1\n", `error: "North" is the sum of the rows below it`, ""},
		"numbered groups":    {"day", plain + "1,1,1,1,1\n2,5,7,2,2\n2.1,2,3,1,1\n2.2,3,4,1,1\n", `error: "2" is the sum of the rows below it`, ""},
		"a column of levels": {"day", jobsWith(",Outline Level", "Yew,1,1,1", "North,2,3,1", "Ash,2,3,2"), "6", `were left out: "North"`},
		"no resource":        {"day", plain + "North,5,7,0,0\nAsh,2,3,1,1\nBirch,3,4,1,1\n", `error: "North" is the sum of the rows below it`, ""},
		"a line cut short":   {"day", `{"p":1,"q":2,"alpha":0,"beta":0}` + "\n" + `{"p":1,`, "error: jobs:2: the last line is cut short", ""},
		"lot sizes":          {"day", plain + "Order 10 pcs,1,2,1,1\nOrder 20 pcs,2,4,2,2\nOrder 30 pcs,3,6,3,3\nOrder 50 pcs,5,10,1,1\n", "23", ""},
		"in proportion":      {"day", plain + "Small,1,2,1,1\nMedium,2,4,2,2\nLarge,3,6,3,3\n", "13", "in proportion"},
		"one JSON line":      {"day", `{"p":"x","q":2,"alpha":0,"beta":0}` + "\n", `error: jobs:1: p is "x"`, ""},
		"JSON Lines":         {"day", `{"p":1,"q":2,"alpha":0,"beta":0}` + "\n\n" + `{"p":"x","q":2,"alpha":0,"beta":0}` + "\n", `error: jobs:3: p is "x"`, ""},
		"a header in words": {"day", book(t, grid{{"Estate"}, {}, {"Building", "Homes", "Days"}, {"Ash", 7, 8}, {"Elm", 3, 4, 5, 6}, {"Yew", 3, 4, 5, 6}}),
			`error: jobs:3: the header on the sheet "Sheet1" has no column for p, q, alpha, beta`, ""},
	})
}

func TestACellOfAWorkbookIsWhatItShowsHoweverItIsStored(t *testing.T) {
	header := []any{"id", "p", "q", "alpha", "beta", "deadline"}
	one := func(p, q, deadline any, edits ...edit) string {
		return book(t, grid{header, {"A", p, q, 0, 0, deadline}}, edits...)
	}
	iso := func(workbook, stored, text string) string {
		return rewritten(t, workbook, "><v>"+stored+"<", ` t="d"><v>`+text+"<")
	}
	three := grid{{"id", "p", "q", "alpha", "beta", "release"}, {"Ash", 2, 3, 1, 1, 14}, {"Birch", 4, 1, 1, 1}, {"Cedar", 3, 2, 1, 1}}
	mergedOver := func(workbook, cells string) string { // the library would clear what a range hides
		return rewritten(t, workbook, "</sheetData>", `</sheetData><mergeCells><mergeCell ref="`+cells+`"/></mergeCells>`)
	}
	uncalculated := rewritten(t, one(3, 77, nil, formula("C2", "B2*2")), "<v>77<", "<v>0.0<", ` t="str"`, "")
	alternate := func(xml string) string {
		return "<mc:AlternateContent><mc:Choice>" + xml + "</mc:Choice><mc:Fallback>" + xml + "</mc:Fallback></mc:AlternateContent>"
	}
	const showed = "merged cells were read with the value that they show"
	checkAll(t, map[string]meant{
		"a merged release":  {"day", book(t, three, merged("F2", "F4")), "24", showed},
		"a merged deadline": {"", book(t, grid{header, {"A", 2, 2, 0, 0, 5}, {"B", 2, 2, 0, 0}, {"C", 2, 2, 0, 0}}, merged("F2", "F4")), "infeasible", showed},
		"a hidden value":    {"day", mergedOver(book(t, grid{header, {"Ash", 2, 3, 1, 1}, {"Birch", 4, 30, 1, 1}}), "C2:C3"), "9", showed},
		"merged across":     {"", one(4, nil, nil, merged("B2", "C2")), "8", showed},
		"two rows to a job": {"", book(t, grid{header, {"A", 2, 2, 0, 0}, {nil, nil, nil, nil, nil, nil, "more"}}, merged("A2", "A3"), merged("B2", "B3"), merged("C2", "C3")), "4", ""},
		"a heading":         {"", book(t, grid{header, {2027}, {"A", 2, 2, 0, 0}}, merged("A2", "E2")), `error: the row "2027" has no numbers`, ""},
		"a wide name":       {"", book(t, grid{{"Job", nil, "p", "q", "alpha", "beta"}, {"Ash", nil, 2, 2, 0, 0}}, merged("A1", "B1"), merged("A2", "B2")), "4", ""},
		"a formula of 0.0":  {"", rewritten(t, uncalculated, "</sheetData>", `</sheetData><sheetCalcPr fullCalcOnLoad="1"/>`), `error: q is "=B2*2"; that formula was never calculated`, ""},
		"and no request":    {"", uncalculated, `error: q is "=B2*2"`, ""},
		"a unit across":     {"day", one("4 days", nil, nil, merged("B2", "C2")), "8", showed},
		"text cleared":      {"", rewritten(t, one(7, 1, 5), "><v>5</v>", ` t="inlineStr"><v>5</v><is><t/></is>`), "8", ""},
		"a day in ISO":      {"hour", iso(iso(one(77, 88, nil, shownAs("B2", "C2", "[h]:mm")), "77", "P1D"), "88", "P0Y0M0DT1.5H"), "25.5", "in hours"},
		"alternate strings": {"", rewritten(t, one("7", 1, nil), "<si><t>id</t></si>", alternate("<si><t>id</t></si>"), "<t>7</t>", alternate("<r><t>7</t></r>")), "8", ""},
		"alternate rows": {"", rewritten(t, one(7, 1, nil), "</sheetData>",
			alternate(`<row><c t="str"><v>B</v></c><c><v>3</v></c><c><v>0</v></c><c><v>0</v></c><c><v>0</v></c></row>`)+"</sheetData>"), "10", ""},
		"an escaped pair":  {"", rewritten(t, one("x", 1, nil), "<t>x</t>", "<t>_xD83D__xDE00_</t>"), `error: p is "😀"`, ""},
		"text left behind": {"", rewritten(t, one(7, 1, nil), "<v>7</v>", "<v>7.0</v><is><t>5</t></is>"), "8", ""},
		"noise in ISO":     {"hour", iso(one(5, 5, 77, shownAs("F2", "F2", "d/m/yy h:mm")), "77", "2027-03-01T09:59:59.99999979045242400"), "10", ""},
		"midnight in ISO":  {"hour", iso(one(50, 50, 77, shownAs("F2", "F2", "d/m/yy")), "77", "2027-03-05T00:00:00.000Z"), "100", ""},
		"durations in ISO": {"", iso(iso(one(77, 88, nil, shownAs("B2", "C2", "[h]:mm:ss")), "77", "PT27H0M0.000S"), "88", "14:29:59.9999999999968050"), "2490", "in minutes"},
		"the last instant": {"day", one(3, 3, 46451.99999999999, shownAs("F2", "F2", "yyyy-mm-dd hh:mm:ss")), "infeasible", ""},
		"a condition":      {"hour", one(100, 100, 46451, shownAs("F2", "F2", `[=0]"";[>0]yyyy-mm-dd`)), "infeasible", ""},
		"two conditions":   {"hour", one(1, 1, 46451, shownAs("F2", "F2", `[<1000]0;yyyy-mm-dd`)), "2", ""},
		"alternate styles": {"", rewritten(t, one(0.25, 0.5, nil, shownAs("B2", "C2", "h:mm")), `<cellXfs count="2">`,
			`<cellXfs><mc:AlternateContent><mc:Choice><xf numFmtId="0"/></mc:Choice><mc:Fallback><xf numFmtId="0"/></mc:Fallback></mc:AlternateContent>`,
			`s="1"`, `s="2"`), "1080", "in minutes"},
		"a button": {"", rewritten(t, one(1, 2, nil), "</sheetData>", `<row r="1048576"/></sheetData><controls><xdr:row>1</xdr:row></controls>`), "3", ""},
	})
}

func TestWhatPeopleTypeInAConfigGetsItsRemedy(t *testing.T) {
	for text, want := range map[string]string{
		`jobs_file = "C:\Users\Public\blocks.xlsx"`: "put a path in single quotes",
		`jobs_file = "C:\temp\new.xlsx"`:            "put the path in single quotes",
		"[calendar]\nstart = 04/01/2027":            "in.toml:2: 04/01/2027 is not a date that TOML reads; either part could be the month, so write it as 2027-01-04 or",
		"now = Jan 4, 2027":                         "write it as 2027-01-04",
		"holidays = [2027-03-01, 2027-3-2]":         "2027-3-2 is not a date that TOML reads; write it as 2027-03-02",
	} {
		_, err := read("in.toml", text, shopio.ReadOptions{})
		wantOnlyError(t, err, want)
	}
	_, err := read("in.json", `{"now": 2027-03-01}`, shopio.ReadOptions{})
	wantOnlyError(t, err, "put this one in quotes")
	_, err = read("in.csv", cleanCSV, shopio.ReadOptions{InitialResource: "+20"})
	wantOnlyError(t, err, "a plus sign looks like an increase")
}

func TestOnlyAComputedFractionInAConfigIsRounded(t *testing.T) {
	const text = `{"initial_resource": 0.30000000000000004, "now": 3.3333333333333335,
		"jobs": [{"p": 0.30000000000000004, "q": 100, "alpha": 0.3, "beta": 1, "deadline": 9, "late_cost": 0.30000000000000004}]}`
	config, err := read("in.json", text, shopio.ReadOptions{})
	in := config.Instance
	if err != nil || in.TimeScale.Format(in.Jobs[0].P) != "0.3" || in.InitialResource != in.Jobs[0].Alpha || in.Constraints.Of(0).LateCost != 3 || len(config.Notes) != 3 {
		t.Errorf("got %+v, %v", config, err)
	}
	_, err = read("in.json", strings.Replace(text, `"q": 100`, `"q": 1e-17`, 1), shopio.ReadOptions{})
	wantError(t, err, "past the limit of 2^53 at the 17 decimal places of q")
}

func TestAnOldPlanIsReadByItsDates(t *testing.T) {
	instance := func(calendar string) shop.Instance {
		config, _ := read("in.toml", `jobs = [{ id = "Ash", p = 5, q = 5, alpha = 1, beta = 1 }, { id = "Birch", p = 5, q = 10, alpha = 1, beta = 1 }]
[calendar]
unit = "working-day"
`+calendar, shopio.ReadOptions{})
		config.Instance.Constraints.Now = 7
		return config.Instance
	}
	plan := func(times ...int64) shop.Schedule {
		piece := func(i int) []shop.Piece { return []shop.Piece{{Start: times[i], End: times[i+1]}} }
		return shop.Schedule{{M1: piece(0), M2: piece(1)}, {M1: piece(1), M2: piece(2)}}
	}
	old, atEight := instance("start = 2027-03-01"), instance("start = 2027-03-01")
	atEight.Calendar.Start = atEight.Calendar.Start.Add(8 * 3600e9)
	for _, format := range []shopio.Format{shopio.JSON, shopio.CSV, shopio.XLSX} {
		readAs := func(made shop.Instance, calendar string, change ...string) (shop.Schedule, error) {
			var file bytes.Buffer
			_ = shopio.WriteResult(&file, made, shop.Result{Status: shop.Feasible, Schedule: plan(0, 5, 10, 20), Makespan: 20}, format)
			text := strings.NewReplacer(change...).Replace(file.String())
			stored, err := shopio.DecodeSchedule(strings.NewReader(text), "old."+string(format), instance(calendar), shopio.ReadOptions{OldPlan: true})
			return stored.Result.Schedule, err
		}
		for calendar, want := range map[string]shop.Schedule{
			"start = 2027-02-15": plan(10, 15, 20, 30),
			"start = 2027-03-01\nholidays = [2027-03-15, 2027-03-16]": plan(0, 5, 10, 18),
		} {
			if got, err := readAs(old, calendar); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("%s with %s: got %v, %v", format, calendar, got, err)
			}
		}
		if got, err := readAs(atEight, "start = 2027-03-01T08:00:00"); err != nil || !reflect.DeepEqual(got, plan(0, 5, 10, 20)) {
			t.Errorf("%s with a start at eight: got %v, %v", format, got, err)
		}
		_, err := readAs(old, "start = 2027-03-09")
		wantOnlyError(t, err, "that is before the calendar's start")
		if format == shopio.XLSX {
			continue
		}
		got, err := readAs(old, "start = 2027-03-01", "[10, 20]", "[12, 22]", "10,20,", "12,22,", "[[5, 10]], \"m2", "[[6, 11]], \"m2", "Birch,5,10", "Birch,6,11")
		if err != nil || got[1].M2[0].Start != 12 {
			t.Errorf("%s with numbers that were changed: got %v, %v", format, got, err)
		}
	}
}
