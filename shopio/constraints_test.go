package shopio_test

import (
	"bytes"
	"fmt"
	"reflect"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

// named returns an instance as a reader gives it: with a name, every id, and no empty list.
func named(in shop.Instance) shop.Instance {
	in.Name = "in"
	for j := range in.Jobs {
		in.Jobs[j].ID = in.JobID(j)
	}
	if !(shop.Instance{Constraints: shop.Constraints{Jobs: in.Constraints.Jobs}}).Constrained() {
		in.Constraints.Jobs = nil
	}
	return in
}

func readBack(in shop.Instance, format shopio.Format, options shopio.ReadOptions) (shop.Instance, error) {
	var file bytes.Buffer
	if err := shopio.WriteInstance(&file, in, format); err != nil {
		return shop.Instance{}, err
	}
	config, err := shopio.DecodeConfig(&file, "in."+string(format), options)
	return config.Instance, err
}

// At two decimal places, the numbers that are written may need fewer, so the two are compared at that scale.
func TestConstraintsReadBackTheSame(t *testing.T) {
	for _, in := range oracle.Plans(200, 6, 30) {
		in = named(in)
		in.TimeScale, in.ResourceScale = 2, 1
		for _, format := range []shopio.Format{shopio.TOML, shopio.JSON} {
			again, err := readBack(in, format, shopio.ReadOptions{})
			again, _ = input.Rescale(again, 2, 1)
			if err != nil || !reflect.DeepEqual(again, in) {
				t.Fatalf("%s: got %+v, %v\nwant %+v", format, again, err, in)
			}
		}
	}
}

func TestRescaleStretchesEveryConstraintOfACopy(t *testing.T) {
	untouched := oracle.Plans(100, 5, 9)
	for i, in := range oracle.Plans(100, 5, 9) {
		want := oracle.Stretch(in, 100, 10)
		want.TimeScale, want.ResourceScale = 2, 1
		if got, fits := input.Rescale(in, 2, 1); !fits || !reflect.DeepEqual(named(got), named(want)) {
			t.Fatalf("got %+v, %v\nwant %+v", got, fits, want)
		}
		if !reflect.DeepEqual(in, untouched[i]) {
			t.Fatalf("%+v became %+v", untouched[i], in)
		}
	}
	late := shop.Instance{Constraints: shop.Constraints{Now: shop.MaxTotal}}
	if _, fits := input.Rescale(late, 1, 0); fits {
		t.Error("a time past the limit was said to fit")
	}
}

func TestAJobsConstraintsReadBackTheSameInEveryFormat(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawInstance(t)
		optional := rapid.Ptr(rapid.Int64Range(0, 1<<40), true)
		for j := range in.Jobs {
			job := shop.JobConstraints{
				Release:  rapid.Int64Range(0, 99).Draw(t, "release"),
				Deadline: optional.Draw(t, "deadline"),
				M1Start:  optional.Draw(t, "m1"),
				M2Start:  optional.Draw(t, "m2"),
			}
			for other := range j {
				if rapid.Bool().Draw(t, "after") {
					job.After = append(job.After, other)
				}
			}
			in.Constraints.Jobs = append(in.Constraints.Jobs, job)
		}
		in = named(in)
		options := shopio.ReadOptions{InitialResource: in.ResourceScale.Format(in.InitialResource), Constraints: true}
		for _, format := range []shopio.Format{shopio.TOML, shopio.JSON, shopio.CSV, shopio.XLSX} {
			if again, err := readBack(in, format, options); err != nil || !reflect.DeepEqual(again, in) {
				t.Fatalf("%s: got %#v, %v\nwant %#v", format, again, err, in)
			}
		}
	})
}

func TestLabelsAndTheCalendarReadBackTheSame(t *testing.T) {
	day := time.Date(2027, 3, 1, 0, 0, 0, 0, time.UTC)
	for _, calendar := range []shop.Calendar{
		{Start: day, Unit: shop.WorkingDay, Holidays: []time.Time{day.AddDate(0, 0, 9), day}},
		{Start: day.Add(8*time.Hour + time.Nanosecond), Unit: shop.Minute},
	} {
		in := estate
		in.Calendar, in.Labels = &calendar, shop.Labels{M2: `Re"build`, Resource: "homes"}
		for _, format := range []shopio.Format{shopio.TOML, shopio.JSON} {
			if again, err := readBack(in, format, shopio.ReadOptions{}); err != nil || !reflect.DeepEqual(again, in) {
				t.Errorf("%s: got %+v, %v\nwant %+v", format, again, err, in)
			}
		}
	}
}

func TestATableRefusesTheConstraintsThatItCannotHold(t *testing.T) {
	for key, constraints := range map[string]shop.Constraints{
		"now":        {Now: 1},
		"deliveries": {Deliveries: []shop.Delivery{{}}},
		"downtime":   {Downtime: []shop.Downtime{{Machine: 1}}},
	} {
		in := estate
		in.Constraints = constraints
		for _, format := range []shopio.Format{shopio.CSV, shopio.XLSX} {
			var file bytes.Buffer
			wantError(t, shopio.WriteInstance(&file, in, format), "no place for the instance's "+key)
		}
	}
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v\nwant %s", err, want)
	}
}

// planJobs takes four lines.
const planJobs = `jobs = [
  { id = "Cedar", p = 9, q = 18, alpha = 20, beta = 32 },
  { id = "Alder", p = 14, q = 22, alpha = 36, beta = 48, after = ["Cedar"] },
]
`

func TestDecimalsInConstraintsSetTheScales(t *testing.T) {
	for text, want := range map[string][2]shop.Scale{
		"now = 0.5\n" + planJobs: {1, 0},
		"deliveries = [{ time = 0.25, amount = 0.125 }]\n" + planJobs:       {2, 3},
		"downtime = [{ machine = 1, start = 0.1, end = 1 }]\n" + planJobs:   {1, 0},
		"downtime = [{ machine = 1, start = 0, end = 1.001 }]\n" + planJobs: {3, 0},
		strings.Replace(planJobs, "32", "32, deadline = 99.99", 1):          {2, 0},
	} {
		config, err := read("in.toml", text, shopio.ReadOptions{})
		if in := config.Instance; err != nil || [2]shop.Scale{in.TimeScale, in.ResourceScale} != want {
			t.Errorf("%s: got %+v, %v", text, in, err)
		}
	}
}

func TestBadConstraintsGetTheirPlaceAndARemedy(t *testing.T) {
	job := func(more string) string { return strings.Replace(planJobs, "32", "32, "+more, 1) }
	after := func(list string) string { return strings.Replace(planJobs, `["Cedar"]`, list, 1) }
	stop := func(members string) string { return "downtime = [\n{ " + members + " }]\n" + planJobs }
	const weeks = "[calendar]\nstart = 2027-03-01\nunit = 'week'\n"
	for _, c := range [][2]string{
		{after(`["cedr"]`), `3: after names "cedr", which is no job; did you mean "Cedar"?`},
		{after(`["Oak"]`), `3: after names "Oak", which is no job; use the id of another job`},
		{after(`"Cedar, Alder"`), `3: after names "Cedar, Alder", which is no job; give each id its own entry`},
		{after(`[true]`), "3: after is true; expected text"},
		{after(`["Alder"]`), `3: after runs in a circle: "Alder" after "Alder"`},
		{job(`after = ["Alder"]`), `2: after runs in a circle: "Cedar" after "Alder" after "Cedar"; remove one`},
		{job("release = -1"), "2: release is -1; expected a number of 0 or more, or a date"},
		{job("deadline = [3]"), "2: deadline is a list; expected a number"},
		{job("dedline = 3"), `2: unknown key "dedline"; did you mean "deadline"?`},
		{job("now = 3"), "2: now stands in a job"},
		{job("release = 9007199254740990"), "2: release takes the total time past the limit of 2^53; use a larger unit"},
		{job("deadline = 1e16"), "2: deadline is 1e16; that is past the limit"},
		{"now = 1e-15\n" + planJobs, "at the 15 decimal places of now on line 1; round to fewer"},
		{job("release = 2027-03-01"), "2: release is 2027-03-01; a date needs a calendar, so give the instance a [calendar]"},
		{job("release = '03/04/2027'") + weeks, "either part could be the month, so write it as 2027-04-03 or as 2027-03-04"},
		{job("release = '2027-02-30'") + weeks, `2: release is "2027-02-30"; there is no such date`},
		{job("release = 08:00:00") + weeks, `2: release is "08:00:00"; expected a number of 0 or more, or a date`},
		{job("deadline = 2027-02-27") + weeks, "2: deadline is 2027-02-27; that is before the calendar's start"},
		{job("m1_start = 2027-02-01") + weeks, "2: m1_start is 2027-02-01; that is before the calendar's start"},
		{stop("machine = 3, start = 1, end = 2"), "2: machine is 3; expected 1 or 2"},
		{stop("machine = 1, start = 3, end = 2.5"), "2: the stop ends at 2.5, before it starts at 3; swap"},
		{stop("machine = 1, start = 2027-03-03, end = 2027-03-02") + weeks, "2: the stop ends at 2027-03-02, before"},
		{stop("machine = 1, start = 1"), "2: the stop has no end; add it"},
		{"downtime = 5\n" + planJobs, "1: downtime is 5; expected a table with the keys machine, start, end"},
		{"deliveries = [{ time = 1, amount = -2 }]\n" + planJobs, "1: amount is -2; expected a number of 0 or more"},
		{"deliveries = [{ time = 1, amount = 9007199254740990 }]\n" + planJobs, "1: amount takes the total resource past"},
		{weeks + planJobs, "4: jobs stands below [calendar]"},
		{planJobs + weeks + "now = 3", "8: now stands below [calendar]"},
		{planJobs + weeks + "holidays = [2027-12-24]", `8: only the units "working-day" and "working-hour" skip holidays`},
		{planJobs + "[calendar]\nunit = 'year'", "5: the calendar has no start; give"},
		{planJobs + "[calendar]\nunit = 'year'", `6: unit is "year"; expected "minute"`},
		{planJobs + "[calendar]\nstart = 3", "5: the calendar has no unit; say"},
		{planJobs + "[labels]\nm3 = 'Paint'", `6: unknown key "m3"`},
	} {
		_, err := read("in.toml", c[0], shopio.ReadOptions{})
		wantError(t, err, c[1])
	}
}

// Long lists are parsed in batches, which must not change what they mean or where their faults are.
func TestLongListsKeepTheirEntriesAndTheirLines(t *testing.T) {
	const n = 4000
	in := shop.Instance{Jobs: make([]shop.Job, n), Constraints: shop.Constraints{Jobs: make([]shop.JobConstraints, n)}}
	c := &in.Constraints
	for j := 1; j < n; j++ {
		c.Jobs[0].After, c.Jobs[1].After = append(c.Jobs[0].After, j), append(c.Jobs[1].After, max(j, 2))
		c.Deliveries = append(c.Deliveries, shop.Delivery{Time: int64(j), Amount: 1})
		c.Downtime = append(c.Downtime, shop.Downtime{Machine: 1 + j%2, End: int64(j)})
	}
	in = named(in)
	for _, format := range []shopio.Format{shopio.TOML, shopio.JSON} {
		if again, err := readBack(in, format, shopio.ReadOptions{}); err != nil || !reflect.DeepEqual(again, in) {
			t.Errorf("%s does not read back: %v", format, err)
		}
		var file bytes.Buffer
		_ = shopio.WriteInstance(&file, in, format)
		text := strings.ReplaceAll(file.String(), `, "J`, ",\n\"J") // an entry of after on each line
		for _, fault := range [][2]string{
			{`"J3777",`, `"K3777",`}, {`"J3777",`, `"J3777"`}, {"3888,", "-1,"}, {`"J4000", `, `"J1", `},
		} {
			above, _, _ := strings.Cut(text, fault[0])
			line := 1 + strings.Count(above, "\n")
			if fault[1] == `"J3777"` {
				line++ // the missing comma shows at the next entry
			}
			_, err := read("in."+string(format), strings.Replace(text, fault[0], fault[1], 1), shopio.ReadOptions{})
			wantError(t, err, fmt.Sprintf("in.%s:%d: ", format, line))
		}
	}
}

func TestAChainOfJobsTablesMayBeLongerThanOnePart(t *testing.T) {
	const n = 1500
	padding := "# " + strings.Repeat("x", 3000) + "\n" // which takes the file past the 4 MiB of a part
	var text strings.Builder
	text.WriteString("[[jobs]]\np = 1\nq = 1\nalpha = 0\nbeta = 0\n")
	for j := 1; j < n; j++ {
		fmt.Fprintf(&text, "[[jobs]]\np = 1\nq = 1\nalpha = 0\nbeta = 0\nafter = ['J%d']\n%s", j, padding)
	}
	config, err := read("in.toml", text.String(), shopio.ReadOptions{})
	if err != nil || !reflect.DeepEqual(config.Instance.Constraints.Of(n-1).After, []int{n - 2}) {
		t.Error("the last job does not follow the one before it: ", err)
	}
}

func TestTooManyEntriesAreRefused(t *testing.T) {
	list := strings.Repeat("1,", shop.MaxEntries) + "1"
	_, err := read("in.csv", "id;p;q;space;after\n1;1;1;1;\n2;1;1;1;"+list, shopio.ReadOptions{Constraints: true})
	wantError(t, err, "in.csv:3: after has more than the limit of 2000000 entries")
	_, err = read("in.json", "{\n\"downtime\": ["+strings.Repeat("{},", shop.MaxEntries)+"{}]}", shopio.ReadOptions{})
	wantError(t, err, "in.json:2: downtime has more than the limit of 2000000 entries")
}
