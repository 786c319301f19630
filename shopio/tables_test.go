package shopio_test

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"example.com/f2rp"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

// With a pool of 6, the four jobs take 21 in their best order: the second, third, fourth and first.
const (
	jobsHeader = "id,p,q,alpha,beta\n"
	fourJobs   = "A,4,2,3,3\nB,1,5,4,5\nC,3,6,2,1\nD,6,3,5,5\n"
	// shuffled has names that made-up ids would give to other jobs.
	shuffled = "J3,4,2,3,3\nJ1,1,5,4,5\nJ4,3,6,2,1\nJ2,6,3,5,5\n"
	noPool   = "Job,Machine 1,Machine 2\nA,4,2\nB,1,5\nC,3,6\nD,6,3\n"
	oneUsage = "job,m1Time,m2Time,space\nA,4,2,3\nB,1,5,4\nC,3,6,2\nD,6,3,5\n"
	// inHoursAndMinutes takes 21 hours and a half.
	inHoursAndMinutes = "A,4:10,2:05,3,3\nB,1:10,5:10,4,5\nC,3:10,5:55,2,1\nD,6:05,2:50,5,5\n"
)

// cells turns CSV into cells, with numbers as numbers. An h:mm becomes so many times its hours.
func cells(text string, perHour float64) (rows grid) {
	for line := range strings.Lines(text) {
		rows = append(rows, nil)
		for text := range strings.SplitSeq(strings.TrimSpace(line), ",") {
			row := &rows[len(rows)-1]
			var hours, minutes float64
			if number, err := strconv.ParseFloat(text, 64); err == nil {
				*row = append(*row, number)
			} else if _, err := fmt.Sscanf(text, "%f:%f", &hours, &minutes); err == nil {
				*row = append(*row, (hours+minutes/60)*perHour)
			} else {
				*row = append(*row, text)
			}
		}
	}
	return rows
}

func sheetOf(t *testing.T, text string, edits ...edit) string {
	t.Helper()
	return book(t, cells(text, 1), edits...)
}

// withColumn adds a column to the right of CSV.
func withColumn(text string, cells ...string) string {
	lines := strings.Split(strings.TrimSpace(text), "\n")
	for i := range lines {
		lines[i] += "," + cells[min(i, len(cells)-1)] + "\n"
	}
	return strings.Join(lines, "")
}

// tableCase is a table and what solving it must give.
type tableCase struct {
	label, content string
	options        shopio.ReadOptions
	makespan       float64
	order          string   // of the ids, if it matters
	notes          []string // a part of each note
}

func readTable(content string, options shopio.ReadOptions) (shopio.Config, error) {
	options.InitialResource = cmp.Or(options.InitialResource, "6")
	return shopio.DecodeConfig(strings.NewReader(content), "in", options)
}

func checkTables(t *testing.T, cases []tableCase) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.label, func(t *testing.T) {
			config, err := readTable(c.content, c.options)
			if err != nil {
				t.Fatal(err)
			}
			in := config.Instance
			result, err := f2rp.Solve(t.Context(), in, shop.Options{Workers: 1})
			makespan, _ := strconv.ParseFloat(in.TimeScale.Format(result.Makespan), 64)
			if err != nil || result.Status != shop.Optimal || math.Abs(makespan-c.makespan) > 1e-9 {
				t.Errorf("the makespan is %v (%s, %v), want %v", makespan, result.Status, err, c.makespan)
			}
			var order []string
			for _, j := range result.Schedule.ByStart() {
				order = append(order, in.JobID(j))
			}
			if got := strings.Join(order, " "); c.order != "" && got != c.order {
				t.Errorf("the order is %s, want %s", got, c.order)
			}
			if !slices.EqualFunc(config.Notes, c.notes, strings.Contains) {
				t.Errorf("the notes are %q, want %q", config.Notes, c.notes)
			}
		})
	}
}

func notes(parts ...string) []string { return parts }

func TestACellsValueIsWhatIsStored(t *testing.T) {
	const timed = jobsHeader + inHoursAndMinutes
	const three = jobsHeader + "A,%v,2,3,4\nB,5,6,7,8\nC,2,3,1,9\n"
	hours, days := cells(timed, 1), cells(timed, 1.0/24)
	floats := jobsHeader
	for _, row := range hours[1:] {
		floats += fmt.Sprintf("%v,%v,%v,%v,%v\n", row...)
	}
	rounded, minutes := notes("times were rounded to 14 decimal places"), notes("in minutes")
	checkTables(t, []tableCase{
		{label: "plain", content: jobsHeader + fourJobs, makespan: 21, order: "B C D A"},
		{label: "days shown whole", content: book(t, days, shownAs("B2", "C5", "0")), makespan: 21.5 / 24, notes: notes("to 15 decimal")},
		{label: "hours shown whole", content: book(t, hours, shownAs("B2", "C5", "0")), makespan: 21.5},
		{label: "floats in CSV", content: floats, makespan: 21.5, notes: rounded},
		{
			label: "thirds", content: book(t, grid{hours[0], {"J1", 1.0 / 3, 5, 1, 1}, {"J2", 2.0 / 3, 5, 1, 1}, {"J3", 1, 5, 1, 1}}),
			makespan: 15 + 1.0/3, notes: notes("2^53: p on line 2, p on line 3"),
		},
		{label: "a speck", content: jobsHeader + "A,1,5.5e-17,0.33333333333333331,1e-300", makespan: 1, notes: notes("q on line 2", "alpha on line 2, beta on line 2")},
		{label: "with a unit", content: sheetOf(t, fmt.Sprintf(three, 120), shownAs("B2", "B2", `0 "m2"`)), makespan: 132},
		{label: "in thousands", content: sheetOf(t, fmt.Sprintf(three, 12500), shownAs("B2", "B2", `#,##0,"k"`)), makespan: 12512},
		{label: "as a fraction", content: sheetOf(t, fmt.Sprintf(three, 1.5), shownAs("B2", "B2", "# ?/?")), makespan: 16},
		{label: "in red days", content: sheetOf(t, jobsHeader+fourJobs, shownAs("B2", "E5", `[Red]General\ \d"ays"`)), makespan: 21},
		{label: "not shown", content: sheetOf(t, jobsHeader+fourJobs, shownAs("B2", "E5", ";;;")), makespan: 21},
		{label: "h:mm in CSV", content: timed, makespan: 1290, notes: minutes},
		{label: "[h]:mm", content: book(t, days, shownAs("B2", "C5", "[h]:mm")), makespan: 1290, notes: minutes},
		{label: "built-in h:mm", content: book(t, days, styled("B2", "C5", excelize.Style{NumFmt: 20})), makespan: 1290, notes: minutes},
		{label: "as pandas writes them", content: jobsHeader + "A,1 days 01:00:30,0,1,1", makespan: 1500.5, notes: minutes},
		{label: "mm:ss", content: "p (mm:ss),q (mm:ss),alpha,beta\n1:30,0:15,1,1", makespan: 1.75, notes: minutes},
		{label: "a saved formula", content: sheetOf(t, jobsHeader+fourJobs, formula("C2", "B2/2"), flaggedForCalculation), makespan: 21},
		{label: "a formula that gave 0", content: sheetOf(t, jobsHeader+"A,4,0,1,1", formula("C2", "B2-4")), makespan: 4},
		{
			label:    "a 0 among saved formulas",
			content:  sheetOf(t, jobsHeader+"A,4,0,1,1\nB,5,1,1,1", formula("C2", "B2-4"), formula("C3", "B3-4"), flaggedForCalculation),
			makespan: 9, notes: notes("may never have been calculated: q on line 2"),
		},
	})
}

func TestTextInAWorkbookFollowsTheDecimalMark(t *testing.T) {
	content := book(t, grid{cells(jobsHeader, 1)[0], {"A", 1.5, 2, "1.200", 4}, {"B", 5, 6, "2,5", 8}, {"C", 2, 3, "1.200,5", 9}})
	for _, mark := range []rune{',', 0} {
		config, err := readTable(content, shopio.ReadOptions{DecimalMark: mark})
		if err != nil {
			t.Fatal(err)
		}
		in := config.Instance
		analysis, _ := native.Inspect(in)
		if least, p := in.ResourceScale.Format(analysis.MinimumResource), in.TimeScale.Format(in.Jobs[0].P); least != "2386" || p != "1.5" {
			t.Errorf("with the mark %q, the least pool is %s and p is %s", mark, least, p)
		}
	}
}

func TestNamesAreNeverDropped(t *testing.T) {
	const order = "J1 J4 J2 J3"
	const merging = "Job,Processing time,,Pallets,\n,Machine 1,Machine 2,Takes,Returns\n"
	numbered := strings.NewReplacer("J", "10").Replace(shuffled)
	checkTables(t, []tableCase{
		{label: "Job No", content: "Job No,M1,M2,alpha,beta\n" + shuffled, makespan: 21, order: order},
		{label: "an unknown header", content: "Gebäude,M1,M2,alpha,beta\n" + shuffled, makespan: 21, order: order},
		{label: "no header", content: ",p,q,alpha,beta\n" + shuffled, makespan: 21, order: order},
		{label: "numbers", content: "Order no.,p,q,alpha,beta\n" + numbered, makespan: 21, order: "101 104 102 103"},
		{label: "merged", content: sheetOf(t, merging+shuffled, merged("A1", "A2"), merged("B1", "C1")), makespan: 21, order: order},
		{label: "pandas", content: sheetOf(t, ",Time,,Pool,\n,M1,M2,Takes,Returns\nJob,,,,\n"+shuffled), makespan: 21, order: order},
		{label: "above a total", content: "Site,p,q,alpha,beta\n" + shuffled + "Total,14,16,14,14", makespan: 21, order: order, notes: notes(`"Total" on line 6`)},
		{
			label: "behind a count and a kind", content: ",Kind,Site,p,q,alpha,beta\n0,x,Ash,4,2,3,3\n1,x,Elm,1,5,4,5",
			makespan: 12, notes: notes(`not used: #1, "Kind"`),
		},
		{
			label: "a quantity is no name", content: "Weight,p,q,alpha,beta\n7,1,9,1,1\n3,9,1,1,1",
			makespan: 11, order: "J1 J2", notes: notes(`not used: "Weight"`, "ids made up"),
		},
	})
}

func TestNamesThatRepeatFarDownAreNotIDs(t *testing.T) {
	content := "Site,p,q,alpha,beta\n"
	for j := range 300 {
		content += fmt.Sprintf("S%d,1,1,1,1\n", j%299)
	}
	config, err := readTable(content, shopio.ReadOptions{})
	if err != nil || config.Instance.Jobs[299].ID != "J300" || !slices.EqualFunc(config.Notes, notes(`"Site"`, "made up"), strings.Contains) {
		t.Errorf("got %q, %v", config.Notes, err)
	}
}

func TestWhatIsLeftOutIsNamed(t *testing.T) {
	const table = jobsHeader + fourJobs
	hideRow := func(file *excelize.File) error { return file.SetRowVisible("Sheet1", 5, false) }
	hideColumn := func(file *excelize.File) error { return file.SetColVisible("Sheet1", "C", false) }
	checkTables(t, []tableCase{
		{label: "a third machine", content: withColumn(table, "M3", "9"), makespan: 21, notes: notes(`not used: "M3"`)},
		{label: "dates", content: withColumn(table, "Release date,Due date", "0,8"), makespan: 21, notes: notes(`"Release date", "Due date"`, "add --constraints")},
		{label: "a rival with no numbers", content: withColumn(table, "M1", "lathe"), makespan: 21, notes: notes(`not used: "M1"`)},
		{label: "a hidden row", content: sheetOf(t, table, hideRow), makespan: 21, notes: notes("hidden rows were read too: line 5")},
		{label: "a hidden column", content: sheetOf(t, table, hideColumn), makespan: 21, notes: notes(`hidden columns were read too: "q"`)},
		{label: "totals", content: table + ",14,16,14,14\nAverage,3.5,4,3.5,3.5", makespan: 21, notes: notes("line 6", `"Average" on line 7`)},
		{label: "an uncalculated total", content: sheetOf(t, table+"Total", formula("B6", "SUM(B2:B5)")), makespan: 21, notes: notes(`"Total"`)},
		{label: "a job called Max", content: strings.Replace(table, "B", "Max", 1), makespan: 21, notes: notes(`"Max" on line 3`)},
		{label: "a least by another name", content: table + "Kleinste,1,2,2,1", makespan: 22, notes: notes("though it is the least")},
		{label: "a second header", content: strings.Replace(table, "C", jobsHeader+"C", 1), makespan: 21, notes: notes("comes again")},
	})
}

func TestTheLayoutsThatPeopleHave(t *testing.T) {
	const across = ",A,B,C,D\np,4,1,3,6\nq,2,5,6,3\nalpha,3,4,2,5\nbeta,3,5,1,5\n"
	const fromR = `"job" "p" "q" "alpha" "beta"` + "\n" + `"1" "A" 4 2 3 3` + "\n" + `"2" "B" 1 5 4 5` + "\n" +
		`"3" "C" 3 6 2 1` + "\n" + `"4" "D" 6 3 5 5`
	const records = `[{"id":"A","p":4,"q":2,"alpha":3,"beta":3},{"id":"B","p":1,"q":5,"alpha":4,"beta":5},` +
		`{"beta":1,"id":"C","p":3,"q":6,"alpha":2},{"id":"D","p":6,"q":3,"alpha":5,"beta":5}]`
	between := func(delimiter, text string) string { return strings.ReplaceAll(text, ",", delimiter) }
	same := func(label, content string, notes ...string) tableCase {
		return tableCase{label: label, content: content, makespan: 21, order: "B C D A", notes: notes}
	}
	cases := []tableCase{
		same("spaces", between(" ", jobsHeader+fourJobs)),
		same("aligned", between("   ", "Job,Machine 1,Machine 2,Takes,Gives back\n"+fourJobs)),
		same("NumPy", between(" ", "# "+jobsHeader+fourJobs)),
		same("Markdown", between(" | ", jobsHeader+"---,--:,--:,--:,--:\n"+fourJobs)),
		same("R", fromR, "not used: #1"),
		same("R with tabs", between("\t", "p,q,alpha,beta\n"+fourJobs)),
		same("across", across),
		same("across a sheet", sheetOf(t, "Plan\n"+across)),
		same("a JSON list", records),
		same("two rows", "Job,Machine,,Pool,\n,1,2,takes,returns\n"+fourJobs),
		same("a row of units", jobsHeader+",days,days,homes,homes\n"+fourJobs, "line 2 has no numbers"),
		same("a caption like a header", "Job,Machine 1,Machine 2,Pallets\n"+jobsHeader+fourJobs),
		same("a number below such a caption", "Job,Machine 1,Machine 2,Pallets\nWeek,12\n"+jobsHeader+fourJobs, "left out: line 2"),
		{
			label: "mapped without the unit", content: "Job,Cut (Hours),Weld (Hours),alpha,beta\n" + fourJobs, makespan: 21,
			options: shopio.ReadOptions{Columns: map[string]string{"p": "Cut", "q": "weld"}},
		},
		{
			label: "one column mapped twice", content: oneUsage, makespan: 23,
			options: shopio.ReadOptions{Columns: map[string]string{"p": "m1Time", "q": "m2Time", "alpha": "space", "beta": "space"}},
		},
		{
			label: "the buffers benchmark", content: withColumn(strings.Replace(oneUsage, "space", "bufferUsage", 1), "dueTime", "40"),
			makespan: 23, notes: notes(`"bufferUsage" was taken for both alpha and beta`, `"dueTime"`, "add --constraints"),
		},
		{label: "pallets", content: noPool, options: shopio.ReadOptions{Alpha: "1", Beta: "1", InitialResource: "2"}, makespan: 18},
		{label: "no pool", content: noPool, options: shopio.ReadOptions{Alpha: "0", Beta: "0"}, makespan: 17},
	}
	for _, machines := range []string{
		"Machine1,Machine2", "Machine A,Machine B", "M-1,M-2", "p1,p2", "t_1,t_2", "p_j,q_j", "Time (M1),Time (M2)",
		"Operation 1 (Hours),Operation 2 (Hours)", "First machine,Second machine", "m1_hours,m2_hours",
		"Processing time on Machine 1,Processing time on Machine 2", "Stage I,Stage II",
	} {
		cases = append(cases, same(machines, "Job,"+machines+",alpha,beta\n"+fourJobs))
	}
	checkTables(t, cases)
}

func TestTheReadingSaysWhichColumnBecameWhat(t *testing.T) {
	for content, want := range map[string]string{
		"Plan\nM2;M1;takes\n1,5;2;1": `in: 1 job; read the table from line 2, with decimal commas, as p = "M1", q = "M2", ` +
			`alpha = "takes", beta = 2 for every job, ids made up as J1, J2, ... in the order of the table`,
		sheetOf(t, ",A,B\np,1,2\nq,3,4\nalpha,1,1"): `in: 2 jobs; read the sheet "Sheet1" across the page as id = #1, ` +
			`p = "p", q = "q", alpha = "alpha", beta = 2 for every job`,
	} {
		if config, err := readTable(content, shopio.ReadOptions{Beta: "2"}); err != nil || config.Reading != want {
			t.Errorf("got %s, %v\nwant %s", config.Reading, err, want)
		}
	}
}

func TestWhatCouldBeMisreadIsRefusedInTheSameWordsEachTime(t *testing.T) {
	const table = jobsHeader + fourJobs
	const dated = jobsHeader + "A,46024,2,3,4"
	const zero = jobsHeader + "A,3,0,4,4"
	eastAsian := rewritten(t, sheetOf(t, dated, styled("B2", "B2", excelize.Style{NumFmt: 14})), `numFmtId="14"`, `numFmtId="56"`)
	for _, c := range []struct{ content, want string }{
		{eastAsian, `in:2: p is "2026-01-02"; that is a date`},
		{sheetOf(t, dated, shownAs("B2", "B2", "h:mm")), `in:2: p is "2026-01-02"; that is a date`},
		{sheetOf(t, jobsHeader+"A,0.5,2,3,4", shownAs("B2", "B2", "h:mm AM/PM")), `p is "12:00PM"; that is a date or a time of day`},
		{sheetOf(t, table, shownAs("D2", "D2", "[h]:mm")), `in:2: alpha is "3"; that is shown as a time`},
		{book(t, grid{cells(jobsHeader, 1)[0], {"A", true, 1, 1, 1}}), `in:2: p is "TRUE"`},
		{sheetOf(t, zero, formula("C2", "B2*2"), flaggedForCalculation), `in:2: q is "=B2*2"; that formula was never calculated`},
		{sheetOf(t, table, formula("A6", "A5&1"), formula("B6", "B5")), `in:6: id is "=A5&1"; that formula was never calculated`},
		{rewritten(t, sheetOf(t, table), "</sheetData></worksheet>", ""), "the sheet cannot be read"},
		{table + "E,1:30,1,1,1", `in:2: p is "4"; line 6 has hours and minutes`},
		{"Job,M1,M2,Q,alpha,beta\nA,4,2,10,3,3", `in:1: the columns "M2" and "Q" could both be q`},
		{"Job,Machine1,Machine2,P,alpha,beta\nA,4,2,10,3,3", `in:1: the columns "Machine1" and "P" could both be p`},
		{"Job,M1,M2,space,memory\nA,4,2,3,3", `the columns "space" and "memory" could both be alpha`},
		{"Job,M1,,M2,alpha,beta\n,setup,run,,,\nA,1,4,2,3,3", `the columns "M1 setup" and "M1 run" could both be p`},
		{"Job,M1,M2,alpha,space\nA,4,2,3,3", "in:1: the header has no column for beta"},
		{jobsHeader + ",days,h,,\n" + fourJobs, "in:1: p is in days and q in hours"},
		{sheetOf(t, table+"Min,1,2,2,1"), `in:6: "Min" is the least of the other rows`},
		{jobsHeader + "Max,6,6,5,5\n" + fourJobs, `in:2: "Max" is the greatest of the other rows`},
		{table + "Std. dev.,2.08,1.83,1.29,1.91", `in:6: "Std. dev." is the standard deviation`},
		{"Job,A,B,A\np,1,2,3\nq,1,x,1\nalpha,1,1,1\nbeta,1,1,1", "in: column C: q is \"x\"; expected a number of 0 or more\n" +
			`in: column D: the id "A" is also on column B`},
		{"id p q alpha beta note\nA 4 2 3 late", "in:2: the row has 5 cells and the header has 6"},
		{"Job,Machine,Time\nA,M1,4\nA,M2,2", "in:1: this table has a row for each operation"},
		{"initial_resource: 6\njobs:\n  - id: A\n", "in: this is YAML"},
		{"jobs:\n- {p: 1, q: 2, alpha: 1, beta: 1}\n- {p: 3, q: 2, alpha: 1, beta: 1}\n", "in: this is YAML"},
		{table + strings.Repeat(strings.Repeat(",", 9000)+"\"\n\"", 2), "in:6: the row has more than 16384 cells"},
		{"<html><table><tr><td>p</td></tr></table>", "in: this is HTML or XML"},
		{"```\n" + table + "```\n", "inside a Markdown code block"},
		{`{"p": [1], "q": [2]}`, "in:1: this has the jobs by column"},
		{`[{"p": 1}, 2]`, "in:1: an entry is 2; expected a job"},
		{"%PDF-1.7", "in: this is a PDF document"},
		{zipped(t, map[string]string{"mimetype": "", "content.xml": ""}), "in: this is an OpenDocument file"},
		{zipped(t, map[string]string{"[Content_Types].xml": "", "xl/workbook.bin": ""}), "in: this is a binary .xlsb"},
		{zipped(t, map[string]string{"jobs.csv": table}), "in: this is a zip archive"},
	} {
		_, first := readTable(c.content, shopio.ReadOptions{})
		if first == nil || !strings.Contains(first.Error(), c.want) {
			t.Errorf("got %v\nwant %s", first, c.want)
			continue
		}
		for range 5 {
			if _, err := readTable(c.content, shopio.ReadOptions{}); err == nil || err.Error() != first.Error() {
				t.Errorf("got %v\nand before %v", err, first)
			}
		}
	}
}

func TestAWorkbooksOwnRemediesWork(t *testing.T) {
	checkTables(t, []tableCase{
		{label: "a number for the date", content: sheetOf(t, jobsHeader+"A,4,2,3,4", shownAs("B2", "B2", "0")), makespan: 6},
		{label: "calculated", content: sheetOf(t, jobsHeader+"A,3,6,4,4", formula("C2", "B2*2")), makespan: 9},
		{label: "an apostrophe", content: sheetOf(t, jobsHeader+fourJobs+"'Min,1,2,2,1"), makespan: 22},
	})
}
