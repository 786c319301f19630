package shopio_test

import (
	"strings"
	"testing"

	"example.com/f2rp/shopio"
)

// checkRefusals takes tables, each with a part of the error that it must give.
func checkRefusals(t *testing.T, complaints map[string]string) {
	t.Helper()
	for content, want := range complaints {
		if _, err := readTable(content, shopio.ReadOptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.80q gave %v\nwant %s", content, err, want)
		}
	}
}

func TestRowsWithNumbersAboveTheHeaderAreNamed(t *testing.T) {
	const incomplete = jobsHeader + "X,1,2,,\nY,3,,1,\nJob,M1,M2,takes,returns\n" + fourJobs
	first, both := notes("above the header were left out: line 1"), notes("left out: line 2, line 3")
	positions := map[string]string{"id": "#1", "p": "#2", "q": "#3", "alpha": "#4", "beta": "#5"}
	checkTables(t, []tableCase{
		{label: "below another header", content: incomplete, makespan: 21, notes: both},
		{label: "in a workbook", content: sheetOf(t, incomplete), makespan: 21, notes: both},
		{label: "sorted above it", content: "X,1,2,3,4\n" + jobsHeader + fourJobs, makespan: 21, notes: first},
		{
			label: "with no header", content: "X,1,,3,4\n" + fourJobs, makespan: 21, notes: first,
			options: shopio.ReadOptions{Columns: positions},
		},
		{label: "a title is none", content: "Plan for week 12\n" + jobsHeader + fourJobs, makespan: 21},
	})
}

func TestAJobCalledUnitIsNoRowOfUnits(t *testing.T) {
	checkRefusals(t, map[string]string{jobsHeader + "Unit 1,tbd,tbd,,\n" + fourJobs: `in:2: p is "tbd"`})
	checkTables(t, []tableCase{
		{label: "units", content: jobsHeader + "Units,h,h,,\n" + fourJobs, makespan: 21, notes: notes("line 2 has no")},
	})
}

func TestAnAverageIsTreatedAlikeUnderEveryName(t *testing.T) {
	const table, average = jobsHeader + fourJobs, ",3.5,4,3.5,3.5"
	for _, name := range []string{"Average", "mean", "Avg.", "Mittelwert", "Moyenne"} {
		checkRefusals(t, map[string]string{table + name + average: `in:6: "` + name + `" is the average of the other`})
		checkTables(t, []tableCase{
			{
				label: name + " below totals", content: table + "Summe,14,16,14,14\n" + name + average, makespan: 21,
				notes: notes(`"Summe" on line 6`, `averages below the totals were left out: "`+name+`" on line 7`),
			},
			{label: name + " as a job", content: table + "'" + name + average, makespan: 25.5},
		})
	}
	checkRefusals(t, map[string]string{
		table + "Total" + average:                   `in:6: "Total" is the average`,
		table + "Total,14,16,14,14\nMedia room,,,,": `in:7: the row "Media room" has no numbers`,
	})
}

func TestTwoUnitsOfTimeAreSeenWhereverTheyStand(t *testing.T) {
	for _, header := range []string{
		"id,Hours M1,Minutes M2", "id,M1 (h/job),M2 (min per job)", "id,M1 (Std.),M2 (Min.)",
		"id,m1Hours,m2Minutes", ",hours,[min]\nid,p,q",
	} {
		checkRefusals(t, map[string]string{header + ",alpha,beta\n" + fourJobs: "p is in hours and q in minutes"})
	}
	for _, header := range []string{"id,First machine (h),Second machine", "id,Hours M1,M2 (h/job)"} {
		checkTables(t, []tableCase{{label: header, content: header + ",alpha,beta\n" + fourJobs, makespan: 21}})
	}
}

func TestJSONAsPandasAndServersWriteIt(t *testing.T) {
	const job = `{"p": 4, "q": 2, "alpha": 3, "beta": 3}`
	checkRefusals(t, map[string]string{
		`{"count": 1, "data": [` + job + `]}`:           `under the key "data"; if that holds the jobs, keep only the list`,
		`{"A": ` + job + `}`:                            "each job under a key of its own",
		`{"initial_resource": 6, "job": [` + job + `]}`: `did you mean "jobs"?`,
	})
	checkTables(t, []tableCase{
		{label: "only the list", content: "[" + job + "]", makespan: 6},
		{
			label: "durations", content: `[{"p": "P1DT1H0M30S", "q": "P0DT0H10M0S", "alpha": 1, "beta": 1}]`,
			makespan: 1510.5, notes: notes("in minutes"),
		},
	})
}
