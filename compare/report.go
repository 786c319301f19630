package compare

import (
	"errors"
	"io"
	"path/filepath"

	"example.com/f2rp/compare/internal/report"
	"example.com/f2rp/internal/system/safefile"
)

// reportFiles are the files of a report, each with its writer.
var reportFiles = []struct {
	name  string
	write func(*report.Report, io.Writer) error
}{
	{"report.html", (*report.Report).WriteHTML},
	{"report.md", (*report.Report).WriteMarkdown},
	{"report.csv", (*report.Report).WriteSummaryCSV},
	{"runs.csv", (*report.Report).WriteRunsCSV},
	{"subsolvers.csv", (*report.Report).WriteSubsolversCSV},
}

// Findings are the outcome of a report.
type Findings struct {
	// Contradictions are invalid schedules, and claims that cannot all be true.
	Contradictions []string
	// Warnings tell of runs that are missing, damaged, or left out as outdated.
	Warnings []string
	// Text is the contradictions and the tables, for a terminal.
	Text string
}

// Report checks the runs in dir, and writes report.html, report.md, report.csv,
// runs.csv and subsolvers.csv there. It solves nothing, and needs nothing but dir.
func Report(dir string) (Findings, error) {
	r, err := report.Load(dir)
	if err != nil {
		return Findings{}, err
	}
	for _, file := range reportFiles {
		write := func(w io.Writer) error { return file.write(r, w) }
		err = errors.Join(err, safefile.Write(filepath.Join(dir, file.name), write))
	}
	return Findings{Contradictions: r.Contradictions, Warnings: r.Warnings, Text: r.Text()}, err
}
