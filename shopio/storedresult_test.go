package shopio_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

var (
	resultFormats = []shopio.Format{shopio.JSON, shopio.CSV, shopio.XLSX}
	firstOfMarch  = time.Date(2027, time.March, 1, 0, 0, 0, 0, time.UTC) // a Monday
)

func written(t *testing.T, in shop.Instance, r shop.Result, format shopio.Format) *bytes.Buffer {
	t.Helper()
	var file bytes.Buffer
	if err := shopio.WriteResult(&file, in, r, format); err != nil {
		t.Fatal(err)
	}
	return &file
}

func resultBack(t *testing.T, in shop.Instance, r shop.Result, format shopio.Format) shopio.StoredSchedule {
	t.Helper()
	got, err := shopio.DecodeSchedule(written(t, in, r, format), "plan", in, shopio.ReadOptions{})
	if err != nil || got.Faults != nil || got.Notes != nil {
		t.Fatalf("%s of %+v under %+v: %v, faults %v, notes %q", format, r, in.Calendar, err, got.Faults, got.Notes)
	}
	return got
}

// anyPieces are well formed, and of any size up to the limit. They need not be valid to be read.
func anyPieces(random *rand.Rand) (pieces []shop.Piece) {
	step := func() int64 { return random.Int64N(1 << random.IntN(1+random.IntN(45))) }
	for end, count := int64(0), 1+random.IntN(2); len(pieces) < count; {
		start := end + step()
		end = start + step()
		pieces = append(pieces, shop.Piece{Start: start, End: end})
	}
	return pieces
}

func TestADatedScheduleReadsBackExactly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	units := []shop.TimeUnit{shop.Minute, shop.Hour, shop.Day, shop.WorkingDay, shop.Week}
	labels := []string{"", "Clear", "=1+1", "hours", "a (b) [c", "M2", "m2_start", "拆除", strings.Repeat("é", 300)}
	starts := []time.Time{firstOfMarch, firstOfMarch.Add(5*24*time.Hour + 510*time.Minute), firstOfMarch.AddDate(-130, 0, 0)}
	for _, in := range oracle.Plans(120, 4, 3) {
		in.Calendar = &shop.Calendar{Start: starts[random.IntN(len(starts))], Unit: units[random.IntN(len(units))]}
		in.TimeScale = []shop.Scale{0, 0, 0, 1, 3, 10, 14}[random.IntN(7)]
		in.Labels = shop.Labels{M1: labels[random.IntN(len(labels))], M2: labels[random.IntN(len(labels))]}
		r := shop.Result{Status: shop.Optimal, Mode: shop.Preemptive, InitialResource: in.InitialResource}
		for range in.Jobs {
			r.Schedule = append(r.Schedule, shop.Timing{M1: anyPieces(random), M2: anyPieces(random)})
		}
		r.Makespan, r.LowerBound = r.Schedule.Makespan(), r.Schedule.Makespan()
		for _, format := range resultFormats {
			got := resultBack(t, in, r, format)
			if !reflect.DeepEqual(got.Result.Schedule, r.Schedule) || got.HasMode != (format != shopio.CSV) {
				t.Fatalf("%s under %+v at scale %d:\n got %v\nwant %v", format, in.Calendar, in.TimeScale, got.Result, r)
			}
		}
	}
}

// datedEstate has two jobs with awkward names, and one constraint of each kind.
func datedEstate() shop.Instance {
	return shop.Instance{
		Name: "estate", InitialResource: 5,
		Jobs: []shop.Job{{ID: "=Elm", P: 2, Q: 3, Alpha: 4, Beta: 4}, {ID: "Total", P: 4, Q: 1, Alpha: 9, Beta: 9}},
		Constraints: shop.Constraints{
			Jobs:       []shop.JobConstraints{{M1Start: new(int64(0))}, {Release: 2, Deadline: new(int64(15)), After: []int{0}}},
			Deliveries: []shop.Delivery{{Time: 3, Amount: 4}},
			Downtime:   []shop.Downtime{{Machine: 2, Start: 20, End: 21}, {Machine: 1, Start: 7, End: 9}},
			Now:        1,
		},
		Labels:   shop.Labels{M1: "Clear", M2: "Rebuild", Resource: "homes"},
		Calendar: &shop.Calendar{Start: firstOfMarch, Unit: shop.WorkingDay},
	}
}

func TestAResultWithNoScheduleReadsBackWhole(t *testing.T) {
	clash := &shop.Conflict{Minimal: true, Message: "=Elm is late, \"so\"; wait", Constraints: []shop.Constraint{
		{Key: shop.RuleM1Start}, {Key: shop.RuleAfter, Job: 1}, {Key: shop.RuleDeadline, Job: 1},
		{Key: shop.RuleDowntime, Index: 1}, {Key: shop.RuleDeliveries}, {Key: shop.RuleNow},
	}}
	for _, want := range []shop.Result{
		{Status: shop.Unknown, StoppedBy: shop.StoppedByTimeLimit, LowerBound: 14, Notes: []string{"one", "two"}},
		{Status: shop.Infeasible, StoppedBy: shop.StoppedByProof, Mode: shop.Permutation, Conflict: clash},
		{Status: shop.Infeasible, StoppedBy: shop.StoppedByProof, Conflict: &shop.Conflict{Message: "too few"}},
	} {
		want.InitialResource, want.MinimumResource, want.Elapsed = 4, 5, 1500*time.Millisecond
		for _, format := range resultFormats {
			if got := resultBack(t, datedEstate(), want, format); !reflect.DeepEqual(got.Result, want) || got.Now != 1 {
				t.Errorf("%s:\n got %+v %+v\nwant %+v", format, got.Result, got.Result.Conflict, want)
			}
		}
	}
}

func estatePlan() shop.Result {
	return shop.Result{
		Status: shop.Feasible, Makespan: 14, LowerBound: 12, InitialResource: 5, MinimumResource: 5,
		Schedule: shop.Schedule{
			{M1: []shop.Piece{{Start: 0, End: 2}}, M2: []shop.Piece{{Start: 2, End: 5}}},
			{M1: []shop.Piece{{Start: 9, End: 13}}, M2: []shop.Piece{{Start: 13, End: 14}}},
		},
		Moves: &shop.Moves{Moved: []shop.Move{{Job: 0, M2Start: -1, End: 2}}, Added: []int{1}, Begun: []int{0}, Movement: 1,
			OldOrder: &shop.OldOrder{Makespan: 15, Movement: 4}},
	}
}

func TestMovesAndCountersReadBack(t *testing.T) {
	want := estatePlan()
	want.Subsolvers = []shop.Subsolver{{Name: `"a"`, Work: 1<<62 + 1, States: 2, Improvements: 3}, {Name: "b", Work: 4}}
	if got := resultBack(t, datedEstate(), want, shopio.JSON); !reflect.DeepEqual(got.Result, want) {
		t.Errorf("got %+v and %+v, want %+v", got.Result, got.Result.Moves, want)
	}
}

func TestAPlanInWords(t *testing.T) {
	want := `instance     estate (2 jobs, non-permutation)
status       feasible
now          2027-03-02
makespan     14 working days, to 2027-03-18
lower bound  12 working days (gap 14.29%)
pool         5 homes at the start, and 4 more delivered (no plan can start with less than 5)
deadlines    all met; Total has the least slack: 1 working day
changes      1 job moved, by up to 2 working days; 1 had begun; new: Total; the starts moved by 1 working day in all
old order    would take 1 working day longer, and move the starts by 4 working days in all; --stable 7.2% accepts that
engine       auto, 0.0 ms

job                       Clear                   Rebuild  takes  returns    deadline  slack
=Elm   2027-03-01 to 2027-03-02  2027-03-03 to 2027-03-05      4        4
Total  2027-03-12 to 2027-03-17  2027-03-18 to 2027-03-18      9        9  2027-03-19      1

moved  Clear start  Rebuild start  end
=Elm             0             -1   +2
`
	if got := written(t, datedEstate(), estatePlan(), shopio.Text).String(); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestAWorkbookHasRealDatesAndTheUsersNames(t *testing.T) {
	book, err := excelize.OpenReader(written(t, datedEstate(), estatePlan(), shopio.XLSX))
	if err != nil {
		t.Fatal(err)
	}
	defer book.Close()
	for place, want := range map[string][2]string{ // as shown, and as stored
		"Schedule!B1": {"m1_start (Clear)", "m1_start (Clear)"},
		"Schedule!B2": {"2027-03-01", "46447"},
		"Schedule!E2": {"2027-03-05", "46451"},
		"Schedule!F3": {"2027-03-19", "46465"},
		"Schedule!G3": {"1", "1"},
		"Summary!B8":  {"2027-03-18", "46464"},
		"Pool!B1":     {"level (homes)", "level (homes)"},
		"Moves!D2":    {"-1", "-1"},
		"Moves!B3":    {"added", "added"},
	} {
		sheet, name, _ := strings.Cut(place, "!")
		shown, _ := book.GetCellValue(sheet, name)
		stored, _ := book.GetCellValue(sheet, name, excelize.Options{RawCellValue: true})
		if got := [2]string{shown, stored}; got != want {
			t.Errorf("%s: got %q, want %q", place, got, want)
		}
	}
}

func TestATypedScheduleMayHaveDates(t *testing.T) {
	const starts = "id,m1_start,m2_start\n"
	for _, c := range []struct {
		table string
		mode  shop.Mode
		want  string // the timing of the second job, in ticks
		says  string // a part of a note or of the error
	}{
		{table: starts + "'Total,2027-03-12,13", want: "{[{9 13}] [{13 14}]}"},
		{table: "Job;Clear start;Rebuild start\n'Total;12.03.2027;18.03.2027", want: "{[{9 13}] [{13 14}]}"},
		{table: "id,m1_start_date,m2_start_date\n'Total,12 March 2027,2027-03-18", want: "{[{9 13}] [{13 14}]}"},
		{
			table: "id,m1_start,m1_end,m2_start,m2_end\n'Total,2027-03-12,2027-03-17,2027-03-19,2027-03-19",
			want:  "{[{9 13}] [{14 15}]}",
		},
		{table: starts + "'Total,2027-03-12,2027-03-18 12:00", want: "{[{90 130}] [{135 145}]}"},
		{table: starts + "'Total,2027-03-12,2027-03-18 08:00", want: "{[{9 13}] [{14 15}]}", says: "m2_start on line 2"},
		{table: starts + "'Total,2027-03-13,20", want: "{[{10 14}] [{20 21}]}", says: "on a day off"},
		{table: starts + "'Total,2027-02-26,-1", want: "{[{-1 3}] [{-1 0}]}"},
		{
			table: "id,m1_start,m2_start,m1_start_date\n'Total,9,13,2027-03-15",
			want:  "{[{9 13}] [{13 14}]}", says: "dates beside them differ",
		},
		{table: starts + "'Total,03/04/2027,50", says: "either part could be the month"},
		{table: starts + "'Total,8:30,50", says: "write the date with it"},
		{table: starts + "'Total,,50", says: "m1_start is empty"},
		{table: starts + "'Total,5,20", want: "{[{5 9}] [{20 21}]}"},
		{table: starts + "'Total,5,20", mode: shop.Preemptive, want: "{[{5 7} {9 11}] [{20 20} {21 22}]}"},
		{table: starts + "'Total,8,19", mode: shop.Preemptive, want: "{[{8 12}] [{19 20}]}"},
	} {
		got, err := shopio.DecodeSchedule(strings.NewReader(c.table), "plan.csv", datedEstate(), shopio.ReadOptions{ScheduleMode: c.mode})
		timing, said := "", fmt.Sprint(err)
		if err == nil {
			timing, said = fmt.Sprintf("{%v %v}", got.Result.Schedule[1].M1, got.Result.Schedule[1].M2), strings.Join(got.Notes, "; ")
		}
		if timing != c.want || !strings.Contains(said, c.says) || c.says == "" && said != "" {
			t.Errorf("%q: got %s and %q, want %s and %q", c.table, timing, said, c.want, c.says)
		}
	}
}

func TestAFinerScheduleRescalesTheConstraints(t *testing.T) {
	table := strings.NewReader("id,m1_start,m2_start\n'Total,9.25,14")
	got, err := shopio.DecodeSchedule(table, "plan.csv", datedEstate(), shopio.ReadOptions{})
	c := got.Instance.Constraints
	if err != nil || *c.Jobs[1].Deadline != 1500 || c.Downtime[1].End != 900 || c.Deliveries[0].Time != 300 || got.Now != 100 {
		t.Errorf("got %+v, %v", c, err)
	}
}

func TestAScheduleMayCallTheMachinesByTheirLabels(t *testing.T) {
	want := shop.Schedule{{M1: []shop.Piece{{Start: 1, End: 3}}, M2: []shop.Piece{{Start: 4, End: 7}}}}
	for header, labels := range map[string]shop.Labels{
		"id,Crew #2 start,Crew #1 start": {M1: "Crew #1", M2: "Crew #2"},
		"id,Crew 2 start,Crew 1 start":   {M1: "Crew #1", M2: "Crew #2"},
		"id,Start on 50% dry,Wash from":  {M1: "Wash", M2: "50% dry"},
		"id,C start,C# start":            {M1: "C#", M2: "C"},
	} {
		in := shop.Instance{Jobs: []shop.Job{{ID: "A", P: 2, Q: 3}}, Labels: labels}
		got, err := shopio.DecodeSchedule(strings.NewReader(header+"\nA,4,1"), "plan.csv", in, shopio.ReadOptions{})
		if err != nil || !reflect.DeepEqual(got.Result.Schedule, want) {
			t.Errorf("%s: got %v, %v", header, got.Result.Schedule, err)
		}
	}
}
