package compare

import (
	"errors"
	"io"
	"path/filepath"

	"example.com/f2rp/compare/internal/report"
	"example.com/f2rp/internal/system/safefile"
)

// The files of a report.
const (
	htmlName     = "report.html"
	markdownName = "report.md"
	summaryName  = "report.csv"
	runsName     = "runs.csv"
)

// Findings are the outcome of a report.
type Findings struct {
	// Contradictions are invalid schedules, and claims that cannot all be true.
	Contradictions []string
	// Warnings tell of runs that are missing, damaged, or left out as outdated.
	Warnings []string
	// Text is the contradictions and the tables, for a terminal.
	Text string
}

// Report checks the runs in dir, and writes report.html, report.md, report.csv
// and runs.csv there. It solves nothing, and needs nothing but dir.
func Report(dir string) (Findings, error) {
	r, err := report.Load(dir)
	if err != nil {
		return Findings{}, err
	}
	write := func(name string, content func(io.Writer) error) error {
		return safefile.Write(filepath.Join(dir, name), content)
	}
	return Findings{Contradictions: r.Contradictions, Warnings: r.Warnings, Text: r.Text()}, errors.Join(
		write(htmlName, r.WriteHTML), write(markdownName, r.WriteMarkdown), write(summaryName, r.WriteSummaryCSV), write(runsName, r.WriteRunsCSV))
}
