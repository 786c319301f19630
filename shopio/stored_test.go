package shopio_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"reflect"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"example.com/f2rp/native"
	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

// stored returns a valid schedule of an instance, and that schedule as a file.
func stored(t *testing.T, in shop.Instance, format shopio.Format) (shop.Schedule, io.Reader) {
	t.Helper()
	analysis, _ := native.Inspect(in)
	schedule, err := native.Simulate(in, analysis.MinimumOrder, nil)
	if err != nil {
		t.Fatal(err)
	}
	var file bytes.Buffer
	result := shop.Result{Status: shop.Feasible, Schedule: schedule, Makespan: schedule.Makespan(), InitialResource: in.InitialResource}
	if err := shopio.WriteResult(&file, in, result, format); err != nil {
		t.Fatal(err)
	}
	return schedule, &file
}

func instanceOf(t *testing.T, table string) shop.Instance {
	t.Helper()
	config, err := readTable(table, shopio.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return config.Instance
}

func TestAScheduleWithMadeUpIDsOpensUnlessTheyAreNames(t *testing.T) {
	nameless := instanceOf(t, "p,q,alpha,beta\n"+strings.NewReplacer("A,", "", "B,", "", "C,", "", "D,", "").Replace(fourJobs))
	for _, format := range []shopio.Format{shopio.JSON, shopio.CSV, shopio.XLSX} {
		for _, c := range []struct {
			jobs           string
			exact, matched bool
		}{
			{jobs: fourJobs, matched: true},
			{jobs: strings.Replace(fourJobs, "A", "J5", 1), matched: true},
			{jobs: fourJobs, exact: true},
			{jobs: shuffled},
			{jobs: strings.Replace(fourJobs, "A", "J2", 1)},
		} {
			schedule, file := stored(t, nameless, format)
			in := instanceOf(t, "Job No,p,q,alpha,beta\n"+c.jobs)
			got, err := shopio.DecodeSchedule(file, "plan", in, shopio.ReadOptions{ExactIDs: c.exact})
			isSame, isNoted := reflect.DeepEqual(got.Result.Schedule, schedule), strings.Contains(fmt.Sprint(got.Notes), "by position")
			if err != nil || isSame != c.matched || isNoted != c.matched {
				t.Errorf("%s, %+v: got %v, %q, %v", format, c, got.Result.Schedule, got.Notes, err)
			}
		}
	}
}

// Its times end in long runs of nines and zeros, which in a table of jobs would be taken for noise.
func TestTheScheduleOfARoundedTableReadsBackExactly(t *testing.T) {
	in := instanceOf(t, jobsHeader+"A,4.333333333333333,1,1,1\nB,4.333333333333333,1,1,1\nC,4.333333333333333,9,1,1")
	for _, format := range []shopio.Format{shopio.JSON, shopio.CSV, shopio.XLSX} {
		schedule, file := stored(t, in, format)
		got, err := shopio.DecodeSchedule(file, "plan", in, shopio.ReadOptions{})
		if err != nil || !reflect.DeepEqual(got.Result.Schedule, schedule) {
			t.Errorf("%s: got %v, %v\nwant %v", format, got.Result.Schedule, err, schedule)
		}
	}
}

func TestASchedulesLongFractionsAreRounded(t *testing.T) {
	table := strings.NewReader("id,m1_start,m2_start\nA,0.3333333333333333,100")
	got, err := shopio.DecodeSchedule(table, "plan", instanceOf(t, jobsHeader+"A,4,2,3,3"), shopio.ReadOptions{})
	if err != nil || got.Result.Schedule[0].M1[0].Start != 3333333333333 || !strings.Contains(fmt.Sprint(got.Notes), "to 13 decimal") {
		t.Errorf("got %v, %q, %v", got.Result.Schedule, got.Notes, err)
	}
}

func TestAScheduleRunsOnOnlyFromAFullSheet(t *testing.T) {
	in := instanceOf(t, jobsHeader+"A,4,2,3,3\nB,1,5,3,3")
	twoSheets := func(lastRow int, secondStart string) io.Reader {
		header := cells("id,m1_start,m2_start", 1)
		return strings.NewReader(book(t, header, func(file *excelize.File) error {
			_, errSheet := file.NewSheet("Sheet1 2")
			return errors.Join(errSheet,
				file.SetSheetRow("Sheet1", fmt.Sprint("A", lastRow), &[]string{"A", "0", "4"}),
				file.SetSheetRow("Sheet1 2", "A1", &header[0]),
				file.SetSheetRow("Sheet1 2", "A2", &[]string{"B", secondStart, "6"}))
		}))
	}
	for _, c := range []struct {
		lastRow                 int
		start, sheet, complaint string
	}{
		{lastRow: excelize.TotalRows, start: "4"},
		{lastRow: excelize.TotalRows, start: "4", sheet: "Sheet1"},
		{lastRow: excelize.TotalRows, start: "x", complaint: `plan: row 2 of "Sheet1 2": m1_start is "x"`},
		{lastRow: 2, start: "4", complaint: "both hold such a table; choose one with --schedule-sheet"},
	} {
		got, err := shopio.DecodeSchedule(twoSheets(c.lastRow, c.start), "plan", in, shopio.ReadOptions{Sheet: c.sheet})
		if c.complaint == "" && (err != nil || got.Result.Makespan != 11) || !strings.Contains(fmt.Sprint(err), c.complaint) {
			t.Errorf("%+v: got the makespan %d, %v", c, got.Result.Makespan, err)
		}
	}
}

func TestAnIDTooLongForACellIsNeverCut(t *testing.T) {
	for id, fits := range map[string]bool{
		strings.Repeat("é", excelize.TotalCellChars):     true,
		strings.Repeat("x", excelize.TotalCellChars+1):   false,
		strings.Repeat("😀", excelize.TotalCellChars/2+1): false, // each counts twice
	} {
		var file bytes.Buffer
		err := shopio.WriteInstance(&file, shop.Instance{Jobs: []shop.Job{{ID: id}}}, shopio.XLSX)
		switch {
		case !fits && !strings.Contains(fmt.Sprint(err), "longer than the 32767 characters"):
			t.Errorf("%d bytes: got %v", len(id), err)
		case fits && instanceOf(t, file.String()).Jobs[0].ID != id:
			t.Errorf("%d bytes: the id was changed", len(id))
		}
	}
}

func TestTheRowLimitCountsOnlyTheChosenSheet(t *testing.T) {
	withLog := sheetOf(t, jobsHeader+fourJobs, func(file *excelize.File) error {
		_, err := file.NewSheet("Log")
		return errors.Join(err, file.SetCellInt("Log", "A1", 777))
	})
	const entry = "<row><c><v>1</v></c></row>"
	withLog = rewritten(t, withLog, "<v>777</v></c></row>", "<v>777</v></c></row>"+strings.Repeat(entry, shop.MaxJobs+1000))
	if in := instanceOf(t, withLog); len(in.Jobs) != 4 {
		t.Errorf("got %d jobs", len(in.Jobs))
	}
}
