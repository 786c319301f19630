package chart

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"

	"example.com/f2rp/internal/page"
	"example.com/f2rp/internal/plain"
	"example.com/f2rp/internal/summary"
	"example.com/f2rp/shop"
)

// maxRows is the most jobs in a page's table.
const maxRows = 2500

var (
	//go:embed chart.js
	script string
	//go:embed frame.css
	frameStyle string
)

// Verdict is a schedule that was checked. It may have faults, or be nil.
type Verdict struct {
	Headline string
	Schedule shop.Schedule
	Faults   []shop.Fault
	Notes    []string // on how the files were read
}

func (v Verdict) messages() []string {
	var messages []string
	for _, fault := range v.Faults[:min(len(v.Faults), maxFaults)] {
		messages = append(messages, plain.Fit(fault.Message, 300))
	}
	return messages
}

func headline(in shop.Instance, r shop.Result) string {
	if r.Status == shop.Infeasible {
		return "no schedule"
	}
	return fmt.Sprintf("%s schedule, makespan %s (%s), pool %s", r.Mode, in.TimeScale.Format(r.Makespan), r.Status, in.ResourceScale.Format(r.InitialResource))
}

// ResultSVG draws a result's schedule. Like the other writers here, it needs a
// writer that keeps its own first error.
func ResultSVG(w io.Writer, in shop.Instance, r shop.Result) error {
	var notes []string
	if r.Shortage != nil {
		notes = []string{summary.Shortage(in, r.MinimumResource, *r.Shortage)}
	}
	drawGantt(in, r.Schedule, nil).writeFile(w, plain.Fit(in.Name, 40)+": "+headline(in, r), notes)
	return nil
}

// VerdictSVG draws a schedule, and where it breaks.
func VerdictSVG(w io.Writer, in shop.Instance, v Verdict) error {
	notes := v.messages()
	for i := range notes {
		notes[i] = fmt.Sprintf("%d. %s", i+1, notes[i])
	}
	drawGantt(in, v.Schedule, v.Faults).writeFile(w, plain.Fit(in.Name, 40)+": "+v.Headline, notes)
	return nil
}

// CurveSVG draws a trade-off curve.
func CurveSVG(w io.Writer, in shop.Instance, curve shop.Curve) error {
	drawCurve(in, curve).writeFile(w, fmt.Sprintf("%s: makespan against the pool, %s", plain.Fit(in.Name, 40), curve.Mode), nil)
	return nil
}

func write(w io.Writer, in shop.Instance, subtitle string, sections ...page.Section) error {
	return page.Page{Title: plain.Fit(in.Name, 200), Subtitle: subtitle, Sections: sections, Style: template.CSS(style + frameStyle), Script: template.JS(script)}.Write(w)
}

// ResultPage writes a page with a result's summary, chart, table and progress.
func ResultPage(w io.Writer, in shop.Instance, r shop.Result) error {
	sections := []page.Section{{Facts: summary.Rows(in, r)[1:], Notes: r.Notes}}
	if r.Shortage != nil {
		sections[0].Text = summary.Shortage(in, r.MinimumResource, *r.Shortage)
	}
	sections = append(sections, scheduleSections(in, r.Schedule, nil)...)
	if len(r.History) > 0 {
		sections = append(sections, page.Section{Heading: "Makespan and bound during the search", Figures: []template.HTML{drawHistory(in, r).figure(true)}})
	}
	return write(w, in, fmt.Sprintf("%s, %s", plain.Count(len(in.Jobs), "job"), r.Mode), sections...)
}

// VerdictPage writes a page with a schedule's faults, chart and table.
func VerdictPage(w io.Writer, in shop.Instance, v Verdict) error {
	faults := page.Section{Problems: v.messages(), Notes: v.Notes}
	if len(v.Faults) > maxFaults {
		faults.Text = fmt.Sprintf("These are the first %d.", maxFaults)
	}
	return write(w, in, v.Headline, append([]page.Section{faults}, scheduleSections(in, v.Schedule, v.Faults)...)...)
}

// CurvePage writes a page with a trade-off curve and its points.
func CurvePage(w io.Writer, in shop.Instance, curve shop.Curve) error {
	return write(w, in, fmt.Sprintf("%s, %s", plain.Count(len(in.Jobs), "job"), curve.Mode),
		page.Section{Facts: summary.CurveRows(in, curve)[1:], Notes: curve.Notes},
		page.Section{Heading: "Makespan against the pool", Figures: []template.HTML{drawCurve(in, curve).figure(true)}},
		page.Section{Heading: "Where the makespan drops", Table: summary.Points(in, curve), Align: "rrrl"})
}

func scheduleSections(in shop.Instance, schedule shop.Schedule, faults []shop.Fault) []page.Section {
	if len(schedule) == 0 {
		return nil
	}
	rows, hidden := summary.Jobs(in, schedule, maxRows, maxRows/5)
	table := page.Section{Heading: "Jobs", Table: rows, Align: "lrrrr"}
	if hidden > 0 {
		table.Text = fmt.Sprintf("The first and the last %d jobs. The other %d are in the CSV, xlsx and JSON outputs.", maxRows/5, hidden)
	}
	return []page.Section{{Heading: "Schedule", Figures: []template.HTML{drawGantt(in, schedule, faults).figure(true)}}, table}
}
