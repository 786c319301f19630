package chart

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"strings"

	"example.com/f2rp/internal/problem/sim"
	"example.com/f2rp/internal/text/page"
	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/internal/text/summary"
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
	switch r.Status {
	case shop.Infeasible:
		return "no schedule"
	case shop.Unknown:
		return "no schedule found, lower bound " + summary.Span(in, r.LowerBound)
	}
	return fmt.Sprintf("%s schedule, makespan %s (%s), %s %s",
		r.Mode, summary.Span(in, r.Makespan), r.Status,
		wordsFor(in).resource(), in.ResourceScale.Format(r.InitialResource))
}

// ResultSVG draws a result's schedule, or says why it has none. Like the other
// writers here, it needs a writer that keeps its own first error.
func ResultSVG(w io.Writer, in shop.Instance, r shop.Result) error {
	picture, notes := &canvas{label: "No schedule"}, wrap(summary.Reason(in, r))
	if len(r.Schedule) > 0 || !in.Constrained() {
		picture = drawGantt(in, r.Schedule, nil, r.Moves)
	} else if sketch := drawConflict(in, r.Mode, r.Conflict); sketch != nil {
		picture, notes = sketch, append(notes, sketchCaption)
	}
	picture.writeFile(w, plain.Fit(in.Name, 40)+": "+headline(in, r), notes)
	return nil
}

// VerdictSVG draws a schedule, and where it breaks.
func VerdictSVG(w io.Writer, in shop.Instance, v Verdict) error {
	var notes []string
	for i, message := range v.messages() {
		notes = append(notes, wrap(fmt.Sprintf("%d. %s", i+1, message))...)
	}
	drawGantt(in, v.Schedule, v.Faults, nil).writeFile(w, plain.Fit(in.Name, 40)+": "+v.Headline, notes)
	return nil
}

// Assets returns the style sheet and the ES module that a page of its own needs for a figure.
func Assets() (css, module string) { return style + constraintStyle + frameStyle, script }

// ResultFigure draws a result's schedule as part of a page. For a conflict it is the sketch, or else empty.
func ResultFigure(in shop.Instance, r shop.Result) template.HTML {
	if len(r.Schedule) > 0 {
		return drawGantt(in, r.Schedule, nil, r.Moves).figure()
	}
	if sketch := drawConflict(in, r.Mode, r.Conflict); sketch != nil {
		return sketch.figure()
	}
	return ""
}

// ComparedFigure draws one of two schedules, of which the longer ends at until.
func ComparedFigure(in shop.Instance, schedule shop.Schedule, until int64) template.HTML {
	return drawGanttUntil(in, schedule, nil, nil, until).figure()
}

// CurveFigure draws a curve that has points as part of a page.
func CurveFigure(in shop.Instance, curve shop.Curve) template.HTML {
	return drawCurve(in, curve).figure()
}

// CurveSVG draws a trade-off curve.
func CurveSVG(w io.Writer, in shop.Instance, curve shop.Curve) error {
	heading := fmt.Sprintf("%s: %s, %s", plain.Fit(in.Name, 40), curveTitle("makespan", in), curve.Mode)
	if len(curve.Points) == 0 {
		notes := append([]string{strings.Join(summary.CurveRows(in, curve)[1], ": ")}, curve.Notes...)
		lines := append(wrap(strings.Join(notes, ". ")), wrap(summary.Reason(in, summary.CurveOutcome(curve)))...)
		(&canvas{label: "No curve"}).writeFile(w, heading, lines)
		return nil
	}
	drawCurve(in, curve).writeFile(w, heading, nil)
	return nil
}

// Page writes a page whose sections may hold figures.
func Page(w io.Writer, in shop.Instance, subtitle string, sections ...page.Section) error {
	return page.Page{
		Title:    plain.Fit(in.Name, 200),
		Subtitle: subtitle,
		Sections: sections,
		Style:    template.CSS(style + constraintStyle + frameStyle),
		Script:   template.JS(script + `document.querySelectorAll("div.chart").forEach(enliven);`),
	}.Write(w)
}

// ResultPage writes a page with a result's summary, chart, tables and progress.
func ResultPage(w io.Writer, in shop.Instance, r shop.Result) error {
	sections := []page.Section{{Text: summary.Reason(in, r), Facts: summary.Rows(in, r)[1:], Notes: r.Notes}}
	sections = append(sections, conflictSections(in, r.Mode, r.Conflict)...)
	sections = append(sections, scheduleSections(in, r.Schedule, nil, r.Moves)...)
	sections = append(sections, constraintSections(in)...)
	if len(r.History) > 0 {
		sections = append(sections, page.Section{Heading: "Makespan and bound during the search", Figures: []template.HTML{drawHistory(in, r).figure()}})
	}
	return Page(w, in, fmt.Sprintf("%s, %s", plain.Count(len(in.Jobs), "job"), r.Mode), sections...)
}

// ExplanationPage writes a page with what would help most, and the schedule with its chain.
func ExplanationPage(w io.Writer, in shop.Instance, e shop.Explanation) error {
	if e.Schedule == nil {
		return ResultPage(w, in, e.Result)
	}
	rows := [][]string{{"change", "what it gives"}}
	for _, change := range e.WhatIf {
		rows = append(rows, []string{change.Change, summary.Gain(in, e.Result, change)})
	}
	sections := []page.Section{{Text: summary.Explained(in, e), Notes: e.Result.Notes}, {Heading: "What would help most", Text: summary.Certainty, Table: rows}}
	return Page(w, in, "why it takes so long", append(sections, scheduleSections(in, e.Schedule, nil, nil)...)...)
}

// VerdictPage writes a page with a schedule's faults, chart and table.
func VerdictPage(w io.Writer, in shop.Instance, v Verdict) error {
	faults := page.Section{Problems: v.messages(), Notes: v.Notes}
	if len(v.Faults) > maxFaults {
		faults.Text = fmt.Sprintf("These are the first %d.", maxFaults)
	}
	sections := append([]page.Section{faults}, scheduleSections(in, v.Schedule, v.Faults, nil)...)
	return Page(w, in, v.Headline, append(sections, constraintSections(in)...)...)
}

// CurvePage writes a page with a trade-off curve and its points.
func CurvePage(w io.Writer, in shop.Instance, curve shop.Curve) error {
	reason := summary.Reason(in, summary.CurveOutcome(curve))
	sections := []page.Section{{Text: reason, Facts: summary.CurveRows(in, curve)[1:], Notes: curve.Notes}}
	sections = append(sections, conflictSections(in, curve.Mode, curve.Conflict)...)
	if len(curve.Points) > 0 {
		sections = append(sections,
			page.Section{Heading: curveTitle("Makespan", in), Figures: []template.HTML{drawCurve(in, curve).figure()}},
			page.Section{Heading: "Where the makespan drops", Table: summary.Points(in, curve), Align: "rrrl"})
	}
	sections = append(sections, constraintSections(in)...)
	return Page(w, in, fmt.Sprintf("%s, %s", plain.Count(len(in.Jobs), "job"), curve.Mode), sections...)
}

func curveTitle(makespan string, in shop.Instance) string {
	return makespan + " against " + wordsFor(in).thePool()
}

func scheduleSections(in shop.Instance, schedule shop.Schedule, faults []shop.Fault, moves *shop.Moves) []page.Section {
	if len(schedule) == 0 {
		return nil
	}
	picture := drawGantt(in, schedule, faults, moves).figure()
	sections := []page.Section{{Heading: "Schedule", Figures: []template.HTML{picture}}}
	if moves != nil && len(moves.Moved) > 0 {
		sections = append(sections, movesSection(in, *moves))
	}
	rows, hidden := summary.Jobs(in, schedule, maxRows, maxRows/5)
	table := page.Section{Heading: "Jobs", Table: rows, Align: summary.JobsAlign[:len(rows[0])]}
	if hidden > 0 {
		table.Text = fmt.Sprintf("The first and the last %d jobs. The other %d are in the CSV, xlsx and JSON outputs.", maxRows/5, hidden)
	}
	if len(faults) > 0 || hidden > 0 {
		return append(sections, table)
	}
	causes := sim.WaitsOf(in, schedule)
	table.Table = withWaits(in, schedule, causes, rows)
	return append(sections, table, chainSection(in, causes.Chain()))
}
