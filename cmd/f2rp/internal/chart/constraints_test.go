package chart

import (
	"bytes"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/internal/testkit/testtool"
	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

var firstOfMarch = time.Date(2027, time.March, 1, 0, 0, 0, 0, time.UTC) // a Monday

// planned returns three jobs with every kind of constraint, and their plan:
// 0-10 and 10-20, 25-35 and 40-50, 50-60 and 60-70.
func planned(t *testing.T) (shop.Instance, shop.Result) {
	t.Helper()
	in := oracle.Build("plan", 2, [][4]int64{{10, 10, 2, 2}, {10, 10, 2, 2}, {10, 10, 3, 3}})
	in.Constraints = shop.Constraints{
		Now:        5,
		Deliveries: []shop.Delivery{{Time: 30, Amount: 1}},
		Downtime:   []shop.Downtime{{Machine: 2, Start: 30, End: 40}},
		Jobs: []shop.JobConstraints{
			{M1Start: new(int64(0))}, {Release: 25, Deadline: new(int64(55))}, {After: []int{1}},
		},
	}
	schedule, err := native.Simulate(in, []int{0, 1, 2}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return in, shop.Result{Status: shop.Feasible, Schedule: schedule, Makespan: schedule.Makespan()}
}

// drawn returns the SVG and the page of a result.
func drawn(t *testing.T, in shop.Instance, r shop.Result) (svg, html string) {
	t.Helper()
	var picture, page strings.Builder
	if ResultSVG(&picture, in, r) != nil || ResultPage(&page, in, r) != nil {
		t.Fatal("the result cannot be drawn")
	}
	elements(t, []byte(picture.String())) // fails unless it is well formed
	return picture.String(), page.String()
}

func wantTexts(t *testing.T, document string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if !strings.Contains(document, text) {
			t.Errorf("%q is missing", text)
		}
	}
}

func meanings(c *canvas) []string {
	var all []string
	for _, k := range c.legend {
		all = append(all, k.meaning)
	}
	return slices.Sorted(slices.Values(all))
}

func TestEachConstraintIsDrawnAtItsTime(t *testing.T) {
	in, result := planned(t)
	svg, _ := drawn(t, in, result)
	wantTexts(t, svg,
		`<line class="now" x1="7.14286%"`,
		`<rect class="down" x="42.85714%" y="65" width="14.28571%"`,
		`<line class="guide" x1="42.85714%"`,
		`<line class="tether" x1="35.71429%" x2="35.71429%"`,
		`<line class="tether" x1="78.57143%" x2="71.42857%"`,
		`<line class="arrow" x1="71.42857%"`,
		"earliest start 25\ndeadline 55, 5 to spare", "after J2", "M1 fixed at 0")
}

func TestTheLegendHasOnlyWhatIsPresent(t *testing.T) {
	in, result := planned(t)
	want := []string{"M1", "M2", "after", "deadline", "delivery", "downtime", "earliest start", "fixed start", "holds up the end", "the past"}
	if got := meanings(drawGantt(in, result.Schedule, nil, nil)); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	in.InitialResource, in.Constraints = 9, shop.Constraints{Downtime: in.Constraints.Downtime}
	if got := meanings(drawGantt(in, result.Schedule, nil, nil)); !slices.Equal(got, []string{"downtime", "holds up the end"}) {
		t.Errorf("with only downtime, got %q", got)
	}
}

func TestOnlyTimesJustPastTheScheduleLengthenTheAxis(t *testing.T) {
	for late, want := range map[int64]int64{75: 75, 1e12: 70} {
		in, result := planned(t)
		in.Constraints.Jobs[1].Deadline = &late
		in.Constraints.Deliveries = append(in.Constraints.Deliveries, shop.Delivery{Time: late, Amount: 1})
		c := drawGantt(in, result.Schedule, nil, nil)
		if marked := slices.Contains(c.legend, laterKey); c.x.high != want || marked != (late > want) {
			t.Errorf("for %d the axis ends at %d, and the edge is marked: %v", late, c.x.high, marked)
		}
	}
}

func TestThePoolIsNotBlamedForAReleaseOrAStop(t *testing.T) {
	in := oracle.Build("", 0, [][4]int64{{1, 1, 1, 1}})
	in.Constraints = shop.Constraints{
		Jobs:       []shop.JobConstraints{{Release: 2}},
		Downtime:   []shop.Downtime{{Machine: 1, Start: 4, End: 6}, {Machine: 1, Start: 7, End: 7}},
		Deliveries: []shop.Delivery{{Time: 9, Amount: 1}},
	}
	schedule, _ := native.Simulate(in, []int{0}, nil)
	want := []wait{{shop.Piece{Start: 2, End: 4}, 0}, {shop.Piece{Start: 6, End: 9}, 0}}
	if got := waits(in, schedule, []int{0}, schedule.Levels(in)); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestEveryFaultOfARandomPlanIsFlagged(t *testing.T) {
	seen := map[shop.Rule]bool{}
	for _, in := range oracle.Plans(300, 5, 6) {
		free := in
		free.InitialResource, free.Constraints = 1000, shop.Constraints{}
		schedule := byLemma1(t, free).Schedule
		in.Calendar = &shop.Calendar{Start: firstOfMarch, Unit: shop.WorkingDay}
		faults, red := native.Check(in, shop.Permutation, schedule), false
		for _, fault := range faults {
			seen[fault.Rule] = true
			red = red || !slices.Contains([]shop.Rule{shop.RulePool, shop.RuleNow, shop.RuleDowntime}, fault.Rule)
		}
		c := drawGantt(in, schedule, faults, nil)
		flags := strings.Count(c.plot.String(), `class="flag"`)
		if flags != len(faults) || slices.Contains(c.legend, brokenKey) != red {
			t.Fatalf("%d flags and the legend %q for %v", flags, meanings(c), faults)
		}
	}
	if len(seen) < 8 {
		t.Errorf("the cases break only %v", seen)
	}
}

func TestHostileNamesStayText(t *testing.T) {
	in, result := planned(t)
	const short = "<i>&'\"\x1b\n" // survives the cut to labelWidth
	in.Name, in.Labels = hostile, shop.Labels{M1: short, M2: short, Resource: short}
	for j := range in.Jobs {
		in.Jobs[j].ID = short + in.JobID(j)
	}
	result.Moves = &shop.Moves{Moved: []shop.Move{{Job: 1, End: 3}}}
	conflict := &shop.Conflict{Message: short, Constraints: []shop.Constraint{
		{Key: shop.RuleAfter, Job: 2, Other: 1}, {Key: shop.RuleDowntime}, {Key: shop.RuleDeliveries},
	}}
	svg, html := drawn(t, in, result)
	sketch, reason := drawn(t, in, shop.Result{Status: shop.Infeasible, Conflict: conflict})
	var curves strings.Builder
	curve := shop.Curve{Points: []shop.Point{{Makespan: 70}}}
	if CurveSVG(&curves, in, curve) != nil || CurvePage(&curves, in, curve) != nil {
		t.Fatal("the curve cannot be drawn")
	}
	for i, document := range []string{svg, html, sketch, reason, curves.String()} {
		if strings.Contains(document, "<i>") || strings.Contains(document, "\x1b") {
			t.Errorf("document %d has a name as markup", i)
		}
		wantTexts(t, document, "&lt;i&gt;")
	}
	if text := Terminal(in, result.Schedule, 80, false); strings.Contains(text, "\x1b") || !strings.Contains(text, "<i>") {
		t.Errorf("the text chart is %q", text)
	}
}

func TestAResultWithoutAScheduleSaysWhy(t *testing.T) {
	in, _ := planned(t)
	in.Constraints.Jobs[2].Deadline = new(int64(60))
	conflict := &shop.Conflict{Message: strings.Repeat("word ", 60) + "loosen", Constraints: []shop.Constraint{
		{Key: shop.RuleRelease, Job: 1}, {Key: shop.RuleAfter, Job: 2, Other: 1}, {Key: shop.RuleDeadline, Job: 2},
	}}
	svg, html := drawn(t, in, shop.Result{Status: shop.Infeasible, Conflict: conflict})
	for _, document := range []string{svg, html} {
		wantTexts(t, document, "loosen", "deadline 60, missed by 5") // the downtime is no part of it
	}
	svg, html = drawn(t, in, shop.Result{Status: shop.Unknown, LowerBound: 65})
	wantTexts(t, svg, "lower bound 65", "none was ruled out")
	if wantTexts(t, html, "none was ruled out"); strings.Contains(svg+html, `class="ruler"`) {
		t.Error("an unknown result has an empty chart")
	}
	for _, write := range []func(io.Writer, shop.Instance, shop.Curve) error{CurveSVG, CurvePage} {
		var out strings.Builder
		if err := write(&out, in, shop.Curve{Status: shop.Infeasible}); err != nil {
			t.Fatal(err)
		}
		wantTexts(t, out.String(), "infeasible")
	}
}

func TestAPlanMadeAgainShowsWhatMoved(t *testing.T) {
	in, result := planned(t)
	result.Moves = &shop.Moves{Moved: []shop.Move{{Job: 2, M1Start: 7, M2Start: 7, End: 7}}}
	_, html := drawn(t, in, result)
	wantTexts(t, html, "Jobs that moved", "<td>J3<td class=n>+7", "J3\nwas planned for 43-63")
}

func TestTheAxisShowsRoundDates(t *testing.T) {
	for _, c := range []struct {
		unit         shop.TimeUnit
		length       int64
		index        int
		text, period string
		at           float64 // in units
	}{
		{shop.Minute, 200, 2, "00:30", "1 Mar 2027", 30},
		{shop.Hour, 40, 8, "00:00", "2 Mar 2027", 24},
		{shop.Day, 70, 1, "8 Mar", "2027", 7},
		{shop.WorkingDay, 10, 4, "8 Mar", "2027", 4}, // after the holiday on Friday, and the weekend
		{shop.WorkingDay, 300, 1, "Apr", "2027", 22},
		{shop.Week, 52, 1, "Apr", "2027", 31.0 / 7},
		{shop.Day, 8000, 0, "2028", "", 306},
	} {
		calendar := &shop.Calendar{Start: firstOfMarch, Unit: c.unit, Holidays: []time.Time{firstOfMarch.AddDate(0, 0, 4)}}
		tick := finest(graduations(calendar, axis{high: c.length}), 850).Ticks[c.index]
		if off := tick.At*float64(c.length) - c.at; tick.Text != c.text || tick.Period != c.period || off*off > 1e-5 {
			t.Errorf("%+v: got %+v", c, tick)
		}
	}
	if graduations(&shop.Calendar{Start: firstOfMarch, Unit: shop.Week}, axis{high: shop.MaxTotal}) != nil {
		t.Error("an axis past the year 9999 has dates")
	}
}

func TestAPageWithConstraintsStaysUnder10MB(t *testing.T) {
	for _, jobs := range []int{maxJobRows, maxPieces / 2, 20_000} {
		in := generated(t, jobs)
		result := byLemma1(t, in)
		long := strings.Repeat(`"`, 200)
		in.Labels = shop.Labels{M1: long, M2: long, Resource: long}
		in.Calendar = &shop.Calendar{Start: firstOfMarch, Unit: shop.Minute}
		c := &in.Constraints
		for j, timing := range result.Schedule {
			in.Jobs[j].ID = long + in.JobID(j)
			c.Jobs = append(c.Jobs, shop.JobConstraints{
				Release: timing.Start(), Deadline: new(timing.End()), M1Start: new(timing.Start()), After: []int{0, 1, 2, 3},
			})
		}
		for time := range min(result.Makespan, 50_000) {
			c.Deliveries = append(c.Deliveries, shop.Delivery{Time: time, Amount: 1})
			c.Downtime = append(c.Downtime, shop.Downtime{Machine: 1 + int(time%2), Start: time, End: time})
		}
		var html bytes.Buffer
		if err := ResultPage(&html, in, result); err != nil || html.Len() > 10e6 {
			t.Errorf("%d jobs take %d bytes (%v)", jobs, html.Len(), err)
		}
	}
}

func TestTheTerminalChartShowsConstraintsNamesAndDates(t *testing.T) {
	in, result := planned(t)
	in.Labels = shop.Labels{M1: "Clear", M2: "Rebuild", Resource: "homes"}
	in.Calendar = &shop.Calendar{Start: firstOfMarch, Unit: shop.Day}
	want := `now           v2027-03-06
release                           >J2
Clear    [J1=======               [J2=======               [J3=======
Rebuild            [J1=======          ##########[J2=======          [J3=======
deadline                                                        <J2
delivery                               +1
homes                        ▆▆▆▆▆     ▃▃▃▃▃▃▃▃▃▃▃▃▃▃▃▃▃▃▃▃
         2027-03-01                                                  2027-05-09
         # is downtime
`
	// With the gutter and the margin, that is a column for each day.
	if got := Terminal(in, result.Schedule, 81, false); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	in.Jobs[1].ID, in.Labels.M1 = "倉庫の建て替え", "解体"
	for width := range 130 {
		for line := range strings.Lines(Terminal(in, result.Schedule, width, false)) {
			if plain.Width(strings.TrimSuffix(line, "\n")) >= width {
				t.Fatalf("at width %d: %q", width, line)
			}
		}
	}
}

func TestZoomingAPageRefinesItsDates(t *testing.T) {
	in, result := planned(t)
	in.Calendar = &shop.Calendar{Start: firstOfMarch, Unit: shop.Week}
	browser := testtool.NewBrowser(t)
	browser.Show("dates.html", 1100, func(w io.Writer) error { return ResultPage(w, in, result) })
	const labels = `[...document.querySelectorAll(".ruler")].map((r) => r.textContent).join("|")`
	if got := testtool.Ask[string](browser, labels); strings.Count(got, "DecJan2028Feb") != 2 {
		t.Errorf("the two rulers read %q", got)
	}
	const zoom = `for (let i = 0; i < 3; i++) document.querySelector('[data-zoom="2"]').click();`
	if got := testtool.Ask[string](browser, zoom+labels); strings.Count(got, "1 Nov8 Nov") != 2 {
		t.Errorf("zoomed in, the two rulers read %q", got)
	}
}

func TestACurveDrawsNoBoundLeftOfItsLeastPool(t *testing.T) {
	in, _ := planned(t)
	curve := shop.Curve{
		Points: []shop.Point{{InitialResource: 10, Makespan: 90}, {InitialResource: 20, Makespan: 70}},
		Bounds: []shop.PoolBound{{InitialResource: 2, LowerBound: 200}, {InitialResource: 5, LowerBound: 70}},
	}
	whole := drawCurve(in, curve).plot.String()
	curve.Bounds = []shop.PoolBound{{InitialResource: 10, LowerBound: 70}}
	if want := drawCurve(in, curve).plot.String(); whole != want {
		t.Errorf("got\n%s\nwant\n%s", whole, want)
	}
}

func TestTheLineOfASecondFaultDoesNotCrossTheFirstFlag(t *testing.T) {
	in, result := planned(t)
	fault := shop.Fault{Rule: shop.RuleRelease, Machine: 1, Time: 25}
	plot := drawGantt(in, result.Schedule, []shop.Fault{fault, fault}, nil).plot.String()
	tops := regexp.MustCompile(`<line class="fault"[^>]* y1="([^"]*)"`).FindAllStringSubmatch(plot, -1)
	if len(tops) != 2 || tops[0][1] == tops[1][1] {
		t.Errorf("got the lines %q, want the second to begin lower", tops)
	}
}
