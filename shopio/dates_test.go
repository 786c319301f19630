package shopio_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/input/timeline"
	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

// calendarIn starts on a Monday. With working days, the Wednesday of its second week is a holiday.
func calendarIn(unit shop.TimeUnit) string {
	text := fmt.Sprintf("[calendar]\nstart = 2027-03-01\nunit = %q\n", unit)
	if unit == shop.WorkingDay {
		text += "holidays = [2027-03-10]\n"
	}
	return text
}

func TestADateGoesToTheSafeSideOfEachKey(t *testing.T) {
	for _, c := range []struct {
		unit shop.TimeUnit
		date string
		// The ticks at or after, and at or before, the date's beginning and its end.
		beginUp, beginDown, endUp, endDown int64
	}{
		{shop.Day, "2027-03-01", 0, 0, 1, 1},
		{shop.Day, "2027-03-03T12:00:00", 3, 2, 3, 2},
		{shop.Day, "2027-03-03 23:00:00-08:00", 3, 2, 3, 2},
		{shop.Hour, "2027-03-02", 24, 24, 48, 48},
		{shop.Hour, "2027-03-02 08:30:00", 33, 32, 33, 32},
		{shop.Minute, "'2 Mar 2027 1:05 PM'", 2225, 2225, 2225, 2225},
		{shop.Week, "2027-03-10", 2, 1, 2, 1},
		{shop.Week, "2027-03-14", 2, 1, 2, 2},
		{shop.Week, "2027-03-15", 2, 2, 3, 2},
		{shop.WorkingDay, "2027-03-05", 4, 4, 5, 5},
		{shop.WorkingDay, "2027-03-06", 5, 5, 5, 5},
		{shop.WorkingDay, "2027-03-10", 7, 7, 7, 7},
		{shop.WorkingDay, "2027-03-11", 7, 7, 8, 8},
	} {
		const text = `now = D
deliveries = [{ time = D, amount = 1 }]
downtime = [{ machine = 1, start = D, end = 9999 }, { machine = 1, start = 0, end = D }]
jobs = [{ release = D, deadline = D, m1_start = D, m2_start = D, p = 1, q = 1, alpha = 0, beta = 0 }]
`
		config, err := read("in.toml", strings.ReplaceAll(text, "D", c.date)+calendarIn(c.unit), shopio.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		all, job := config.Instance.Constraints, config.Instance.Constraints.Jobs[0]
		got := []int64{
			all.Now, all.Deliveries[0].Time, job.Release, *job.M1Start, *job.M2Start,
			all.Downtime[0].Start, all.Downtime[1].End, *job.Deadline,
		}
		if want := append(slices.Repeat([]int64{c.beginUp}, 5), c.beginDown, c.endUp, c.endDown); !slices.Equal(got, want) {
			t.Errorf("%s in %s: got %v, want %v", c.date, c.unit, got, want)
		}
	}
}

func TestAStopInDaysOffIsInNoJobsWay(t *testing.T) {
	config, err := read("in.toml", `downtime = [
  { machine = 1, start = 2027-03-06, end = 2027-03-07 },
  { machine = 1, start = 2027-01-04, end = 2027-01-08 },
  { machine = 1, start = 2027-01-04, end = 2027-03-02 },
  { machine = 1, start = 2027-03-08T00:00:00, end = 2027-03-08T00:00:00 },
]
now = 2027-02-01
`+planJobs+calendarIn(shop.WorkingDay), shopio.ReadOptions{})
	want := []shop.Downtime{{Machine: 1}, {Machine: 1}, {Machine: 1, End: 2}, {Machine: 1, Start: 5, End: 5}}
	if c := config.Instance.Constraints; err != nil || !slices.Equal(c.Downtime, want) || c.Now != 0 {
		t.Errorf("got %+v, %v", c, err)
	}
	wanted := notes("count as that start: now on line 7", "no effect: start on line 2, start on line 3", "00:00")
	if !slices.EqualFunc(config.Notes, wanted, strings.Contains) {
		t.Errorf("the notes are %q", config.Notes)
	}
}

func TestNowOnTheCommandLineIsANumberOrADate(t *testing.T) {
	config, _ := read("in.toml", planJobs+calendarIn(shop.Week), shopio.ReadOptions{})
	for text, want := range map[string]string{"3": "3", "2.25": "2.25", "2027-03-09": "2", "2020-01-01": "0"} {
		now, errParse := literal.ParseTime(text)
		in, _, err := timeline.WithNow(config.Instance, now)
		if errParse != nil || err != nil || in.TimeScale.Format(in.Constraints.Now) != want || in.TimeScale.Format(in.Jobs[0].P) != "9" {
			t.Errorf("%s: got %+v, %v, %v", text, in, errParse, err)
		}
	}
	for text, want := range map[string]string{"2027-03-09": "needs a calendar", "9007199254740990": "past the limit"} {
		now, _ := literal.ParseTime(text)
		_, _, err := timeline.WithNow(estate, now)
		wantError(t, err, want)
	}
}

// readDated reads a table through an instance that has a calendar.
func readDated(t *testing.T, table string, unit shop.TimeUnit) (shopio.Config, error) {
	t.Helper()
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "jobs"), []byte(table), 0o600); err != nil {
		t.Fatal(err)
	}
	text := "jobs_file = 'jobs'\nconstraints = true\n" + calendarIn(unit)
	return read(filepath.Join(folder, "in.toml"), text, shopio.ReadOptions{})
}

func datedTable(release, deadline string) string {
	return "id;p;q;space;Ready;Due date\nA;1;1;1;;\nB;1;2;1;" + release + ";" + deadline + "\n"
}

// Each table releases its second job on 2 April, day 32, and has it end by 25 April, when day 56 begins.
func TestATableMayWriteItsDatesInTheUsualWays(t *testing.T) {
	release, deadline := time.Date(2027, 4, 2, 0, 0, 0, 0, time.UTC), time.Date(2027, 4, 25, 0, 0, 0, 0, time.UTC)
	cells := grid{{"id", "p", "q", "space", "release", "deadline"}, {"A", 1, 1, 1}, {"B", 1, 2, 1, release, deadline}}
	serials := grid{cells[0], cells[1], {"B", 1, 2, 1, 46479 - 1462, 46502 - 1462}}
	from1904 := func(file *excelize.File) error {
		return file.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: new(true)})
	}
	for i, c := range []struct{ table, note string }{
		{datedTable("2027-04-02", "2027/4/25"), ""},
		{datedTable("02/04/2027", "25/04/2027"), ""},
		{datedTable("4/2/2027", "4/25/2027"), ""},
		{datedTable("02.04.2027", "25.04.2027"), ""},
		{datedTable("02.04.2027", "56"), "read with the day first: release on line 3"},
		{datedTable("4/2/27", "4/25/27"), "years of two digits"},
		{datedTable("2-Apr-2027", `"Sunday, April 25th, 2027"`), ""},
		{datedTable("2027-04-01T18:00:00.000Z", "2027-04-25 24:00"), "safe side: release on line 3"},
		{`[{"p":1,"q":1,"space":1,"release":null}, {"p":1,"q":2,"space":1,"release":"2027-04-02","due":"2027-04-25"}]`, ""},
		{book(t, cells), ""},
		{book(t, cells, shownAs("E3", "F3", "dd/mm/yyyy hh:mm")), ""},
		{book(t, serials, from1904, shownAs("E3", "F3", "d mmm")), ""},
	} {
		config, err := readDated(t, c.table, shop.Day)
		if err != nil {
			t.Fatalf("table %d: %v", i, err)
		}
		all, note := config.Instance.Constraints, strings.Join(config.Notes[1:], "; ") // the first is on space
		if job := all.Of(1); job.Release != 32 || *job.Deadline != 56 || all.Of(0).Deadline != nil {
			t.Errorf("table %d: got %d to %d", i, job.Release, *job.Deadline)
		}
		if !strings.Contains(note, c.note) || c.note == "" && note != "" {
			t.Errorf("table %d: the notes are %q", i, note)
		}
	}
}

func TestAWorkbooksMidnightIsAMomentWhereHoursAreCountedAndShown(t *testing.T) {
	cells := grid{{"p", "q", "space", "release", "deadline"}, {1, 1, 1, 46447 + 1.0/3, 46448}}
	for code, want := range map[string]int64{"yyyy-mm-dd": 48, "yyyy-mm-dd hh:mm": 24} {
		config, err := readDated(t, book(t, cells, shownAs("D2", "E2", code)), shop.Hour)
		if job := config.Instance.Constraints.Of(0); err != nil || job.Release != 8 || *job.Deadline != want {
			t.Errorf("%s: got %+v, %v", code, job, err)
		}
	}
}

func TestADoubtfulDateInATableGetsAMessage(t *testing.T) {
	small := grid{{"p", "q", "space", "release"}, {1, 1, 1, 30}}
	for _, c := range [][2]string{
		{datedTable("03/04/2027", "05/06/2027"), `jobs:3: release is "03/04/2027"; either part could be the month`},
		{datedTable("25/03/2027", "04/25/2027"), "line 3 has day and month the other way round"},
		{datedTable("soon", ""), `jobs:3: release is "soon"; expected a number of 0 or more, or a date`},
		{datedTable("46479", ""), "jobs:3: release is 46479; that lies far beyond the plan"},
		{datedTable("8:30", ""), "write the date with it"},
		{strings.Replace(datedTable("1", ""), ";p;", ";p (weeks);", 1), "jobs:1: p is in weeks and the calendar in calendar days"},
		{strings.Replace(datedTable("1", ""), "Ready", "Ready (h)", 1), "jobs:1: release is in hours and the calendar in calendar days"},
		{book(t, small, shownAs("D2", "D2", "yyyy-mm-dd")), "format it as a number"},
	} {
		_, err := readDated(t, c[0], shop.Day)
		wantError(t, err, c[1])
	}
	_, err := read("in.csv", datedTable("2027-04-02", ""), shopio.ReadOptions{Constraints: true})
	wantError(t, err, "in.csv:3: release is 2027-04-02; a date needs a calendar, so name this table as jobs_file")
	config, err := readDated(t, datedTable("999999", ""), shop.Day)
	if err != nil || !slices.EqualFunc(config.Notes, notes("space", "dates that have lost their format"), strings.Contains) {
		t.Errorf("the notes are %q, %v", config.Notes, err)
	}
}

func TestADateStillFitsWhereATablesThirdsAreRounded(t *testing.T) {
	config, err := readDated(t, "p,q,space,release\n0.33333333333333331,1,1,2027-04-02\n", shop.Day)
	if in := config.Instance; err != nil || in.TimeScale != 14 || in.TimeScale.Format(in.Constraints.Of(0).Release) != "32" {
		t.Errorf("got %+v, %v", in, err)
	}
}
