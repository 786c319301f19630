package shopio_test

import (
	"bytes"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"

	"example.com/f2rp/native"
	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

// drawProject returns TOML with every kind of key, and with times in every form.
func drawProject(t *rapid.T) string {
	oneOf := func(choices ...string) string { return rapid.SampledFrom(choices).Draw(t, "choice") }
	between := func(low, high int) int { return rapid.IntRange(low, high).Draw(t, "number") }
	day := func(from, to int) string {
		return time.Date(2027, 3, 2+between(from, to), 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
	}
	clocks := []string{"", "", "T08:30:00", "T00:00:00", "T23:59:59", "T12:00:00.25", "T09:00:00+05:30", "T09:00:00Z"}
	date := func(from, to int) string { return day(from, to) + oneOf(clocks...) }
	anyTime := func() string {
		return oneOf(date(1, 400), date(1, 400), `"`+day(1, 9)+` 24:00"`, "7", "46470", "15.03", "20270315")
	}
	amount := func() string { return fmt.Sprint(between(0, 6)) + oneOf("", "", "", ".5", ".125") }

	text := fmt.Sprintf("name = %q\ninitial_resource = %s\n", oneOf("Total", "=1+1", "2027", "a_x0041_"), amount())
	text += oneOf("", "crews = { m2 = 3 }\n", "crews = { m1 = 2, m2 = 1 }\n")
	text += oneOf("", "now = "+anyTime()+"\n", "now = "+date(-40, -9)+"\n") + "deliveries = ["
	for range between(0, 2) {
		text += fmt.Sprintf("{ time = %s, amount = %s },", anyTime(), amount())
	}
	text += "]\ndowntime = ["
	for range between(0, 3) {
		first := between(-9, 30)
		text += fmt.Sprintf("{ machine = %d, start = %s, end = %s },", between(1, 2), date(first, first), date(first+2, first+3))
	}
	text += "]\njobs = [\n"
	ids := rapid.SliceOfNDistinct(rapid.OneOf(awkwardID, rapid.SampledFrom([]string{"NA", "1", "1.1", "1.10", "1FS", "Ash"})), 1, 6, rapid.ID).Draw(t, "ids")
	for j, id := range ids {
		text += fmt.Sprintf("{ id = %+q, p = %s, q = %s, alpha = %s, beta = %s", id, amount(), amount(), amount(), amount())
		for _, key := range []string{"release", "deadline", "m1_start", "m2_start"} {
			text += oneOf("", "", ", "+key+" = "+anyTime())
		}
		if strings.Contains(text[strings.LastIndex(text, "{ id = "):], ", deadline = ") {
			text += oneOf("", ", late_cost = 3", ", late_cost = 0.25")
		}
		if j > 0 {
			text += oneOf("", fmt.Sprintf(", after = [%+q]", ids[between(0, j-1)]))
		}
		text += fmt.Sprintf(", extra = { Cost = %s, Due = %s, Ward = %q } },\n", amount(), day(0, 9), oneOf("007", "=A1", "North", "1.50"))
	}
	unit := oneOf("minute", "hour", "working-hour", "day", "working-day", "week", "month")
	text += fmt.Sprintf("]\n[calendar]\nstart = 2027-03-01%s\nunit = %q\n", oneOf(clocks...), unit)
	if strings.HasPrefix(unit, "working") {
		text += oneOf("", "weekend = []\n", "weekend = ['Fri', 'Sat']\n", "weekend = ['Sunday']\n")
		text += fmt.Sprintf("holidays = [%s, { from = %s, to = %s }]\n", day(0, 30), day(0, 9), day(9, 20))
	}
	if unit == "working-hour" {
		text += "hours = " + oneOf("['8:00-12:00', '13:00-17:30']", "['22:00-06:00']", "['00:00-24:00']", "['20:00-24:00', '00:30-04:00']") + "\n"
	}
	return text + oneOf("", "[labels]\nm1 = 'Clear'\nm2 = 'Days'\nresource = 'homes'\n") + oneOf("",
		"[solve]\nmode = 'preemptive'\ngap = '0.7%'\ntime_limit = 0.0005\nseed = -9223372036854775807\nworkers = 3\n",
		"[solve]\nengine = 'cp'\ncold = true\nplain_model = true\nencoding = 'cumulative'\nmemory_limit = '1.5GB'\n",
		"[solve]\nengine = 'native'\nmethod = 'local-search'\n")
}

func exported(config shopio.Config, format shopio.Format) (string, error) {
	var file bytes.Buffer
	err := config.WriteProject(&file, format)
	return file.String(), err
}

func TestAProjectReadsBackTheSameFromTOMLFromJSONAndFromAWorkbook(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := strings.ReplaceAll(drawProject(t), `\x`, `\u00`)
		want, err := shopio.DecodeConfig(strings.NewReader(text), "in.toml", shopio.ReadOptions{Keep: true})
		if err != nil {
			t.Fatalf("%v\n%s", err, text)
		}
		wantText, _ := exported(want, shopio.TOML)
		for _, format := range []shopio.Format{shopio.TOML, shopio.JSON, shopio.XLSX} {
			file, errWrite := exported(want, format)
			got, err := shopio.DecodeConfig(strings.NewReader(file), "out."+string(format), shopio.ReadOptions{Keep: true})
			gotText, _ := exported(got, shopio.TOML) // which has each date as it was typed
			if errors.Join(errWrite, err) != nil || gotText != wantText || !reflect.DeepEqual(got.Instance, want.Instance) ||
				!reflect.DeepEqual(got.Options, want.Options) || !reflect.DeepEqual(got.Extra, want.Extra) {
				t.Fatalf("%s: %v, %v\ngot\n%s\nwant\n%s\nfrom\n%s", format, errWrite, err, gotText, wantText, text)
			}
		}
	})
}

const smallProject = `initial_resource = 5
jobs = [{ id = "Ash", p = 2, q = 3, alpha = 1, beta = 1, deadline = 2027-03-13, extra = { Ward = "North", Deadline = "soon" } }]
[labels]
m1 = "Clear"
m2 = "Build"
[calendar]
start = 2027-03-01
unit = "working-day"
`

// edited returns a workbook with values in some cells, each named as in Jobs!A3.
func edited(t *testing.T, workbook string, cells map[string]any) string {
	t.Helper()
	file, err := excelize.OpenReader(strings.NewReader(workbook))
	if err != nil {
		t.Fatal(err)
	}
	for name, value := range cells {
		sheet, cell, _ := strings.Cut(name, "!")
		_, errSheet := file.NewSheet(sheet)
		err = errors.Join(err, errSheet, file.SetCellValue(sheet, cell, value))
	}
	saved, errWrite := file.WriteToBuffer()
	if err = errors.Join(err, errWrite); err != nil {
		t.Fatal(err)
	}
	return saved.String()
}

func readEditedProject(t *testing.T, cells map[string]any) (shopio.Config, error) {
	t.Helper()
	config, _ := read("in.toml", smallProject, shopio.ReadOptions{Keep: true})
	workbook, _ := exported(config, shopio.XLSX)
	return shopio.DecodeConfig(strings.NewReader(edited(t, workbook, cells)), "plan.xlsx", shopio.ReadOptions{Keep: true})
}

func TestAPlannerFillsInEverySheetOfAProject(t *testing.T) {
	march := func(day int) time.Time { return time.Date(2027, 3, day, 0, 0, 0, 0, time.UTC) }
	config, err := readEditedProject(t, map[string]any{
		"Settings!B10": "Fri and Sat", "Holidays!A3": march(2), "Holidays!B3": "3 March 2027",
		"Deliveries!A3": march(8), "Deliveries!B3": 4, "Deliveries!A4": "Total", "Deliveries!B4": 4,
		"Downtime!A3": "build", "Downtime!B3": march(7), "Downtime!C3": march(8),
		"Downtime!A4": "Both", "Downtime!B4": 9, "Downtime!C4": 10, "Costs!A1": "x",
	})
	c := config.Instance.Constraints
	stops := []shop.Downtime{{Machine: 2, Start: 2, End: 4}, {Machine: 1, Start: 9, End: 10}, {Machine: 2, Start: 9, End: 10}}
	if err != nil || *c.Of(0).Deadline != 7 || !slices.Equal(c.Deliveries, []shop.Delivery{{Time: 3, Amount: 4}}) || !slices.Equal(c.Downtime, stops) {
		t.Fatalf("got %+v, %v", c, err)
	}
	if !slices.EqualFunc(config.Notes, notes(`"Total" on row 4 of "Deliveries"`, `not read: "Costs"`, `"Deadline - not used", "Ward"`), strings.Contains) {
		t.Errorf("the notes are %q", config.Notes)
	}
}

func TestALongRemarkWrapsInThePlan(t *testing.T) {
	config, _ := read("in.toml", strings.Replace(smallProject, "North", strings.Repeat("word ", 20), 1), shopio.ReadOptions{})
	schedule, _ := native.Simulate(config.Instance, []int{0}, nil)
	var saved bytes.Buffer
	err := config.WriteResult(&saved, shop.Result{Status: shop.Feasible, Schedule: schedule, Makespan: 5}, shopio.XLSX)
	file, _ := excelize.OpenReader(&saved)
	id, _ := file.GetCellStyle("Plan", "K5")
	style, _ := file.GetStyle(id)
	if height, _ := file.GetRowHeight("Plan", 5); err != nil || height != 45 || !style.Alignment.WrapText {
		t.Errorf("got a height of %v, %+v, %v; want three lines", height, style.Alignment, err)
	}
}

func TestASheetOfAProjectMayBeCleared(t *testing.T) {
	config, err := readEditedProject(t, map[string]any{"Holidays!A1": nil, "Holidays!B1": nil, "Holidays!A2": nil, "Holidays!B2": nil})
	if err != nil || len(config.Instance.Jobs) != 1 {
		t.Errorf("got %+v, %v", config, err)
	}
}

func TestARangeOfHolidaysIsWrittenAsOne(t *testing.T) {
	const holidays = "holidays = [2027-05-03, { from = 2027-12-24, to = 2028-01-02 }]\n"
	config, _ := read("in.toml", smallProject+holidays, shopio.ReadOptions{})
	if text, err := exported(config, shopio.TOML); err != nil || !strings.Contains(text, holidays) {
		t.Errorf("got %s, %v", text, err)
	}
}

func TestAFaultInAProjectGetsOneMessageWithItsSheetAndRow(t *testing.T) {
	for want, cells := range map[string]map[string]any{
		`row 3 of "Jobs": p is "two"`:                                {"Jobs!B3": "two"},
		`row 3 of "Deliveries": amount is empty`:                     {"Deliveries!A3": 3},
		`row 3 of "Deliveries": time on row 3 of "Deliveries" is in`: {"Deliveries!A3": "3 weeks", "Deliveries!B3": 1},
		`row 3 of "Downtime": machine is "3"; expected 1, 2, both`:   {"Downtime!A3": 3, "Downtime!B3": 1, "Downtime!C3": 2},
		`row 3 of "Holidays": from is "Easter"`:                      {"Holidays!A3": "Easter"},
		`row 3 of "Holidays": from is "46450"; expected a date`:      {"Holidays!A3": 46450},
		`row 9 of "Settings": unit is "fortnight"`:                   {"Settings!B9": "fortnight"},
		`row 9 of "Settings": the calendar does not say which hours`: {"Settings!B9": "working hours"},
		`there is no setting "Weekends"; did you mean "Weekend"?`:    {"Settings!A10": "Weekends", "Settings!B10": "Sun"},
		`Name of stage 1 is also on row 5 of "Settings"`:             {"Settings!A20": "name of stage 1", "Settings!B20": "Strip"},
		`fill in "Pool at the start"`:                                {"Settings!B4": nil},
		`fill in "Start date" and "Unit of time"`:                    {"Settings!B8": nil, "Settings!B9": nil},
		"the file has format 2":                                      {"Settings!B17": 2},
	} {
		_, err := readEditedProject(t, cells)
		wantOnlyError(t, err, want)
	}
}

func TestAWorkbookWithSettingsOfItsOwnIsStillATable(t *testing.T) {
	workbook := edited(t, book(t, grid{{"p", "q", "alpha", "beta"}, {1, 2, 1, 1}}), map[string]any{
		"Settings!A1": "Setting", "Settings!B1": "Value", "Settings!A2": "Name", "Settings!B2": "Mine",
	})
	config, err := read("in.xlsx", workbook, shopio.ReadOptions{})
	if err != nil || config.Instance.Name != "in" || !slices.Equal(config.Notes, notes(`sheets that were not read: "Settings"`)) {
		t.Errorf("got %+v, %v", config, err)
	}
}

func TestEachCellSaysHowItWasRead(t *testing.T) {
	config, err := readEditedProject(t, map[string]any{"Jobs!B3": "2 days", "Jobs!G3": "2027-03-13 17:00"})
	cells := slices.Collect(config.Cells())
	if err != nil || len(cells) != 6 {
		t.Fatalf("got %+v, %v", cells, err)
	}
	if want := (shopio.Cell{Row: 3, Field: "p", Text: "2 days", Value: "2"}); !reflect.DeepEqual(cells[1], want) {
		t.Errorf("got %+v", cells[1])
	}
	if c := cells[5]; c.Field != "deadline" || c.Value != "2027-03-12" || !slices.EqualFunc(c.Notes, notes("as that day"), strings.Contains) {
		t.Errorf("got %+v", c)
	}
}

func TestAResultsWorkbookHasAPlanAndAChartForPeople(t *testing.T) {
	config, _ := read("in.toml", smallProject, shopio.ReadOptions{})
	schedule, _ := native.Simulate(config.Instance, []int{0}, nil)
	var saved bytes.Buffer
	if err := config.WriteResult(&saved, shop.Result{Status: shop.Feasible, Schedule: schedule, Makespan: 5, LowerBound: 4}, shopio.XLSX); err != nil {
		t.Fatal(err)
	}
	file, _ := excelize.OpenReader(bytes.NewReader(saved.Bytes()))
	if got := file.GetSheetList(); !slices.Equal(got, []string{"Summary", "Schedule", "Pool", "Plan", "Chart"}) || file.GetActiveSheetIndex() != 3 {
		t.Errorf("the sheets are %q, and it opens at %d", got, file.GetActiveSheetIndex())
	}
	want := [][]string{
		{"in"}, {"The work takes 5 working days, to 2027-03-05. No plan can end more than 1 working day sooner."}, nil,
		{"Job", "Clear start", "Clear end", "Build start", "Build end", "Takes", "Gives back", "Deadline", "Time to spare (working days)", "Deadline - not used", "Ward"},
		{"Ash", "2027-03-01", "2027-03-02", "2027-03-03", "2027-03-05", "1", "1", "2027-03-12", "5", "soon", "North"},
	}
	if got, _ := file.GetRows("Plan"); !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("the plan is %q", got)
	}
	var fills []string
	for _, column := range "DEFGH" {
		id, _ := file.GetCellStyle("Chart", string(column)+"5")
		style, _ := file.GetStyle(id)
		fills = append(fills, style.Fill.Color...)
	}
	if len(fills) != 5 || fills[0] != fills[1] || fills[1] == fills[2] || fills[2] != fills[4] {
		t.Errorf("the bar has the colours %q; want two days of one, and three of another", fills)
	}

	moved := edited(t, saved.String(), map[string]any{"Plan!D5": "2027-03-04", "Plan!E5": "2027-03-08"})
	for _, c := range []struct {
		workbook, sheet string
		makespan        int64
		isTold          bool
	}{{saved.String(), "", 5, false}, {moved, "", 5, true}, {moved, "Plan", 6, false}} {
		stored, err := shopio.DecodeSchedule(strings.NewReader(c.workbook), "r.xlsx", config.Instance, shopio.ReadOptions{Sheet: c.sheet})
		if isTold := strings.Contains(strings.Join(stored.Notes, ""), "--schedule-sheet Plan"); err != nil || stored.Result.Makespan != c.makespan || isTold != c.isTold {
			t.Errorf("sheet %q: got %d, %q, %v", c.sheet, stored.Result.Makespan, stored.Notes, err)
		}
	}
}
