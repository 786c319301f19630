package shopio

import (
	"math"
	"strings"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/shop"
)

var idColumn = input.Column{Name: "id", Text: true, Aliases: []string{"job id", "jobid", "job", "job name", "name", "task", "block"}}

// jobColumns are the id and then the quantities.
var jobColumns = []input.Column{
	{Name: "id", Text: true, Aliases: idColumn.Aliases, Optional: true},
	{Name: "p", Aliases: []string{"m1", "m1 time", "time m1", "time on m1", "time 1", "time1", "machine 1", "stage 1"}},
	{Name: "q", Aliases: []string{"m2", "m2 time", "time m2", "time on m2", "time 2", "time2", "machine 2", "stage 2"}},
	{Name: "alpha", Aliases: []string{"α", "takes", "take", "taken", "needs", "requires", "consumes"}},
	{Name: "beta", Aliases: []string{"β", "returns", "return", "returned", "gives", "gives back", "releases"}},
}

// readTable reads jobs from CSV, TSV or xlsx.
func (d *draft) readTable(file *input.File, options input.TableOptions) error {
	table, err := file.Table(jobColumns, options, shop.MaxJobs+1) // one more for the totals
	if err != nil {
		return err
	}
	const tooMany = "the table has more than the limit of 1000000 jobs; split the problem"
	if last := shop.MaxJobs; table.Len() > last && table.Cell(last, 0) != "" && !input.IsSummary(table.Cell(last, 0)) {
		return file.Fail(table.Line(last), tooMany)
	}
	d.jobs, d.details = make([]shop.Job, 0, table.Len()), make([]jobDetail, 0, table.Len())
	var sums [4]float64
	for row := range table.Len() {
		if isTotalsRow(table, row, sums, len(d.jobs)) {
			continue
		}
		id := table.Name(row, 0)
		if id == "" && table.Has(0) {
			file.Add(table.Line(row), "id is empty; name the job, or delete the row if it is not one")
		}
		var values [4]input.Decimal
		for c := range values {
			values[c] = table.Amount(row, c+1)
			sums[c] += approximate(values[c])
		}
		d.add(id, table.Line(row), values)
	}
	switch {
	case len(d.jobs) > shop.MaxJobs:
		return file.Fail(0, tooMany)
	case table.Len() == 0 && file.Err() == nil:
		return file.Fail(table.HeaderLine(), "there are no jobs below the header; add a row for each")
	}
	return nil
}

// isTotalsRow reports whether a row must not be taken for a job. A row is passed
// over in silence only if its name and its numbers agree that it is a total.
// Where they disagree, that is a problem of the file.
func isTotalsRow(table *input.Table, row int, sums [4]float64, above int) bool {
	label := table.Cell(row, 0)
	if label == "" {
		label = table.Label(row)
	}
	labelled := input.IsSummary(label)
	if above == 0 || !labelled && (row < table.Len()-1 || above < 2) {
		return false
	}
	matches, blanks := 0, 0
	for c, sum := range sums {
		if table.Cell(row, c+1) == "" {
			blanks++
		} else if value, err := table.Number(row, c+1); err == nil && math.Abs(approximate(value)-sum) <= 1e-9*sum {
			matches++
		}
	}
	addsUp := matches+blanks == len(sums) && (labelled || matches > 0 && sums != [4]float64{})
	switch {
	case addsUp && (labelled || table.Has(0) && table.Cell(row, 0) == ""):
	case labelled:
		table.Add(table.Line(row), input.Quote(label)+" looks like a summary, but is not the sum of the rows above; delete the row, or rename it if it is a job")
	case addsUp && (!table.Has(0) || above > 2 && len(label) > 2 && !strings.ContainsAny(label, "0123456789")):
		table.Add(table.Line(row), "the last row is the sum of the others; delete it if it is a total, or move it up if it is a job")
	default:
		return false
	}
	return true
}

func approximate(d input.Decimal) float64 { return float64(d.Units) / math.Pow10(int(d.Places)) }
