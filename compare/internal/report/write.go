package report

import (
	"encoding/csv"
	"fmt"
	"io"
	"strconv"
	"strings"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/tabular"
	"example.com/f2rp/internal/text/page"
	"example.com/f2rp/internal/text/plain"
)

// shownContradictions is the most that are listed.
const shownContradictions = 100

func (r *Report) verdict() string {
	if len(r.Contradictions) > 0 {
		return plain.Count(len(r.Contradictions), "contradiction") + ". The figures below cannot be trusted."
	}
	return plain.Count(len(r.runs), "run") + ". Every schedule was simulated again, and no run contradicts another."
}

func (r *Report) listed() []string {
	return r.Contradictions[:min(len(r.Contradictions), shownContradictions)]
}

// Text returns the report for a terminal, contradictions first.
func (r *Report) Text() string {
	var out strings.Builder
	fmt.Fprintf(&out, "%s: %s\n", plain.Text(r.name), r.verdict())
	for _, contradiction := range r.listed() {
		fmt.Fprintln(&out, "  "+plain.Text(contradiction))
	}
	for _, t := range r.tables() {
		fmt.Fprintf(&out, "\n%s\n%s", t.title, plain.Table(t.rows, t.align))
	}
	fmt.Fprint(&out, "\n", plain.Table(r.setup(), "ll"))
	return out.String()
}

var markdown = strings.NewReplacer(`\`, `\\`, "|", `\|`, "*", `\*`, "_", `\_`, "`", "\\`", "[", `\[`, "]", `\]`, "<", "&lt;", "&", "&amp;")

// WriteMarkdown writes the tables, for a paper or a README.
func (r *Report) WriteMarkdown(w io.Writer) error {
	text := func(s string) string { return markdown.Replace(plain.Text(s)) }
	fmt.Fprintf(w, "# %s\n\n%s\n\n", text(r.name), r.verdict())
	for _, lines := range [][]string{r.listed(), r.Warnings} {
		for _, line := range lines {
			fmt.Fprintf(w, "- %s\n", text(line))
		}
	}
	for _, row := range r.setup() {
		fmt.Fprintf(w, "- %s: %s\n", row[0], text(row[1]))
	}
	for _, t := range r.tables() {
		fmt.Fprintf(w, "\n## %s\n\n", t.title)
		if t.note != "" {
			fmt.Fprintf(w, "%s\n\n", t.note)
		}
		for i, row := range t.rows {
			for _, cell := range row {
				fmt.Fprintf(w, "| %s ", text(cell))
			}
			if fmt.Fprintln(w, "|"); i == 0 {
				fmt.Fprintln(w, strings.NewReplacer("l", "|---", "r", "|--:").Replace(t.align)+"|")
			}
		}
	}
	return nil
}

// WriteSummaryCSV writes the table by family and size, with plain numbers.
func (r *Report) WriteSummaryCSV(w io.Writer) error {
	rows := [][]string{{
		"family", "jobs", "mode", "solver", "runs", "proved", "at_limit", "failed",
		"mean_gap", "mean_seconds", "peak_memory", "infeasible", "unknown",
	}}
	groups, members := r.groups()
	for _, g := range groups {
		t, count := tallyOf(members[g]), strconv.Itoa
		rows = append(rows, []string{
			g.family, count(g.jobs), g.mode.String(), g.solver, count(t.runs), count(t.proved), count(t.limited), count(t.failed),
			decimal(t.meanGap), decimal(t.meanTime), strconv.FormatInt(t.memory, 10), count(t.infeasible), count(t.unknown),
		})
	}
	return writeCSV(w, r.trim(table{rows: rows}).rows)
}

// WriteRunsCSV writes a row for each run.
func (r *Report) WriteRunsCSV(w io.Writer) error { return writeCSV(w, r.runRows()) }

func writeCSV(w io.Writer, rows [][]string) error {
	for _, row := range rows {
		for i, cell := range row {
			if _, err := strconv.ParseInt(cell, 10, 64); err != nil {
				row[i] = tabular.Guard(cell, input.CSV)
			}
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// WriteHTML writes the whole report as one page.
func (r *Report) WriteHTML(w io.Writer) error {
	figures, err := r.figures()
	if err != nil {
		return err
	}
	sections := []page.Section{{Problems: r.listed()}}
	for _, warning := range r.Warnings {
		sections = append(sections, page.Section{Text: "Note: " + warning + "."})
	}
	sections = append(sections, page.Section{Facts: r.setup()})
	for i, t := range r.tables() {
		sections = append(sections, page.Section{Heading: t.title, Text: t.note, Table: t.rows, Align: t.align})
		if i == 0 {
			sections = append(sections, page.Section{Heading: "Plots", Figures: figures})
		}
	}
	sections = append(sections, page.Section{Heading: "Runs", Table: r.runRows(), Align: "llrllrllrrrrr", Folded: true})
	return page.Page{Title: r.name, Subtitle: r.verdict(), Sections: sections, Style: plotStyle}.Write(w)
}
