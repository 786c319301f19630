package shopio

import (
	"cmp"
	"slices"

	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/internal/text/summary"
	"example.com/f2rp/shop"
)

// This file has the sheets of a result that are for people to read and to print.

// mostPlanJobs is the longest plan that is written a second time, for people.
const mostPlanJobs = 50_000

// planHeaders are the first of the sheet Plan: the job, and then pieceKeys in the user's words.
func planHeaders(in shop.Instance) []string {
	first, second := stageNames(in)
	return []string{"Job", first + " start", first + " end", second + " start", second + " end"}
}

// stageNames returns the machines' labels, or what a planner would call them.
func stageNames(in shop.Instance) (first, second string) {
	first, second = plain.Fit(in.Labels.M1, 60), plain.Fit(in.Labels.M2, 60)
	if first == second {
		first, second = "", ""
	}
	return cmp.Or(first, "Stage 1"), cmp.Or(second, "Stage 2")
}

// titleRows are the instance's name and the result in a sentence.
func titleRows(in shop.Instance, r shop.Result) [][]cell {
	return [][]cell{{{text: in.Name, isProse: true, look: look{isTitle: true}}}, {prose(summary.Headline(in, r))}, {}}
}

// fittingWidths returns widths for the first columns of a sheet at which their texts fit, up to a limit.
func (s sheet) fittingWidths(columns int) []float64 {
	const margin = 2
	widths := make([]float64, columns)
	fit := func(row []cell) bool {
		for i, c := range row[:min(len(row), columns)] {
			widths[i] = max(widths[i], float64(min(plain.Width(c.text)+margin, widest)))
		}
		return true
	}
	fit(s.topRow(len(s.above) + 1))
	s.rows(fit)
	return widths
}

// planSheet has each job with its dates, what it takes and gives back, and the user's own columns.
func planSheet(in shop.Instance, r shop.Result, extra []Column) sheet {
	header := append(planHeaders(in), labelled("Takes", in.Labels.Resource), labelled("Gives back", in.Labels.Resource))
	if summary.HasDeadlines(in) {
		var unit string
		if in.Calendar != nil {
			unit = unitInPlural(in.Calendar.Unit)
		}
		header = append(header, "Deadline", labelled("Time to spare", unit))
	}
	header = append(header, outcomesOf(in, r.Schedule).headers...)
	s := sheet{name: planName, above: titleRows(in, r), header: appendExtraHeaders(header, extra), forPeople: true}
	s.rows = func(yield func([]cell) bool) {
		for row, cells := range datedRows(in, r.Schedule) {
			job, own := in.Jobs[row.job], make([]cell, 2)
			if row.isLast {
				own = []cell{number(in.ResourceScale, job.Alpha), number(in.ResourceScale, job.Beta)}
				cells = appendExtra(cells, extra, row.job)
			}
			if !yield(slices.Insert(cells, 1+len(pieceKeys), own...)) {
				return
			}
		}
	}
	s.widths = s.fittingWidths(len(s.header))
	return s
}
