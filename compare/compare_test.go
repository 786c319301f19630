package compare

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/chromedp"

	"example.com/f2rp/compare/internal/campaign"
	"example.com/f2rp/internal/testkit/testtool"
)

const (
	figure2 = `name = "<script>alert(1)</script>"
initial_resource = 6
jobs = [{p=0, q=4, alpha=3, beta=10}, {p=4, q=5, alpha=3, beta=10}, {p=1, q=1, alpha=9, beta=10}, {p=5, q=0, alpha=11, beta=10}]`
	fourRuns = `instances = ["figure.toml"]
modes = ["permutation", "non-permutation"]
[[solver]]
name = "=native"
engine = "native"
[[solver]]
name = "<b>auto</b>"
`
)

// folder holds a campaign, its instance and its runs.
type folder struct {
	t   testing.TB
	dir string
}

func newFolder(tb testing.TB) folder {
	tb.Helper()
	f := folder{tb, tb.TempDir()}
	f.write("figure.toml", figure2)
	f.write("campaign.toml", fourRuns)
	return f
}

func (f folder) write(name, content string) {
	f.t.Helper()
	if err := os.WriteFile(filepath.Join(f.dir, name), []byte(content), 0o600); err != nil {
		f.t.Fatal(err)
	}
}

func (f folder) read(name string) string {
	content, _ := os.ReadFile(filepath.Join(f.dir, name))
	return string(content)
}

// run returns the number of runs that it had to make.
func (f folder) run() int {
	f.t.Helper()
	made := -1
	if err := Run(f.t.Context(), filepath.Join(f.dir, "campaign.toml"), f.dir, Options{OnProgress: func(Progress) { made++ }}); err != nil {
		f.t.Error(err)
	}
	return made
}

func (f folder) report() Findings {
	f.t.Helper()
	findings, err := Report(f.dir)
	if err != nil {
		f.t.Fatal(err)
	}
	return findings
}

// wantContradiction stores these runs in place of the folder's, and wants just one contradiction.
func (f folder) wantContradiction(want string, lines ...string) {
	f.t.Helper()
	f.write("runs.jsonl", strings.Join(lines, ""))
	if got := f.report().Contradictions; len(got) != 1 || !strings.Contains(got[0], want) {
		f.t.Errorf("got %q, want %q", got, want)
	}
}

func TestARunResumesAfterATornLine(t *testing.T) {
	f := newFolder(t)
	f.run()
	whole := f.read("runs.jsonl")
	for cut, want := range map[int]int{1: 0, 40: 1, len(whole) - 10: 4} {
		f.write("runs.jsonl", whole[:len(whole)-cut])
		if made, findings := f.run(), f.report(); made != want || findings.Warnings != nil || strings.Count(f.read("runs.jsonl"), "\n") != 4 {
			t.Errorf("with %d bytes torn off: %d runs were made, want %d; %v", cut, made, want, findings.Warnings)
		}
	}
}

func TestTwoCallsOnOneFolderMakeEachRunOnce(t *testing.T) {
	f := newFolder(t)
	var both sync.WaitGroup
	for range 2 {
		both.Go(func() { f.run() })
	}
	both.Wait()
	if findings := f.report(); strings.Count(f.read("runs.jsonl"), "\n") != 4 || findings.Warnings != nil {
		t.Errorf("%v in\n%s", findings.Warnings, f.read("runs.jsonl"))
	}
}

func TestAChangedInstanceOrSolverIsNotMixedWithOldRuns(t *testing.T) {
	f := newFolder(t)
	f.run()
	for _, c := range []struct {
		file, content string
		made          int
	}{
		{"campaign.toml", fourRuns + "time_limit = 99\n", 2},
		{"figure.toml", strings.Replace(figure2, "p=5", "p=50", 1), 4},
		{"figure.toml", figure2, 0},
	} {
		f.write(c.file, c.content)
		made, findings := f.run(), f.report()
		if made != c.made || findings.Contradictions != nil || !strings.Contains(findings.Text, ": 4 runs.") || len(findings.Warnings) != 1 {
			t.Errorf("after a change to %s, %d runs were made, want %d: %+v", c.file, made, c.made, findings)
		}
		if !regexp.MustCompile(`limits +10 s, .* for =native\n(.*\n)*limits +99 s, .* for <b>auto`).MatchString(findings.Text) {
			t.Errorf("the report does not say whose limits differ:\n%s", findings.Text)
		}
	}
}

func TestTheRunsAloneAreEnoughForAReport(t *testing.T) {
	f, bare := newFolder(t), folder{t, t.TempDir()}
	f.run()
	f.report()
	bare.write("runs-copy.jsonl", "garbage\n"+f.read("runs.jsonl"))
	if findings := bare.report(); bare.read("runs.csv") != f.read("runs.csv") || !strings.Contains(findings.Warnings[0], "runs-copy.jsonl:1") {
		t.Errorf("got %v and\n%s", findings.Warnings, bare.read("runs.csv"))
	}
	if strings.Contains(f.read("runs.csv"), ",=native") || strings.Contains(f.read("report.md"), "<b>") {
		t.Error("a name is a formula in the CSV, or markup in the Markdown")
	}
}

func TestTheReportSumsTheCountersOfEachSolver(t *testing.T) {
	f := newFolder(t)
	f.run()
	counters := regexp.MustCompile(`"subsolvers":\[\{.*?\]`)
	f.write("runs.jsonl", counters.ReplaceAllString(f.read("runs.jsonl"), `"subsolvers":[{"name":"=s","work":700,"states":20,"improvements":3}]`))
	if text := f.report().Text; !regexp.MustCompile(`\n=native +=s +2 +1,400 +40 +6\n`).MatchString(text) {
		t.Errorf("the sums are not in\n%s", text)
	}
	if rows := f.read("subsolvers.csv"); strings.Count(rows, ",1,'=s,700,20,3\n") != 4 {
		t.Errorf("there is not a row for each run in\n%s", rows)
	}
}

func TestEveryKindOfContradictionIsFound(t *testing.T) {
	f := newFolder(t)
	f.run()
	lines := strings.SplitAfter(f.read("runs.jsonl"), "\n") // permutation 14 and non-permutation 11, twice
	for want, changed := range map[string]string{
		"claims the bound 14, but =native (non-permutation, seed 1) has a schedule of 11": strings.Replace(lines[2], `"mode":"permutation"`, `"mode":"non-permutation"`, 1),
		"before it on M2":          strings.Replace(lines[3], `"mode":"non-permutation"`, `"mode":"permutation"`, 1),
		"the schedule ends at 11":  strings.ReplaceAll(lines[3], `"makespan":11`, `"makespan":10`),
		"is not the instance that": strings.Replace(lines[3], `"alpha":11`, `"alpha":1`, 1),
		"against Lemma 1":          strings.Replace(lines[3], `"status":"optimal"`, `"status":"infeasible"`, 1),
	} {
		f.wantContradiction(want, lines[0], lines[1], changed)
	}
	// A freer mode may not have the longer optimum.
	f.write("plan.json", strings.Replace(f.read("plan.json"), `"modes":[`, `"modes":["preemptive",`, 1))
	f.wantContradiction("claims the bound 14", lines[1], strings.Replace(lines[0], `"mode":"permutation"`, `"mode":"preemptive"`, 1))
}

func TestTheReportWorksInChromium(t *testing.T) {
	f := newFolder(t)
	f.run()
	f.report()
	browser := testtool.NewBrowser(t)
	browser.Show("report.html", 375, func(w io.Writer) error {
		_, err := io.WriteString(w, f.read("report.html"))
		return err
	})
	if plots := testtool.Ask[int](browser, `[...document.images].filter((image) => image.naturalWidth > 0).length`); plots != 6 {
		t.Errorf("%d plots loaded, want 6", plots)
	}
	if !testtool.Ask[bool](browser, `!document.scripts.length && document.body.textContent.includes("<b>auto</b>") && document.documentElement.scrollWidth <= 375`) {
		t.Error("a name did not stay text, or the page is wider than a phone")
	}
	browser.Do(chromedp.EmulateViewport(1200, 900), chromedp.Click(chromedp.CSS("summary")))
	if testtool.Ask[bool](browser, `[...document.querySelectorAll(".table")].some((table) => table.scrollWidth > table.clientWidth)`) {
		t.Error("a table scrolls sideways at 1,200 pixels")
	}
}

// The shipped campaigns take minutes, so each runs one instance with a short limit here.
func TestTheShippedCampaignsRunAndSplitEvenly(t *testing.T) {
	for _, name := range []string{"campaign-quick.toml", "campaign-full.toml", "campaign-families.toml", "campaign-constraints.toml", "campaign-crews.toml"} {
		content, errRead := os.ReadFile(filepath.Join("..", "configs", name))
		c, err := campaign.Read(filepath.Join("..", "configs", name), name)
		if err = errors.Join(err, errRead); err != nil {
			t.Fatal(err)
		}
		total := 0
		for shard := range 7 {
			size := len(c.Jobs(shard+1, 7))
			if total += size; size < len(c.Jobs(1, 1))/7 {
				t.Errorf("%s: shard %d has only %d runs", name, shard+1, size)
			}
		}
		f := newFolder(t)
		head, _, _ := bytes.Cut(content, []byte("[[generate]]"))
		head = regexp.MustCompile(`time_limit = .*`).ReplaceAll(head, []byte("time_limit = 0.3\ninstances = ['figure.toml']"))
		_, solvers, _ := bytes.Cut(content, []byte("[[solver]]"))
		f.write("campaign.toml", string(head)+"[[solver]]"+string(solvers))
		if made, findings := f.run(), f.report(); made != len(c.Solvers)*len(c.Modes) || findings.Contradictions != nil || total != len(c.Jobs(1, 1)) {
			t.Errorf("%s: %d runs of %d solvers, %d runs in the shards: %v", name, made, len(c.Solvers), total, findings.Contradictions)
		}
	}
}
