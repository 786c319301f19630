package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/xuri/excelize/v2"

	"example.com/f2rp/internal/testkit/testtool"
)

// plannersWorkbook has a title, headers and sheets of a planner's own, a row of totals, and one bad cell.
func plannersWorkbook(t *testing.T) string {
	t.Helper()
	day := func(text string) time.Time {
		date, _ := time.Parse(time.DateOnly, text)
		return date
	}
	book := excelize.NewFile()
	must(t, book.SetSheetName("Sheet1", "Buildings"))
	for _, sheet := range []struct {
		name string
		rows [][]any
	}{
		{"Buildings", [][]any{
			{"Riverside: phasing"},
			{},
			{"Building", "Ward", "Households to rehouse", "New flats", "Clearing (days)", "Works (days)", "Earliest start", "Deadline", "Predecessors"},
			{"Alder House", "South", 24, 36, 45, 70},
			{"Birch Court", "North", 32, 44, 55, 80, day("2027-03-01")},
			{"Cedar Point", "South", 60, 72, 80, "tbc", nil, nil, "Alder House"},
			{"Elm Lodge", "North", 18, 20, 35, "45 days"},
			{"Hazel Row", "South", 40, 38, 60, 65, nil, day("2028-12-22")},
			{"Larch Tower", "North", 84, 90, 90, 110},
			{"Maple Walk", "South", 28, 30, 40, 60},
			{"Rowan Close", "North", 52, 46, 70, 55},
			{"Total", nil, 338, 376, 475, 585},
		}},
		{"Temporary flats", [][]any{{"Date", "Flats", "Source"}, {day("2027-09-01"), 15, "Modular"}, {day("2028-06-01"), 10, "Leased"}}},
		{"Holidays", [][]any{{"Date", "Name"}, {day("2027-12-24"), "Winter"}, {day("2028-05-01"), "May Day"}}},
	} {
		_, err := book.NewSheet(sheet.name)
		must(t, err)
		for i, row := range sheet.rows {
			must(t, book.SetSheetRow(sheet.name, fmt.Sprint("A", i+1), &row))
		}
	}
	path := filepath.Join(t.TempDir(), "Riverside.xlsx")
	must(t, book.SaveAs(path))
	return path
}

type outcome struct {
	Status   string
	Makespan float64
}

func outcomeOf(t *testing.T, result []byte, err error) (o outcome) {
	t.Helper()
	must(t, err)
	must(t, json.Unmarshal(result, &o))
	return o
}

func TestPlannerGoesFromAWorkbookToADatedPlan(t *testing.T) {
	address, _ := startUI(t)
	u := visit(t, address)
	u.look("start")

	// Open a table, say what its columns and sheets are, and mend its bad cell.
	u.open(plannersWorkbook(t))
	u.sees("#questions", "Which column")
	u.look("opened")
	for key, column := range map[string]string{"alpha": "2", "beta": "3", "p": "4"} {
		u.choose("holds-"+key, column)
	}
	u.choose("column-5", "q")
	u.await(`["start", "unit"].every((key) => document.getElementById("setting-calendar-" + key).ariaInvalid === "true")`) // for the holidays
	for _, field := range [][2]string{{"initial_resource", "40"}, {"labels-resource", "flats"}, {"labels-m1", "Demolish"}, {"labels-m2", "Rebuild"}, {"calendar-start", "2027-01-04"}} {
		u.enter("setting-"+field[0], field[1])
	}
	u.choose("setting-calendar-unit", "working-day")
	u.press("Temporary flats")
	u.choose("use", "Deliveries")
	u.sees(`.sheets [aria-current="true"]`, "Deliveries")
	u.sees("#sheet-3", "Holidays2")
	u.searchToTheEnd()
	u.sees("#problems", "tbc")
	u.click("#go") // which goes to the problem
	u.sees(cell(2, 5)+".problem .callout", "tbc")
	u.look("bad-cell")
	u.keys("100\r")
	u.sees(cell(3, 5)+".reading .callout", "Read as 45")
	u.look("project")

	// Paste, undo and redo.
	u.press("Downtime")
	u.click(cell(0, 0))
	u.paste("1\t2027-08-02\t2027-08-13\r\nboth\t2028-08-01\t2028-08-11\r\n")
	u.sees(cell(1, 0), "both")
	u.control("z")
	u.await(`!document.querySelector(%q)`, cell(1, 0))
	u.control("y")
	u.sees(cell(1, 2), "2028-08-11")

	// Plan, read the chart, and move a job.
	first := u.makePlan()
	u.sees("#headline", "No plan ends sooner")
	u.look("plan")
	if *pictures != "" { // for the README, without the table below
		u.Do(chromedp.EmulateViewport(1200, 736))
		must(t, os.WriteFile(filepath.Join(*pictures, "page.png"), testtool.Get(u.Browser, chromedp.CaptureScreenshot()), 0o644))
		u.Do(chromedp.EmulateViewport(1200, 800))
	}
	u.click(".job.j6 > rect")
	u.sees("#job", "Demolish waited for")
	u.look("job")
	u.enter("job-start", "2029-06-04")
	u.plans(func() { u.keys("\r") })
	u.await(`[...document.querySelectorAll("#dates tr")].some((row) => /Maple Walk\s+2029-06-04/.test(row.innerText))`)
	if again := u.plans(func() { u.click("#unpin") }); again != first {
		t.Errorf("without the pin: %s; at first: %s", again, first)
	}

	// What if.
	u.click("#to-whatif")
	u.look("what-if-empty")
	u.enter("if-initial_resource", "+60")
	u.plans(func() { u.keys("\r") })
	u.await(`document.getElementById("if-initial_resource").value === "100"`)
	u.sees("#trial", "sooner")
	u.await(`document.querySelectorAll("#trial .plot").length === 2`)
	u.plans(func() { u.click("#explain") })
	u.sees("#advice", "more flats")
	u.plans(func() { u.click("#draw-curve") })
	u.sees("#curve", "today")
	u.look("what-if")

	// A conflict is shown at its cells, and settled with a click.
	u.click("#to-project")
	u.press("Jobs")
	u.click(cell(2, 3))
	u.keys("73\r") // the row of totals need not add up
	u.makePlan()
	u.control("z")
	u.click("#to-project")
	u.click(cell(2, 7))
	u.keys("2027-09-01\r")
	u.makePlan()
	u.look("conflict")
	u.press("Cedar Point ends by")
	u.await(`document.querySelector(%q)`, cell(2, 7)+".clash.active")
	u.look("conflict-cells")
	u.plans(func() { u.press("Let it be late") })
	u.sees("#headline", "late")
	u.look("late")
	u.control("z")
	if again := u.plans(func() { u.press("Drop this date") }); again != first {
		t.Errorf("without the deadline: %s; at first: %s", again, first)
	}

	// What is saved gives the command the same answer, and opens again.
	planFile := u.save("plan", "Riverside-plan.json")
	result, err := os.ReadFile(planFile)
	shown := outcomeOf(t, result, err)
	for _, format := range []string{"toml", "json", "html", "xlsx"} {
		saved := []string{u.save(format, "Riverside."+format)}
		if format != "html" {
			result, err := exec.Command("f2rp", "solve", saved[0], "--json").Output()
			if o := outcomeOf(t, result, err); o != shown || o.Status != "optimal" {
				t.Errorf("the command gives %v for the %s file, and the page %v", o, format, shown)
			}
		}
		if format == "toml" || format == "json" {
			saved = append(saved, planFile)
		}
		if page, _ := os.ReadFile(saved[0]); format == "html" && !bytes.Contains(page, []byte("<h2>"+first)) {
			t.Errorf("the saved page lacks the headline %q", first)
		}
		u.open(saved...)
		u.sees("#headline", first)
		u.sees("#headline", "No plan ends sooner")
	}
	u.control("s")
	u.look("save")
	u.keys(kb.Escape)
	u.prints("plan", 2)
	u.await(`document.querySelectorAll(".paper tr").length === 9`)

	// Months later, the first job's rebuilding has overrun.
	u.click("#to-progress")
	u.look("progress-empty")
	u.enter("today", "2027-05-03\r")
	u.click(cell(0, 4))
	u.keys("2026-01-01\r")
	u.click("#replan")
	u.sees(cell(0, 4)+".problem", "before")
	u.look("progress")
	u.keys("2027-09-30") // and no Enter
	u.plans(func() { u.click("#replan") })
	u.sees("#headline", "Beside the old plan")
	u.sees(cell(0, 2), "2027-09-30")
	u.await(`document.querySelector(".plot .old")`)
	u.look("replanned")
}

func TestPageLosesNothingAndKeepsTextAsText(t *testing.T) {
	address, stop := startUI(t)
	u := visit(t, address)
	u.paste("Job\tp\tq\tTakes\tGives back\n<b>x</b>\t1\t2\t3\t4\n=1+1\t2\t1\t4\t1\n")
	u.enter("setting-initial_resource", "+1")
	u.sees("#problems", "no plus sign")
	u.enter("setting-initial_resource", "1")
	u.enter("setting-name", "<i>mine")
	u.searchToTheEnd()
	u.makePlan()
	u.look("short")
	title := u.plans(func() { u.press("Start with 2 more") })
	u.click(cell(0, 0))
	u.sees("#job", "<b>x</b>")
	u.await(`!document.querySelector("b, i")`)
	book, err := excelize.OpenFile(u.save("xlsx", "_i_mine.xlsx"))
	must(t, err)
	formula, _ := book.GetCellFormula("Jobs", "A4")
	if name, _ := book.GetCellValue("Jobs", "A4"); name != "=1+1" || formula != "" {
		t.Errorf("the name was saved as %q, with the formula %q", name, formula)
	}

	bad := filepath.Join(t.TempDir(), "bad.xlsx")
	must(t, os.WriteFile(bad, []byte("PK\x03\x04 cut short"), 0o644))
	u.open(bad)
	u.sees("#notice", "bad.xlsx")
	u.look("bad-file")
	must(t, os.Truncate(bad, 65<<20))
	u.open(bad)
	u.sees("#notice", "64 MB")
	u.click("#to-plan")
	u.Do(chromedp.Reload())
	u.sees("#headline", title)

	stop()
	u.click("#to-project")
	u.click(cell(2, 0))
	u.keys("New\t5\t6\t1\t1") // the last cell is still being typed in
	u.sees("#notice", "no longer running")
	u.look("stopped")
	first, _ := url.Parse(address)
	address, _ = startUI(t, "--port", first.Port())
	u.Do(chromedp.Navigate(address))
	u.sees(cell(2, 0), "New")
	u.sees(cell(2, 4), "1")

	u.click("#to-start")
	u.click("#empty")
	u.sees("#bar", "Untitled")
	u.look("empty")
	u.click("#to-plan")
	u.look("no-plan")
	u.click("#to-start")
	u.click("#example")
	u.sees(cell(0, 0), "Ash")
	u.click("#to-start")
	u.press("<i>mine")
	u.sees("#headline", "has changed")
	u.look("stale")
}

func TestPageRefusesOtherPages(t *testing.T) {
	address, _ := startUI(t)
	u := visit(t, address)
	server, token, _ := strings.Cut(address, "?token=")
	u.Show("other.html", 1200, func(w io.Writer) error {
		_, err := fmt.Fprintf(w, `<form method="post" action="%s/start"><button>Send</button></form>`, server+token)
		return err
	})
	u.Do(chromedp.Click(chromedp.CSS("button")), chromedp.WaitVisible(chromedp.CSS("pre")))
	u.sees("pre", "cross-origin")
	u.Do(chromedp.Navigate(server))
	u.sees("body", "Open the whole address")
}

// generatedFile returns a hard project in a file.
func generatedFile(tb testing.TB, jobs int) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "long.json")
	must(tb, exec.Command("f2rp", "generate", "tight", "--jobs", fmt.Sprint(jobs), "-o", path).Run())
	return path
}

func TestSearchIsWatchedAndStopped(t *testing.T) {
	address, _ := startUI(t, generatedFile(t, 80))
	u := visit(t, address)
	u.searchToTheEnd()
	u.click("#go")
	u.sees("#headline", "The work ends")
	u.look("searching")
	u.click(`[data-zoom="2"]`)
	u.click("#go")
	u.sees("#go", "Make a plan")
	u.sees("#headline", "sooner")
	u.await(`document.querySelector(".picture .sheet").style.width === "200%%"`)
}

func TestProjectTooLongToEditIsSolvedAndSaved(t *testing.T) {
	path := generatedFile(t, 20_001)
	address, _ := startUI(t, path)
	u := visit(t, address)
	u.sees(".sheets", "20,001 jobs")
	u.look("too-long")
	u.enter("setting-solve-time_limit", "1ms") // the first plan comes whatever the limit
	u.enter("setting-crews-m2", "2")
	u.makePlan()
	u.look("too-long-plan")
	name := u.read("#bar .name")
	if out, err := exec.Command("f2rp", "validate", u.save("json", name+".json"), u.save("plan", name+"-plan.json")).CombinedOutput(); err != nil {
		t.Errorf("%v: %s", err, out)
	}
}

// BenchmarkPage times what a person waits for with 5,000 jobs, up to the next frame on screen.
func BenchmarkPage(b *testing.B) {
	address, _ := startUI(b)
	u, path := visit(b, address), generatedFile(b, 5000)
	timed := func(name string, act func()) {
		began := time.Now()
		act()
		testtool.Ask[bool](u.Browser, `new Promise((done) => requestAnimationFrame(() => setTimeout(done, 0, true)))`)
		b.ReportMetric(float64(time.Since(began).Milliseconds()), "ms/"+name)
	}
	for b.Loop() {
		timed("open", func() { u.open(path); u.click(cell(0, 1)) })
		u.enter("setting-solve-time_limit", "2s")
		timed("first-plan", func() { u.click("#go"); u.sees("#headline", "The work ends") })
		u.sees("#go", "Make a plan")
		timed("zoom", func() { u.click(`[data-zoom="2"]`) })
		timed("choose", func() { u.click(cell(3, 0)); u.sees("#job", "waited") })
		timed("save", func() { u.save("xlsx", u.read("#bar .name")+".xlsx") })
		timed("switch", func() { u.click("#to-project"); u.click(cell(0, 1)) })
		timed("last-row", func() { u.control(kb.ArrowDown); u.keys(kb.ArrowUp) })
		timed("edit", func() { u.keys("x\r") })
		timed("error", func() { u.await(`document.querySelector("td.problem")`) })
		timed("undo", func() { u.control("z") })
		timed("paste", func() { u.control(kb.ArrowUp); u.paste(strings.Repeat("7\t8\n", 5000)) })
		timed("reload", func() { u.Do(chromedp.Reload()); u.sees(cell(0, 1), "7") })
	}
}

// TestThePlannersTutorialIsTrue follows docs/planning.md, and finds there what the page shows.
func TestThePlannersTutorialIsTrue(t *testing.T) {
	tutorial, err := os.ReadFile(filepath.Join("..", "..", "docs", "planning.md"))
	must(t, err)
	address, _ := startUI(t, filepath.Join("..", "..", "configs", "estate.xlsx"))
	u := visit(t, address)
	told := func(text string) string {
		if !bytes.Contains(tutorial, []byte(text)) {
			t.Errorf("the tutorial does not say %q", text)
		}
		return text
	}
	u.searchToTheEnd()
	u.makePlan()
	u.sees("#headline", told("The work ends on 2030-02-03"))
	u.press(told("What if"))
	u.plans(func() { u.press(told("Find out")) })
	u.sees("#advice", "Rebuild crew: done "+told("5 months sooner"))
	u.press("Project")
	u.click(cell(0, 5))
	u.keys(told("2028-11-20") + "\r")
	u.makePlan()
	u.sees("#conflict", told("Let it be late"))
	u.await(`document.querySelectorAll("#conflict li").length === 3`)
	u.control("z")
	u.makePlan()
	u.press(told("Progress"))
	u.enter("today", told("2027-08-30")+"\r")
	u.click(cell(0, 4))
	u.keys(told("2027-10-10") + "\r")
	u.plans(func() { u.press(told("Plan again from today")) })
	u.sees("#headline", told("ends on 2030-03-10"))
}

func TestProgressKeepsDecimalCommasAndLaterEdits(t *testing.T) {
	address, _ := startUI(t)
	u := visit(t, address)
	u.paste("Job\tp\tq\tTakes\tGives back\nA\t2,5\t3,25\t5\t5\n")
	u.enter("setting-initial_resource", "5")
	u.makePlan()
	u.click("#to-progress")
	u.enter("today", "3\r")
	u.sees(cell(0, 4), "5.75")
	u.click("#to-project")
	u.click(cell(0, 2))
	u.keys("7,5\r")
	u.click("#to-progress")
	u.plans(func() { u.click("#replan") })
	u.sees("#headline", "at time 10")
}

func TestPageIsWorkedByTheKeyboardAlone(t *testing.T) {
	address, _ := startUI(t)
	u := visit(t, address)
	u.press("empty table")
	u.searchToTheEnd()
	u.enter("setting-initial_resource", "30")
	u.tabTo("sheet")
	u.keys("Ash\t10\t25\t12\t18\rElm\t20\t15\t8\t10\r") // Enter goes back to where Tab set out
	u.sees(cell(1, 0), "Elm")
	u.sees(cell(1, 4), "10")

	// A key opens a column's list, and changes nothing on its way.
	u.tabTo("column-1")
	u.keys(kb.ArrowDown)
	u.await(`document.querySelector("#column-1:open")?.value === "p"`)
	u.keys(kb.Escape)
	u.await(`!document.querySelector("select:open")`)

	u.plans(func() { u.control("\r") })
	u.sees("#headline", "at time 50")
	u.tabTo("dates")
	u.keys(kb.ArrowDown)
	u.sees("#job", "Elm")
	u.tabTo("job-start")
	u.plans(func() { u.keys("40\r") })
	u.sees("#headline", "at time 75")
}

func TestPageMarksTheStartsThatAnOverrunRulesOut(t *testing.T) {
	address, _ := startUI(t)
	u := visit(t, address)
	u.paste("Job\tp\tq\tTakes\tGives back\tAfter\nA\t1\t2\t5\t10\t\nB\t1\t1\t10\t10\t\nC\t1\t1\t0\t0\tB\n")
	u.enter("setting-initial_resource", "5")
	u.searchToTheEnd()
	u.makePlan()
	u.click("#to-progress")
	u.enter("today", "8\r")
	u.click(cell(0, 4))
	u.keys("9\r")
	u.click(cell(1, 4))
	u.keys("6\r")
	u.click("#replan")
	for at, why := range map[string]string{cell(1, 1): "10 more units", cell(1, 3): "busy with A", cell(2, 1): "after B"} {
		u.await(`document.querySelector(%q)?.title.includes(%q)`, at+".problem", why)
	}
	u.look("overrun")
	u.click(cell(1, 1))
	u.paste("\t\t\t\n\t\t\t\n")
	u.plans(func() { u.click("#replan") })
	u.sees("#headline", "at time 13")
}

func TestPagePrintsATallChartWithItsHeadline(t *testing.T) {
	address, _ := startUI(t)
	u := visit(t, address)
	u.paste("p\tq\tTakes\tGives back\tDeadline\n" + strings.Repeat("1\t1\t1\t1\t99\n", 45))
	u.enter("setting-initial_resource", "2")
	u.searchToTheEnd()
	u.makePlan()
	u.prints("tall", 2)
}
